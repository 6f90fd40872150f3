import { UsageError } from "../../errors/mod.ts";
import { radians } from "../../math/mod.ts";
import type { ErrorSheet } from "./sheet.ts";

/** The Earth's mean radius, m. */
const EARTH_RADIUS = 6_371_000;

/** What share of an orbit error the users of a satellite see in their range, as an RMS. */
export interface SisreWeights {
  radial: number;
  /** For each of the along-track and cross-track errors. */
  transverse: number;
}

/** Cosine of the angle at the Earth's centre between the satellite and the edge of its footprint. */
function edgeCosine(radius: number, maskDeg: number): number {
  if (!(radius > EARTH_RADIUS && maskDeg >= 0 && maskDeg < 90)) {
    throw new UsageError(
      "A footprint needs an orbit above the Earth and a mask from 0° to below 90°, not a radius " +
        `of ${radius} m and ${maskDeg}°.`,
    );
  }
  // sin(mask + nadir angle), where the sine of the nadir angle follows from the law of sines.
  const mask = radians(maskDeg), sinNadir = EARTH_RADIUS / radius * Math.cos(mask);
  return Math.sin(mask) * Math.sqrt(1 - sinNadir * sinNadir) + Math.cos(mask) * sinNadir;
}

/**
 * The weights for users spread evenly over the sphere that sees the satellite. With θ the nadir
 * angle, radial² is the mean of cos²θ and transverse² half the mean of sin²θ, here in closed form.
 * @param radius The satellite's distance from the Earth's centre, m.
 */
export function sisreWeights(radius: number, maskDeg = 0): SisreWeights {
  const edge = edgeCosine(radius, maskDeg), ratio = EARTH_RADIUS / radius;
  // With μ the cosine of the central angle, sin²θ = ratio·(1 − μ²) / (2·(q − μ)), and μ is uniform.
  const q = (ratio + 1 / ratio) / 2;
  const sin2 = ratio / 2 *
    ((1 - q * q) * Math.log((q - edge) / (q - 1)) / (1 - edge) + q + (1 + edge) / 2);
  return { radial: Math.sqrt(1 - sin2), transverse: Math.sqrt(sin2 / 2) };
}

/** Three-point Gauss–Legendre nodes and weights on [0, 1]. */
const RINGS = [
  { node: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { node: 0.5, weight: 4 / 9 },
  { node: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
];

/** Means over a satellite's users: of the range (m), and the squares of its rate and that rate's error. */
export function meansOverUsers(
  { columns, geometry }: ErrorSheet,
  row: number,
  maskDeg: number,
): { range: number; rateSquared: number; rateErrorSquared: number } {
  const radius = geometry.radius[row], edge = edgeCosine(radius, maskDeg);
  // The errors of position and velocity, and the speed, each radial, along and across the track.
  const r = columns.radial[row], a = columns.along[row], c = columns.cross[row];
  const vr = columns.vradial[row], va = columns.valong[row], vc = columns.vcross[row];
  const { radialSpeed, alongSpeed, crossSpeed } = geometry;
  const sr = radialSpeed[row], sa = alongSpeed[row], sc = crossSpeed[row];
  const level = sa * a + sc * c, levelSpeed = sa * sa + sc * sc, drift = columns.drift[row];
  let range = 0, rateSquared = 0, rateErrorSquared = 0;
  for (let ring = 0; ring < RINGS.length; ring++) {
    const { node, weight } = RINGS[ring], cosine = edge + node * (1 - edge);
    const up = radius - EARTH_RADIUS * cosine, out = EARTH_RADIUS * Math.sqrt(1 - cosine * cosine);
    const distance = Math.sqrt(up * up + out * out), u = up / distance, s = out / distance;
    // The line of sight is e = (u, s·cos φ, s·sin φ), and turns at (v − (e·v)·e) / distance. So
    // d/dt (e·δr − clock) is a constant and harmonics of φ and 2φ, whose mean squares add up.
    const constant = u * vr - drift + (s * s * (sr * r - level / 2) + level) / distance;
    const ofCos = s * (va - u * (sr * a + sa * r) / distance);
    const ofSin = s * (vc - u * (sr * c + sc * r) / distance);
    const second = (s * s / (2 * distance)) ** 2 * levelSpeed * (a * a + c * c);
    range += weight * distance;
    rateSquared += weight * (u * u * sr * sr + s * s * levelSpeed / 2);
    rateErrorSquared += weight * (constant ** 2 + (ofCos ** 2 + ofSin ** 2 + second) / 2);
  }
  return { range, rateSquared, rateErrorSquared };
}
