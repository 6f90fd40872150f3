import { sortSats } from "../../../gnss/mod.ts";
import { Grid, type Time, type TimeScale } from "../../../time/mod.ts";
import { scaleOfTimeSystem } from "../../../time/scales.ts";
import type { Format } from "../../format.ts";
import { RINEX_OPENING, rinexIdentity } from "../header.ts";
import { DamagedRecord, Lines } from "../../text/lines.ts";
import { numberIn, satNamed, wordsOf } from "../../text/fields.ts";
import type { ClockFile, ReceiverClock } from "./file.ts";
import { readClockHeader } from "./header.ts";

/** One clock's records as they come: the epoch's index, the value and its sigma, in turn. */
type Series = number[];

const RECORD = /^(AS|AR|CR|DR|MS) /;
const FURTHER_VALUES = /^[ +-]*\d*\.\d/;
/** Without its exponent, a value was cut off and would be wrong by orders of magnitude. */
const WHOLE_VALUE = /[DE][+-]?\d\d+$/i;
/** Cells of epoch × satellite. A week at 5 s for 150 satellites has 18 million. */
const MAX_CELLS = 100_000_000;

class ClockRecords {
  readonly times: Time[] = [];
  readonly sats = new Map<string, Series>();
  /** By kind and name: `AR BRUX`. */
  readonly receivers = new Map<string, Series>();
  readonly #indexOfTime = new Map<string, number>();
  /** Series by the first columns of a record, packed into a number to spare a string a line. */
  readonly #known = new Map<number, Series>();
  #date = NaN;
  #second = NaN;
  #epoch = -1;

  constructor(readonly lines: Lines, readonly scale: TimeScale) {}

  /** Reads the record on the current line, and returns how many values it declares. */
  read(): number {
    const { lines } = this;
    // Version 3.04 widens the name from four characters to nine.
    const shift = lines.char(7) === " " && lines.char(8) !== " " ? 0 : 5;
    const sigmaEnd = shift === 0 ? 79 : 85, hasSigma = lines.length === sigmaEnd;
    const regular = (hasSigma || lines.length === 59 + shift) && lines.char(55 + shift) > "9" &&
      (!hasSigma || lines.char(sigmaEnd - 4) > "9") && lines.char(27 + shift) === ".";
    if (!regular) return this.#readByWords();
    const series = this.#seriesAt(shift);
    let date = lines.number(8 + shift, 4);
    for (let at = 12; at < 24; at += 3) date = 100 * date + lines.number(at + shift, 3);
    const second = lines.number(24 + shift, 10), count = lines.number(34 + shift, 3);
    if (date !== this.#date || second !== this.#second) {
      this.#epoch = this.#indexOf(lines.epoch(8 + shift, 26, this.scale));
      [this.#date, this.#second] = [date, second];
    }
    const sigma = hasSigma ? lines.number(59 + shift, sigmaEnd - 59 - shift) : NaN;
    series.push(this.#epoch, lines.number(37 + shift, 22), sigma);
    return count;
  }

  #readByWords(): number {
    const { lines } = this;
    const [, kind, name, epoch, rest] =
      /^(\w\w) +([A-Z] \d|\S+) +((?:\S+ +){5}\S+) +(.*)$/.exec(lines.text) ?? [];
    if (!kind) throw new DamagedRecord("this is not a whole clock record");
    const [count, ...values] = rest.split(/ +|(?<=\d)(?=-)/);
    if (values.length < Math.min(2, numberIn(count)) && lines.unterminated) {
      throw new DamagedRecord("the file ends inside a record, so it is probably truncated");
    }
    const [clock, sigma = NaN] = [values[0], ...values.slice(1, 2)].map((word) => {
      const value = numberIn(word);
      if (value === 0 && !lines.unterminated || WHOLE_VALUE.test(word)) return value;
      throw new DamagedRecord(`"${word}" has no exponent, so it is probably truncated`);
    });
    const time = lines.epoch(lines.text.indexOf(epoch), epoch.length, this.scale);
    this.#series(kind, name).push(this.#indexOf(time), clock, sigma);
    return numberIn(count);
  }

  #seriesAt(shift: number): Series {
    const { lines } = this;
    if (lines.char(0) !== "A" || lines.char(1) !== "S" || lines.char(6) !== " ") {
      return this.#series(lines.field(0, 2), lines.field(3, 4 + shift));
    }
    let key = 0;
    for (let at = 3; at < 6; at++) key = 256 * key + lines.char(at).charCodeAt(0);
    let series = this.#known.get(key);
    if (!series) this.#known.set(key, series = this.#series("AS", lines.field(3, 3)));
    return series;
  }

