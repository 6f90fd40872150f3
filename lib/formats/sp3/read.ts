import { isSystem, satId, sortSats } from "../../gnss/mod.ts";
import { ORBIT_FLAGS } from "../../orbit/mod.ts";
import { Grid, type Time, type TimeScale } from "../../time/mod.ts";
import { scaleOfTimeSystem } from "../../time/scales.ts";
import type { Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";
import { FLAG_COLUMNS, SATS_PER_LINE, type Sp3File, type Sp3Header, UNITS } from "./file.ts";

interface Header extends Sp3Header {
  version: string;
  scale: TimeScale;
  declaredEpochs: number;
  interval: number;
  accuracy: Map<string, number>;
}

const STRIDE = 9;

/** One satellite's values, `STRIDE` to an epoch: x, y, z, clock, their four rates, and the flags. */
class Series {
  values = new Float64Array(0);
  epochs = 0;

  /** The values, with room up to this epoch. They stay off the heap, which would grow to hold them. */
  reach(epoch: number): Float64Array {
    this.epochs = epoch + 1;
    if (this.values.length < STRIDE * this.epochs) {
      const longer = new Float64Array(STRIDE * Math.max(300, 2 * this.epochs)).fill(NaN);
      longer.set(this.values);
      this.values = longer;
    }
    return this.values;
  }
}

const SATS_BY_BYTES = new Map<number, string>();

/** Before version b, satellites have no letter and are GPS. */
function satAt(lines: Lines, column: number): string | undefined {
  const key = lines.code(column) << 16 | lines.code(column + 1) << 8 | lines.code(column + 2);
  const known = SATS_BY_BYTES.get(key);
  if (known) return known;
  const letter = lines.char(column) === " " ? "G" : lines.char(column);
  const number = Number(lines.char(column + 1) + lines.char(column + 2));
  if (!(isSystem(letter) && Number.isInteger(number) && number > 0)) return undefined;
  return SATS_BY_BYTES.set(key, satId(letter, number)).get(key);
}

function readHeader(lines: Lines): Header {
  lines.nextFilled();
  const [dataUsed, frame, orbitType, agency] = [[40, 5], [46, 6], [52, 4], [56, 5]]
    .map(([column, width]) => lines.field(column, width));
  const version = lines.char(1).trim() || "a", declaredEpochs = parseNumber(lines.field(32, 7));
  const listed: (string | undefined)[] = [], exponents: number[] = [], comments: string[] = [];
  let interval = NaN, timeSystem = "";
  while (lines.nextFilled()) {
    const tag = lines.char(0) + lines.char(1);
    const slots = Array.from({ length: SATS_PER_LINE }, (_, k) => 9 + 3 * k);
    if (tag[0] === "*") {
      lines.hold();
      break;
    } else if (tag === "##") interval = parseNumber(lines.field(24, 14));
    else if (tag === "+ ") listed.push(...slots.map((column) => satAt(lines, column)));
    else if (tag === "++") exponents.push(...slots.map((at) => parseNumber(lines.field(at, 3))));
    else if (tag === "%c") {
      timeSystem ||= lines.field(9, 3).toUpperCase().replace("CCC", "") || "GPS";
    } else if (tag === "/*") comments.push(lines.text.slice(3));
  }
  timeSystem ||= "GPS";
  const scale = scaleOfTimeSystem(timeSystem) ??
    lines.fail(`the time system "${timeSystem}" is unknown`);
  const accuracy = new Map<string, number>();
  listed.forEach((sat, k) =>
    sat && exponents[k] > 0 && accuracy.set(sat, 2 ** exponents[k] / 1000)
  );
  return {
    ...{ version, frame, agency, orbitType, dataUsed, timeSystem, comments },
    ...{ scale, declaredEpochs, interval, accuracy },
  };
}

/** False if the rest of the epoch cannot be trusted. */
function readRecord(
  lines: Lines,
  kind: "P" | "V",
  epoch: number,
  bySat: Map<string, Series>,
): boolean {
  const sat = satAt(lines, 1);
  if (!sat) throw new DamagedRecord(`"${lines.field(1, 3)}" is not a satellite`);
  // Numbers end in the last column of their fields, so a line that ends elsewhere was cut.
  if (lines.length < 60 && lines.length !== 46 && !/\.\d{6}$/.test(lines.text)) {
    throw new DamagedRecord("the line ends in the middle of a number, so it is probably truncated");
  }
  const x = lines.number(4, 14), y = lines.number(18, 14), z = lines.number(32, 14);
  const clock = lines.optional(46, 14);
  const series = (bySat.get(sat) ?? bySat.set(sat, new Series()).get(sat)!).reach(epoch);
  if (kind === "P" && !Number.isNaN(series[STRIDE * epoch + 8])) {
    // The line of the next epoch may be lost, and its records must not land on this one.
    lines.warn(`${sat} is in this epoch twice; skipped the rest of the epoch`);
    return false;
  }
  const at = STRIDE * epoch + (kind === "P" ? 0 : 4),
    length = UNITS[kind][0],
    duration = UNITS[kind][1];
  if ((x !== 0 || y !== 0 || z !== 0) && Math.abs(x) < 999_999) {
    series[at] = x * length;
    series[at + 1] = y * length;
    series[at + 2] = z * length;
  }
  if (Math.abs(clock) < 999_999) series[at + 3] = clock * duration;
  if (kind === "P") series[at + 8] = lines.length > FLAG_COLUMNS[0][0] ? flagsOf(lines) : 0;
  return true;
}

function flagsOf(lines: Lines): number {
  let flags = 0;
  for (const [column, letter, bit] of FLAG_COLUMNS) if (lines.char(column) === letter) flags |= bit;
  // SVOEVP writes these two a column early, where the standard has no such letters.
  if (lines.char(77) === "M") flags |= ORBIT_FLAGS.manoeuvre;
  if (lines.char(78) === "P") flags |= ORBIT_FLAGS.orbitPredicted;
  return flags;
}

function readBody(lines: Lines, header: Header) {
  const times: Time[] = [], bySat = new Map<string, Series>();
  const record = () => readRecord(lines, lines.char(0) as "P" | "V", times.length - 1, bySat);
  let epochIsSound = false, ended = false, hasRates = false;
  while (!ended && lines.nextFilled()) {
    const kind = lines.char(0);
    if (kind === "P" || kind === "V") {
      hasRates ||= kind === "V";
      epochIsSound &&= lines.attempt("the record", record) ?? true;
    } else if (kind === "*") {
      epochIsSound = lines.attempt("the epoch", () => {
        const time = lines.epoch(1, 31, header.scale);
        if (times.length > 0 && time.since(times.at(-1)!) <= 0) {
          throw new DamagedRecord(`${time.iso(header.scale)} is not after the epoch before it`);
        }
        return times.push(time) > 0;
      }) ?? false;
    } else if (lines.field(0, 3) === "EOF") ended = true;
    else if (!/^(EP|EV|\/\*)/.test(lines.text)) {
      // It may be a damaged epoch line, whose records must not land on the epoch before.
      lines.warn("this is not an SP3 record; skipped it and the rest of its epoch");
      epochIsSound = false;
    }
  }
  if (ended) lines.warnOfRest();
  if (times.length < header.declaredEpochs || (!ended && header.version !== "a")) {
    const cause = ended ? "" : " and there is no EOF line, so the file is probably truncated";
    lines.warn(`${times.length} of ${header.declaredEpochs} declared epochs were read${cause}`);
  }
  return { times, bySat, hasRates };
}

/** SP3 orbits, versions a to d (Hilla, 2016, The Extended Standard Product 3 Orbit Format). */
export const SP3: Format<Sp3File> = {
  format: "sp3",
  title: "SP3 orbit",
  openings: [{ mark: /#[a-d ][PV ]\d{4} .{20,120}[\r\n]+##/, isLong: true }],
  producer: (head) => ({ agency: /^.{56}(.*)/.exec(head)?.[1], start: head.slice(3, 19) }),
  recognise: (head) => /^#[a-d ][PV ]\d{4} /.test(head),
  parse(input) {
    const lines = new Lines(input), header = readHeader(lines);
    const { times, bySat, hasRates } = readBody(lines, header);
    // A file cut just after an epoch line has nothing for that epoch.
    if (bySat.values().every(({ epochs }) => epochs < times.length)) times.pop();
    if (bySat.size === 0) lines.failEmpty("orbit record");
    const epochs = Grid.of(times), sats = sortSats(bySat.keys());
    const column = (slot: number) => {
      const values = new Float64Array(sats.length * times.length);
      sats.forEach((sat, s) => {
        const series = bySat.get(sat)!.values;
        for (let k = 0; k < times.length; k++) {
          values[s * times.length + k] = series[STRIDE * k + slot] ?? NaN;
        }
      });
      return values;
    };
    const { scale: _scale, declaredEpochs: _declared, ...described } = header;
    return {
      ...{ name: input.name, format: "sp3", warnings: input.warnings, sats, epochs },
      ...described,
      interval: usualStep(epochs) ?? (header.interval > 0 ? header.interval : 900),
      columns: { x: column(0), y: column(1), z: column(2), clock: column(3) },
      rates: hasRates
        ? { vx: column(4), vy: column(5), vz: column(6), drift: column(7) }
        : undefined,
      flags: new Uint8Array(column(8)),
    };
  },
};

/** The median spacing. Thinned and spliced files often keep a header that no longer holds. */
function usualStep({ offsets }: Grid): number | undefined {
  const steps = offsets.slice(1).map((offset, k) => offset - offsets[k]).sort();
  return steps[(steps.length - 1) >> 1];
}
