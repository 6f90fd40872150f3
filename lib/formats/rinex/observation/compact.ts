import { DamagedRecord, Lines, MAX_LINE_LENGTH } from "../../text/lines.ts";
import { Arcs, patchText } from "./arcs.ts";
import { type Collector, digitOf } from "./collector.ts";
import { FLAG_COLUMN_2, FLAG_COLUMN_3, readEpochLine } from "./epoch_line.ts";
import type { Layout } from "./header.ts";
import type { TrackBuilder } from "./track_builder.ts";

const SPACE = 32;

/** What differs between compact RINEX 1, for RINEX 2, and 3, for later versions. */
const DIALECTS = {
  1: { restart: "&", flagColumn: FLAG_COLUMN_2, listColumn: 32, clockUnits: 1e9 },
  3: { restart: ">", flagColumn: FLAG_COLUMN_3, listColumn: 41, clockUnits: 1e12 },
};

interface SatelliteState {
  readonly arcs: Arcs;
  /** Two characters for each field. */
  readonly flags: Uint8Array;
  /** The last epoch that listed the satellite. */
  epoch: number;
}

/** Decodes straight into columns (Hatanaka, 2008, A Compression Format and Tools for GNSS Observation Data). */
class CompactReader {
  readonly #dialect: typeof DIALECTS[1];
  readonly #epochText = new Uint8Array(MAX_LINE_LENGTH + 1);
  #epochLength = 0;
  readonly #states = new Map<TrackBuilder, SatelliteState>();
  readonly #widths = new Map<Layout, number>();
  #clock = new Arcs(1);
  readonly #clockValue = new Float64Array(1);

  constructor(readonly collector: Collector, readonly version: 1 | 3) {
    this.#dialect = DIALECTS[version];
  }

