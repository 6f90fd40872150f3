import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { sortSats } from "../../gnss/mod.ts";
import { satNamed } from "../../gnss/sat_name.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import type { AlmanacOptions } from "./source.ts";
import { ColumnSource } from "../source.ts";
import type { States } from "../states.ts";
import { Timeline } from "../broadcast/timeline.ts";
import { warnIfStale } from "./age.ts";
import { type GlonassAlmanac, glonassAlmanacState } from "./glonass.ts";

/** Orbits from GLONASS almanacs. With several for a satellite, the nearest in time is used. */
export class GlonassAlmanacOrbits extends ColumnSource {
  readonly sats: readonly string[];
  readonly almanacs: readonly GlonassAlmanac[];
  readonly #timelines = new Map<string, Timeline<GlonassAlmanac>>();

  /** @param given Almanacs, or the files that hold them. */
  constructor(given: OneOrMany<GlonassAlmanac | LoadedFile>, options: AlmanacOptions = {}) {
    super();
    this.almanacs = itemsOf<GlonassAlmanac>(given, "A GLONASS almanac", "toe", "glonassAlmanacs");
    for (const [sat, own] of Map.groupBy(this.almanacs, (almanac) => almanac.sat)) {
      this.#timelines.set(sat, new Timeline(own, { unhealthy: options.unhealthy }));
    }
    this.sats = sortSats(this.#timelines.keys());
  }

  /** The almanac that gives the satellite's state at `time`, or null if there is none. */
  record(sat: string, time: TimeLike): GlonassAlmanac | null {
    const choice = this.#timelines.get(satNamed(sat))?.choose(Time.from(time));
    return typeof choice === "object" ? choice : null;
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    this.#timelines.get(sat)!.fill(out, firstRow, (almanac, { origin, offsets, firstRow: row }) => {
      warnIfStale(almanac.toe, origin.plus(offsets[0]));
      offsets.forEach((offset, k) =>
        out.set(row + k, glonassAlmanacState(almanac, origin.plus(offset)))
      );
    });
  }
}
