import { ARCSECOND } from "../../frames/mod.ts";
import { Time } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { checkedTime, numberIn, wordsOf } from "../text/fields.ts";
import { type OrientationFile, readOrientation } from "./file.ts";

const COLUMN_TITLES = /^ *MJD +X\S* +Y\S* +UT1/im;

/** The IGS's Earth rotation parameters, versions 1 and 2 (Kouba and Mireault, IGS Mail 1943). */
export const ERP: Format<OrientationFile<"erp">> = {
  format: "erp",
  title: "ERP Earth rotation",
  openings: [{
    mark: /MJD +X\S* +Y\S* +UT1/i,
    lead: /version +\d[^]{0,2000}?|^ */im,
    isLong: true,
  }],
  recognise: (head) => COLUMN_TITLES.test(head),
  parse(input) {
    const lines = new Lines(input);
    let version = "1";
    while (lines.nextFilled() && !COLUMN_TITLES.test(lines.text)) {
      version = /^ *version +(\d)/i.exec(lines.text)?.[1] ?? version;
    }
    const titles = wordsOf(lines).map((title) => title.toUpperCase());
    const titleWidth = lines.length;
    const rateColumn = titles.findIndex((title) => /^X-?(RT|DOT|RATE)/.test(title));
    const fromTai = titles[3]?.includes("TAI");
    if (titles[3]?.startsWith("UT1R")) lines.warn("UT1R lacks the zonal tides, of up to 2.5 ms");
    let [angle, second] = version === "1" ? [1e-5 * ARCSECOND, 1e-6] : [1e-6 * ARCSECOND, 1e-7];
    let started = false;
    return readOrientation("erp", version, input, lines, () => {
      if (!started && !/^ *\d{5}\.?\d* +-?\d/.test(lines.text)) {
        // The line of units. It outranks a missing version line.
        if (/^\W*(10\*\*|E)-6/i.test(lines.text)) [angle, second] = [1e-6 * ARCSECOND, 1e-7];
        return;
      }
      started = true;
      const words = wordsOf(lines).flatMap((word) => word.split(/(?<=\d)(?=-)/));
      // Without a line ending, the last value that is used may have lost digits.
      const cut = lines.unterminated && words.length <= Math.max(5, rateColumn + 2) &&
        lines.length < titleWidth;
      if (cut || words.length < 5) {
        throw new DamagedRecord("the record is cut short");
      }
      const [mjd, xp, yp, ut1, lengthOfDay] = words.slice(0, 5).map(numberIn);
      const [xpRate, ypRate] = rateColumn > 0 && words.length > rateColumn + 1
        ? words.slice(rateColumn, rateColumn + 2).map((word) => angle * numberIn(word))
        : [];
      const leaps = fromTai
        ? checkedTime(() => Math.round(Time.fromMjd(mjd, "UTC").since(Time.fromMjd(mjd, "TAI"))))
        : 0;
      return {
        ...{ mjd, xp: angle * xp, yp: angle * yp, xpRate, ypRate },
        ut1MinusUtc: second * ut1 + leaps,
        lengthOfDay: second * lengthOfDay,
      };
    });
  },
};
