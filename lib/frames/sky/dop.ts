import { UsageError } from "../../errors/mod.ts";
import type { GridColumns } from "../../tables/mod.ts";

/** Which unknowns a dilution of precision allows for. */
export interface DopOptions {
  /**
   * The receiver clocks to solve for: one for `each` constellation (the default), whose first gives
   * `tdop`, or `one` for all, as RTKLIB and most planners assume.
   */
  clocks?: "each" | "one";
}

/** A normal matrix whose determinant is under this share of its trace cubed is singular. */
const SINGULAR = 1e-13;

/**
 * `dilutionOfPrecision` for every epoch at once. Eliminating a clock leaves the scatter of its
 * satellites' directions about their mean, so only 3 × 3 matrices are inverted. A test holds the two
 * together.
 * @param rows Those in view, in ascending order.
 * @param sights Five numbers for each of them, which start with the unit vector east, north and up.
 */
export function dopColumns(
  { epochs: { length }, sats }: Omit<GridColumns, "columns">,
  rows: Int32Array,
  sights: Float64Array,
  { clocks = "each" }: DopOptions,
): Record<"satellites" | "gdop" | "pdop" | "hdop" | "vdop" | "tdop", Float64Array> {
  if (clocks !== "each" && clocks !== "one") {
    throw new UsageError(`clocks is "each" or "one", not "${clocks}".`);
  }
  const owners = sats.map((sat) => clocks === "one" ? "" : sat[0]), names = [...new Set(owners)];
  const clockOf = owners.map((owner) => names.indexOf(owner));
  // For each epoch: the six products of the directions, then a count and three sums for each clock.
  const width = 6 + 4 * names.length, sums = new Float64Array(length * width);
  for (let k = 0, s = 0; k < rows.length; k++) {
    while (rows[k] >= (s + 1) * length) s++;
    const at = (rows[k] - s * length) * width, own = at + 6 + 4 * clockOf[s];
    const e = sights[5 * k], n = sights[5 * k + 1], u = sights[5 * k + 2];
    sums[at] += e * e, sums[at + 1] += e * n, sums[at + 2] += e * u;
    sums[at + 3] += n * n, sums[at + 4] += n * u, sums[at + 5] += u * u;
    sums[own]++, sums[own + 1] += e, sums[own + 2] += n, sums[own + 3] += u;
  }

  const satellites = new Float64Array(length);
  const [gdop, pdop, hdop, vdop, tdop] = [0, 1, 2, 3, 4].map(() =>
    new Float64Array(length).fill(NaN)
  );
  for (let k = 0, at = 0; k < length; k++, at += width) {
    let ee = sums[at], en = sums[at + 1], eu = sums[at + 2];
    let nn = sums[at + 3], nu = sums[at + 4], uu = sums[at + 5], unknowns = 3, first = 0;
    for (let own = at + 6; own < at + width; own += 4) {
      const count = sums[own], e = sums[own + 1], n = sums[own + 2], u = sums[own + 3];
      if (count === 0) continue;
      satellites[k] += count;
      unknowns++;
      first ||= own;
      ee -= e * e / count, en -= e * n / count, eu -= e * u / count;
      nn -= n * n / count, nu -= n * u / count, uu -= u * u / count;
    }
    // Cofactors, which are the covariance times the determinant.
    const cee = nn * uu - nu * nu, cen = eu * nu - en * uu, ceu = en * nu - eu * nn;
    const cnn = ee * uu - eu * eu, cnu = en * eu - ee * nu, cuu = ee * nn - en * en;
    const determinant = ee * cee + en * cen + eu * ceu;
    if (satellites[k] < unknowns || !(determinant > SINGULAR * (ee + nn + uu) ** 3)) continue;
    const count = sums[first], e = sums[first + 1], n = sums[first + 2], u = sums[first + 3];
    const carried = e * e * cee + n * n * cnn + u * u * cuu +
      2 * (e * n * cen + e * u * ceu + n * u * cnu);
    const time = 1 / count + carried / (determinant * count * count);
    const horizontal = (cee + cnn) / determinant, vertical = cuu / determinant;
    gdop[k] = Math.sqrt(horizontal + vertical + time);
    pdop[k] = Math.sqrt(horizontal + vertical);
    hdop[k] = Math.sqrt(horizontal);
    vdop[k] = Math.sqrt(vertical);
    tdop[k] = Math.sqrt(time);
  }
  return { satellites, gdop, pdop, hdop, vdop, tdop };
}
