import { valueOfRank } from "../../math/selection.ts";
import { weightsOf } from "./formulas.ts";
import type { SisreMethod } from "./method.ts";
import type { ErrorSheet } from "./sheet.ts";

let scratch = new Float64Array(64);

/** The median of a column in some rows, of which none is missing. */
function medianOf(column: Float64Array, rows: readonly number[]): number {
  const { length } = rows;
  if (scratch.length < length) scratch = new Float64Array(length);
  for (let n = 0; n < length; n++) scratch[n] = column[rows[n]];
  const below = valueOfRank(scratch, length, (length - 1) >> 1);
  return length % 2 ? below : below + (valueOfRank(scratch, length, length >> 1) - below) / 2;
}

/** The mean of a column in those of the rows that are within `reach` of `centre`, or else `centre`. */
function meanNear(column: Float64Array, rows: readonly number[], centre = NaN, reach = Infinity) {
  let sum = 0, count = 0;
  for (let n = 0; n < rows.length; n++) {
    const value = column[rows[n]];
    if (Number.isNaN(value) || Math.abs(value - centre) > reach) continue;
    sum += value;
    count++;
  }
  return count > 0 ? sum / count : centre;
}

const lengthOf = (x: number, y: number, z: number) => Math.sqrt(x * x + y * y + z * z);

/** Applies the gates. Clocks are judged from their constellation's median, since any datum goes. */
export function applyGates(sheet: ErrorSheet, { gates }: SisreMethod): void {
  const { dx, dy, dz, dvx, dvy, dvz, clock, drift } = sheet.columns;
  const fromMedian = new Float64Array(clock.length).fill(NaN);
  sheet.eachConstellation((rows, epoch) => {
    const median = medianOf(clock, rows);
    for (const row of rows) {
      const now = fromMedian[row] = clock[row] - median;
      const before = epoch > 0 ? fromMedian[row - 1] : NaN;
      const speed = lengthOf(dvx[row], dvy[row], dvz[row]);
      if (lengthOf(dx[row], dy[row], dz[row]) > gates.position) sheet.drop(row, "position gate");
      else if (Math.abs(now) > gates.clock) sheet.drop(row, "clock gate");
      else if (Math.abs(before) <= gates.clock && Math.abs(now - before) > gates.clockJump) {
        sheet.drop(row, "clock jump");
      } else if (Number.isNaN(speed + drift[row])) sheet.dropRates(row, "no rate");
      else if (speed > gates.velocity) sheet.dropRates(row, "velocity gate");
      else if (Math.abs(drift[row]) > gates.drift) sheet.dropRates(row, "frequency gate");
    }
  });
}

/** With fewer satellites than this, removing their mean would remove most of their error. */
const FEWEST_FOR_DATUM = 3;

/** A range error this far from the median (m) is one satellite's fault, and stays out of the datum. */
const DATUM_REACH = 10;

/** The clocks' errors, less the radial errors that cancel them if the datum is that of the range. */
function clockOffsets(sheet: ErrorSheet, method: SisreMethod): Float64Array {
  const { clock, radial } = sheet.columns, offsets = clock.slice();
  for (let row = 0; method.datum === "range" && row < clock.length; row++) {
    if (sheet.has(row)) offsets[row] -= weightsOf(sheet, row, method).radial * radial[row];
  }
  return offsets;
}

/**
 * Removes from the clocks and their rates what a receiver's own clock would absorb.
 * @param beidouGroupOf Splits BeiDou for the datum of the range, at the epoch with this index.
 */
export function removeDatum(
  sheet: ErrorSheet,
  method: SisreMethod,
  beidouGroupOf: (sat: string, epoch: number) => number,
): void {
  if (method.datum === "none") return;
  const { clock, drift } = sheet.columns, offsets = clockOffsets(sheet, method);
  const ofRange = method.datum === "range";
  const removeFrom = (rows: number[]) => {
    if (rows.length < FEWEST_FOR_DATUM) {
      return rows.forEach((row) => sheet.drop(row, "too few satellites for a clock datum"));
    }
    const datum = meanNear(
      offsets,
      rows,
      medianOf(offsets, rows),
      ofRange ? DATUM_REACH : Infinity,
    );
    const rate = meanNear(drift, rows);
    for (const row of rows) {
      clock[row] -= datum;
      drift[row] -= rate;
    }
  };
  sheet.eachConstellation((rows, epoch) => {
    if (!ofRange || sheet.satOf(rows[0])[0] !== "C") removeFrom(rows);
    else Map.groupBy(rows, (row) => beidouGroupOf(sheet.satOf(row), epoch)).forEach(removeFrom);
  });
}

export function removeSatelliteBiases(sheet: ErrorSheet, method: SisreMethod): void {
  const { epochs, columns: { clock } } = sheet, offsets = clockOffsets(sheet, method);
  for (let first = 0; first < clock.length; first += epochs) {
    const rows = Array.from({ length: epochs }, (_, k) => first + k).filter((row) =>
      sheet.has(row)
    );
    const median = medianOf(offsets, rows);
    for (const row of rows) clock[row] -= median;
  }
}
