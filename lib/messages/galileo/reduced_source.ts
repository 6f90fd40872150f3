import { sortSats } from "../../gnss/mod.ts";
import { ColumnSource, type KeplerianOrbit, keplerianState, type States } from "../../orbit/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { REDUCED_CED_VALIDITY } from "./reduced.ts";

/**
 * Orbits and clocks from reduced CED. The newest one is used, and only after its reference time.
 * It serves for ten minutes, and has no health flag or group delay. Its clock cancels tens of
 * metres of radial error, so never pair its orbit with another clock.
 */
export class ReducedCedOrbits extends ColumnSource {
  readonly sats: readonly string[];
  readonly #bySat = new Map<string, { records: KeplerianOrbit[]; starts: Float64Array }>();

  constructor(readonly records: readonly KeplerianOrbit[]) {
    super();
    for (const [sat, own] of Map.groupBy(records, (record) => record.sat)) {
      own.sort((a, b) => a.toe.since(b.toe));
      this.#bySat.set(sat, {
        records: own,
        starts: Float64Array.from(own, ({ toe }) => toe.seconds),
      });
    }
    this.sats = sortSats(this.#bySat.keys());
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    const { records, starts } = this.#bySat.get(sat)!;
    for (let k = 0; k < out.epochs.length; k++) {
      const time = out.epochs.at(k), record = records[floorIndex(starts, time.seconds)];
      if (record && time.since(record.toe) <= REDUCED_CED_VALIDITY) {
        out.set(firstRow + k, keplerianState(record, time));
      } else out.skip(firstRow + k, 1, "no record in reach");
    }
  }
}
