import type { System } from "../../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time } from "../../../time/mod.ts";
import { headerLine, readRinexHeader } from "../header.ts";
import { exponential, fixed } from "../../text/fixed_width.ts";
import { numbersOf } from "../../text/fields.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import {
  IONOSPHERE_LABELS,
  type IonosphereRecord,
  type NavigationFile,
  type TimeOffsetRecord,
} from "./file.ts";

export type NavigationHeader = Pick<
  NavigationFile,
  "ionosphere" | "timeOffsets" | "leapSeconds" | "comments"
>;

/** The first letters of a time scale's name in RINEX, where they are not those of GPS. */
const SCALE_STEMS: Record<string, string> = { E: "GA", J: "QZ" };

/** @param system The constellation that version 2's lines are about, since they name none. */
export function readNavigationHeader(lines: Lines, system: string): NavigationHeader {
  const comments: string[] = [], timeOffsets: TimeOffsetRecord[] = [];
  const coefficients = new Map<string, number[][]>();
  let leapSeconds: number | undefined;
  const addCoefficients = (kind: string, column: number, firstWidth: number) => {
    const widths = /^(GAL|BDS[123])$/.test(kind) ? [12, 12] : [12, 12, 12];
    const values = numbersOf(lines, column, [firstWidth, ...widths]);
    coefficients.set(kind, [...coefficients.get(kind) ?? [], values]);
  };
  const addOffset = (kind: string, column: number, widths: number[]) => {
    const [a0, a1, secondOfWeek, week] = numbersOf(lines, column, widths, 0).map((x) => x || 0);
    timeOffsets.push({ kind, a0, a1, week, secondOfWeek });
  };
  const stem = system === "J" ? "QZS" : "GPS";
  readRinexHeader(lines, (label) => {
    const [{ length: afterKind }, kind = ""] = /^ *([A-Z]\w{0,3})?/.exec(lines.text)!;
    if (label === "COMMENT") comments.push(lines.text);
    else if (label === "ION ALPHA") addCoefficients(system === "E" ? "GAL" : `${stem}A`, 0, 14);
    else if (label === "ION BETA" && system !== "E") addCoefficients(`${stem}B`, 0, 14);
    else if (label === "IONOSPHERIC CORR") addCoefficients(kind, afterKind, 17 - afterKind);
    else if (label.startsWith("DELTA-UTC")) {
      addOffset(`${SCALE_STEMS[system] ?? "GP"}UT`, 0, [22, 19, 9, 9]);
    } else if (label === "TIME SYSTEM CORR") addOffset(kind, afterKind, [22 - afterKind, 16, 7, 5]);
    else if (label === "CORR TO SYSTEM TIME") timeOffsets.push(glonassOffset(lines));
    else if (label === "LEAP SECONDS" && lines.length > 0) {
      // A BeiDou line counts from 2006, when GPS time was already 14 s ahead of UTC.
      const [count] = numbersOf(lines, 0, [6, 6, 6, 6], 0);
      if (!Number.isNaN(count)) leapSeconds = count + (lines.text.endsWith("BDS") ? 14 : 0);
    }
  });
  const ionosphere = [...pairCoefficients(coefficients), ...bdgimCoefficients(coefficients)];
  return { ionosphere, timeOffsets, leapSeconds, comments };
}

function glonassOffset(lines: Lines): TimeOffsetRecord {
  const [year, month, day, a0] = numbersOf(lines, 0, [6, 6, 6, 22], 0);
  if (Number.isNaN(a0)) throw new DamagedRecord("the line has too few values");
  const offset = { kind: "GLUT", a0, a1: 0, week: 0, secondOfWeek: 0 };
  if (!(year >= 1980 && month >= 1 && month <= 12 && day >= 1 && year % 1 + month % 1 === 0)) {
    return offset;
  }
  const time = Time.fromCalendar({ year, month, day: 1 }).plus((day - 1) * SECONDS_PER_DAY);
  return { ...offset, week: time.week(), secondOfWeek: time.secondOfWeek() };
}

