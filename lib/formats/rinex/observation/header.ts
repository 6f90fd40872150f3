import { SYSTEM_NAMES } from "../../../gnss/mod.ts";
import type { Station } from "../../../observables/observations.ts";
import { numbersOf } from "../../text/fields.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { parseNumber } from "../../text/numbers.ts";

/** The order of a constellation's observations in a record. */
export interface Layout {
  /** Empty for a field whose type is not known, which is passed over. */
  readonly codes: readonly string[];
  /** What turns each field's thousandths into its value: 1000, times any scale factor. */
  readonly divisors: Float64Array;
  /** How many codes the header says that there are, which it may get wrong. */
  readonly declared: number;
}

interface CodeList {
  count: number;
  codes: string[];
  lineNumber: number;
  isChecked?: boolean;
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
  readonly #lists = new Map<string, CodeList>();
  /** By constellation letter and code; an empty code stands for all of them. */
  readonly #factors = new Map<string, number>();
  /** What a continuation line adds to. */
  #list: CodeList = { count: 0, codes: [], lineNumber: 0 };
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
        return void this.comments.push(lines.text);
      case "MARKER NAME":
        return change({ marker: lines.text.trim() });
      case "REC # / TYPE / VERS":
        return change({ receiver: lines.field(20, 20) });
      case "ANT # / TYPE":
        return change({ antenna: lines.field(20, 20) });
      case "APPROX POSITION XYZ": {
        // Zeros, or fewer than three numbers, are no position.
        const [x, y, z] = numbersOf(lines, 0, [14, 14, 14], 0);
        return change({ approximatePosition: Math.hypot(x, y, z) > 0 ? [x, y, z] : undefined });
      }
      case "ANTENNA: DELTA H/E/N": {
        const [up, east, north] = numbersOf(lines, 0, [14, 14, 14], 0).map((x) => x || 0);
        return change({ antennaOffset: [east, north, up] });
      }
      case "# / TYPES OF OBSERV":
      case "SYS / # / OBS TYPES":
        return this.#addCodes(listLine(lines));
      case "OBS SCALE FACTOR":
      case "SYS / SCALE FACTOR":
        return this.#addFactor(listLine(lines));
      case "INTERVAL":
        return void (this.interval = parseNumber(lines.text) || undefined);
      case "TIME OF FIRST OBS":
        return void (this.timeSystem = /[A-Z]{3}/.exec(lines.text)?.[0] ?? this.timeSystem);
      case "RCV CLOCK OFFS APPL":
        return void (this.receiverClockApplied = parseInt(lines.text) === 1);
      case "GLONASS SLOT / FRQ #":
        for (const [, slot, channel] of lines.text.matchAll(/R([ \d]\d) *([+-]?\d+)/g)) {
          this.glonassChannels.set(`R${slot.replace(" ", "0")}`, Number(channel));
        }
    }
  }

  /** Ends a run of header lines. Gives up on the file if its records cannot be told apart. */
  settle(lines: Lines): void {
    if (this.#lists.size === 0) lines.fail("the header lists no observation types");
    for (const list of new Set(this.#lists.values())) this.#check(lines, list);
    for (const [system, { count, codes: written }] of this.#lists) {
      const old = this.layouts.get(system);
      const codes = written.map((code) => system === "C" ? this.#beidouCode(code, written) : code);
      const divisors = Float64Array.from(
        written,
        (code) => 1000 * (this.#factors.get(system + code) ?? this.#factors.get(system) ?? 1),
      );
      if (`${old?.codes}${old?.divisors}` !== `${codes}${divisors}`) {
        this.layouts.set(system, { codes, divisors, declared: count });
      }
    }
  }

  /** The list outranks its count, unless a whole line of it is lost. */
  #check(lines: Lines, list: CodeList): void {
    const { count, codes, lineNumber } = list, perLine = this.version < 3 ? 9 : 13;
    if (Math.max(count, codes.length) > MAX_CODES) {
      lines.fail(`the header has more than the limit of ${MAX_CODES} types`);
    }
    if (list.isChecked) return;
    list.isChecked = true;
    const fault = `the header declares ${count} observation types but lists "${codes.join(" ")}"`;
    if (count - codes.length === perLine && codes.length >= perLine) {
      // Only the first line and a short last one are sure of their places.
      const last = codes.slice(codes.length - codes.length % perLine);
      const unknown = Array<string>(count - perLine - last.length).fill("");
      list.codes = [...codes.slice(0, perLine), ...unknown, ...last];
      lines.warn(`${fault}, so a line is lost; skipped ${unknown.length} columns`, lineNumber);
    } else if (count !== codes.length) lines.warn(`${fault}; read those`, lineNumber);
    list.codes = list.codes.map((code, k, all) => {
      if (code === "" || all.indexOf(code) === k) return code;
      lines.warn(`the header lists the type ${code} twice; read its first column`, lineNumber);
      return "";
    });
  }

  /** RINEX 3.02 alone calls BeiDou's B1I band 1, which later versions give to B1C. */
  #beidouCode(code: string, all: string[]): string {
    const renamed = `${code[0]}2${code[2]}`;
    const isB1I = (this.version < 3.04 ? /^.1[IQX]$/ : /^.1[IQ]$/).test(code);
    return isB1I && !all.includes(renamed) ? renamed : code;
  }

  #addCodes({ systems, number, codes, lineNumber }: ListLine): void {
    if (systems.length > 0) {
      this.#list = { count: number, codes: [], lineNumber };
      for (const system of systems) this.#lists.set(system, this.#list);
    }
    // A line that is there twice adds nothing.
    if (`${this.#list.codes.slice(-codes.length)}` !== `${codes}`) {
      this.#list.codes.push(...codes);
    }
  }

  #addFactor({ systems, number: factor, codes }: ListLine): void {
    if (systems.length > 0) {
      if (factor < 1) throw new DamagedRecord(`${factor} is not a scale factor`);
      this.#scaling = { systems, factor };
      if (codes.length === 0) codes.push("");
    }
    for (const system of this.#scaling.systems) {
      for (const code of codes) this.#factors.set(system + code, this.#scaling.factor);
    }
  }
}

/** A line that lists codes, after a constellation (none in RINEX 2) and a count or a factor. */
interface ListLine {
  /** Empty on a line that continues another. */
  systems: string[];
  number: number;
  codes: string[];
  lineNumber: number;
}

function listLine(lines: Lines): ListLine {
  const [, letter, digits, rest] = /^ *(?:([A-Z]) +)?(\d+)?(?: +\d+)? *(.*)$/s.exec(lines.text)!;
  const systems = letter ? [letter] : digits ? SYSTEMS : [], codes = rest.match(/\S+/g) ?? [];
  return { systems, number: Number(digits ?? 0), codes, lineNumber: lines.lineNumber };
}