  #series(kind: string, name: string): Series {
    if (!RECORD.test(`${kind} `)) {
      throw new DamagedRecord(`"${kind}" is not a kind of clock record`);
    }
    const [map, key] = kind === "AS"
      ? [this.sats, satNamed(name)]
      : [this.receivers, `${kind} ${name}`];
    if (!key) throw new DamagedRecord(`"${name}" is not a satellite`);
    return map.get(key) ?? map.set(key, []).get(key)!;
  }

  #indexOf(time: Time): number {
    const key = `${time.seconds} ${time.fraction}`;
    if (!this.#indexOfTime.has(key)) this.#indexOfTime.set(key, this.times.push(time) - 1);
    return this.#indexOfTime.get(key)!;
  }
}

function receiverClock(key: string, series: Series, epochs: Grid, rank: Int32Array): ReceiverClock {
  const startOfRank = new Map<number, number>();
  for (let at = 0; at < series.length; at += 3) startOfRank.set(rank[series[at]], at);
  const ranks = [...startOfRank.keys()].sort((a, b) => a - b);
  const column = (slot: number) =>
    Float64Array.from(ranks.map((k) => series[startOfRank.get(k)! + slot]));
  return {
    name: key.slice(3),
    kind: key.slice(0, 2),
    epochs: new Grid(epochs.origin, Float64Array.from(ranks.map((k) => epochs.offsets[k]))),
    clock: column(1),
    sigma: column(2),
  };
}

/** Sorts the epochs and lays the records out in columns. Of two for one epoch, the last is kept. */
function assemble({ times, sats: bySat, receivers, lines }: ClockRecords) {
  const order = [...times.keys()].sort((a, b) => times[a].since(times[b]));
  const epochs = Grid.of(order.map((k) => times[k])), rank = new Int32Array(times.length);
  order.forEach((k, place) => rank[k] = place);
  const sats = sortSats(bySat.keys()).filter((sat) => bySat.get(sat)!.length > 0);
  const cells = sats.length * times.length;
  if (cells > MAX_CELLS) lines.fail(`epochs × satellites is over the limit of ${MAX_CELLS}`);
  const clock = new Float64Array(cells).fill(NaN), sigma = new Float64Array(cells).fill(NaN);
  let conflicts = 0;
  sats.forEach((sat, s) => {
    const series = bySat.get(sat)!;
    for (let at = 0; at < series.length; at += 3) {
      const row = s * times.length + rank[series[at]];
      if (Math.abs(clock[row] - series[at + 1]) > 0) conflicts++;
      clock[row] = series[at + 1];
      sigma[row] = series[at + 2];
    }
  });
  if (conflicts > 0) {
    lines.warn(
      `${conflicts} records repeat a satellite and epoch with another value; kept the last`,
    );
  }
  return {
    ...{ epochs, sats, columns: { clock, sigma } },
    receivers: [...receivers].filter(([, series]) => series.length > 0)
      .map(([key, series]) => receiverClock(key, series, epochs, rank)),
  };
}

/** Clock RINEX, versions 2.00 to 3.04 (Ray and Gurtner, RINEX Extensions to Handle Clock Information). */
export const RINEX_CLOCK: Format<ClockFile> = {
  format: "rinex-clock",
  title: "RINEX clock",
  producer: (head) => ({ agency: /^(\w{3}).*ANALYSIS CENTER/m.exec(head)?.[1] }),
  openings: [RINEX_OPENING],
  recognise: (head) => rinexIdentity(head)?.type === "C",
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const [version] = wordsOf(lines), header = readClockHeader(lines, input.name);
    const scale = scaleOfTimeSystem(header.timeSystem) ??
      lines.fail(`the time system "${header.timeSystem}" is unknown`);
    const records = new ClockRecords(lines, scale), read = () => records.read();
    while (lines.nextFilled()) {
      const count = lines.attempt("the record", read) ?? Infinity;
      // Values after the second, the rate and acceleration, are on a line of their own.
      if (count > 2 && lines.nextFilled() && !FURTHER_VALUES.test(lines.text)) lines.hold();
    }
    const content = assemble(records);
    if (content.sats.length + content.receivers.length === 0) lines.failEmpty("clock record");
    const { name, warnings } = input;
    return { name, format: "rinex-clock", version, warnings, ...header, ...content };
  },
};
