import type { Time, TimeScale } from "../../../time/mod.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";

/** Where an epoch line has its flag, in RINEX 2 and in later versions. The count follows it. */
export const FLAG_COLUMN_2 = 28, FLAG_COLUMN_3 = 31;

export interface EpochLine {
  /** Only an event may have none. */
  time?: Time;
  flag: number;
  /** Of satellites or, for flags 2 to 5, of lines. */
  count: number;
}

export function readEpochLine(line: Lines, flagColumn: number, scale: TimeScale): EpochLine {
  const flag = line.optional(flagColumn, 1) || 0;
  const isEvent = flag >= 2 && flag <= 5, width = flagColumn - 2;
  const count = isEvent ? line.optional(flagColumn + 1, 3) || 0 : line.number(flagColumn + 1, 3);
  if (flag > 6) throw new DamagedRecord(`${flag} is not an epoch flag`);
  if (!Number.isInteger(count) || count < 0) throw new DamagedRecord(`${count} is not a count`);
  const undated = isEvent && line.isBlank(1, width);
  return { time: undated ? undefined : line.epoch(1, width, scale), flag, count };
}
