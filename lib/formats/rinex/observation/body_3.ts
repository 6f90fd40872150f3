import { DamagedRecord } from "../../text/lines.ts";
import type { Collector } from "./collector.ts";
import { FLAG_COLUMN_3, readEpochLine } from "./epoch_line.ts";
import { readFields } from "./fields.ts";
import type { TrackBuilder } from "./track_builder.ts";

const EPOCH_MARK = 62; // ">"

/** Reads one satellite's line. False if it shows that the next epoch has begun unannounced. */
function readSatellite(collector: Collector, isSurplus: boolean): boolean {
  const { lines, epoch } = collector;
  let track: TrackBuilder | undefined;
  try {
    track = collector.track(lines.bytes, lines.start);
    if (track.lastEpoch === epoch) {
      if (isSurplus) return false;
      throw new DamagedRecord(`${track.sat} is in this epoch twice`);
    }
    const layout = track.layout!;
    readFields(lines, 3, layout.codes.length, track, track.open(layout));
    track.keep(epoch);
  } catch (error) {
    if (!(error instanceof DamagedRecord)) throw error;
    if (isSurplus && !track) return false;
    track?.abandon();
    lines.warn(`${error.message}; skipped the record`);
  }
  return true;
}

function readEpoch(collector: Collector): void {
  const { lines } = collector, atEpochLine = () => lines.code(0) === EPOCH_MARK;
  if (!atEpochLine()) throw new DamagedRecord("an epoch line should start here");
  const { time, flag, count } = readEpochLine(lines, FLAG_COLUMN_3, collector.scale);
  if (flag > 1) return collector.addEvent(flag, time, count, atEpochLine);
  collector.addEpoch(time!, flag, lines.optional(41, 15));
  const firstLine = lines.lineNumber;
  let found = 0, more = lines.nextFilled();
  for (; more && !atEpochLine(); found++, more = lines.nextFilled()) {
    if (!readSatellite(collector, found >= count)) break;
  }
  if (more) lines.hold();
  if (found !== count) {
    const cause = more || found > count ? "" : ", so the file is probably truncated";
    lines.warn(`the epoch declares ${count} satellites but has ${found}${cause}`, firstLine);
    if (found === 0) collector.discardEpoch();
  }
}

/** The records of RINEX 3 and 4: an epoch line, then a line for each satellite. */
export function readBody3(collector: Collector): void {
  const { lines } = collector;
  while (lines.nextFilled()) {
    if (lines.attempt("to the next epoch", () => (readEpoch(collector), true))) continue;
    while (lines.nextFilled()) {
      if (lines.code(0) !== EPOCH_MARK) continue;
      lines.hold();
      break;
    }
  }
}
