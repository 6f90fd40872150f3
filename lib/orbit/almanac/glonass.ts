import { GLONASS_CONSTANTS } from "../../gnss/mod.ts";
import { radians } from "../../math/mod.ts";
import type { Time } from "../../time/mod.ts";
import { keplerianState } from "../broadcast/kepler.ts";
import type { State } from "../states.ts";

/** One GLONASS satellite's almanac: its orbit at an ascending node. Radians and seconds. */
export interface GlonassAlmanac {
  sat: string;
  /** 0 is healthy, as in an ephemeris. The message's own flag Cn is the other way round. */
  health: number;
  /** Frequency channel number. */
  channel: number;
  /** When the satellite first crosses the equator northward on the almanac's day: tλ. */
  toe: Time;
  /** The Earth-fixed longitude of that crossing, λ. */
  longitude: number;
  /** Inclination less 63°. */
  deltaI: number;
  e: number;
  /** Argument of perigee. */
  omega: number;
  /** The period from node to node less 43,200 s, and the term (s per orbit²) by which nodes slip. */
  deltaT: number;
  deltaTDot: number;
  /** Clock offset, −τn. */
  af0: number;
}

const NOMINAL_INCLINATION = radians(63), NOMINAL_PERIOD = 43_200;
const { gm, earthRate, radius, j2 } = GLONASS_CONSTANTS;

/** The semi-major axis at the node that gives this period from node to node, under J2. */
function axisAtNode(period: number, e: number, omega: number, inclination: number): number {
  const axisOf = (keplerPeriod: number) => Math.cbrt(gm * (keplerPeriod / (2 * Math.PI)) ** 2);
  const minor = 1 - e * e, near = 1 + e * Math.cos(omega);
  const shape = (2 - 2.5 * Math.sin(inclination) ** 2) * minor ** 1.5 / near ** 2 +
    near ** 3 / minor;
  let axis = axisOf(period);
  // Each pass gains four digits.
  for (let pass = 0; pass < 3; pass++) {
    axis = axisOf(period / (1 - 1.5 * j2 * (radius / (axis * minor)) ** 2 * shape));
  }
  return axis;
}

/**
 * J2's effect on a (relative), h = e·sin ω, l = e·cos ω, the node, the inclination and the mean
 * argument of latitude `u`, in units of 1.5·J2·(R/a)², after the angle `turned` since the node.
 */
function oblatenessTerms(
  h: number,
  l: number,
  inclination: number,
  u: number,
  turned: number,
): number[] {
  const sinI = Math.sin(inclination), cosI = Math.cos(inclination);
  const s = sinI * sinI, c = cosI * cosI, q = 1 - 1.5 * s;
  const [s1, s2, s3, s4] = [1, 2, 3, 4].map((k) => Math.sin(k * u));
  const [c1, c2, c3, c4] = [1, 2, 3, 4].map((k) => Math.cos(k * u));
  const nodal = turned + 3.5 * l * s1 - 2.5 * h * c1 - s2 / 2 - 7 / 6 * (l * s3 - h * c3);
  return [
    2 * q * (l * c1 + h * s1) + s * ((h * s1 - l * c1) / 2 + c2 + 3.5 * (l * c3 + h * s3)),
    q * (l * turned + s1 + 1.5 * (l * s2 - h * c2)) + c * l * (turned - s2 / 2) -
    s / 4 * (s1 - 7 / 3 * s3 + 5 * l * s2 - 8.5 * (l * s4 - h * c4) + h * c2),
    q * (-h * turned + c1 + 1.5 * (l * c2 + h * s2)) - c * h * (turned - s2 / 2) -
    s / 4 * (-c1 - 7 / 3 * c3 - 5 * h * s2 - 8.5 * (l * c4 + h * s4) + l * c2),
    -cosI * nodal,
    sinI * cosI / 2 * (h * s1 - l * c1 + c2 + 7 / 3 * (l * c3 + h * s3)),
    2 * q * (turned + 1.75 * (l * s1 - h * c1)) + c * nodal +
    3 * s * (-7 / 24 * (h * c1 + l * s1) + 49 / 72 * (l * s3 - h * c3) + s2 / 4),
  ];
}

/**
 * The Earth-fixed state that a GLONASS almanac gives: the elements move to the last ascending node,
 * and from there by J2's secular and periodic terms. GLONASS ICD 5.1, A.3.2.2.
 * The formula drifts 4.5 km along the track in each revolution, and jumps back at the node.
 */
export function glonassAlmanacState(almanac: GlonassAlmanac, time: Time): State {
  const { sat, e, omega, af0 } = almanac, inclination = NOMINAL_INCLINATION + almanac.deltaI;
  const period = NOMINAL_PERIOD + almanac.deltaT, motion = 2 * Math.PI / period;
  const axis = axisAtNode(period, e, omega, inclination), scale = 1.5 * j2 * (radius / axis) ** 2;

  const age = time.since(almanac.toe), orbits = Math.floor(age / period);
  const toNode = period * orbits + almanac.deltaTDot * orbits ** 2,
    turned = motion * (age - toNode);
  const nodeRate = -scale * motion * Math.cos(inclination) / (1 - e * e) ** 2;
  const longitude = almanac.longitude + nodeRate * toNode - earthRate * age;

  // At the node the true anomaly is −ω.
  const anomaly = -2 * Math.atan(Math.sqrt((1 - e) / (1 + e)) * Math.tan(omega / 2));
  const u = anomaly - e * Math.sin(anomaly) + omega,
    h = e * Math.sin(omega),
    l = e * Math.cos(omega);
  const atNode = oblatenessTerms(h, l, inclination, u, 0);
  const [da, dh, dl, dNode, di, du] = oblatenessTerms(h, l, inclination, u + turned, turned)
    .map((term, k) => scale * (term - atNode[k]));

  const perigee = Math.atan2(h + dh, l + dl);
  const { position, velocity } = keplerianState({
    ...{ sat, message: "almanac", toe: time, toc: time, af0, af1: 0, af2: 0 },
    ...{ deltaN: 0, omegaDot: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 },
    sqrtA: Math.sqrt(axis * (1 + da)),
    e: Math.hypot(h + dh, l + dl),
    i0: inclination + di,
    // Keplerian elements give the node's longitude at the start of the week.
    omega0: longitude + dNode + earthRate * time.secondOfWeek("GLONASS"),
    omega: perigee,
    m0: u + turned + du - perigee,
  }, time);
  return { position, velocity, clock: af0, drift: 0 };
}
