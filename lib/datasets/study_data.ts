import { DataError, UsageError, warn } from "../errors/mod.ts";
import {
  ephemeridesOf,
  type FileOf,
  type FormatName,
  formatTitle,
  type GnssFile,
  metadataOf,
  read,
} from "../formats/mod.ts";
import { type SatelliteMetadata, type SatSelection, selectSats } from "../gnss/mod.ts";
import { AntennaCatalogue, BiasCatalogue } from "../models/mod.ts";
import type { Observations } from "../observables/observations.ts";
import {
  type AlmanacEntry,
  AlmanacOrbits,
  broadcastDates,
  type BroadcastOptions,
  BroadcastOrbits,
  GlonassAlmanacOrbits,
  type OrbitProduct,
  OrbitsWithClocks,
  type PreciseOptions,
  PreciseOrbits,
} from "../orbit/mod.ts";
import { choosePreciseFiles, type SeriesChoice, tabulatedSats } from "../orbit/precise/choice.ts";
import { asRinex, RECEIVER_LOGS } from "../positioning/inputs/files.ts";
import { chooseObservations } from "../positioning/inputs/observations.ts";
import { daysBetween, listDates, withoutClosingMidnights } from "../time/days.ts";
import { type Grid, SECONDS_PER_DAY, Time, type TimeLike } from "../time/mod.ts";
import type { DataFile, FileSet } from "./files.ts";
import { type KnownSite, knownSite, type KnownSiteOptions } from "./known_site.ts";
import { checksum } from "./named.ts";
import {
  type DayOrbits,
  type NamedOrbits,
  type OrbitPair,
  orbitPair,
  orbitsOfDay,
  orbitSources,
} from "./orbit_sources.ts";
import { type ReceiverSky, receiverSky } from "./receiver_sky.ts";
import { baseAndRover, type Receiver, receiversOf } from "./receivers.ts";
import { localSystems } from "./sky_coverage.ts";
import {
  ALMANAC_REACH,
  chooseDays,
  datesOf,
  type Need,
  NEEDS,
  recordsOf,
  systemNames,
  toaOf,
  typicalToa,
} from "./study_days.ts";
import { encodedFrames, loggedFrames, type StudyFrames } from "./study_frames.ts";

/** Whole days of GPS time. Without `from`, they start where the data does. */
export interface DayWindow {
  from?: Time;
  days?: number;
}

/** What a run's data is. */
export interface DataDescription {
  /** For people: a dataset's name, a folder or a date. */
  readonly name: string;
  /** Synthetic results never get a verdict against a paper. */
  readonly synthetic: boolean;
  /** The days that the user asked for. */
  readonly window: DayWindow;
}

/** A file that a run parsed, in enough detail to repeat the run. */
export interface InputRecord {
  name: string;
  origin: string;
  sha256: string;
}

/** What parsing gave for each file, for runs that share their files to share. */
export type ParseCache = WeakMap<DataFile, { file: GnssFile; sha256: string }>;

/** Where precise orbits came from. */
export interface PreciseOrigin {
  /** Such as `COD0MGXFIN`. Where days or constellations come from different series, their names joined by ` + `. */
  readonly series: string;
  /** The series at hand that were not used. */
  readonly others: readonly string[];
  readonly frame: string;
  readonly products: readonly OrbitProduct[];
}

/** One file's almanac. */
export interface StudyAlmanac {
  readonly name: string;
  /** Its time of applicability. */
  readonly toa: Time;
  /** Its Keplerian records, which GLONASS does not have. */
  readonly entries: readonly AlmanacEntry[];
  readonly orbits: AlmanacOrbits | GlonassAlmanacOrbits;
  /** Satellites whose records are over a week older than the rest. `entries` and `orbits` lack them. */
  readonly stale: readonly string[];
}

/** Some files keep the last record of a satellite that has left, s. */
const STALE_AFTER = 7 * SECONDS_PER_DAY;

/** Warnings passed on for each file; `info` lists them all. */
const WARNINGS_SHOWN = 3;

/**
 * The files of a run. Each is parsed once, when it is first asked for.
 * A notebook calls `chooseDays` first, and every later call keeps to those days.
 *
 * @example
 * ```ts
 * const spec = { dataset: "day-2023-001", needs: [], systems: [] };
 * const data = await studyData(spec, { data: "sample" });
 * console.log(data.chooseDays(["broadcast", "orbits"], "G")[0]); // 2025-04-07
 * const precise = data.preciseOrbits();
 * console.log(data.satellite("", precise.sats, "a precise orbit", "G12")); // G12
 * console.log(data.knownSite().source); // the simulation's truth
 * ```
 */
