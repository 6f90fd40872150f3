import { DataError } from "../../errors/mod.ts";
import { type OrbitSource, OrbitsWithClocks, PreciseOrbits } from "../../orbit/mod.ts";
import { clockedSeries } from "../../orbit/precise/choice.ts";
import type { Grid } from "../../time/mod.ts";
import {
  filesOf,
  type InputFile,
  type InputReport,
  listNames,
  type PositioningFile,
} from "./files.ts";

type Orbits = InputFile<"sp3">;
type Clocks = InputFile<"rinex-clock">;

/** The share of the epochs that lie within the span of some product. */
function coverage(products: readonly { epochs: Grid }[], epochs: Grid): number {
  const spans = products.map((product) =>
    [0, -1].map((k) => product.epochs.at(k).since(epochs.origin))
  );
  const inside = epochs.offsets.filter((at) => spans.some(([from, to]) => at >= from && at <= to));
  return inside.length / epochs.length;
}

const spacing = ({ epochs: { offsets } }: Orbits | Clocks): number =>
  Math.round((offsets.at(-1)! - offsets[0]) / Math.max(1, offsets.length - 1));

/** Orbits and clocks of one analysis centre. */
export interface PreciseChoice {
  orbits: OrbitSource;
  frame: string;
}

/** A centre is passed over if it covers less than this share of what the best one does. */
const ENOUGH = 0.9;

/** Clocks further apart than this (s) cost kinematic PPP decimetres between their epochs. */
const DENSE_CLOCKS = 30;

/**
 * The series that covers the epochs with the densest clocks. A clock holds its own orbit's
 * radial error, so the products of two series are never mixed.
 */
export function choosePrecise(
  files: readonly PositioningFile[],
  epochs: Grid,
  { used, warnings }: InputReport,
): PreciseChoice {
  const filled = ({ epochs }: Orbits | Clocks) => epochs.length > 0;
  const allOrbits = filesOf(files, "sp3").filter(filled);
  const allClocks = filesOf(files, "rinex-clock").filter(filled);
  if (allOrbits.length === 0) {
    throw new DataError(`Precise orbits are needed. Give an SP3 file for ${epochs.at(0).date()}.`);
  }
  const offers = clockedSeries(allOrbits, allClocks).flatMap(({ products: orbits, clocks }) => {
    clocks.sort((a, b) => spacing(a) - spacing(b));
    const covered = coverage(orbits, epochs),
      sats = Math.max(...orbits.map(({ sats }) => sats.length));
    const hasClocks = orbits.some(({ columns }) => columns.clock.some(Number.isFinite));
    const offer = (own: Clocks[], share: number) => {
      const interval = Math.min(...(own.length > 0 ? own : orbits).map(spacing));
      return { orbits, clocks: own, share, interval, sats };
    };
    return [
      offer(clocks, Math.min(covered, coverage(clocks, epochs))),
      offer([], hasClocks ? covered : 0),
    ];
  });
  const most = Math.max(...offers.map(({ share }) => share));
  if (most === 0) {
    const spans = allOrbits.map((file) => `${listNames([file])} starts at ${file.epochs.at(0)}`);
    throw new DataError(
      `No precise orbits with clocks cover the observations, ${epochs.at(0)} to ${epochs.at(-1)} ` +
        `(${spans.join("; ")}). Give one centre's products for ${epochs.at(0).date()}.`,
    );
  }
  const [{ orbits, clocks, interval }] = offers.filter(({ share }) => share >= ENOUGH * most)
    .sort((a, b) => a.interval - b.interval || b.sats - a.sats);
  used.orbits = listNames(orbits);
  used.clocks = `${
    clocks.length > 0 ? listNames(clocks) : "those of the orbits"
  }, every ${interval} s`;
  const rest = [...allOrbits, ...allClocks].filter((file) =>
    ![...orbits, ...clocks].includes(file)
  );
  if (rest.length > 0) used["not used"] = `${listNames(rest)} (another centre or another day)`;
  if (clocks.length === 0 && allClocks.length > 0) {
    warnings.push(
      `The clocks of ${listNames(allClocks)} are not used: no orbits of their analysis centre ` +
        "cover the observations together with them.",
    );
  }
  if (interval > DENSE_CLOCKS) {
    warnings.push(
      `Satellite clocks are interpolated over ${interval} s. That is enough for a static day, but ` +
        "kinematic PPP wants the same centre's 30 s clock file.",
    );
  }
  return {
    orbits: clocks.length > 0 ? new OrbitsWithClocks(orbits, clocks) : new PreciseOrbits(orbits),
    frame: orbits[0].frame,
  };
}
