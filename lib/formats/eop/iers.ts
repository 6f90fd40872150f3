import { ARCSECOND, type OrientationRecord } from "../../frames/mod.ts";
import type { Format } from "../format.ts";
import { byteString } from "../text/encoding.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { numberIn, wordsOf } from "../text/fields.ts";
import { type OrientationFile, readOrientation } from "./file.ts";

const FINALS = /^[ \d]{6} \d{5}\.\d\d [IPS] [ -][ \d]\.\d{6}/m;
/** Year, month, day, since C04 20 the hour, then the date again as an MJD, and the pole. */
const C04 = /^ *\d{4} +\d\d? +\d\d? +(?:\d\d? +)?\d{5}(?:\.\d+)? +-?\d?\.\d{6} +-?\d?\.\d{6} /m;
/** Comments, or a title and the lines of prose after it. */
const C04_TITLE =
  /(?:#.*\s+)+|(?:INTERNATIONAL EARTH ROT|EARTH ORIENTATION PARA)(?:(?!\.\d{6})[^]){0,2000}/;
const CSV = /^MJD;Year;Month;Day;/;

/** The Bulletin A columns, filled to the end of the predictions. SVOEVP writes S for the flag I. */
function readFinals(lines: Lines): OrientationRecord | undefined {
  const mjd = lines.number(7, 8);
  // The file ends with dates that have no values yet.
  if (lines.length <= 15) return;
  const lengthOfDay = lines.optional(79, 7) / 1000;
  return {
    mjd,
    xp: ARCSECOND * lines.number(18, 9),
    yp: ARCSECOND * lines.number(37, 9),
    ut1MinusUtc: lines.number(58, 10),
    lengthOfDay: Number.isNaN(lengthOfDay) ? undefined : lengthOfDay,
    predicted: lines.char(16) === "P" || lines.char(57) === "P",
  };
}

function readC04(lines: Lines): OrientationRecord | undefined {
  if (lines.char(0) === "#") return;
  const words = wordsOf(lines), hasHour = words[3]?.length <= 2;
  const [mjd, xp, yp, ut1MinusUtc, ...rest] = words.slice(hasHour ? 4 : 3).map(numberIn);
  if (rest.length < (hasHour ? 6 : 2)) throw new DamagedRecord("the record is cut short");
  const lengthOfDay = rest[hasHour ? 4 : 0];
  return { mjd, xp: ARCSECOND * xp, yp: ARCSECOND * yp, ut1MinusUtc, lengthOfDay };
}

function readCsv(lines: Lines, titles: string[]): OrientationRecord | undefined {
  const cells = lines.text.split(";"), cell = (title: string) => cells[titles.indexOf(title)];
  if (cells.length < titles.length) throw new DamagedRecord("the record is cut short");
  if (!cell("x_pole")) return;
  const [mjd, xp, yp, ut1MinusUtc] = ["MJD", "x_pole", "y_pole", "UT1-UTC"].map(cell).map(numberIn);
  const predicted = cell("Type") === "prediction";
  return { mjd, xp: ARCSECOND * xp, yp: ARCSECOND * yp, ut1MinusUtc, predicted };
}

/** The IERS's series: `finals` (1980 or 2000A), EOP C04 (08, 14 or 20), and either as CSV. */
export const IERS_EOP: Format<OrientationFile<"iers-eop">> = {
  format: "iers-eop",
  title: "IERS Earth orientation",
  openings: [
    { mark: /[IPS] [ -][ \d]\.\d{6}/, lead: /[ \d]{6} \d{5}\.\d\d /, everyRecord: true },
    { mark: C04, lead: C04_TITLE },
    { mark: C04, everyRecord: true },
    { mark: /MJD;Year;Month;Day;/, isLong: true },
  ],
  recognise: (head) => [FINALS, C04, CSV].some((pattern) => pattern.test(head)),
  parse(input) {
    const lines = new Lines(input), head = byteString(input.bytes.subarray(0, 8192));
    if (FINALS.test(head)) {
      return readOrientation("iers-eop", "finals", input, lines, () => readFinals(lines));
    }
    while (lines.nextFilled() && !C04.test(lines.text) && !CSV.test(lines.text));
    if (CSV.test(lines.text)) {
      const titles = lines.text.split(";");
      return readOrientation("iers-eop", "CSV", input, lines, () => readCsv(lines, titles));
    }
    lines.hold();
    return readOrientation("iers-eop", "C04", input, lines, () => readC04(lines));
  },
};
