import { SYSTEM_NAMES } from "../../../gnss/mod.ts";
import type { Vec3 } from "../../../math/mod.ts";
import type { Station } from "../../../observables/observations.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { parseNumber } from "../../text/numbers.ts";

/** The order of a constellation's observations in a record. */
export interface Layout {
  readonly codes: readonly string[];
  /** What turns each field's thousandths into its value: 1000, times any scale factor. */
  readonly divisors: Float64Array;
}

/** For one constellation. Real files have under 50. */
const MAX_CODES = 255;

const SYSTEMS = Object.keys(SYSTEM_NAMES);
const TIME_SYSTEMS: Record<string, string> = { R: "GLO", E: "GAL", C: "BDT", J: "QZS", I: "IRN" };

/** What the header says, kept up to date by the header lines of later events. */
export class ObservationHeader {
  station: Station = { marker: "", receiver: "", antenna: "", antennaOffset: [0, 0, 0] };
  timeSystem: string;
  interval?: number;
  receiverClockApplied = false;
  readonly comments: string[] = [];
  readonly glonassChannels = new Map<string, number>();
  /** By constellation letter. Up to date after `settle`. */
  layouts = new Map<string, Layout>();
  readonly #lists = new Map<string, { count: number; codes: string[] }>();
  /** By constellation letter and code; an empty code stands for all of them. */
  readonly #factors = new Map<string, number>();
  /** What a continuation line adds to. */
  #list = { count: 0, codes: [] as string[] };
  #scaling = { systems: [] as string[], factor: 1 };

  /** @param system The constellation letter of the first header line. */
  constructor(readonly version: number, readonly system: string) {
    this.timeSystem = TIME_SYSTEMS[system] ?? "GPS";
  }

  /** Takes in the header line that `lines` is on. */
  visit(lines: Lines, label: string): void {
    const change = (part: Partial<Station>) => void (this.station = { ...this.station, ...part });
    switch (label) {
      case "COMMENT":
        return void this.comments.push(lines.text.slice(0, 60).trimEnd());
      case "MARKER NAME":
        return change({ marker: lines.field(0, 60) });
      case "REC # / TYPE / VERS":
        return change({ receiver: lines.field(20, 20) });
      case "ANT # / TYPE":
        return change({ antenna: lines.field(20, 20) });
      case "APPROX POSITION XYZ": {
        const position = triple(lines);
        return change({
          approximatePosition: position.some((x) => x !== 0) ? position : undefined,
        });
      }
      case "ANTENNA: DELTA H/E/N": {
        const [up, east, north] = triple(lines);
        return change({ antennaOffset: [east, north, up] });
      }
      case "# / TYPES OF OBSERV":
        return this.#addCodes(lines, SYSTEMS, 0);
      case "SYS / # / OBS TYPES":
        return this.#addCodes(lines, [lines.char(0)], 1);
      case "OBS SCALE FACTOR":
        return this.#addFactor(lines, SYSTEMS, 0, 12);
      case "SYS / SCALE FACTOR":
        return this.#addFactor(lines, [lines.char(0)], 1, 10);
      case "INTERVAL":
        return void (this.interval = parseNumber(lines.field(0, 60)) || undefined);
      case "TIME OF FIRST OBS":
        return void (this.timeSystem = /[A-Z]{3}/.exec(lines.field(40, 20))?.[0] ??
          this.timeSystem);
      case "RCV CLOCK OFFS APPL":
        return void (this.receiverClockApplied = lines.field(0, 6) === "1");
      case "GLONASS SLOT / FRQ #":
        for (const [, slot, channel] of lines.field(3, 57).matchAll(/R([ \d]\d) *(-?\d+)/g)) {
          this.glonassChannels.set(`R${slot.replace(" ", "0")}`, Number(channel));
        }
    }
  }

  /** Ends a run of header lines. Gives up on the file if its records cannot be told apart. */
  settle(lines: Lines): void {
    if (this.#lists.size === 0) lines.fail("the header lists no observation types");
    for (const [system, { count, codes: listed }] of this.#lists) {
      if (count > MAX_CODES) lines.fail(`the header has more than the limit of ${MAX_CODES} types`);
      if (listed.length < count || new Set(listed).size < listed.length) {
        lines.fail(
          `the header declares ${count} observation types but lists "${listed.join(" ")}"`,
        );
      }
      const written = listed.slice(0, count), old = this.layouts.get(system);
      const codes = written.map((code) => system === "C" ? this.#beidouCode(code, written) : code);
      const divisors = Float64Array.from(
        written,
        (code) => 1000 * (this.#factors.get(system + code) ?? this.#factors.get(system) ?? 1),
      );
      if (`${old?.codes}${old?.divisors}` !== `${codes}${divisors}`) {
        this.layouts.set(system, { codes, divisors });
      }
    }
  }

  /** RINEX 3.02 alone calls BeiDou's B1I band 1, which later versions give to B1C. */
  #beidouCode(code: string, all: string[]): string {
    const renamed = `${code[0]}2${code[2]}`;
    const isB1I = (this.version < 3.04 ? /^.1[IQX]$/ : /^.1[IQ]$/).test(code);
    return isB1I && !all.includes(renamed) ? renamed : code;
  }

  #addCodes(lines: Lines, systems: string[], countColumn: number): void {
    if (!lines.isBlank(0, 6)) {
      const count = lines.number(countColumn, 6 - countColumn);
      if (!Number.isInteger(count) || count < 0) throw new DamagedRecord(`${count} is not a count`);
      this.#list = { count, codes: [] };
      for (const system of systems) this.#lists.set(system, this.#list);
    }
    this.#list.codes.push(...words(lines, 6));
  }

  #addFactor(lines: Lines, systems: string[], factorColumn: number, codeColumn: number): void {
    const codes = words(lines, codeColumn);
    if (!lines.isBlank(0, 6)) {
      const factor = lines.number(factorColumn, 6 - factorColumn);
      if (!(factor >= 1)) throw new DamagedRecord(`${factor} is not a scale factor`);
      this.#scaling = { systems, factor };
      if (codes.length === 0) codes.push("");
    }
    for (const system of this.#scaling.systems) {
      for (const code of codes) this.#factors.set(system + code, this.#scaling.factor);
    }
  }
}

function words(lines: Lines, column: number): string[] {
  return lines.field(column, 60 - column).match(/\S+/g) ?? [];
}

/** 3F14.4. Hand-edited headers often lose the columns, so blanks may separate the three instead. */
function triple(lines: Lines): Vec3 {
  const loose = words(lines, 0).map(parseNumber);
  if (loose.length === 3 && loose.every(Number.isFinite)) return [loose[0], loose[1], loose[2]];
  return [lines.optional(0, 14) || 0, lines.optional(14, 14) || 0, lines.optional(28, 14) || 0];
}
