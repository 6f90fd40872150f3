import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { beidouGeneration, type SatelliteMetadata } from "../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../../time/mod.ts";
import type { Antenna } from "./antenna.ts";

/** Calibrations from one file. */
export interface AntennaSet {
  readonly name: string;
  /** `sinex` marks dates as those of one solution, and not as the satellite's whole service. */
  readonly format?: string;
  readonly antennas: readonly Antenna[];
}

/** The antenna that a look-up found. */
export interface AntennaMatch extends Antenna {
  /** The file it came from. */
  readonly source: string;
  /** Each way in which it is not exactly what was asked for. Show them to the user. */
  readonly notes: readonly string[];
}

interface Entry {
  antenna: Antenna;
  source: string;
  fromSinex: boolean;
  /** The span for which the file vouches for the entry, in GPS seconds. */
  from: number;
  until: number;
}

/** Beyond this from what a file vouches for, a note says the satellite may have been replaced, s. */
const STALE_AFTER = 30 * SECONDS_PER_DAY;

/** `14` for IGS14, IGb14, ITRF2014 and igs14_2108.atx, which share one set of calibrations. */
function generation(label = ""): string | undefined {
  return /^(?:IG[SBC]|ITRF?)(?:19|20)?(\d\d|R\d)(?!\d)/i.exec(label.trim())?.[1].toUpperCase();
}

function toEntry(antenna: Antenna, { name, format }: AntennaSet): Entry {
  // An open-ended entry says nothing of the time after its file's release, a GPS week in its name.
  const week = /^IGS\w\w_(\d{4})$/i.exec(antenna.calibration)?.[1];
  const release = week ? Time.fromWeek(Number(week) + 1, 0).seconds : Infinity;
  const from = antenna.validFrom?.seconds ?? -Infinity;
  const until = antenna.validUntil?.seconds ?? Math.max(from, release);
  return { antenna, source: name, fromSinex: format === "sinex", from, until };
}

const gap = ({ from, until }: Entry, seconds: number): number =>
  Math.max(0, from - seconds, seconds - until);

function inService({ antenna: { validFrom, validUntil } }: Entry, seconds: number): boolean {
  return seconds >= (validFrom?.seconds ?? -Infinity) &&
    seconds <= (validUntil?.seconds ?? Infinity);
}

/** The entry with the lowest ranks, compared in order; the first among equals. */
function best(entries: Entry[], ranks: (entry: Entry) => number[]): Entry | undefined {
  return entries.map((entry) => ({ entry, ranks: ranks(entry) }))
    .sort((a, b) => a.ranks.map((rank, k) => rank - b.ranks[k]).find(Boolean) ?? 0)[0]?.entry;
}

/** `antenna` with the patterns of `donor` on the frequencies where it has none. */
function withPatterns(antenna: Antenna, donor: Antenna): Antenna {
  const frequencies = new Map(
    [...antenna.frequencies].map(([code, { offset, pattern }]) => [
      code,
      { offset, pattern: pattern ?? donor.frequencies.get(code)?.pattern },
    ]),
  );
  return { ...antenna, type: antenna.type || donor.type, frequencies };
}

/**
 * Satellite and receiver antennas from any number of ANTEX and SINEX files.
 *
 * For a satellite it finds which vehicle had the name at that time, and ranks that vehicle's
 * calibrations:
 *
 * 1. One of the products' frame. IGS14, IGb14 and ITRF2014 count as one frame.
 * 2. The nearest in time. An open-ended ANTEX entry counts only up to its file's release week, and
 *    a SINEX entry only over its solution's span.
 * 3. ANTEX before SINEX.
 *
 * For a receiver the order is: its own radome before none, its own serial number before the type's
 * mean, ANTEX before SINEX, and then the frame.
 *
 * A match's `notes` report another frame's calibration, a missing pattern or radome, and a
 * satellite known only from a file over 30 days away, when another vehicle may have had its name.
 *
 * @example
 * ```ts
 * const antex = load("data/sample/synthetic-antennas.atx.gz", "antex");
 * const catalogue = new AntennaCatalogue([antex], { frame: "IGS20" }); // SINEX files too
 * const antenna = catalogue.satellite("G05", "2025-04-07")!; // undefined if no file has it
 * antenna.notes; // each way in which it is not what was asked for
 * ionosphereFreeOffset(antenna, "G05");
 * console.log(phaseCentre(antenna, "G05", 1)!.frequency); // G01
 * console.log(catalogue.receiver("SYNTHETIC       SCIS")!.radome); // NONE
 * ```
 */
