import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../../time/mod.ts";
import { stationCode } from "../../gnss/station_code.ts";

/** What hardware adds to a measurement; subtract it to correct one (Bias-SINEX 1.00). */
export interface SignalBias {
  /** A satellite; or, for a receiver's bias, a constellation letter or one satellite. */
  readonly sat: string;
  /** The receiver's name as written, if it is a receiver's bias. */
  readonly station?: string;
  /** A RINEX 3 observation code, such as `C1W`. */
  readonly signal: string;
  /** For a differential bias, the signal whose bias is subtracted. */
  readonly minus?: string;
  /** An inter-system bias: that of the ionosphere-free combination of `signal` and `minus`. */
  readonly interSystem?: boolean;
  readonly from?: Time;
  readonly until?: Time;
  /** s; `sigma` is NaN where the file gives none. */
  readonly value: number;
  readonly sigma: number;
  /** s/s, about the middle of the span. */
  readonly slope?: number;
}

/** The biases of one file: DCB, Bias-SINEX or IONEX. */
export interface BiasSet {
  readonly name: string;
  readonly biases: readonly SignalBias[];
}

/** A bias that `BiasCatalogue` found. Subtract it from a measurement to correct that. */
export interface BiasMatch {
  readonly seconds: number;
  readonly metres: number;
  /** How far the time lies outside the span for which the bias was estimated. */
  readonly ageDays: number;
  /** The files it came from. */
  readonly sources: readonly string[];
}

/** The bias of `from` less that of `to`. A file's absolute biases all lead to its own datum. */
interface Link {
  from: string;
  to: string;
  seconds: number;
  age: number;
  source: string;
}

const GPS_CODES: Readonly<Record<string, string>> = { P1: "C1W", P2: "C2W", C1: "C1C", C2: "C2X" };
const GLONASS_CODES: typeof GPS_CODES = { P1: "C1P", P2: "C2P", C1: "C1C", C2: "C2C" };
const GALILEO_CODES: typeof GPS_CODES = { P1: "C1C", P2: "C5Q", C1: "C1C", C5: "C5Q" };
const BEIDOU_CODES: typeof GPS_CODES = { P1: "C2I", P2: "C6I" };
const CODES: Readonly<Record<string, typeof GPS_CODES>> = {
  R: GLONASS_CODES,
  E: GALILEO_CODES,
  C: BEIDOU_CODES,
};

/** The RINEX 3 code for one of RINEX 2, such as `P1`; any other code is returned as it is. */
export function biasSignal(sat: string, code: string): string {
  return (CODES[sat[0]] ?? GPS_CODES)[code] ?? code;
}

/**
 * Code and phase biases from DCB, Bias-SINEX and IONEX files.
 *
 * A chain never goes through the absolute datums of two files. The values nearest in time are used
 * however old they are, so check `ageDays`. RINEX 2's P1, P2, C1 and C2 stand for C1W, C2W, C1C and
 * C2X in GPS, and for C1P, C2P, C1C and C2C in GLONASS.
 *
 * @example
 * ```ts
 * // A DCB, Bias-SINEX or IONEX file from `load` has this form. The value is made up.
 * const file = {
 *   name: "example",
 *   biases: [{ sat: "G05", signal: "C1W", minus: "C1C", value: 1e-9, sigma: 0 }],
 * };
 * const biases = new BiasCatalogue([file]), time = "2025-04-07";
 * console.log(biases.differential("G05", "C1", "P1", time)!.metres.toFixed(2)); // -0.30
 * console.log(biases.absolute("G05", "C1C", time)); // undefined
 * biases.differential("G05", "P1", "P2", time, "ALGO"); // a receiver's
 * ```
 */
export class BiasCatalogue {
  readonly #byOwner: Map<string, { bias: SignalBias; source: string }[]>;

  constructor(given: OneOrMany<BiasSet | LoadedFile>) {
    const sets = itemsOf<BiasSet>(given, "A bias file", "biases");
    this.#byOwner = Map.groupBy(
      sets.flatMap(({ name, biases }) =>
        biases.filter(({ interSystem }) => !interSystem).map((bias) => ({ bias, source: name }))
      ),
      ({ bias }) => `${stationCode(bias.station ?? "")} ${bias.sat}`,
    );
  }

  /**
   * The bias of `signal` less that of `minus`, from the values nearest in time. It is chained
   * through other signals where no file gives the pair. Undefined if it cannot be had.
   * @param station Gives that receiver's bias in place of the satellite's.
   */
  differential(
    sat: string,
    signal: string,
    minus: string,
    time: TimeLike,
    station = "",
  ): BiasMatch | undefined {
    const links = this.#links(sat, Time.from(time), station);
    const [start, goal] = [signal, minus].map((code) => known(links, sat, code));
    // Links join in order of age, so that the first chain to form is the freshest.
    for (const age of new Set(links.map((link) => link.age))) {
      const chain = shortestChain(links.filter((link) => link.age <= age), start, goal);
      if (chain) return total(chain);
    }
  }

  /** One signal's observable-specific bias. Undefined if the files have only differential ones. */
  absolute(sat: string, signal: string, time: TimeLike, station = ""): BiasMatch | undefined {
    const links = this.#links(sat, Time.from(time), station), code = known(links, sat, signal);
    const link = links.find(({ from, to, source }) => from === code && to === `datum ${source}`);
    return link && total([link]);
  }

  /** In both directions, the freshest first. */
  #links(sat: string, time: Time, station: string): Link[] {
    const owners = station ? new Set([sat, sat[0]]) : [sat];
    return [...owners].flatMap((owner) =>
      this.#byOwner.get(`${stationCode(station)} ${owner}`) ?? []
    )
      .map(({ bias: { signal, minus, from, until, value, slope = 0 }, source }) => {
        const early = from?.since(time) ?? 0, late = until ? time.since(until) : -1;
        const sinceMiddle = from && until ? (late - early) / 2 : from ? -early : late;
        // A span excludes its end, which belongs to the next.
        const age = Math.max(0, early, late === 0 ? 1e-9 : late);
        const to = minus ?? `datum ${source}`;
        return { from: signal, to, seconds: value + slope * sinceMiddle, age, source };
      })
      .flatMap((link) => [link, { ...link, from: link.to, to: link.from, seconds: -link.seconds }])
      .sort((a, b) => a.age - b.age);
  }
}

/** The code under which the links know a signal. CODE's C2 stands for all of GPS's L2C codes. */
function known(links: Link[], sat: string, signal: string): string {
  const code = biasSignal(sat, signal);
  return /^C2[SL]$/.test(code) && !links.some(({ from }) => from === code) ? "C2X" : code;
}

function shortestChain(links: Link[], start: string, goal: string): Link[] | undefined {
  const chains = new Map<string, Link[]>([[start, []]]);
  for (const [code, chain] of chains) {
    if (code === goal) return chain;
    for (const link of links) {
      if (link.from === code && !chains.has(link.to)) chains.set(link.to, [...chain, link]);
    }
  }
}

function total(chain: Link[]): BiasMatch {
  const seconds = chain.reduce((sum, link) => sum + link.seconds, 0);
  return {
    seconds,
    metres: SPEED_OF_LIGHT * seconds,
    ageDays: Math.max(0, ...chain.map(({ age }) => age)) / SECONDS_PER_DAY,
    sources: [...new Set(chain.map(({ source }) => source))],
  };
}
