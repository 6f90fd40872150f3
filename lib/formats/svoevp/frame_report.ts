import { ARCSECOND, type Helmert } from "../../frames/mod.ts";
import { swapRotationConvention } from "../../frames/mod.ts";
import { Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { numberIn, wordsOf } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** SVOEVP's Helmert parameters between two sets of orbits (RPS). */
export interface FrameReportFile extends FileInfo {
  readonly format: "svoevp-rps";
  /** The two sets of orbits that were compared, in the file's order. */
  readonly orbits: readonly { kind: "broadcast" | "precise"; centre: string }[];
  /** ITRF to PZ-90 for each date, ready for `applyHelmert`. */
  readonly daily: readonly (Helmert & { readonly date: string })[];
  /** The row MED, which is the mean and not the median. */
  readonly mean?: Helmert;
}

const TITLE = /SVOEVP ANALYSIS REPORT.*\(DAYS +(\d+) *- *(\d+), *(\d{4})\)/;

function readParameters(lines: Lines, scaleUnit: number | undefined): Helmert {
  const words = wordsOf(lines).slice(1);
  if (!scaleUnit) throw new DamagedRecord("no line above gives the unit of the scale");
  if (words.length !== 7 || !/\.\d{3}/.test(words[6])) {
    throw new DamagedRecord("the row does not have seven whole values");
  }
  const [x, y, z, wx, wy, wz, m] = words.map((word) => numberIn(word.replace(/(\.\d+)\.$/, "$1")));
  return swapRotationConvention({
    translation: [x, y, z],
    rotation: [wx * ARCSECOND, wy * ARCSECOND, wz * ARCSECOND],
    scale: m * scaleUnit,
  } as Helmert);
}

/** Daily transformation parameters (SVOEVP's ICD, appendix З). */
export const SVOEVP_RPS: Format<FrameReportFile> = {
  format: "svoevp-rps",
  title: "SVOEVP frame report (RPS)",
  openings: [{ mark: TITLE, lead: /^.{0,80}/m }],
  recognise: (head) => TITLE.test(head.slice(0, 600)),
  parse(input) {
    const lines = new Lines(input);
    while (lines.nextFilled() && !TITLE.test(lines.text));
    const [, first, last, year] = (TITLE.exec(lines.text) ?? lines.fail("the title is damaged"))
      .map(Number);
    const orbits: FrameReportFile["orbits"][number][] = [];
    const daily: FrameReportFile["daily"][number][] = [];
    let mean: Helmert | undefined, scaleUnit: number | undefined;
    while (lines.nextFilled()) {
      const text = lines.text.trim(), day = Number(/^\d{1,3}(?=\s|$)/.exec(text)?.[0]);
      const [, kind, centre] = /^(Broadcast|A ?posteriori) orbits center +(\S+)/i.exec(text) ?? [];
      // The ICD writes 10E6 for parts in a million, and its examples 10E-8 for parts in 10⁸.
      const power = /\[10E-?(\d\d?)\]$/i.exec(text)?.[1];
      if (kind) orbits.push({ kind: /^b/i.test(kind) ? "broadcast" : "precise", centre });
      else if (power) scaleUnit = 10 ** -Number(power);
      else if (/^MED\b/.test(text)) {
        mean = lines.attempt("the mean", () => readParameters(lines, scaleUnit));
      } else if (day >= 1 && day <= 366) {
        const date = Time.fromDayOfYear(first > last && day <= last ? year + 1 : year, day).date();
        lines.attempt("the day", () => daily.push({ date, ...readParameters(lines, scaleUnit) }));
      } else if (/\d\.\d/.test(text) && !/[A-Z]{2}/.test(text)) {
        lines.warn("this row has no day of the year; skipped it");
      }
    }
    if (daily.length === 0 && !mean) lines.failEmpty("row of parameters");
    if (!mean) lines.warn("there is no MED row, so the file is probably truncated");
    const { name, warnings } = input;
    return { name, format: "svoevp-rps", version: "", sats: [], warnings, orbits, daily, mean };
  },
};
