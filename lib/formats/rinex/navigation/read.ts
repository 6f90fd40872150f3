import { isSystem, satId, sortSats } from "../../../gnss/mod.ts";
import type { Ephemeris, KeplerianMessage } from "../../../orbit/mod.ts";
import type { Format } from "../../format.ts";
import { RINEX_OPENING, rinexIdentity } from "../header.ts";
import { DamagedRecord, Lines } from "../../text/lines.ts";
import { civilFromValues, civilLayout, civilLineCount } from "./civil.ts";
import type {
  BroadcastEarthOrientation,
  IonosphereRecord,
  NavigationFile,
  TimeOffsetRecord,
} from "./file.ts";
import { readNavigationHeader } from "./header.ts";
import { KEPLERIAN_LINES, keplerianFromValues } from "./keplerian.ts";
import {
  checkLineCount,
  epochScale,
  FIELD_WIDTH,
  MAX_LINES,
  nextContinuation,
  readValues,
} from "./record.ts";
import { STATE_VECTOR_LINES, stateVectorFromValues } from "./state_vector.ts";
import { readEarthOrientation, readIonosphere, readTimeOffset } from "./system_records.ts";

/** The constellation of a version 2 file, whose records carry no letter, by its file type. */
const VERSION_2_SYSTEMS = new Map(
  Object.entries({ N: "G", G: "R", H: "S", E: "E", L: "E", J: "J" }),
);

const LEGACY_MESSAGES = /^([GJI] LNAV|E [IF]NAV|C D[12]|R FDMA|S SBAS)$/;
const RECORD_MARK = 62, LETTER_A = 65; // ">" and "A"

/** The records after the header. */
class Body {
  readonly records: Ephemeris[] = [];
  readonly ionosphere: IonosphereRecord[] = [];
  readonly timeOffsets: TimeOffsetRecord[] = [];
  readonly earthOrientation: BroadcastEarthOrientation[] = [];
  /** The first line and the number of the records of each kind that has no reader. */
  readonly unread = new Map<string, { lineNumber: number; count: number }>();
  /** Satellites by the three bytes that name them. */
  readonly sats = new Map<number, string>();
  readonly #values = new Float64Array(4 * MAX_LINES);

  /** @param system The constellation of records without a letter. */
  constructor(readonly lines: Lines, readonly system: string) {}

  read(version: number): void {
    const { lines } = this;
    const readOne = () => (version >= 4 ? this.#readMarked() : this.#readEphemeris(), true);
    while (lines.nextFilled()) {
      if (lines.attempt("the record", readOne)) continue;
      if (version < 4) { while (nextContinuation(lines)); }
      else this.#skipToMark();
    }
  }

  #skipToMark(): void {
    const { lines } = this;
    while (lines.nextFilled()) if (lines.code(0) === RECORD_MARK) return lines.hold();
  }