export class StudyData implements DataDescription {
  readonly name: string;
  readonly synthetic: boolean;
  readonly window: DayWindow;
  /** The files parsed so far. */
  readonly inputs: InputRecord[] = [];
  readonly #set: FileSet;
  readonly #parsed = new Map<DataFile, GnssFile | DataError>();
  readonly #cache?: ParseCache;
  /** What `chooseDays` settled. */
  #chosen?: { dates: string[]; sats?: SatSelection };

  constructor({ name, synthetic, window }: DataDescription, set: FileSet, cache?: ParseCache) {
    this.#cache = cache;
    this.name = name;
    this.synthetic = synthetic;
    this.window = window;
    this.#set = set;
  }

  /**
   * Settles the days to study, and gives their dates: those on which one of the constellations has
   * all the needs. Days that the user asked for are obeyed. Of files from several periods it takes
   * the period with the most such days, or the latest of equals, and a warning lists the rest.
   * From then on every method keeps to these days, and to their neighbours' orbits.
   * @param most Takes no more than the first so many days.
   */
  chooseDays(needs: readonly Need[], sats?: SatSelection, most?: number): string[] {
    const unknown = needs.find((need) => !Object.hasOwn(NEEDS, need));
    if (unknown || needs.every((need) => need === "almanac")) {
      throw new UsageError(
        "Days are chosen by observations, broadcast or orbits, with or without almanac, " +
          `and not by "${unknown ?? needs}".`,
      );
    }
    this.#chosen = undefined;
    const files = new Map(needs.map((need) => [need, this.files(...NEEDS[need].formats)]));
    const dates = chooseDays({ name: this.name, files, sats, ...this.window }, most);
    this.#chosen = { dates, sats };
    return [...dates];
  }

  /** The name and format of each file at hand. None is parsed for this. */
  get contents(): { name: string; format: FormatName }[] {
    return this.#set.files.map(({ name, format }) => ({ name, format }));
  }

