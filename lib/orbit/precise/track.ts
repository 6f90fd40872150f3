import { EARTH_RATE } from "../../gnss/mod.ts";
import type { Grid, Time } from "../../time/mod.ts";
import { ORBIT_FLAGS, type OrbitProduct } from "./product.ts";

/** Epochs as seconds from an origin, with the sine and cosine of the Earth's turn since then. */
export interface EarthTurns {
  times: Float64Array;
  sin: Float64Array;
  cos: Float64Array;
}

export function earthTurns(epochs: Grid, origin: Time): EarthTurns {
  const shift = epochs.origin.since(origin), { offsets, length } = epochs;
  const times = new Float64Array(length), sin = times.slice(), cos = times.slice();
  for (let k = 0; k < length; k++) {
    times[k] = shift + offsets[k];
    sin[k] = Math.sin(EARTH_RATE * times[k]);
    cos[k] = Math.cos(EARTH_RATE * times[k]);
  }
  return { times, sin, cos };
}

export interface DatedProduct extends EarthTurns {
  product: OrbitProduct;
}

/** One tabulated epoch of one satellite: where to find it in its product. */
export interface TrackNode {
  source: DatedProduct;
  epoch: number;
  row: number;
}

/** A run of nodes with no gap and no manoeuvre, over which one polynomial is meaningful. */
export interface Arc {
  nodes: TrackNode[];
  times: Float64Array;
}

/** Nodes closer than this count as one epoch, s: products in UTC and GPS time differ by less. */
const SAME_EPOCH = 60;

const timeOf = ({ source, epoch }: TrackNode): number => source.times[epoch];

export function hasFlag({ source, row }: TrackNode, flag: number): boolean {
  return ((source.product.flags?.[row] ?? 0) & flag) !== 0;
}

/**
 * The products in the order in which they are trusted: fitted before predicted, then the denser,
 * the later (so a day's own midnight beats the previous day's), the wider, and by name.
 */
export function rankProducts(products: readonly OrbitProduct[]): OrbitProduct[] {
  if (products.length < 2) return [...products];
  const predicted = new Set(
    products.filter(({ flags }) => flags?.some((bits) => bits & ORBIT_FLAGS.orbitPredicted)),
  );
  return products.toSorted((a, b) =>
    Number(predicted.has(a)) - Number(predicted.has(b)) || a.interval - b.interval ||
    b.epochs.at(0).since(a.epochs.at(0)) || b.sats.length - a.sats.length ||
    a.name.localeCompare(b.name)
  );
}

/**
 * One satellite's arcs. A product contributes only outside the spans of those ranked before it,
 * because interleaving two solutions would turn their differences into noise.
 */
export function buildArcs(ranked: readonly DatedProduct[], sat: string): Arc[] {
  const spans: [number, number][] = [], nodes: TrackNode[] = [];
  for (const source of ranked) {
    const { product: { sats, columns: { x }, interval }, times } = source,
      index = sats.indexOf(sat);
    if (index < 0) continue;
    const margin = Math.min(SAME_EPOCH, interval / 2), before = nodes.length;
    const rivals = spans.filter(([from, to]) =>
      from - margin < times.at(-1)! && times[0] < to + margin
    );
    for (let epoch = 0; epoch < times.length; epoch++) {
      const row = index * times.length + epoch, time = times[epoch];
      if (Number.isNaN(x[row])) continue;
      if (
        rivals.length > 0 && rivals.some(([from, to]) => time > from - margin && time < to + margin)
      ) continue;
      nodes.push({ source, epoch, row });
    }
    if (nodes.length > before) spans.push([timeOf(nodes[before]), timeOf(nodes.at(-1)!)]);
  }
  if (spans.length > 1) nodes.sort((a, b) => timeOf(a) - timeOf(b));

  const times = new Float64Array(nodes.length), arcs: Arc[] = [];
  for (let k = 0; k < nodes.length; k++) times[k] = timeOf(nodes[k]);
  for (let first = 0, end = 1; end <= nodes.length; end++) {
    if (end < nodes.length && joins(nodes[end - 1], nodes[end])) continue;
    arcs.push({ nodes: nodes.slice(first, end), times: times.subarray(first, end) });
    first = end;
  }
  return arcs;
}

function joins(previous: TrackNode, next: TrackNode): boolean {
  const before = previous.source.product, after = next.source.product;
  const interval = Math.max(before.interval, after.interval);
  return before.series === after.series &&
    timeOf(next) - timeOf(previous) < 1.5 * interval && !hasFlag(next, ORBIT_FLAGS.manoeuvre);
}
