import { checkOptions, itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { orbitConstants, sortSats } from "../../gnss/mod.ts";
import { satNamed } from "../../gnss/sat_name.ts";
import { resolveWeek, systemTimeScale, Time, type TimeLike } from "../../time/mod.ts";
import { warnIfStale } from "./age.ts";
import { fillKeplerian } from "../kernels/keplerian.ts";
import type { KeplerianOrbit } from "../broadcast/records.ts";
import { ColumnSource } from "../source.ts";
import type { States } from "../states.ts";
import { type HealthPolicy, Timeline } from "../broadcast/timeline.ts";

/** The inclination from which GPS and BeiDou almanacs count their offset: 0.3 semicircles. */
export const NOMINAL_INCLINATION: number = 0.3 * Math.PI;

/** One satellite's Keplerian almanac. Metres, radians, seconds. */
export interface AlmanacEntry {
  sat: string;
  health: number;
  /** In the constellation's own count. GPS and QZSS weeks below 1024 are taken modulo 1024. */
  week: number;
  /** Time of applicability, seconds of that week. */
  toa: number;
  sqrtA: number;
  e: number;
  /** The whole inclination, not its offset from a nominal one. */
  i0: number;
  omega0: number;
  omegaDot: number;
  omega: number;
  m0: number;
  af0: number;
  af1: number;
  /** SEM files only: the vehicle number, the accuracy index and the configuration code. */
  svn?: number;
  uraIndex?: number;
  configuration?: number;
}

/** An almanac as the Keplerian orbit it stands for, with its week resolved. */
export interface AlmanacOrbit extends KeplerianOrbit {
  health: number;
}

/** The options of `AlmanacOrbits`. */
export interface AlmanacOptions {
  /** Default: `block`, so a satellite is left out while its nearest almanac says unhealthy. */
  unhealthy?: HealthPolicy;
}

/** The entry's time of applicability. A week that rolls over is resolved nearest to `near`. */
export function almanacTime({ sat, week, toa }: AlmanacEntry, near: Time): Time {
  const scale = systemTimeScale(sat), rollsOver = scale === "GPS" && week < 1024;
  return Time.fromWeek(rollsOver ? resolveWeek(week, near.week()) : week, toa, scale);
}

/** The almanac as an ephemeris whose corrections are all zero (IS-GPS-200, 20.3.3.5.2.1). */
function almanacOrbit(entry: AlmanacEntry, near: Time): AlmanacOrbit {
  const { sat, health, sqrtA, e, i0, omega0, omegaDot, omega, m0, af0, af1 } = entry;
  const toe = almanacTime(entry, near);
  return {
    ...{ sat, message: "almanac", health, toe, sqrtA, e, i0, omega0, omegaDot, omega, m0 },
    ...{ deltaN: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 },
    ...{ toc: toe, af0, af1, af2: 0 },
  };
}

/** Orbits from Keplerian almanacs. With several for a satellite, the nearest in time is used. */
export class AlmanacOrbits extends ColumnSource {
  readonly sats: readonly string[];
  readonly entries: readonly AlmanacEntry[];
  readonly #bySat: Map<string, AlmanacEntry[]>;
  readonly #policy: HealthPolicy;

  /** @param given Entries, or the files that hold them. */
  constructor(given: OneOrMany<AlmanacEntry | LoadedFile>, options: AlmanacOptions = {}) {
    super();
    checkOptions("AlmanacOrbits", options, "unhealthy");
    this.entries = itemsOf<AlmanacEntry>(given, "A Keplerian almanac", "toa", "entries");
    this.#bySat = Map.groupBy(this.entries, (entry) => entry.sat);
    this.#policy = options.unhealthy ?? "block";
    this.sats = sortSats(this.#bySat.keys());
  }

  /** The elements that give the satellite's state at `time`, or null if there are none. */
  record(sat: string, time: TimeLike): AlmanacOrbit | null {
    const instant = Time.from(time),
      choice = this.#timeline(satNamed(sat), instant).choose(instant);
    return typeof choice === "object" ? choice : null;
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    this.#timeline(sat, out.epochs.at(0)).fill(out, firstRow, (orbit, rows) => {
      warnIfStale(orbit.toe, rows.origin.plus(rows.offsets[0]));
      fillKeplerian(orbit, orbitConstants(sat), rows);
    });
  }

  #timeline(sat: string, near: Time): Timeline<AlmanacOrbit> {
    const orbits = (this.#bySat.get(sat) ?? []).map((entry) => almanacOrbit(entry, near));
    return new Timeline(orbits, { unhealthy: this.#policy });
  }
}
