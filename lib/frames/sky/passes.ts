import { UsageError } from "../../errors/mod.ts";
import { degrees, floorIndex, type Vec3 } from "../../math/mod.ts";
import type { GridColumns, Table } from "../../tables/table.ts";
import { aq } from "../../tables/arquero.ts";
import { Time } from "../../time/mod.ts";

/** The satellites' motion, and how the site sees a position. */
interface View {
  columns: Readonly<Record<"x" | "y" | "z" | "vx" | "vy" | "vz", Float64Array>>;
  firstRow(sat: string): number;
  /** The sine of the elevation at a place in the list of rows in view. */
  height(place: number): number;
  /** Both in radians. */
  look(position: Vec3): { elevation: number; mask: number };
}

/** Epochs further apart than this (s) are not joined: the cubic would be off by over 0.3°. */
const LONGEST_STEP = 7200;

/** How closely a rising, a setting and a culmination are found, s. */
const RESOLUTION = 0.05;

/** The position between two rows, by Hermite's cubic; a straight line if a velocity is missing. */
function between(
  { x, y, z, vx, vy, vz }: View["columns"],
  row: number,
  step: number,
  t: number,
): Vec3 {
  const along = (p: Float64Array, v: Float64Array) => {
    const chord = p[row + 1] - p[row];
    const bend = (1 - t) * (step * v[row] - chord) - t * (step * v[row + 1] - chord);
    return t === 0 ? p[row] : p[row] + t * chord + t * (1 - t) * (bend || 0);
  };
  return [along(x, vx), along(y, vy), along(z, vz)];
}

/** Where `inside` stops holding, between a time at which it holds and one at which it does not. */
function edge(inside: (time: number) => boolean, within: number, without: number): number {
  while (Math.abs(without - within) > RESOLUTION) {
    const middle = (within + without) / 2;
    if (inside(middle)) within = middle;
    else without = middle;
  }
  return within;
}

/** @param rows Those in view, in ascending order. */
export function findPasses(
  { epochs: { origin, offsets }, sats }: Omit<GridColumns, "columns">,
  rows: Int32Array,
  { columns, firstRow, height, look }: View,
): Table {
  const { length } = offsets, passes = [];
  if (offsets.some((offset, k) => offset <= offsets[k - 1])) {
    throw new UsageError("Passes need epochs in ascending order.");
  }
  const iso = (offset: number) => {
    const { seconds, fraction } = origin.plus(offset);
    return new Time(seconds + Math.round(fraction)).iso();
  };
  for (let next = 0; next < rows.length;) {
    const sat = sats[Math.floor(rows[next] / length)],
      base = firstRow(sat),
      first = rows[next] % length;
    /** Whether the orbit is known from epoch `k` to the next. */
    const joins = (k: number) =>
      offsets[k + 1] - offsets[k] <= LONGEST_STEP &&
      !Number.isNaN(columns.x[base + k] + columns.x[base + k + 1]);
    let last = first, top = first, highest = height(next);
    for (next++; rows[next] === rows[next - 1] + 1 && joins(last); next++) {
      last++;
      if (height(next) > highest) [top, highest] = [last, height(next)];
    }

    const seenAt = (time: number) => {
      const k = floorIndex(offsets, time), step = offsets[k + 1] - offsets[k];
      return look(between(columns, base + k, step, (time - offsets[k]) / step || 0));
    };
    const inView = (time: number) => ((seen) => seen.elevation >= seen.mask)(seenAt(time));
    const rise = joins(first - 1)
      ? edge(inView, offsets[first], offsets[first - 1])
      : offsets[first];
    const set = joins(last) ? edge(inView, offsets[last], offsets[last + 1]) : offsets[last];

    const [from, to] = [
      Math.max(rise, offsets[top - 1] ?? rise),
      Math.min(set, offsets[top + 1] ?? set),
    ];
    const climbs = (time: number) =>
      seenAt(Math.min(time + RESOLUTION / 2, to)).elevation > seenAt(time).elevation;
    const culmination = edge(climbs, from, to);
    passes.push({
      sat,
      system: sat[0],
      rise: iso(rise),
      culmination: iso(culmination),
      set: iso(set),
      duration: Math.round(set - rise),
      max_elevation_deg: degrees(
        Math.max(seenAt(culmination).elevation, seenAt(offsets[top]).elevation),
      ),
      whole: joins(first - 1) && joins(last),
    });
  }
  return aq.from(
    passes.sort((a, b) => a.rise < b.rise ? -1 : a.rise > b.rise ? 1 : 0),
    ["sat", "system", "rise", "culmination", "set", "duration", "max_elevation_deg", "whole"],
  );
}
