import { sortSats } from "../../gnss/mod.ts";
import { DataError } from "../../errors/mod.ts";
import type { Observations } from "../../observables/observations.ts";
import { type Grid, Time } from "../../time/mod.ts";
import {
  type BroadcastOrbits,
  ColumnSource,
  isKeplerian,
  type KeplerianEphemeris,
  type KeplerianOrbit,
  keplerianState,
  type States,
} from "../../orbit/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { REDUCED_CED_VALIDITY, reducedCedEphemeris, reducedCedEpoch } from "./reduced.ts";
import { fitReducedCed } from "./reduced_fit.ts";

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

  /**
   * Fits one reduced CED for every ten minutes of `epochs` in which a station tracks a Galileo
   * satellite. `fitted` has each beside the full record that it came from.
   */
  static fit(
    broadcast: BroadcastOrbits,
    observations: Observations,
    epochs: Grid = observations.epochs,
  ): {
    orbits: ReducedCedOrbits;
    fitted: { full: KeplerianEphemeris; reduced: KeplerianEphemeris }[];
    omitted: { sat: string; reason: string }[];
  } {
    const fitted = [], reasons = new Map<string, string>();
    for (const { sat, epoch } of observations.tracks.values()) {
      if (sat[0] !== "E") continue;
      const periods = Array.from(epoch, (k) => observations.epochs.at(k))
        .filter((time) => time.since(epochs.at(0)) >= 0 && time.since(epochs.at(-1)) <= 0)
        .map(({ seconds }) => Math.floor((seconds - 1) / REDUCED_CED_VALIDITY));
      for (const period of new Set(periods)) {
        const toe = reducedCedEpoch(new Time(period * REDUCED_CED_VALIDITY));
        const full = broadcast.record(sat, toe);
        try {
          if (full && isKeplerian(full)) {
            fitted.push({ full, reduced: reducedCedEphemeris(sat, fitReducedCed(full, toe), toe) });
          } else reasons.set(sat, "no healthy I/NAV record for some or all of its pass");
        } catch (error) {
          if (!(error instanceof DataError)) throw error;
          reasons.set(sat, "its orbit is outside the range of word 16");
        }
      }
    }
    if (fitted.length === 0) {
      throw new DataError("No Galileo satellite has both observations and healthy I/NAV records.");
    }
    const orbits = new ReducedCedOrbits(fitted.map(({ reduced }) => reduced));
    return { orbits, fitted, omitted: [...reasons].map(([sat, reason]) => ({ sat, reason })) };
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