  /** Every value depends on those before it, so damage spoils all up to the next fresh start. */
  read(): void {
    const { collector } = this, { lines } = collector;
    while (lines.nextFilled()) {
      if (this.version === 3 && lines.char(0) === "&") continue; // Reserved for future records.
      const before = collector.epoch;
      try {
        this.#readEpoch();
      } catch (error) {
        if (!(error instanceof DamagedRecord)) throw error;
        const { lineNumber } = lines, cut = lines.unterminated;
        // A lost line shows only at the next epoch line, after its own epoch has been misread.
        if (collector.epoch > before || !(cut || this.#atRestart())) collector.discardEpoch();
        const resumed = this.#skipToRestart();
        const extent = resumed ? `up to line ${lines.lineNumber}` : "the rest of the file";
        const cause = cut ? "the file is truncated" : error.message;
        lines.warn(`${cause}; skipped this epoch and ${extent}`, lineNumber);
      }
    }
  }

  #atRestart(): boolean {
    return this.collector.lines.char(0) === this.#dialect.restart;
  }

  #skipToRestart(): boolean {
    const { lines } = this.collector;
    while (lines.nextFilled()) {
      if (!this.#atRestart()) continue;
      lines.hold();
      return true;
    }
    return false;
  }

  /** The epoch line, whole again. */
  #epochLine(): Lines {
    const { lines } = this.collector, text = this.#epochText;
    if (this.#atRestart()) {
      this.#epochLength = 0;
      this.#states.clear();
      this.#clock = new Arcs(1);
    } else if (this.#epochLength === 0) {
      throw new DamagedRecord("an epoch line continues one that has not begun");
    }
    text.fill(SPACE, this.#epochLength, lines.length);
    patchText(text, lines.bytes, lines.start, lines.start + lines.length);
    this.#epochLength = Math.max(this.#epochLength, lines.length);
    text[this.#epochLength] = 10;
    const line = new Lines({
      name: "",
      bytes: text.subarray(0, this.#epochLength + 1),
      warnings: [],
    });
    line.next();
    return line;
  }

  #nextLine(): void {
    const { lines } = this.collector;
    if (!lines.next()) throw new DamagedRecord("the file is truncated");
    if (!this.#atRestart()) return;
    lines.hold();
    throw new DamagedRecord("the epoch has too few lines");
  }

  /** A whole list outranks its count, unless the next epoch seems to start where the count says. */
  #satelliteCount(count: number, listed: number): number {
    const { lines } = this.collector;
    if (listed === count) return count;
    if (listed > count) {
      const goBack = lines.mark();
      for (let k = 0; k <= count; k++) lines.next();
      const endsThere = !lines.next() || this.#atRestart() || lines.isBlank(0, 7);
      goBack();
      if (endsThere || !Number.isInteger(listed)) return count;
    } else if (!Number.isInteger(listed) || listed === 0 || lines.unterminated) {
      throw new DamagedRecord("the satellite list stops short");
    }
    lines.warn(`the epoch declares ${count} satellites but lists ${listed}`);
    return listed;
  }

  #readEpoch(): void {
    const { collector } = this, { lines } = collector, line = this.#epochLine();
    const { flagColumn, listColumn, clockUnits } = this.#dialect;
    const { time, flag, count } = readEpochLine(line, flagColumn, collector.scale);
    if (flag > 1) {
      const isEpochLine = () => this.#atRestart() && /^.[ \d.]{27}/.test(lines.text);
      return collector.addEvent(flag, time, count, isEpochLine);
    }
    const sats = this.#satelliteCount(count, Math.max(0, line.length - listColumn) / 3);
    this.#nextLine();
    if (this.#clock.read(lines, this.#clockValue, 0) < lines.start + lines.length) {
      throw new DamagedRecord("this is not a clock offset");
    }
    collector.addEpoch(time!, flag, this.#clock.isOpen(0) ? this.#clockValue[0] / clockUnits : NaN);
    for (let k = 0; k < sats; k++) {
      this.#nextLine();
      // Each satellite has a line and arcs of its own, so the others do not depend on this one.
      const track = lines.attempt(
        "the record",
        () => collector.track(line.bytes, listColumn + 3 * k),
      );
      if (!track) continue;
      try {
        this.#readSatellite(track);
      } catch (error) {
        track.abandon();
        throw error;
      }
    }
  }

  /** Where the header miscounts its types, the first record shows how many were compressed. */
  #widthOf(layout: Layout): number {
    if (!this.#widths.has(layout)) {
      const fields = this.collector.lines.text.split(" "), listed = layout.codes.length;
      const fits = fields.every((field, k) =>
        field === "" || /^\d&-?\d+$/.test(field) === k < listed
      );
      this.#widths.set(layout, fits ? listed : layout.declared);
    }
    return this.#widths.get(layout)!;
  }

  #readSatellite(track: TrackBuilder): void {
    const { lines, epoch } = this.collector, layout = track.layout!, named = layout.codes.length;
    const width = layout.declared === named ? named : this.#widthOf(layout);
    let state = this.#states.get(track);
    if (state?.epoch === epoch) throw new DamagedRecord(`${track.sat} is in this epoch twice`);
    if (state?.epoch !== epoch - 1 || state.arcs.width !== width) {
      state = { arcs: new Arcs(width), flags: new Uint8Array(2 * width).fill(SPACE), epoch };
      this.#states.set(track, state);
    }
    state.epoch = epoch;
    const { arcs, flags } = state, usualCount = arcs.fieldCount, row = track.open(layout);
    const end = lines.start + lines.length, flagsAt = arcs.read(lines, track.values, row);
    // Fields that the header counts but does not name have spilled into the next row.
    if (width > named) track.values.fill(0, row + named, row + width);
    // A cut difference still looks like a number, so a last line must be as full as the one before.
    if (lines.unterminated && arcs.fieldCount < usualCount) throw new DamagedRecord("it is cut");
    if (end - flagsAt > flags.length) throw new DamagedRecord("the line has too many fields");
    patchText(flags, lines.bytes, flagsAt, end);
    const rowFlags = track.flags, blanksMissing = this.version === 1;
    for (let field = 0; field < width && field < named; field++) {
      if (blanksMissing && !arcs.isOpen(field)) flags[2 * field] = flags[2 * field + 1] = SPACE;
      const both = digitOf(flags[2 * field]) << 4 | digitOf(flags[2 * field + 1]);
      if (both < 0) throw new DamagedRecord(`the flags of field ${field + 1} are not digits`);
      rowFlags[row + field] = both;
    }
    track.keep(epoch);
  }
}

/** The records of a compact RINEX file. */
export function readCompactBody(collector: Collector, version: 1 | 3): void {
  new CompactReader(collector, version).read();
}
