import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { type Collector, digitOf } from "./collector.ts";
import { FLAG_COLUMN_2, readEpochLine } from "./epoch_line.ts";
import { POINT_COLUMN, readFields } from "./fields.ts";
import { FIELD_WIDTH, FIELDS_PER_LINE, SATS_PER_LINE } from "./file.ts";
import type { Layout } from "./header.ts";

const SPACE = 32, POINT = 46, LIST_COLUMN = 32;

/** A line of observations that has a digit in the flag's column has a point two before it. */
function atEpochLine(lines: Lines): boolean {
  const flag = lines.code(FLAG_COLUMN_2);
  return lines.code(FLAG_COLUMN_2 - 2) === SPACE && flag !== SPACE && digitOf(flag) >= 0 &&
    lines.code(FLAG_COLUMN_2 - 1) === SPACE && /^[ \d.]*$/.test(lines.field(0, LIST_COLUMN));
}

function holdsObservations(lines: Lines): boolean {
  for (let at = POINT_COLUMN; at < lines.length; at += FIELD_WIDTH) {
    if (lines.code(at) === POINT) return true;
  }
  return false;
}

/** Where the names of the epoch's satellites are in the file, however many its line declares. */
function readList(lines: Lines, count: number): number[] {
  const names: number[] = [], end = LIST_COLUMN + 3 * SATS_PER_LINE;
  for (;;) {
    let column = LIST_COLUMN;
    for (; column < end && !lines.isBlank(column, end - column); column += 3) {
      if (column + 3 <= lines.length) names.push(lines.start + column);
      else if (names.length < count) throw new DamagedRecord("the satellite list stops short");
    }
    if (column < end) return names;
    const goBack = lines.mark(), more = names.length < count ? lines.nextFilled() : lines.next();
    if (more && lines.length > 0 && lines.isBlank(0, LIST_COLUMN) && !holdsObservations(lines)) {
      continue;
    }
    if (!more && names.length < count) {
      throw new DamagedRecord("the file is truncated within an epoch line");
    }
    goBack();
    return names;
  }
}

/**
 * Records name no satellite, so one line too few or too many would give values to the wrong one.
 * This looks ahead to the next epoch, tells records from stray blank lines, and gives the way to
 * move to the next line of a record; or else, how many lines there are.
 */
function recordStep(lines: Lines, needed: number): (() => boolean) | number {
  const goBack = lines.mark();
  let total = 0, filled = 0, lastFilled = 0, doubleSpaced = true, more: boolean;
  while ((more = lines.next()) && !atEpochLine(lines)) {
    if (total >= needed && lines.length > 0 && !holdsObservations(lines)) break;
    if (total++ % 2 === 0 && lines.length > 0) doubleSpaced = false;
    if (lines.length > 0) [filled, lastFilled] = [filled + 1, total];
  }
  goBack();
  if (lastFilled <= needed && (total >= needed || !more)) return () => lines.next();
  if (filled === needed) return () => lines.nextFilled();
  if (doubleSpaced && total === 2 * needed + 1) return () => lines.next() && lines.next();
  return total;
}

/** Of the list and its count, and of the header's types and theirs, takes what the records bear out. */
function shapeOf(lines: Lines, listed: number, count: number, layout: Layout, firstLine: number) {
  let found = 0;
  const widths = [layout.codes.length, layout.declared];
  for (const sats of count < listed ? [listed, count] : [listed]) {
    for (const linesEach of widths.map((width) => Math.ceil(width / FIELDS_PER_LINE))) {
      const nextLine = recordStep(lines, sats * linesEach);
      if (typeof nextLine === "function") return { sats, linesEach, nextLine };
      found = nextLine;
    }
  }
  const needed = listed * Math.ceil(widths[0] / FIELDS_PER_LINE);
  throw new DamagedRecord(
    `the epoch has ${found} lines of records instead of ${needed}`,
    firstLine,
  );
}

function readEpoch(collector: Collector): void {
  const { lines } = collector, firstLine = lines.lineNumber;
  const { time, flag, count } = readEpochLine(lines, FLAG_COLUMN_2, collector.scale);
  const layout = collector.header.layouts.get("G")!, width = layout.codes.length;
  if (flag > 1) {
    const slipLines = count * Math.ceil(width / FIELDS_PER_LINE) +
      Math.max(0, Math.ceil(count / SATS_PER_LINE) - 1);
    return collector.addEvent(flag, time, flag === 6 ? slipLines : count, () => atEpochLine(lines));
  }
  const clock = lines.optional(68, 12), names = readList(lines, count);
  const { sats, linesEach, nextLine } = shapeOf(lines, names.length, count, layout, firstLine);
  if (sats !== count) {
    lines.warn(`the epoch declares ${count} satellites but lists ${sats}`, firstLine);
  }
  const tracks = names.slice(0, sats)
    .map((at) => lines.attempt("its record", () => collector.track(lines.bytes, at)));
  collector.addEpoch(time!, flag, clock);
  for (const [index, listed] of tracks.entries()) {
    let track = listed;
    if (track?.lastEpoch === collector.epoch) {
      lines.warn(`${track.sat} is in this epoch twice; skipped the second record`, firstLine);
      track = undefined;
    }
    const row = track?.open(track.layout!) ?? 0;
    for (let field = 0; field < linesEach * FIELDS_PER_LINE; field += FIELDS_PER_LINE) {
      if (!nextLine()) {
        lines.warn("the file ends within an epoch, so it is probably truncated");
        if (field > 0) track?.keep(collector.epoch);
        else if (index === 0) collector.discardEpoch();
        return;
      }
      try {
        if (track) {
          readFields(lines, 0, Math.min(FIELDS_PER_LINE, width - field), track, row + field);
        }
      } catch (error) {
        if (!(error instanceof DamagedRecord)) throw error;
        lines.warn(`${error.message}; skipped the record of ${track!.sat}`);
        track!.abandon();
        track = undefined;
      }
    }
    track?.keep(collector.epoch);
  }
}

/** The records of RINEX 2: an epoch line that lists satellites, then five observations to a line. */
export function readBody2(collector: Collector): void {
  const { lines } = collector;
  while (lines.nextFilled()) {
    if (lines.attempt("to the next epoch", () => (readEpoch(collector), true))) continue;
    while (lines.nextFilled()) {
      if (!atEpochLine(lines)) continue;
      lines.hold();
      break;
    }
  }
}