  /** Every readable file of these formats; perhaps none. An unreadable one gives a warning. */
  optional<Name extends FormatName>(...formats: Name[]): FileOf<Name>[] {
    return this.#outcomes(formats).filter((outcome) => {
      if (!(outcome instanceof DataError)) return this.#bearsOnDays(outcome);
      warn(outcome.message);
    }) as FileOf<Name>[];
  }

  /** Every readable file of these formats, of which there must be one. */
  files<Name extends FormatName>(...formats: Name[]): FileOf<Name>[] {
    const outcomes = this.#outcomes(formats);
    if (outcomes.length > 0 && outcomes.every((one) => one instanceof DataError)) throw outcomes[0];
    const found = this.optional(...formats);
    if (found.length > 0) return found;
    const days = this.#chosen ? listDates(this.#chosen.dates) : this.window.from?.date(),
      present = [...new Set(this.#set.files.map(({ format }) => formatTitle(format)))];
    throw new DataError(
      [
        `There is no ${formats.map(formatTitle).join(" or ")} file in ${this.name}${
          days ? ` for ${days}` : ""
        }, and this notebook needs one.`,
        present.length > 0 && outcomes.length === 0
          ? `The files at hand are ${present.join(", ")}.`
          : "",
        ...this.#set.skipped.slice(0, WARNINGS_SHOWN),
        this.#set.unsearched
          ? `The folder is large, so ${this.#set.unsearched} files were known by their starts ` +
            "alone. If one was joined from several, put it in a folder of its own or split it."
          : "",
      ].filter(Boolean).join(" "),
    );
  }

  broadcastOrbits(options?: BroadcastOptions): BroadcastOrbits {
    return new BroadcastOrbits(ephemeridesOf(this.files("rinex-nav")), options);
  }

  /**
   * Precise orbits, with each constellation and day from one series: the fullest that has them, or
   * the `product` named. The clocks
   * are those of the orbit files, or with `clockFiles` those of the same series' clock files.
   */
  preciseOrbits(
    options?: PreciseOptions & SeriesChoice & { clockFiles?: false },
  ): PreciseOrbits & PreciseOrigin;
  preciseOrbits(
    options: PreciseOptions & SeriesChoice,
  ): (PreciseOrbits | OrbitsWithClocks) & PreciseOrigin;
  preciseOrbits(options: PreciseOptions & SeriesChoice = {}): PreciseOrigin {
    const files = this.files("sp3"), choice = { ...this.#chosen, ...options };
    const { name, products, clocks, others } = choosePreciseFiles(
      files,
      options.clockFiles ? this.files("rinex-clock") : [],
      choice,
    );
    const kept = new Set(products.flatMap(tabulatedSats).map((sat) => sat[0]));
    const lost = selectSats(files.flatMap(tabulatedSats), choice.sats).filter((sat) =>
      !kept.has(sat[0])
    );
    if (lost.length > 0 && (options.product ?? "auto") === "auto") {
      warn(
        `Precise orbits come from ${name}, which has no ${systemNames(lost)}. ` +
          `The others (${others.join(", ")}) lack those days${
            options.clockFiles ? " or a clock file" : ""
          }.`,
      );
    }
    const origin = { series: name, others, frame: products[0].frame };
    return options.clockFiles
      ? Object.assign(new OrbitsWithClocks(products, clocks, options), origin, { products })
      : Object.assign(new PreciseOrbits(products, options), origin);
  }

  /**
   * What the files at hand say of antennas, code biases and the satellites themselves, under the
   * names that `signalErrors` takes. Each may be empty.
   * @param frame That of the precise orbits, whose antenna offsets are preferred.
   */
  catalogues(
    frame?: string,
  ): { antennas: AntennaCatalogue; biases: BiasCatalogue; metadata: SatelliteMetadata } {
    const metadata = metadataOf(this.optional("sinex-metadata", "rinex-nav"));
    const antennas = new AntennaCatalogue(this.optional("antex", "sinex"), { frame, metadata });
    return { antennas, biases: new BiasCatalogue(this.optional("bias-sinex")), metadata };
  }

  /**
   * The almanacs of a constellation from within half a year of a time, the nearest first; perhaps
   * none. The time is by default the start of the chosen days.
   *
   * Records that are over a week older than the rest of their file are left out, and listed as
   * `stale`.
   */
  almanacs(system: SatSelection, near?: TimeLike): StudyAlmanac[] {
    const when = near ?? this.#chosen?.dates[0] ?? this.window.from;
    if (!when) throw new UsageError("Give almanacs a time, or call chooseDays first.");
    const start = Time.from(when), age = ({ toa }: StudyAlmanac) => Math.abs(toa.since(start));
    const span = this.#chosen && !near ? daysBetween(start.date(), this.#chosen.dates.at(-1)!) : 0;
    return this.optional(...NEEDS.almanac.formats).flatMap((file) => {
      const wanted = selectSats(file.sats, system);
      const records = recordsOf(file).filter(({ sat }) => wanted.includes(sat));
      if (records.length === 0) return [];
      const toa = typicalToa(records, start);
      const fresh = records.filter((record) => toa.since(toaOf(record, start)) <= STALE_AFTER);
      const entries = fresh.filter((record) => "toa" in record);
      const orbits = file.format === "agl"
        ? new GlonassAlmanacOrbits(fresh.filter((record) => "toe" in record))
        : new AlmanacOrbits(entries);
      const stale = wanted.filter((sat) => !orbits.sats.includes(sat));
      return { name: file.name, toa, entries, orbits, stale };
    }).filter(({ toa }) => {
      const ahead = daysBetween(start.date(), toa.date());
      return ahead >= -ALMANAC_REACH && ahead <= span + ALMANAC_REACH;
    }).sort((a, b) => age(a) - age(b));
  }

  /**
   * An ephemeris of GPS and one of GLONASS as their bits were sent: from the first u-blox log that
   * has both, or else encoded from the navigation files. Only messages that pass their check are
   * taken, so a log's warnings, which are on the rest of it, are left to `orbitbook info`.
   */
  frames(): StudyFrames {
    for (const source of this.#set.files.filter(({ format }) => format === "ubx")) {
      const file = this.#parse(source, true);
      if (file instanceof DataError) warn(file.message);
      const logged = "lnav" in file && "glonass" in file && loggedFrames(file);
      if (logged) return logged;
    }
    const encoded = encodedFrames(ephemeridesOf(this.optional("rinex-nav")));
    if (encoded) return encoded;
    throw new DataError(
      `${this.name} has no u-blox log or navigation files with ephemerides of both GPS and GLONASS.`,
    );
  }

  /** The observations of the station with the most epochs, or the one named, with its files joined. */
  observations(station?: string): Observations {
    return chooseObservations(this.files("rinex-obs"), station, { used: {}, warnings: [] });
  }

  /**
   * Every receiver, the one with the most epochs first, each with its files joined.
   * @param first The start of the file or marker name of one to put first, which must be there.
   */
  receivers(first = ""): Receiver[] {
    return receiversOf(this.#observationFiles(), first);
  }

  /**
   * Two receivers that observed together, each named by the start of its file or marker name.
   * Where neither is named, the base is the one whose name comes first.
   */
  baseAndRover(base = "", rover = ""): [base: Receiver, rover: Receiver] {
    return baseAndRover(this.#observationFiles(), base, rover);
  }

  /**
   * Orbits for looking at the sky of one day. Each constellation comes from broadcast records, or
   * else an almanac, or else precise orbits, unless a later one of those covers far more of the day.
   *
   * A source is passed over if it covers under 85% of what another does. Where the orbits give out
   * at the start or the end of the day, so do the states. An almanac serves for 180 days either
   * way, and a GPS almanac that comes alone is taken to be of the last 1024 weeks, unless `date`
   * says otherwise.
   * @param choice The `date` is by default one that the files cover. `source` is the start of the
   * name of the only one to use.
   */
  orbitsOfDay(choice: { date?: string; sats?: SatSelection; source?: string } = {}): DayOrbits {
    const date = choice.date?.trim() || this.window.from?.date();
    return orbitsOfDay(this.#orbitSources(date), { ...choice, date });
  }

  /**
   * Two sources of orbits for the same days, each named by the start of a series' or a file's name,
   * or by `broadcast` or `almanac`. Unnamed, the reference is the best at hand.
   *
   * That is the precise series that shares the most constellations with the orbits. Unless the run
   * names its days, up to seven are compared.
   */
  orbitPair(
    choice: { orbits?: string; reference?: string; sats?: SatSelection; clockFiles?: boolean } = {},
  ): OrbitPair {
    const sources = this.#orbitSources(this.window.from?.date(), choice.clockFiles, "fitted");
    return orbitPair(sources, { ...choice, ...this.window });
  }

  /**
   * What it takes to see a receiver's sky: `orbits` of its days, if there are any, and its `site`,
   * which is the header's unless its own ranges contradict that. The `observations` gain GLONASS's
   * channels from the navigation files, where their own file lacks them.
   */
  skyOf(observations: Observations): ReceiverSky {
    return receiverSky(observations, this.optional("sp3", "rinex-nav", ...NEEDS.almanac.formats));
  }

  /** Receivers' own logs count even beside RINEX files, which may be another receiver's. */
  #observationFiles(): FileOf<"rinex-obs">[] {
    const files = this.files("rinex-obs");
    if (!this.contents.some(({ format }) => format === "rinex-obs")) return files;
    const logs = this.optional(...RECEIVER_LOGS["rinex-obs"]).flatMap(asRinex<GnssFile>);
    return [...files, ...logs.filter((log) => log.format === "rinex-obs")];
  }

  #orbitSources(near?: string, clockFiles = false, span?: BroadcastOptions["span"]): NamedOrbits[] {
    const files = this.files("sp3", "rinex-nav", ...NEEDS.almanac.formats);
    return orbitSources([...files, ...clockFiles ? this.files("rinex-clock") : []], near, span);
  }

  /**
   * Where a station's marker is, from the best source at hand: the simulation's truth, a SINEX
   * file's survey, the run's own `solutions`, or the header of its file.
   */
  knownSite(
    observations: Observations = this.observations(),
    options?: KnownSiteOptions,
  ): KnownSite {
    return knownSite(observations, this.optional("sinex", "svoevp-ecp"), options);
  }

  /**
   * The satellite to show. One that the user names is obeyed or fails. With none named it is the
   * `usual` one, or the first `available`, with a note if that stands in.
   * @param what What the available ones have, such as `a precise orbit`.
   */
  satellite(named: string, available: readonly string[], what: string, usual?: string): string {
    const sats = [...new Set(available)], wanted = named.trim() || usual;
    if (sats.length === 0) throw new DataError(`No satellite in ${this.name} has ${what}.`);
    const [found] = wanted ? selectSats(sats, wanted) : sats;
    if (found) return found;
    if (named.trim()) {
      throw new DataError(
        `${named} is not among the satellites with ${what} in ${this.name}: ${
          sats.toSorted().join(" ")
        }.`,
      );
    }
    warn(`${usual} is not among the satellites with ${what}, so ${sats[0]} stands in for it.`);
    return sats[0];
  }

  /**
   * Whether the broadcast records of the chosen days follow the satellites all round the world.
   * One station's navigation file does not, and gets a warning.
   */
  worldwide(sats: SatSelection | undefined = this.#chosen?.sats): boolean {
    const records = ephemeridesOf(this.files("rinex-nav"));
    const wanted = new Set(selectSats([...new Set(records.map(({ sat }) => sat))], sats));
    const local = localSystems(
      records.filter(({ sat }) => wanted.has(sat)),
      this.#chosen?.dates ?? broadcastDates(records),
    );
    if (local.length === 0) return true;
    warn(
      "The navigation data covers only one station's sky, or part of the day: satellites of " +
        `${systemNames(local, "and")} have no records for hours on end. ` +
        "Results do not describe the whole world. Use a merged file, such as the IGS's BRDC.",
    );
    return false;
  }

  /**
   * Those of the epochs that fall on the days asked for or chosen; all of them if none were. The
   * midnight at which a product ends makes no day.
   */
  within(epochs: Grid): Grid {
    const whole = withoutClosingMidnights(epochs), dates = this.#chosen?.dates;
    const { from = whole.length > 0 ? whole.at(0).startOfDay() : undefined, days = Infinity } =
      this.window;
    const kept = whole.filter((time) =>
      dates?.includes(time.date()) ??
        (time.since(from!) >= 0 && time.since(from!) < days * SECONDS_PER_DAY)
    );
    if (kept.length > 0) return kept;
    const covered = whole.length > 0
      ? `covers ${whole.at(0).date()} to ${whole.at(-1).date()}`
      : "has no epochs";
    const asked = dates ? listDates(dates) : from?.date();
    throw new DataError(
      `There is nothing to study${asked ? ` on ${asked}` : ""}: ${this.name} ${covered}.`,
    );
  }

  /** Orbits and clocks of the day before or after still serve, for interpolation and at midnight. */
  #bearsOnDays(file: GnssFile): boolean {
    const own = this.#chosen && datesOf(file), reach = file.format === "rinex-obs" ? 0 : 1;
    return own?.some((date) =>
      this.#chosen!.dates.some((chosen) => Math.abs(daysBetween(date, chosen)) <= reach)
    ) ?? true;
  }

  /** Where there is no RINEX file of a kind, a receiver's own log stands in for it. */
  #outcomes(formats: FormatName[]): (GnssFile | DataError)[] {
    const { files } = this.#set;
    const parsed = (wanted: readonly string[]) =>
      files.filter(({ format }) => wanted.includes(format)).map((file) => {
        if (!this.#parsed.has(file)) this.#parsed.set(file, this.#parse(file));
        return this.#parsed.get(file)!;
      });
    const converted = Object.entries(RECEIVER_LOGS).flatMap(([rinex, logs]) =>
      formats.includes(rinex as FormatName) && !files.some(({ format }) => format === rinex)
        ? parsed(logs).flatMap((log): (GnssFile | DataError)[] =>
          log instanceof DataError ? [log] : asRinex(log).filter(({ format }) => format === rinex)
        )
        : []
    );
    return [...parsed(formats), ...converted];
  }

  #parse(source: DataFile, quiet = false): GnssFile | DataError {
    const { name, origin } = source;
    try {
      let parsed = this.#cache?.get(source);
      if (!parsed) {
        const content = source.bytes();
        parsed = { file: read(content, name), sha256: checksum(content) };
        this.#cache?.set(source, parsed);
      }
      const { file, sha256 } = parsed, unshown = file.warnings.length - WARNINGS_SHOWN;
      this.inputs.push({ name, origin, sha256 });
      if (quiet) return file;
      file.warnings.slice(0, WARNINGS_SHOWN).forEach((message) => warn(message));
      if (unshown > 0) warn(`${name} has ${unshown} more warnings; "orbitbook info" lists them.`);
      return file;
    } catch (error) {
      if (error instanceof DataError) return error;
      throw error;
    }
  }
}
