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
/** Six azimuths integrate the fourth-degree polynomials that arise exactly. */
const AZIMUTHS = [0, 1, 2, 3, 4, 5].map((k) => k * Math.PI / 3)
  .map((angle) => ({ cos: Math.cos(angle), sin: Math.sin(angle) }));

/** Means over a satellite's users: of the range (m), and the squares of its rate and that rate's error. */
export function meansOverUsers(
  { columns, geometry }: ErrorSheet,
  row: number,
  maskDeg: number,
): { range: number; rateSquared: number; rateErrorSquared: number } {
  const radius = geometry.radius[row], edge = edgeCosine(radius, maskDeg);
  const r = columns.radial[row], a = columns.along[row], c = columns.cross[row];
  const vr = columns.vradial[row], va = columns.valong[row], vc = columns.vcross[row];
  const sr = geometry.radialSpeed[row],
    sa = geometry.alongSpeed[row],
    sc = geometry.crossSpeed[row];
  const slide = sr * r + sa * a + sc * c, drift = columns.drift[row];
  let range = 0, rateSquared = 0, rateErrorSquared = 0;
  for (let ring = 0; ring < RINGS.length; ring++) {
    const cosine = edge + RINGS[ring].node * (1 - edge), weight = RINGS[ring].weight;
    const up = radius - EARTH_RADIUS * cosine, out = EARTH_RADIUS * Math.sqrt(1 - cosine * cosine);
    const distance = Math.sqrt(up * up + out * out), inverse = 1 / distance;
    const share = weight / AZIMUTHS.length;
    range += weight * distance;
    for (let k = 0; k < AZIMUTHS.length; k++) {
      // The line of sight e, from the user to the satellite, on the orbit's axes.
      const er = up * inverse, ea = out * inverse * AZIMUTHS[k].cos;
      const ec = out * inverse * AZIMUTHS[k].sin, rate = er * sr + ea * sa + ec * sc;
      // d/dt (e·δr − clock), where e turns at (v − (e·v)·e) / range.
      const turning = (slide - rate * (er * r + ea * a + ec * c)) * inverse;
      const error = er * vr + ea * va + ec * vc + turning - drift;
      rateSquared += share * rate * rate;
      rateErrorSquared += share * error * error;
    }
  }
  return { range, rateSquared, rateErrorSquared };
}