export class AntennaCatalogue {
  readonly #bySat: Map<string | undefined, Entry[]>;
  readonly #bySvn: Map<string | undefined, Entry[]>;
  readonly #byType: Map<string, Entry[]>;
  readonly #frame: string | undefined;
  readonly #metadata: SatelliteMetadata | undefined;

  /**
   * @param frame The products' frame, such as `IGb14`. Its own calibrations are preferred.
   * @param metadata Says which vehicle had a name, so that an old file lends none another's antenna.
   */
  constructor(
    given: OneOrMany<AntennaSet | LoadedFile>,
    { frame, metadata }: { frame?: string; metadata?: SatelliteMetadata } = {},
  ) {
    const sets = itemsOf<AntennaSet>(given, "An ANTEX or SINEX file", "antennas");
    const entries = sets.flatMap((set) => set.antennas.map((antenna) => toEntry(antenna, set)));
    this.#bySat = Map.groupBy(entries, ({ antenna }) => antenna.sat);
    this.#bySvn = Map.groupBy(entries, ({ antenna }) => antenna.svn);
    this.#byType = Map.groupBy(
      entries.filter(({ antenna }) => antenna.radome),
      ({ antenna }) => antenna.type.toUpperCase(),
    );
    this.#frame = frame?.trim();
    this.#metadata = metadata;
  }

  /**
   * The antenna of the vehicle that transmitted as `sat` at a time; undefined if there is none.
   * Offsets from SINEX take their pattern from an ANTEX entry of the same vehicle.
   */
  satellite(sat: string, time: TimeLike): AntennaMatch | undefined {
    const instant = Time.from(time), { seconds } = instant;
    const vehicle = this.#vehicle(sat, instant), svn = vehicle?.svn, certain = vehicle?.gap === 0;
    const sameVehicle = svn && this.#bySvn.get(svn) || [];
    // An entry without a vehicle number is refused if another vehicle had the name on its date.
    const unnumbered = this.#named(sat, instant).filter(({ antenna, fromSinex }) => {
      if (antenna.svn) return false;
      if (!certain || !fromSinex || !antenna.validFrom) return true;
      const then = this.#vehicle(sat, antenna.validFrom);
      return !then || then.svn === svn || then.gap > 0;
    });
    // A file that is nearer in time but names no vehicle outranks a guess at the vehicle.
    const nearer = unnumbered.filter((entry) =>
      vehicle && gap(entry, seconds) + 12 * STALE_AFTER < vehicle.gap
    );
    const candidates = nearer.length > 0 ? nearer : [...sameVehicle, ...unnumbered];
    const ranks = (entry: Entry) => [
      this.#frameRank(entry),
      Math.floor(gap(entry, seconds) / STALE_AFTER),
      Number(entry.fromSinex),
      gap(entry, seconds),
    ];
    const chosen = best(candidates, ranks);
    if (!chosen) return undefined;

    const notes = this.#frameNotes(chosen);
    if (!certain && gap(chosen, seconds) > STALE_AFTER) {
      notes.push(`${chosen.source} is of another date, when the vehicle may have been another`);
    }
    const donor = chosen.fromSinex && (certain || chosen.antenna.svn)
      ? best(sameVehicle.filter(({ fromSinex }) => !fromSinex), ranks)
      : undefined;
    if (chosen.fromSinex && !donor) notes.push(`${chosen.source} gives offsets but no pattern`);
    const antenna = donor ? withPatterns(chosen.antenna, donor.antenna) : chosen.antenna;
    return { ...antenna, sat, source: chosen.source, notes };
  }

  /**
   * A receiver's antenna; undefined if the model is in no file. Without a calibration under the
   * radome, the one without a radome stands in, as in the IGS.
   * @param type Model and radome as RINEX gives them: `"TRM59800.00     SCIS"`.
   * @param serial Selects an individual calibration, if there is one.
   */
  receiver(type: string, serial?: string): AntennaMatch | undefined {
    const { type: model, radome } = splitAntennaType(type.toUpperCase());
    const usable = (this.#byType.get(model) ?? []).filter(({ antenna }) =>
      [radome, "NONE"].includes(antenna.radome!) &&
      (!antenna.serial || antenna.serial === serial?.trim())
    );
    const chosen = best(usable, (entry) => [
      Number(entry.antenna.radome !== radome),
      Number(!entry.antenna.serial),
      // A receiver's offsets mean little without the pattern that was estimated with them.
      Number(entry.fromSinex),
      this.#frameRank(entry),
      -Math.min(entry.until, Number.MAX_SAFE_INTEGER),
    ]);
    if (!chosen) return undefined;
    const notes = this.#frameNotes(chosen);
    if (chosen.antenna.radome !== radome) {
      notes.push(`there is no calibration with the radome ${radome}, so the one without is used`);
    }
    if (chosen.fromSinex) notes.push(`${chosen.source} gives offsets but no pattern`);
    return { ...chosen.antenna, source: chosen.source, notes };
  }

  /** The entries under a name that can hold at a time. */
  #named(sat: string, time: Time): Entry[] {
    // A file from before BeiDou's renumbering does not know that the older satellite has gone.
    const retired = ({ antenna, fromSinex }: Entry) =>
      antenna.type.startsWith("BEIDOU-2") && (fromSinex || !antenna.validUntil) &&
      beidouGeneration(sat, time, this.#metadata) === 3;
    const entries = (this.#bySat.get(sat) ?? []).filter((entry) => !retired(entry));
    const antex = entries.filter(({ fromSinex }) => !fromSinex);
    const current = antex.filter((entry) => inService(entry, time.seconds));
    const sinex = entries.filter(({ fromSinex, antenna: { svn, cospar } }) => {
      if (!fromSinex || parseInt(cospar ?? "") > time.calendar().year) return false;
      const isVehicle = ({ antenna }: Entry) => svn && antenna.svn === svn;
      return current.some(isVehicle) || !antex.some(isVehicle);
    });
    return [...current, ...sinex];
  }

  /** Which vehicle had the name, by the source that vouches for the nearest time, and how near (s). */
  #vehicle(sat: string, time: Time): { svn: string; gap: number } | undefined {
    const entry = best(
      this.#named(sat, time).filter(({ antenna }) => antenna.svn),
      (entry) => [gap(entry, time.seconds), -Math.max(entry.from, 0)],
    );
    const filed = entry && { svn: entry.antenna.svn!, gap: gap(entry, time.seconds) };
    const told = this.#metadata?.at(sat, time);
    const retired = told?.block?.startsWith("BDS-2") &&
      beidouGeneration(sat, time, this.#metadata) === 3;
    if (!told || retired) return filed;
    const age = Math.max(0, time.since(told.issued));
    // A file that does not give its release vouches for all later time, which is no knowledge.
    const isNewer = entry && entry.from <= time.seconds &&
      (entry.from > told.issued.seconds || (entry.until < Infinity && filed!.gap < age));
    return isNewer
      ? filed
      : { svn: told.svn, gap: filed?.svn === told.svn ? Math.min(age, filed.gap) : age };
  }

  /** 0 for the products' own calibrations, 2 for those of another frame, 1 if it is not known. */
  #frameRank({ antenna }: Entry): number {
    const wanted = generation(this.#frame), own = generation(antenna.calibration);
    return !wanted || !own ? 1 : wanted === own ? 0 : 2;
  }

  #frameNotes(entry: Entry): string[] {
    return this.#frameRank(entry) === 2
      ? [`the calibration is ${entry.antenna.calibration}, but the products are in ${this.#frame}`]
      : [];
  }
}

/** Model and radome from the IGS's 20 columns, or from the two separated by any blanks. */
export function splitAntennaType(text: string): { type: string; radome: string } {
  const name = text.trim();
  const [, type, radome] = /^(.{16})(\S{4})$/.exec(name) ?? /^(.*\S)\s+([A-Z]{4})$/.exec(name) ??
    [name, name, "NONE"];
  return { type: type.trim(), radome };
}
