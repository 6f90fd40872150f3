import { UsageError } from "../../errors/mod.ts";
import { inertialVelocity, type Motion } from "../../frames/mod.ts";
import { BEIDOU_CONSTANTS, isBeidouGeo } from "../../gnss/mod.ts";
import { radians, rotateX, rotateZ, type Vec3 } from "../../math/mod.ts";
import { Time } from "../../time/mod.ts";
import { type AlmanacEntry, NOMINAL_INCLINATION } from "./source.ts";
import { quantise, type QuantisedField } from "../fitting/quantise.ts";

/** Geostationary, inclined geosynchronous or medium orbit. */
export type BeidouOrbitType = "GEO" | "IGSO" | "MEO";

/** BeiDou's three kinds of orbit. MEO has √A ≈ 5283 m^½ and the others 6493. */
export function beidouOrbitType({ sat, sqrtA }: { sat: string; sqrtA: number }): BeidouOrbitType {
  return sqrtA < 5900 ? "MEO" : isBeidouGeo(sat) ? "GEO" : "IGSO";
}

/** The reduced almanac of B-CNAV: a circle of nominal inclination. Metres, radians, seconds. */
export interface BeidouReducedAlmanac {
  sat: string;
  type: BeidouOrbitType;
  health: number;
  /** BeiDou week, and seconds of it. */
  week: number;
  toa: number;
  /** The semi-major axis less the nominal one of its type. */
  deltaA: number;
  omega0: number;
  /** Argument of latitude at toa: M0 + ω. */
  phi0: number;
}

/** `truncate` drops the low bits, as Xiao et al. (2019) do, which doubles the largest error. */
export type FieldRounding = "nearest" | "truncate";

// BDS-SIS-ICD-B1C: the midi and reduced almanacs. Angles count in semicircles.
const ANGLE_16: QuantisedField = { bits: 16, step: Math.PI * 2 ** -15, coding: "angle" };
const ANGLE_7: QuantisedField = { bits: 7, step: Math.PI * 2 ** -6, coding: "angle" };
const MIDI = {
  sqrtA: { bits: 17, step: 2 ** -4, coding: "unsigned" },
  e: { bits: 11, step: 2 ** -16, coding: "unsigned" },
  i0: { bits: 11, step: Math.PI * 2 ** -14 },
  omega0: ANGLE_16,
  omega: ANGLE_16,
  m0: ANGLE_16,
  omegaDot: { bits: 11, step: Math.PI * 2 ** -33 },
  af0: { bits: 11, step: 2 ** -20 },
  af1: { bits: 10, step: 2 ** -37 },
} as const;

const NOMINAL = {
  GEO: { radius: 42_162_200, inclination: 0 },
  IGSO: { radius: 42_162_200, inclination: radians(55) },
  MEO: { radius: 27_906_100, inclination: radians(55) },
} as const;

/** Keeps a value that is a whole number of steps, but for its printed decimals, from losing one. */
const SLACK = 1e-4;

function fit(value: number, field: QuantisedField, rounding: FieldRounding, name: string): number {
  return quantise(value - (rounding === "truncate" ? field.step * (0.5 - SLACK) : 0), field, name);
}

function checkBeidou({ sat }: AlmanacEntry): void {
  if (sat[0] !== "C") throw new UsageError(`${sat} is not a BeiDou satellite.`);
}

/** An almanac as the midi almanac of B-CNAV carries it. For D1/D2, see `quantiseAlmanac`. */
export function beidouMidiAlmanac(
  entry: AlmanacEntry,
  rounding: FieldRounding = "nearest",
): AlmanacEntry {
  checkBeidou(entry);
  const i0 = { ...MIDI.i0, offset: beidouOrbitType(entry) === "GEO" ? 0 : NOMINAL_INCLINATION };
  const fields = Object.entries({ ...MIDI, i0 }).map(([name, field]) => [
    name,
    fit(entry[name as keyof typeof MIDI], field, rounding, `${entry.sat}'s ${name}`),
  ]);
  return { ...entry, ...Object.fromEntries(fields) };
}

/** An almanac as the reduced almanac of B-CNAV carries it. */
export function beidouReducedAlmanac(
  entry: AlmanacEntry,
  rounding: FieldRounding = "nearest",
): BeidouReducedAlmanac {
  checkBeidou(entry);
  const { sat, health, week, toa } = entry, type = beidouOrbitType(entry);
  const deltaA = entry.sqrtA ** 2 - NOMINAL[type].radius;
  return {
    ...{ sat, type, health, week, toa },
    deltaA: fit(deltaA, { bits: 8, step: 2 ** 9 }, rounding, `${sat}'s δA`),
    omega0: fit(entry.omega0, ANGLE_7, rounding, `${sat}'s Ω0`),
    phi0: fit(entry.m0 + entry.omega, ANGLE_7, rounding, `${sat}'s Φ0`),
  };
}

/**
 * A reduced almanac with its absent elements filled in, for `AlmanacOrbits`.
 * @param omegaDot rad/s. BeiDou, unlike GPS, names no default for the node's rate but zero.
 */
export function expandReducedAlmanac(almanac: BeidouReducedAlmanac, omegaDot = 0): AlmanacEntry {
  const { sat, type, health, week, toa, deltaA, omega0, phi0 } = almanac;
  const { radius, inclination } = NOMINAL[type];
  return {
    ...{ sat, health, week, toa, sqrtA: Math.sqrt(radius + deltaA), e: 0, i0: inclination },
    ...{ omega0, omegaDot, omega: 0, m0: phi0, af0: 0, af1: 0 },
  };
}

/** Earth-fixed motion by the short algorithm of Xiao et al. (2019), which needs no Kepler equation. */
export function reducedAlmanacMotion(almanac: BeidouReducedAlmanac, time: Time): Motion {
  const { gm, earthRate } = BEIDOU_CONSTANTS, { radius, inclination } = NOMINAL[almanac.type];
  const a = radius + almanac.deltaA, n = Math.sqrt(gm / a ** 3);
  const tk = time.since(Time.fromWeek(almanac.week, almanac.toa, "BDT"));
  const node = almanac.omega0 - earthRate * (almanac.toa + tk);
  const place = (vector: Vec3) =>
    rotateZ(rotateX(rotateZ(vector, almanac.phi0 + n * tk), inclination), node);
  const position = place([a, 0, 0]);
  return {
    position,
    velocity: inertialVelocity({ position, velocity: place([0, a * n, 0]) }, -earthRate),
  };
}
