import type { AdaptiveInputs } from "../../models/mod.ts";
import { Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { checkedTime } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** One day's inputs to SVOEVP's adaptive ionosphere model. */
export interface AdaptiveDay extends Required<AdaptiveInputs> {
  /** `YYYY-MM-DD`, UTC. */
  readonly date: string;
  /** `G` for the whole globe. */
  readonly region: string;
  /** Which values are forecast and not estimated. */
  readonly forecast: Readonly<Record<"flux" | "ap" | "coefficients", boolean>>;
}

/** SVOEVP's daily inputs to its adaptive ionosphere model (PMI). */
export interface PmiFile extends FileInfo {
  readonly format: "svoevp-pmi";
  readonly days: readonly AdaptiveDay[];
}

// Values overflow the widths that the ICD states, and the last two have no blank between them.
const RECORD =
  /^ *(\d{4})\s+(\d\d?)\s+(\d\d?)\s+([EF])\s*(\d*\.\d+)\s+([EF])\s*(\d*\.\d+)\s+([A-Z])\s+([EF])\s*(\d*\.\d{1,5})\s*(-?\d*\.\d+) *$/m;

function readDay(lines: Lines): AdaptiveDay {
  const match = RECORD.exec(lines.text);
  if (!match || (lines.unterminated && !/\.\d{5}$/.test(lines.text))) {
    throw new DamagedRecord("this is not a whole PMI record");
  }
  const [year, month, day, , flux, , ap, , , densityFactor, fluxOffset] = match.slice(1).map(
    Number,
  );
  return {
    ...{ flux, ap, densityFactor, fluxOffset, region: match[8] },
    date: checkedTime(() => Time.fromCalendar({ year, month, day }).date()),
    forecast: { flux: match[4] === "F", ap: match[6] === "F", coefficients: match[9] === "F" },
  };
}

/** The inputs of the adaptive ionosphere model (SVOEVP's ICD, appendix Д.2). */
export const SVOEVP_PMI: Format<PmiFile> = {
  format: "svoevp-pmi",
  title: "SVOEVP ionosphere (PMI)",
  openings: [{ mark: RECORD, everyRecord: true }],
  recognise: (head) => RECORD.test(head.slice(0, 400)),
  parse(input) {
    const lines = new Lines(input), days: AdaptiveDay[] = [];
    while (lines.nextFilled()) lines.attempt("the record", () => days.push(readDay(lines)));
    if (days.length === 0) lines.failEmpty("record");
    const { name, warnings } = input;
    return { name, format: "svoevp-pmi", version: "", sats: [], warnings, days };
  },
};
