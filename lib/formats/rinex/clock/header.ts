import type { Vec3 } from "../../../math/mod.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { readRinexHeader } from "../header.ts";
import { numberIn } from "../../text/fields.ts";
import type { ClockHeader } from "./file.ts";

export function readClockHeader(lines: Lines, name: string): ClockHeader {
  const references: string[] = [], comments: string[] = [], positions = new Map<string, Vec3>();
  let agency = "", frame = "", timeSystem = "";
  readRinexHeader(lines, (label) => {
    const content = lines.text;
    const words = content.trim().split(/\s+/);
    if (label === "COMMENT") comments.push(content);
    else if (label === "TIME SYSTEM ID") timeSystem = words[0];
    else if (label === "ANALYSIS CENTER") agency = words[0].slice(0, 3);
    else if (label === "ANALYSIS CLK REF") references.push(words[0]);
    else if (label === "# OF SOLN STA / TRF") frame = words[1] ?? "";
    else if (label === "SOLN STA NAME / NUM" && words.length > 2) {
      if (words.length < 4) throw new DamagedRecord("a station needs three coordinates");
      const [x, y, z] = words.slice(-3).map((millimetres) => numberIn(millimetres) / 1000);
      positions.set(words[0], [x, y, z]);
    }
  });
  if (!timeSystem && agency === "SVO" && !/SVO\d{5,6}\.cl/i.test(name)) {
    lines.warn("SVOEVP gives the time system by the file's name, which has changed; took GPS time");
  }
  // SVOEVP names its files in UTC by date, and those in GPS time by week (its ICD, section 7.2).
  timeSystem ||= /SVO\d{6}\.cl/i.test(name) ? "UTC" : "GPS";
  return { agency, frame, timeSystem, references, positions, comments };
}
