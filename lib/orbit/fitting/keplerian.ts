import { UsageError } from "../../errors/mod.ts";
import { inertialVelocity } from "../../frames/mod.ts";
import { isBeidouGeo, orbitConstants } from "../../gnss/mod.ts";
import { fitPolynomial, rotateX, rotateZ, wrapAngle } from "../../math/mod.ts";
import { type Grid, systemTimeScale, Time, type TimeLike } from "../../time/mod.ts";
import type { AlmanacEntry } from "../almanac/source.ts";
import { osculatingElements, secularRates } from "../dynamics/elements.ts";
import { BEIDOU_GEO_TILT, keplerianState, usesTiltedFrame } from "../broadcast/kepler.ts";
import type { KeplerianEphemeris, KeplerianOrbit } from "../broadcast/records.ts";
import { relativisticClock } from "../source.ts";
import type { States } from "../states.ts";
import { fitPositions, nearestSample, type OrbitFit, type Samples, samplesOf } from "./solve.ts";

/** An unknown beyond the six elements, with a step worth metres and the most that GPS can send. */
type Correction = readonly [name: keyof KeplerianOrbit, step: number, range: number];

const NODE_RATE: Correction = ["omegaDot", 1e-11, 3e-6];
const CORRECTIONS: readonly Correction[] = [
  NODE_RATE,
  ["deltaN", 1e-11, 1.2e-8],
  ["iDot", 1e-11, 2.9e-9],
  ...(["cuc", "cus", "cic", "cis"] as const).map((name) => [name, 1e-7, 6.1e-5] as const),
  ...(["crc", "crs"] as const).map((name) => [name, 1, 1024] as const),
];

/**
 * A few hours barely separate the corrections, above all for a geostationary orbit. Counting a
 * correction's whole range as this many metres of misfit draws each into its field.
 */
const RESTRAINT = 0.1;

const UNCORRECTED = { deltaN: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 };

type Label = Pick<KeplerianOrbit, "sat" | "message" | "toe">;

/**
 * The unknowns are √A, the eccentricity and inclination vectors, and the mean longitude. Unlike the
 * classical elements they stay independent for circular and equatorial orbits.
 */
function fitKeplerian(
  label: Label,
  samples: Samples,
  corrections: readonly Correction[],
): OrbitFit<KeplerianOrbit> {
  const { sat, toe } = label, { gm, earthRate } = orbitConstants(sat);
  const near = nearestSample(samples, toe), age = near.time.since(toe);
  const [af0, af1] = fitPolynomial(
    samples.times.map((time) => time.since(toe)),
    samples.states.map((state) => state.clock - relativisticClock(state)),
    1,
  );
  const weekTurn = earthRate * toe.secondOfWeek(systemTimeScale(sat));
  const build = ([sqrtA, ex, ey, ix, iy, longitude, ...rest]: number[]): KeplerianOrbit => {
    const node = Math.atan2(iy, ix), perigee = Math.atan2(ey, ex);
    const orbit = {
      ...label,
      sqrtA,
      e: Math.hypot(ex, ey),
      i0: Math.hypot(ix, iy),
      omega0: wrapAngle(node + weekTurn),
      omega: wrapAngle(perigee - node),
      m0: wrapAngle(longitude - perigee),
      omegaDot: 0,
      ...UNCORRECTED,
      ...{ toc: toe, af0, af1, af2: 0 },
    };
    corrections.forEach(([name], k) => Object.assign(orbit, { [name]: rest[k] }));
    return orbit;
  };

  // The first guess is the osculating ellipse, on the axes that the Earth has at toe.
  const tilt = usesTiltedFrame(label as KeplerianOrbit) ? BEIDOU_GEO_TILT : 0;
  const [position, velocity] = [near.position, inertialVelocity(near, earthRate)]
    .map((vector) => rotateX(rotateZ(vector, earthRate * age), -tilt));
  const guess = osculatingElements({ position, velocity }, gm);
  const { a, e, inclination, node } = guess, perigee = node + guess.perigee;
  const nodeRate = label.message === "almanac" || !tilt ? secularRates(guess).node : 0;
  return fitPositions({
    sat,
    samples,
    start: [
      Math.sqrt(a),
      ...[e * Math.cos(perigee), e * Math.sin(perigee)],
      ...[inclination * Math.cos(node), inclination * Math.sin(node)],
      perigee + guess.meanAnomaly - Math.sqrt(gm / a ** 3) * age,
      ...corrections.map((correction) => correction === NODE_RATE ? nodeRate : 0),
    ],
    steps: [1e-4, 1e-7, 1e-7, 1e-7, 1e-7, 1e-7, ...corrections.map(([, step]) => step)],
    restraints: [0, 0, 0, 0, 0, 0, ...corrections.map(([, , range]) => RESTRAINT / range)],
    build,
    positions: (orbit: KeplerianOrbit, epochs: Grid) =>
      Array.from(epochs, (time) => keplerianState(orbit, time).position),
  });
}

/**
 * The almanac that comes nearest to all of a satellite's positions in `states`, with a line
 * through its clock. Any orbit will do, geostationary ones included. Nothing is rounded: see
 * `quantiseAlmanac`, which wants a `toa` at a multiple of 4096 s of the constellation's week.
 * The positions should span days.
 */
export function fitAlmanac(states: States, sat: string, toa: TimeLike): OrbitFit<AlmanacEntry> {
  const toe = Time.from(toa), scale = systemTimeScale(sat);
  const label: Label = { sat, message: "almanac", toe };
  const { model, rms } = fitKeplerian(label, samplesOf(states, sat, 4), [NODE_RATE]);
  const { sqrtA, e, i0, omega0, omegaDot, omega, m0, af0, af1 } = model;
  const when = { week: toe.week(scale), toa: toe.secondOfWeek(scale) };
  return {
    model: { sat, health: 0, ...when, sqrtA, e, i0, omega0, omegaDot, omega, m0, af0, af1 },
    rms,
  };
}

/**
 * The fifteen broadcast parameters that come nearest to a satellite's positions in `states`, which
 * should span a few hours, with a line through its clock. See `quantiseEphemeris` for rounding.
 * It favours small corrections but does not bound them, so a fit to a geostationary orbit without
 * BeiDou's tilted frame, such as QZSS's J07, can overflow `deltaN`.
 */
export function fitEphemeris(
  states: States,
  sat: string,
  toe: TimeLike,
): OrbitFit<KeplerianEphemeris> {
  const messages = { G: "LNAV", J: "LNAV", I: "LNAV", E: "INAV", C: "D1" } as const;
  const message = isBeidouGeo(sat) ? "D2" : messages[sat[0] as keyof typeof messages];
  if (!message) {
    throw new UsageError(
      `${sat} sends no Keplerian ephemeris. For GLONASS, use fitGlonassEphemeris.`,
    );
  }
  const label = { sat, message, toe: Time.from(toe) } as const;
  const { model, rms } = fitKeplerian(label, samplesOf(states, sat, 6), CORRECTIONS);
  return { model: { ...model, message, iode: 0, health: 0, groupDelays: [] }, rms };
}
