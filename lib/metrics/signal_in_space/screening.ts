import { norm } from "../../math/mod.ts";
import { quantile } from "../statistics.ts";
import { type SatelliteError, weightsOf } from "./formulas.ts";
import type { SisreMethod } from "./method.ts";

/** The group of a satellite at the epoch with this index. */
type GroupOf = (sat: string, epoch: number) => string;

/** Errors by satellite and then epoch, while they are being screened. */
export class ErrorSheet {
  readonly cells: (SatelliteError | null)[][];
  readonly #counts = new Map<string, { sat: string; reason: string; epochs: number }>();

  constructor(readonly sats: readonly string[], readonly epochs: number) {
    this.cells = sats.map(() => new Array(epochs).fill(null));
  }

  get omitted(): { sat: string; reason: string; epochs: number }[] {
    return [...this.#counts.values()];
  }

  count(sat: string, reason: string, epochs = 1): void {
    const key = `${sat} ${reason}`;
    this.#counts.set(key, { sat, reason, epochs: epochs + (this.#counts.get(key)?.epochs ?? 0) });
  }

  drop(s: number, k: number, reason: string): void {
    this.cells[s][k] = null;
    this.count(this.sats[s], reason);
  }

  /** Calls `visit` for each epoch and group, with the indices of the satellites that have errors. */
  eachGroup(groupOf: GroupOf, visit: (members: number[], k: number) => void): void {
    for (let k = 0; k < this.epochs; k++) {
      const groups = new Map<string, number[]>();
      this.sats.forEach((sat, s) => {
        if (!this.cells[s][k]) return;
        const group = groupOf(sat, k);
        if (!groups.get(group)?.push(s)) groups.set(group, [s]);
      });
      groups.forEach((members) => visit(members, k));
    }
  }
}

/** Applies the gates. Clocks are judged from their constellation's median, since any datum goes. */
export function applyGates(sheet: ErrorSheet, { gates }: SisreMethod): void {
  const previous = sheet.sats.map(() => ({ k: NaN, clock: NaN }));
  sheet.eachGroup((sat) => sat[0], (members, k) => {
    const median = quantile(members.map((s) => sheet.cells[s][k]!.clock), 0.5);
    for (const s of members) {
      const error = sheet.cells[s][k]!, clock = error.clock - median, before = previous[s];
      previous[s] = { k, clock };
      if (norm(error.position) > gates.position) sheet.drop(s, k, "position gate");
      else if (Math.abs(clock) > gates.clock) sheet.drop(s, k, "clock gate");
      else if (
        before.k === k - 1 && Math.abs(before.clock) <= gates.clock &&
        Math.abs(clock - before.clock) > gates.clockJump
      ) sheet.drop(s, k, "clock jump");
      else {
        const reason = Number.isNaN(error.velocity[0] + error.drift)
          ? "no rate"
          : norm(error.velocity) > gates.velocity
          ? "velocity gate"
          : Math.abs(error.drift) > gates.drift && "frequency gate";
        if (!reason) continue;
        Object.assign(error, { velocity: [NaN, NaN, NaN], drift: NaN });
        sheet.count(error.sat, `${reason} (rates only)`);
      }
    }
  });
}

/** With fewer satellites than this, removing their mean would remove most of their error. */
const FEWEST_FOR_DATUM = 3;

/** A range error this far from the median (m) is one satellite's fault, and stays out of the datum. */
const DATUM_REACH = 10;

function meanNearMedian(values: number[], reach: number): number {
  const median = quantile(values, 0.5);
  const near = values.filter((value) => Math.abs(value - median) <= reach);
  return near.length > 0 ? near.reduce((sum, value) => sum + value, 0) / near.length : median;
}

/** The clock's error, less the radial error that cancels it if the datum is that of the range. */
function clockOffset(
  { sat, radius, position, clock }: SatelliteError,
  method: SisreMethod,
): number {
  return clock -
    (method.datum === "range" ? weightsOf(sat, radius, method).radial * position[0] : 0);
}

/**
 * Removes from the clocks and their rates what a receiver's own clock would absorb.
 * @param datumOf Splits constellations for the datum of the range.
 */
export function removeDatum(sheet: ErrorSheet, method: SisreMethod, datumOf: GroupOf): void {
  if (method.datum === "none") return;
  const ofRange = method.datum === "range";
  sheet.eachGroup(ofRange ? datumOf : (sat) => sat[0], (members, k) => {
    if (members.length < FEWEST_FOR_DATUM) {
      return members.forEach((s) => sheet.drop(s, k, "too few satellites for a clock datum"));
    }
    const errors = members.map((s) => sheet.cells[s][k]!);
    const offsets = errors.map((error) => clockOffset(error, method));
    const clock = meanNearMedian(offsets, ofRange ? DATUM_REACH : Infinity);
    const drift = meanNearMedian(errors.map((error) => error.drift), Infinity);
    for (const error of errors) {
      error.clock -= clock;
      error.drift -= drift;
    }
  });
}

export function removeSatelliteBiases(sheet: ErrorSheet, method: SisreMethod): void {
  for (const errors of sheet.cells) {
    const median = quantile(errors.map((error) => error && clockOffset(error, method)), 0.5);
    for (const error of errors) if (error) error.clock -= median;
  }
}
