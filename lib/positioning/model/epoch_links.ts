import { DataError } from "../../errors/mod.ts";
import type { Omissions } from "../../gnss/omissions.ts";
import type { Grid } from "../../time/mod.ts";
import type { FixStatus } from "../solution.ts";
import type { Link } from "./link.ts";

/** Walks through the epochs, giving for each the links that have a range and a satellite state. */
export class EpochLinks {
  /** Those of the current epoch, each located. */
  readonly current: Link[] = [];
  /** How many satellites have a range at the current epoch, but no orbit or no clock. */
  unlocated = 0;

  /** @param links A satellite's links are adjacent, and the first with a range is used. */
  constructor(readonly links: readonly Link[], readonly omissions: Omissions) {}

  seek(epoch: number): void {
    const { current, links } = this;
    current.length = this.unlocated = 0;
    for (let k = 0, taken = ""; k < links.length; k++) {
      const link = links[k];
      if (link.sat === taken) continue;
      if (link.seek(epoch)) {
        taken = link.sat;
        if (link.locate()) current.push(link);
        else this.#omitUnlocated(link);
      } else if (link.track.epoch[link.row] === epoch && links[k + 1]?.sat !== link.sat) {
        this.omissions.add(link.sat, "signal missing");
      }
    }
  }

  /** The same epoch with one code for each satellite. */
  singles(epoch: number): Link[] {
    return this.links.filter((link) =>
      link.signal.length === 1 && link.seek(epoch) && link.locate()
    )
      .filter((link, k, found) => link.sat !== found[k - 1]?.sat);
  }

  /** The status, or `no orbits` if that is why the satellites were too few. */
  explain(status: FixStatus): FixStatus {
    const lacking = status === "too few satellites" && this.unlocated > this.current.length;
    return lacking ? "no orbits" : status;
  }

  #omitUnlocated({ sat, row, states }: Link): void {
    this.unlocated++;
    // The source counts its reasons by satellite, so only a sole one is known to be this row's.
    const [sole, another] = new Set(states.omitted.map(({ reason }) => reason));
    const flagged = !another && (sole === "unhealthy" || sole === "no accuracy prediction");
    const noOrbit = flagged ? sole : "no orbit";
    this.omissions.add(sat, Number.isNaN(states.columns.x[row]) ? noOrbit : "no clock");
  }
}

/** Throws unless some link has an orbit and a clock at some epoch. */
export function requireCoverage(links: readonly Link[], epochs: Grid): void {
  const has = (column: "x" | "clock") =>
    links.some(({ states }) => states.columns[column].some(Number.isFinite));
  if (has("clock")) return;
  throw new DataError(
    `The ${has("x") ? "clocks" : "orbits"} cover none of the observed satellites from ` +
      `${epochs.at(0)} to ${epochs.at(-1)}. Give products for ${epochs.at(0).date()}.`,
  );
}
