import { DataError } from "../../errors/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { Grid, type Time } from "../../time/mod.ts";
import type { CarrierSeries } from "../series.ts";

/** Time tags this close (s) are one epoch: receivers' clocks can be off by milliseconds. */
const SAME_EPOCH = 0.005;

/** The row of a grid that is at this epoch, or −1. */
export function rowAt({ origin, offsets }: Grid, time: Time): number {
  const offset = time.since(origin), row = floorIndex(offsets, offset + SAME_EPOCH);
  return offsets[row] >= offset - SAME_EPOCH ? row : -1;
}

/** The rows of two grids that are at the same epoch, in pairs. */
export function commonRows(a: Grid, b: Grid): [number, number][] {
  return [...a].map((time, k): [number, number] => [k, rowAt(b, time)]).filter(([, k]) => k >= 0);
}

/**
 * One series less another, at the epochs they share. Between receivers this cancels the satellite's
 * clock and biases; between satellites, the receiver's.
 */
export function singleDifference(a: CarrierSeries, b: CarrierSeries): CarrierSeries {
  const frequencies = ({ carriers }: CarrierSeries): string =>
    carriers.map(({ frequency }) => frequency / 1e6).join(", ");
  if (frequencies(a) !== frequencies(b)) {
    throw new DataError(
      `${a.sat} is on ${frequencies(a)} MHz and ${b.sat} on ${frequencies(b)} MHz, so their ` +
        "difference has no integer ambiguity.",
    );
  }
  const pairs = commonRows(a.epochs, b.epochs);
  if (pairs.length === 0) {
    throw new DataError(`The series of ${a.sat} and ${b.sat} share no epoch.`);
  }
  const lostBefore = (series: CarrierSeries, side: number, k: number): boolean =>
    series.lostLock.subarray(k ? pairs[k - 1][side] + 1 : 0, pairs[k][side] + 1).includes(1);
  return {
    sat: a.sat === b.sat ? a.sat : `${a.sat}-${b.sat}`,
    epochs: new Grid(a.epochs.origin, Float64Array.from(pairs, ([i]) => a.epochs.offsets[i])),
    carriers: a.carriers.map((carrier, k) => ({
      ...carrier,
      code: Float64Array.from(pairs, ([i, j]) => carrier.code[i] - b.carriers[k].code[j]),
      phase: Float64Array.from(pairs, ([i, j]) => carrier.phase[i] - b.carriers[k].phase[j]),
    })),
    lostLock: Uint8Array.from(pairs, (_, k) => Number(lostBefore(a, 0, k) || lostBefore(b, 1, k))),
    incomplete: a.incomplete + a.epochs.length - pairs.length,
  };
}

/**
 * Rover less base, satellite less reference: no clock or instrumental bias is left, so the
 * ambiguities are integers. Sanz Subirana et al. (2013), eq. 6.61.
 * That does not hold for GLONASS's FDMA signals.
 */
export function doubleDifference(
  rover: readonly [sat: CarrierSeries, reference: CarrierSeries],
  base: readonly [sat: CarrierSeries, reference: CarrierSeries],
): CarrierSeries {
  return singleDifference(singleDifference(rover[0], base[0]), singleDifference(rover[1], base[1]));
}

/** The covariance of double differences, from the variances of the single differences (m²). */
export function doubleDifferenceCovariance(
  variances: readonly number[],
  referenceVariance: number,
): number[][] {
  return variances.map((own, i) =>
    variances.map((_, j) => referenceVariance + (i === j ? own : 0))
  );
}
