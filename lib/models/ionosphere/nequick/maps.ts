import { degrees, lagrangeWeights, modulo, radians } from "../../../math/mod.ts";

/** The ITU-R (CCIR) maps of one month: each is for sunspot number 0 and then for 100. */
export interface CcirMonth {
  /** 1–12. */
  readonly month: number;
  /** Critical frequency: 2 × 76 places × 13 Fourier terms. */
  readonly foF2: Float64Array;
  /** Propagation factor M(3000)F2: 2 × 49 × 9. */
  readonly m3000: Float64Array;
}

/** Rows of the MODIP grid run from 95° S by 5°, and columns from 190° W by 10°. */
export const MODIP_SIZE = 39;

/** How many powers of sin(modip) each harmonic of longitude has. */
const FOF2_POWERS = [12, 12, 9, 5, 2, 1, 1, 1, 1], M3000_POWERS = [7, 8, 6, 3, 2, 1, 1];

/** Modified dip latitude (degrees), by cubic interpolation in both directions. */
export function modipAt(grid: Float64Array, latitude: number, longitude: number): number {
  const y = (degrees(latitude) + 90) / 5, x = modulo(degrees(longitude) + 180, 360) / 10;
  const row = Math.max(0, Math.min(35, Math.floor(y))), column = Math.min(35, Math.floor(x));
  const down = lagrangeWeights([-1, 0, 1, 2], y - row).value;
  const across = lagrangeWeights([-1, 0, 1, 2], x - column).value;
  let sum = 0;
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      sum += down[i] * across[j] * grid[(row + i) * MODIP_SIZE + column + j];
    }
  }
  return sum;
}

/** The F2 layer's maps at one hour and one level of solar activity. */
export class F2Maps {
  readonly #foF2: Float64Array;
  readonly #m3000: Float64Array;

  constructor({ foF2, m3000 }: CcirMonth, hour: number, sunspots: number) {
    this.#foF2 = atHour(foF2, 13, hour, sunspots);
    this.#m3000 = atHour(m3000, 9, hour, sunspots);
  }

  /** The critical frequency (MHz) and M(3000)F2. */
  at(latitude: number, longitude: number, modipDeg: number): { foF2: number; m3000: number } {
    const place = [Math.sin(radians(modipDeg)), Math.cos(latitude), longitude] as const;
    return {
      foF2: atPlace(this.#foF2, FOF2_POWERS, ...place),
      m3000: Math.max(1, atPlace(this.#m3000, M3000_POWERS, ...place)),
    };
  }
}

function atHour(map: Float64Array, terms: number, hour: number, sunspots: number): Float64Array {
  const half = map.length / 2, angle = radians(15 * hour - 180), active = sunspots / 100;
  const result = new Float64Array(half / terms);
  for (let term = 0; term < terms; term++) {
    const wave = term % 2 ? Math.sin((term + 1) / 2 * angle) : Math.cos(term / 2 * angle);
    for (let k = 0, at = term; at < half; k++, at += terms) {
      result[k] += wave * ((1 - active) * map[at] + active * map[half + at]);
    }
  }
  return result;
}

function atPlace(
  coefficients: Float64Array,
  powers: readonly number[],
  sinModip: number,
  cosLatitude: number,
  longitude: number,
): number {
  const cosStep = cosLatitude * Math.cos(longitude), sinStep = cosLatitude * Math.sin(longitude);
  // cosⁿφ·cos nλ and cosⁿφ·sin nλ.
  let sum = 0, at = 0, cos = 1, sin = 0;
  for (let order = 0; order < powers.length; order++) {
    for (let k = 0, power = 1; k < powers[order]; k++, power *= sinModip) {
      sum += power * cos * coefficients[at++];
      if (order > 0) sum += power * sin * coefficients[at++];
    }
    [cos, sin] = [cos * cosStep - sin * sinStep, sin * cosStep + cos * sinStep];
  }
  return sum;
}
