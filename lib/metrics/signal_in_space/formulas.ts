import { meansOverUsers, type SisreWeights, sisreWeights } from "./footprint.ts";
import type { SisreMethod } from "./method.ts";
import type { ErrorSheet } from "./sheet.ts";

export function weightsOf(sheet: ErrorSheet, row: number, method: SisreMethod): SisreWeights {
  if (method.weights === "geometry") {
    return sisreWeights(sheet.geometry.radius[row], method.maskDeg);
  }
  return { radial: 0.98, transverse: sheet.satOf(row)[0] === "R" ? 0.19 : 0.141 };
}

/** The mean square over the users of an error on the orbit's axes, less one of the clock. */
function projected(weights: SisreWeights, r: number, a: number, c: number, clock: number): number {
  return (weights.radial * r - clock) ** 2 + weights.transverse ** 2 * (a * a + c * c);
}

/** Fills in the RMS errors of range (m) and range rate (m/s), for users at rest on the Earth. */
export function averageOverUsers(sheet: ErrorSheet, method: SisreMethod): void {
  for (let row = 0; row < sheet.columns.clock.length; row++) {
    if (sheet.has(row)) averageRow(sheet, row, method);
  }
}

function averageRow(sheet: ErrorSheet, row: number, method: SisreMethod): void {
  const { columns, geometry } = sheet, weights = weightsOf(sheet, row, method);
  const r = columns.radial[row], a = columns.along[row], c = columns.cross[row];
  const clock = columns.clock[row], drift = columns.drift[row];
  const orbit = projected(weights, r, a, c, 0), apart = method.formula === "thesis-listing";
  columns.sisre_orbit[row] = Math.sqrt(orbit);
  columns.sisre[row] = Math.sqrt(
    apart ? orbit + (weights.radial * clock) ** 2 : projected(weights, r, a, c, clock),
  );
  if (Number.isNaN(drift)) return;
  const { range, rateSquared, rateErrorSquared } = meansOverUsers(sheet, row, method.maskDeg);
  if (method.formula === "footprint") {
    return void (columns.sisve[row] = Math.sqrt(rateErrorSquared));
  }
  // The thesis adds its three terms as if independent, and does not give its mean D and Ḋ.
  const vr = columns.vradial[row], va = columns.valong[row], vc = columns.vcross[row];
  const rates = projected(weights, vr, va, vc, apart ? 0 : drift) + (apart ? drift ** 2 : 0);
  const speedSquared = geometry.radialSpeed[row] ** 2 + geometry.alongSpeed[row] ** 2 +
    geometry.crossSpeed[row] ** 2;
  columns.sisve[row] = Math.sqrt(rates + (speedSquared * a * a + rateSquared * orbit) / range ** 2);
}
