// Marks an answer. A cell, a page of the book and `orbitbook grade` all use this one rule.
import type { ParameterValue } from "../session.ts";
import { readingsOf } from "./reading.ts";

/** An answer as data. That of a function is the list of what it gave for each input. */
export type Value = number | string | boolean | null | readonly Value[];

/** The key of a question in the output of `exercise`. */
export const QUESTION_TYPE = "application/vnd.orbitbook.exercise";

/** What an exercise leaves in its output, as JSON. A student's copy has no `expected`. */
export interface Question {
  layout: 1;
  name: string;
  unit?: string;
  tolerance: number;
  expected?: Value;
  mistakes?: { answer: Value; why: string }[];
  /** Markdown. */
  hint?: string;
  solution?: string;
  /** Given in the cell. */
  answer: Value;
  /** For a function: its text, and each call in words. */
  code?: string;
  calls?: string[];
  /** What the expected value may depend on. */
  run: { data?: string; synthetic?: boolean; parameters: Record<string, ParameterValue> };
}

/** A student's answer to one exercise. */
export type Given = Pick<Question, "name" | "answer" | "code"> & Partial<Pick<Question, "run">>;

/** What the book saves for a student to hand in. */
export interface AnswerFile {
  layout: 1;
  notebook: string;
  student: string;
  answers: Given[];
}

export interface Mark {
  verdict: "unanswered" | "unread" | "recorded" | "right" | "wrong";
  /** Plain text that follows the exercise's name. */
  message: string;
  /** What the learner probably did, if the answer is one of the likely mistakes. */
  why?: string;
}

const items = (value: Value): Value[] => Array.isArray(value) ? value.flatMap(items) : [value];

function agrees(answer: Value, expected: Value, tolerance: number): boolean {
  const given = items(answer), wanted = items(expected);
  const word = (value: Value) =>
    String(value).trim().toLowerCase().replace(/^yes$/, "true").replace(/^no$/, "false");
  return given.length === wanted.length && wanted.every((value, k) => {
    const other = given[k];
    if (typeof value !== "number") return value !== null && word(other) === word(value);
    // The last bits are let go, which a sum such as 0.34 × 10 gets wrong.
    return typeof other === "number" &&
      Math.abs(other - value) <= tolerance + 4 * Number.EPSILON * Math.abs(value);
  });
}

function written(value: Value, unit?: string): string {
  const text = items(value).map((item) =>
    typeof item === "number" ? Number(item.toPrecision(12)) : item ?? "nothing"
  ).join(", ");
  return unit && typeof value !== "string"
    ? `${text}${/^[°%]/.test(unit) ? "" : " "}${unit}`
    : text;
}

/** What typed text may mean, or else what is wanted of it. */
function meanings({ expected, unit, tolerance }: Question, text: string): Value[] | string {
  if (typeof expected === "boolean") {
    return /^(yes|no|true|false)$/i.test(text.trim()) ? [text] : "yes or no";
  }
  if (typeof expected === "string" || expected === undefined && !unit) return [text];
  const count = expected === undefined ? undefined : items(expected).length;
  // A unit that cannot be converted may be the right answer in disguise.
  const readings = readingsOf(text, count, unit).filter(({ numbers, unitIgnored }) =>
    !unitIgnored || agrees(numbers, expected!, tolerance)
  );
  if (readings.length > 0) return readings.map(({ numbers }) => numbers);
  const what = count && count > 1 ? `${count} numbers with commas between them` : "a number";
  return `${what}${unit ? `, in ${unit}` : ", without a unit"}`;
}

export function mark(question: Question, answer: Value = question.answer): Mark {
  const { expected, tolerance, unit, calls, mistakes = [] } = question;
  if (items(answer).every((item) => item === null || String(item).trim() === "")) {
    return { verdict: "unanswered", message: "not answered yet." };
  }
  const meant = typeof answer === "string" && !calls ? meanings(question, answer) : [answer];
  if (typeof meant === "string") {
    return { verdict: "unread", message: `could not read "${answer}". Give ${meant}.` };
  }
  const shown = calls ? "your function" : written(meant[0], unit);
  if (expected === undefined) return { verdict: "recorded", message: `${shown} is recorded.` };
  const matches = (value: Value) => meant.some((one) => agrees(one, value, tolerance));
  if (matches(expected)) {
    return {
      verdict: "right",
      message: `correct${calls ? ` on all ${calls.length} inputs` : ""}.`,
    };
  }
  const why = mistakes.find((mistake) => matches(mistake.answer))?.why;
  if (!calls) return { verdict: "wrong", message: `${shown} is not right.`, why };
  const [given, wanted] = [answer, expected].map((value) => Array.isArray(value) ? value : []);
  const first = Math.max(0, wanted.findIndex((value, k) => !agrees(given[k], value, tolerance)));
  const gave = written(given[first] ?? null, unit);
  return { verdict: "wrong", message: `${calls[first]} gives ${gave}, which is not right.`, why };
}
