import { DataError } from "../../../errors/mod.ts";
import type { SatelliteTrack } from "../../../observables/observations.ts";
import type { Time, TimeScale } from "../../../time/mod.ts";
import { scaleOfTimeSystem } from "../../../time/scales.ts";
import { epochFields, fixed, zeroPadded } from "../../text/fixed_width.ts";
import {
  FIELD_WIDTH,
  FIELDS_PER_LINE,
  type ObservationContent,
  SATS_PER_LINE,
  VALUE_WIDTH,
} from "./file.ts";
import { codesToWrite, inGroups, observationHeaderLines } from "./write_header.ts";

/** The versions that `writeRinexObservations` writes. */
export type ObservationVersion = "2.11" | "3.04" | "3.05" | "4.02";

/** Header lines that would contradict the one list of unscaled codes that is written. */
const LAYOUT_LABEL = /^.{60}(# \/ TYPES OF OBSERV|SYS \/ # \/ OBS TYPES|.* SCALE FACTOR)/;

function epochLine(
  time: Time | undefined,
  flag: number,
  count: number,
  scale: TimeScale,
  old: boolean,
): string {
  const tail = `  ${flag}${fixed(count, 3)}`;
  if (!time) return (old ? "" : ">").padEnd(old ? 26 : 29) + tail;
  const [year, ...rest] = epochFields(time, 7, scale), second = fixed(rest.pop()!, 11, 7);
  const date = old
    ? ` ${zeroPadded(year % 100, 2)}${rest.map((value) => fixed(value, 3)).join("")}`
    : `> ${year} ${rest.map((value) => zeroPadded(value, 2)).join(" ")}`;
  return date + second + tail;
}

function fieldsOf(track: SatelliteTrack, row: number, codes: string[]): string[] {
  return codes.map((code) => {
    const value = track.values[code]?.[row] ?? NaN;
    const flags = `${track.lossOfLock[code]?.[row] || " "}${track.strength[code]?.[row] || " "}`;
    if (flags.length > 2) throw new DataError(`A flag of ${track.sat}'s ${code} is not one digit.`);
    return (Number.isNaN(value) ? flags : fixed(value, VALUE_WIDTH, 3) + flags).padStart(
      FIELD_WIDTH,
    );
  });
}

/**
 * RINEX observation text. Version 2 needs codes such as `C1`, and later ones codes such as `C1C`.
 * Events are written too, except for slip records (flag 6), whose layout belongs to their source.
 */
export function writeRinexObservations(
  content: ObservationContent,
  version: ObservationVersion = "3.04",
): string {
  const { epochs, sats, timeSystem = "GPS" } = content, old = Number(version) < 3;
  const scale = scaleOfTimeSystem(timeSystem);
  if (!scale) throw new DataError(`RINEX has no time system "${timeSystem}".`);
  if (sats.length === 0 || epochs.length === 0) {
    throw new DataError("There are no observations to write.");
  }
  const codes = codesToWrite(content, Number(version));
  const lines = observationHeaderLines(content, version, codes, scale);
  const events = Map.groupBy(content.events ?? [], ({ position }) => position);
  const cursors = sats.map((sat) => ({ track: content.tracks.get(sat)!, row: 0 }));
  for (let k = 0; k <= epochs.length; k++) {
    for (const event of events.get(k) ?? []) {
      const kept = event.lines.filter((line) => !LAYOUT_LABEL.test(line));
      if (event.flag < 6) {
        lines.push(epochLine(event.time, event.flag, kept.length, scale, old), ...kept);
      }
    }
    if (k === epochs.length) break;
    const present = cursors.filter(({ track, row }) => track.epoch[row] === k);
    const lead = epochLine(
      epochs.at(k),
      content.powerFailure[k] ? 1 : 0,
      present.length,
      scale,
      old,
    );
    const clock = content.receiverClock?.[k] ?? NaN;
    const lists = old ? inGroups(present.map(({ track }) => track.sat), SATS_PER_LINE) : [[]];
    lists.forEach((list, n) => {
      const line = (n === 0 ? lead : " ".repeat(lead.length)) + list.join("");
      if (n > 0 || Number.isNaN(clock)) lines.push(line);
      else {lines.push(
          old ? line.padEnd(68) + fixed(clock, 12, 9) : line.padEnd(41) + fixed(clock, 15, 12),
        );}
    });
    for (const cursor of present) {
      const { sat } = cursor.track,
        fields = fieldsOf(cursor.track, cursor.row++, codes.get(sat[0])!);
      const groups = old ? inGroups(fields, FIELDS_PER_LINE) : [[sat, ...fields]];
      for (const group of groups) lines.push(group.join("").trimEnd());
    }
  }
  return lines.join("\n") + "\n";
}
