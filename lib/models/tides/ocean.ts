import { UsageError } from "../../errors/mod.ts";
import { geodeticOf, type Place } from "../../frames/geodetic.ts";
import { type Geodetic, localAxes } from "../../frames/mod.ts";
import { fromAxes, radians, type Vec3 } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { doodsonArguments, waveArgument } from "./arguments.ts";

/** A station's response to the ocean tides: rows up, west and south; a column for each BLQ wave. */
export interface LoadingHarmonics {
  /** m. */
  readonly amplitudes: readonly ArrayLike<number>[];
  /** Lag behind the equilibrium tide at Greenwich, rad. */
  readonly phases: readonly ArrayLike<number>[];
}

// The 18.6-year modulation by the lunar node N (Doodson, 1928): the factor
// f0 + f1·cos N + f2·cos 2N, and the angle u1·sin N + u2·sin 2N in degrees.
const NODAL = {
  none: [1, 0, 0, 0, 0],
  M2: [1.0004, -0.0373, 0.0002, -2.14, 0],
  K2: [1.0241, 0.2863, 0.0083, -17.74, 0.68],
  K1: [1.006, 0.115, -0.0088, -8.86, 0.68],
  O1: [1.0089, 0.1871, -0.0147, 10.8, -1.34],
  J1: [1.0129, 0.1676, -0.017, -12.94, 1.34],
  Mf: [1.0429, 0.4135, -0.004, -23.74, 2.68],
  Mm: [1, -0.13, 0.0013, 0, 0],
};

/** Doodson multipliers, the equilibrium tide's signed amplitude (m), and the nodal modulation. */
type Wave = readonly [multipliers: number[], amplitude: number, nodal: number[]];

// The waves of a BLQ record, in its order.
const MAIN: Wave[] = [
  [[2, 0, 0, 0, 0, 0], 0.6322, NODAL.M2], // M2
  [[2, 2, -2, 0, 0, 0], 0.2941, NODAL.none], // S2
  [[2, -1, 0, 1, 0, 0], 0.121, NODAL.M2], // N2
  [[2, 2, 0, 0, 0, 0], 0.0799, NODAL.K2], // K2
  [[1, 1, 0, 0, 0, 0], 0.3686, NODAL.K1], // K1
  [[1, -1, 0, 0, 0, 0], -0.2622, NODAL.O1], // O1
  [[1, 1, -2, 0, 0, 0], -0.122, NODAL.none], // P1
  [[1, -2, 0, 1, 0, 0], -0.0502, NODAL.O1], // Q1
  [[0, 2, 0, 0, 0, 0], -0.0666, NODAL.Mf], // Mf
  [[0, 1, 0, -1, 0, 0], -0.0352, NODAL.Mm], // Mm
  [[0, 0, 2, 0, 0, 0], -0.031, NODAL.none], // Ssa
];

// The next largest, each with the two main waves from which its response is inferred.
const MINOR: [Wave, number, number][] = [
  [[[2, -1, 2, -1, 0, 0], 0.023, NODAL.M2], 2, 0], // ν2
  [[[2, -2, 2, 0, 0, 0], 0.0193, NODAL.M2], 2, 0], // μ2
  [[[2, -2, 0, 2, 0, 0], 0.016, NODAL.M2], 2, 0], // 2N2
  [[[2, -3, 2, 1, 0, 0], 0.0047, NODAL.M2], 2, 0], // ε2
  [[[2, 1, 0, -1, 0, 0], -0.0179, NODAL.M2], 0, 1], // L2
  [[[2, 1, -2, 1, 0, 0], -0.0047, NODAL.M2], 0, 1], // λ2
  [[[2, 2, -3, 0, 0, 1], 0.0172, NODAL.none], 0, 1], // T2
  [[[1, 2, 0, -1, 0, 0], 0.0206, NODAL.J1], 5, 4], // J1
  [[[1, 0, 0, 1, 0, 0], 0.0206, NODAL.J1], 5, 4], // NO1
  [[[1, -2, 2, -1, 0, 0], -0.0095, NODAL.O1], 7, 5], // ρ1
  [[[1, -3, 2, 0, 0, 0], -0.008, NODAL.O1], 7, 5], // σ1
  [[[1, -3, 0, 2, 0, 0], -0.0066, NODAL.O1], 7, 5], // 2Q1
];

/** Cycles a day of Doodson's arguments. */
const RATES = [0.9661368, 0.0366011, 0.0027379, 0.0003095, 0.0001471, 0];

/** Each wave, with the shares of the BLQ columns that it takes: linear in frequency. */
const TERMS: { wave: Wave; shares: [column: number, share: number][] }[] = [
  ...MAIN.map((wave, column) => ({ wave, shares: [[column, 1]] as [number, number][] })),
  ...MINOR.map(([wave, a, b]) => {
    const [own, low, high] = [wave, MAIN[a], MAIN[b]].map(([steps]) => waveArgument(steps, RATES));
    const share = (
      column: number,
      weight: number,
    ): [number, number] => [column, weight * Math.abs(wave[1] / MAIN[column][1])];
    const towardsB = (own - low) / (high - low);
    return { wave, shares: [share(a, 1 - towardsB), share(b, towardsB)] };
  }),
];

/** What Doodson's convention adds to the argument of a wave of positive amplitude, by species. */
const SPECIES_PHASE = [Math.PI, Math.PI / 2, 0];

/**
 * How far the weight of the ocean tides moves a station: Earth-fixed, m. It sums the eleven waves
 * of a BLQ record and twelve inferred from them. Sanz Subirana et al. (2013), eq. 5.87.
 * The IERS's HARDISP has 342.
 */
export function oceanLoading(
  place: Omit<Geodetic, "height"> | Place,
  time: TimeLike,
  { amplitudes, phases }: LoadingHarmonics,
): Vec3 {
  time = Time.from(time);
  const station = geodeticOf(place as Place);
  const rows = [...amplitudes, ...phases];
  if (rows.length !== 6 || rows.some((row) => row.length !== MAIN.length)) {
    throw new UsageError("Ocean loading needs 3 rows of 11 amplitudes, and as many phases.");
  }
  const doodson = doodsonArguments(time), node = -doodson[4], sums = [0, 0, 0];
  const [cos, cos2] = [Math.cos(node), Math.cos(2 * node)];
  const [sin, sin2] = [Math.sin(node), Math.sin(2 * node)];
  for (const { wave: [multipliers, amplitude, [f0, f1, f2, u1, u2]], shares } of TERMS) {
    const factor = Math.sign(amplitude) * (f0 + f1 * cos + f2 * cos2);
    const angle = waveArgument(multipliers, doodson) + SPECIES_PHASE[multipliers[0]] +
      radians(u1 * sin + u2 * sin2);
    for (const [k, share] of shares) {
      for (let row = 0; row < 3; row++) {
        sums[row] += factor * share * amplitudes[row][k] * Math.cos(angle - phases[row][k]);
      }
    }
  }
  const [up, west, south] = sums;
  return fromAxes(localAxes(station), [-west, -south, up]);
}