/** Joins each α line to its β line. A set of zeros means that the receiver had none. */
function pairCoefficients(lists: Map<string, number[][]>): IonosphereRecord[] {
  return Object.entries(IONOSPHERE_LABELS).flatMap(([letter, stem]) => {
    const system = letter as System, betas = lists.get(`${stem}B`) ?? [];
    const sets = system === "E"
      ? lists.get(stem) ?? []
      : (lists.get(`${stem}A`) ?? []).slice(0, betas.length).map((
        alpha,
        k,
      ) => [...alpha, ...betas[k]]);
    return sets.filter((set) => set.some((value) => value !== 0)).map((coefficients) => (
      { system, model: system === "E" ? "nequick" : "klobuchar", coefficients } as const
    ));
  });
}

/** BeiDou's own files put the nine BDGIM coefficients on lines `BDS1` to `BDS3`. */
function bdgimCoefficients(lists: Map<string, number[][]>): IonosphereRecord[] {
  const thirds = ["BDS1", "BDS2", "BDS3"].map((label) => lists.get(label) ?? []);
  return thirds[0].map((_, k) => thirds.flatMap((third) => third[k] ?? []))
    .filter((set) => set.length === 9 && set.some((value) => value !== 0))
    .map((coefficients) => ({ system: "C", model: "bdgim", coefficients }));
}

/** The lines between a header's first two and its last. */
export function navigationHeaderLines(
  header: Partial<NavigationHeader>,
  version: number,
): string[] {
  const { comments = [], ionosphere = [], timeOffsets = [], leapSeconds } = header;
  const lines = comments.map((comment) => headerLine(comment, "COMMENT"));
  const four = (values: readonly number[]) => values.map((x) => exponential(x, 12, 4)).join("");
  for (const { system, model, coefficients } of ionosphere) {
    const alpha = four(coefficients.slice(0, 4)), beta = four(coefficients.slice(4, 8));
    const stem = IONOSPHERE_LABELS[system as keyof typeof IONOSPHERE_LABELS];
    if (version < 3) {
      if (system === "G") {
        lines.push(headerLine(`  ${alpha}`, "ION ALPHA"), headerLine(`  ${beta}`, "ION BETA"));
      }
    } else if (model === "bdgim") {
      for (const k of [0, 1, 2]) {
        const third = four(coefficients.slice(3 * k, 3 * k + 3));
        lines.push(headerLine(`BDS${k + 1} ${third}`, "IONOSPHERIC CORR"));
      }
    } else if (model === "klobuchar" || model === "nequick") {
      const contents = model === "nequick"
        ? [`GAL  ${alpha}${four([0])}`]
        : [`${stem}A ${alpha}`, `${stem}B ${beta}`];
      lines.push(...contents.map((content) => headerLine(content, "IONOSPHERIC CORR")));
    }
  }
  for (const { kind, a0, a1, week, secondOfWeek } of timeOffsets) {
    if (version >= 3) {
      const terms = exponential(a0, 17, 10) + exponential(a1, 16, 9);
      lines.push(
        headerLine(
          `${kind} ${terms}${fixed(secondOfWeek, 7)}${fixed(week, 5)}`,
          "TIME SYSTEM CORR",
        ),
      );
    } else if (kind === "GPUT") {
      const terms = exponential(a0, 19, 12) + exponential(a1, 19, 12);
      lines.push(
        headerLine(`   ${terms}${fixed(secondOfWeek, 9)}${fixed(week, 9)}`, "DELTA-UTC: A0,A1,T,W"),
      );
    } else if (kind === "GLUT") {
      const { year, month, day } = Time.fromWeek(week, secondOfWeek).calendar();
      const date = [year, month, day].map((x) => fixed(x, 6)).join("");
      lines.push(headerLine(`${date}   ${exponential(a0, 19, 12)}`, "CORR TO SYSTEM TIME"));
    }
  }
  if (leapSeconds !== undefined) lines.push(headerLine(fixed(leapSeconds, 6), "LEAP SECONDS"));
  return lines;
}
