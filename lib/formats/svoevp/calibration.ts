import { satId, sortSats } from "../../gnss/mod.ts";
import type { CodeCalibration } from "../../models/mod.ts";
import { Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { checkedTime } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { holdsRussian, russianInput } from "./cyrillic.ts";

/** SVOEVP's corrections to a receiver's GLONASS codes (KLB), for `codeCorrection`. */
export interface CalibrationFile extends FileInfo {
  readonly format: "svoevp-klb";
  /** One for each table of the file, by satellite or by channel. */
  readonly calibrations: readonly CodeCalibration[];
}

type Table = CodeCalibration & { bySat: Map<string, number>; byChannel: Map<number, number> };

// Latin and Cyrillic letters that look alike both occur.
const MARK = /(Калибровочные поправки|Поправки на литерные зависимости)\s+[СCВB][ТT]\s/i;
const HEADING = /\s([СCВB])[ТT]\s+[НH][АA]:\s*(\S+)\s+(\d{4})\.(\d\d)\.(\d\d)$/;
const VALUE =
  /^\s*(?:R\s*(\d\d?)|Литер\s*=?\s*([+-]?\d\d?))\s+[МM][ОO]\s*=\s*([+-]?\d*\.\d+)\s*[мm]$/;

function readHeading(lines: Lines): Table {
  const [, letter, receiver, ...date] = HEADING.exec(lines.text) ?? [];
  if (!letter) throw new DamagedRecord("the heading lacks the receiver or the date");
  const [year, month, day] = date.map(Number);
  return {
    receiver,
    code: "СC".includes(letter) ? "standard" : "precise",
    from: checkedTime(() => Time.fromCalendar({ year, month, day }, "UTC")),
    bySat: new Map(),
    byChannel: new Map(),
  };
}

/** A receiver's code corrections (SVOEVP's ICD, appendix Ж). */
export const SVOEVP_KLB: Format<CalibrationFile> = {
  format: "svoevp-klb",
  title: "SVOEVP calibration (KLB)",
  recognise: (head) => holdsRussian(head, MARK),
  parse(input) {
    const lines = new Lines(russianInput(input, MARK)), tables: Table[] = [];
    let table: Table | undefined;
    while (lines.nextFilled()) {
      const [, slot, channel, value] = VALUE.exec(lines.text) ?? [];
      if (table && Number(slot) > 0) table.bySat.set(satId("R", Number(slot)), Number(value));
      else if (table && channel) table.byChannel.set(Number(channel), Number(value));
      else if (value || /^\s*(R|Литер)[\s=\d]/.test(lines.text)) {
        lines.warn("this is not a whole correction under a heading; skipped it");
      } else {
        // Values under a damaged heading must not join the table above.
        table = lines.attempt("the table", () => readHeading(lines));
        if (table) tables.push(table);
      }
    }
    const calibrations = tables.filter(({ bySat, byChannel }) => bySat.size + byChannel.size > 0);
    if (calibrations.length === 0) lines.failEmpty("correction");
    const sats = sortSats(calibrations.flatMap(({ bySat }) => [...bySat.keys()]));
    const { name, warnings } = input;
    return { name, format: "svoevp-klb", version: "", sats, warnings, calibrations };
  },
};