  /** A record of version 4, which starts with a line such as `> EPH G01 LNAV`. */
  #readMarked(): void {
    const { lines } = this, { lineNumber } = lines;
    const [, type, sender, message] = /^> ([A-Z]{3}) (\S(?:[ \d]\d+)?) +(\S.*)$/.exec(lines.text) ??
      [];
    if (!type) throw new DamagedRecord("a record should start here");
    if (!/^[GRECJIS](..)?$/.test(sender)) throw new DamagedRecord(`"${sender}" is not a satellite`);
    const kind = `${sender[0]} ${message}`, origin = { sender: sender.replace(" ", "0"), message };
    const isEphemeris = type === "EPH" &&
      (LEGACY_MESSAGES.test(kind) || civilLayout(sender, message));
    if (!isEphemeris && type !== "STO" && type !== "EOP" && type !== "ION") {
      const tally = this.unread.get(`${type} ${kind}`) ?? { lineNumber, count: 0 };
      this.unread.set(`${type} ${kind}`, { ...tally, count: tally.count + 1 });
      return this.#skipToMark();
    }
    const more = lines.nextFilled();
    if (!more || lines.code(0) === RECORD_MARK) {
      if (more) lines.hold();
      const hint = more ? "" : "; the file may be truncated";
      throw new DamagedRecord(`the record is empty${hint}`, lineNumber);
    }
    if (type === "STO") this.timeOffsets.push(readTimeOffset(lines, origin));
    else if (type === "ION") this.ionosphere.push(readIonosphere(lines, origin, this.#values));
    else if (type === "EOP") {
      this.earthOrientation.push(readEarthOrientation(lines, origin, this.#values));
    } else if (this.#sat() !== origin.sender) {
      throw new DamagedRecord(`the record of ${this.#sat()} is announced as ${origin.sender}`);
    } else this.#readEphemeris(message as KeplerianMessage);
  }

  #sat(): string {
    const { lines } = this, key = lines.code(0) << 16 | lines.code(1) << 8 | lines.code(2);
    const known = this.sats.get(key);
    if (known) return known;
    const lettered = lines.code(0) >= LETTER_A, system = lettered ? lines.char(0) : this.system;
    const digits = lines.field(lettered ? 1 : 0, 2);
    if (!isSystem(system) || system === "L" || !/^\d\d?$/.test(digits) || Number(digits) < 1) {
      throw new DamagedRecord(`"${lines.field(0, 3)}" is not a satellite`);
    }
    return this.sats.set(key, satId(system, Number(digits))).get(key)!;
  }

  #readEphemeris(message?: KeplerianMessage): void {
    const { lines } = this, values = this.#values, sat = this.#sat(), firstLine = lines.lineNumber;
    const indent = lines.code(0) >= LETTER_A ? 4 : 3;
    const epoch = lines.epoch(indent - 1, FIELD_WIDTH + 1, epochScale(sat));
    const count = readValues(lines, indent, values), civil = message && civilLayout(sat, message);
    try {
      if (sat[0] === "R" || sat[0] === "S") {
        checkLineCount(lines, count, STATE_VECTOR_LINES, sat[0] === "R" ? 1 : 0);
        this.records.push(stateVectorFromValues(sat, epoch, values));
      } else if (civil) {
        checkLineCount(lines, count, civilLineCount(civil));
        this.records.push(civilFromValues(sat, epoch, values, message));
      } else {
        checkLineCount(lines, count, KEPLERIAN_LINES);
        this.records.push(keplerianFromValues(sat, epoch, values, message));
      }
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      throw new DamagedRecord(`${sat}: ${error.message}`, firstLine);
    }
  }
}

/** RINEX navigation files, versions 2 to 4. */
export const RINEX_NAVIGATION: Format<NavigationFile> = {
  format: "rinex-nav",
  title: "RINEX navigation",
  openings: [RINEX_OPENING],
  recognise: (head) => VERSION_2_SYSTEMS.has(rinexIdentity(head)?.type ?? ""),
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const { version, type } = rinexIdentity(lines.text) ?? lines.fail("this is not a RINEX header");
    if (Number(version) >= 5) lines.fail(`RINEX ${version} is not supported`);
    const system = VERSION_2_SYSTEMS.get(type)!;
    const header = readNavigationHeader(lines, system), body = new Body(lines, system);
    body.read(Number(version));
    for (const [kind, { lineNumber, count }] of body.unread) {
      lines.warn(
        `records of the kind "${kind}" are not supported; skipped ${count}`,
        lineNumber,
        kind,
      );
    }
    const { records, earthOrientation } = body, { name, warnings } = input;
    const ionosphere = [...header.ionosphere, ...body.ionosphere]
      .filter(({ coefficients }) => coefficients.some((value) => value !== 0));
    const timeOffsets = [...header.timeOffsets, ...body.timeOffsets];
    // CODE's ionosphere files, for one, are a header alone.
    const hasModels = ionosphere.length + body.timeOffsets.length + earthOrientation.length > 0;
    if (records.length === 0 && (warnings.length > 0 || !hasModels)) {
      lines.failEmpty("navigation record");
    }
    const sats = sortSats(records.map(({ sat }) => sat));
    return {
      ...{ name, format: "rinex-nav", version, sats, warnings, records },
      ...{ ...header, ionosphere, timeOffsets, earthOrientation },
    };
  },
};
