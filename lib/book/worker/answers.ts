import {
  type Answer,
  type Exercise,
  exercise as check,
} from "../../notebook/exercises/exercise.ts";

let typed: Readonly<Record<string, string>> = {}, checking: string | undefined;

/** What the visitor typed in each answer box of the page, by the exercise's name. */
export function setAnswers(answers: typeof typed): void {
  typed = answers;
}

/** The exercise to which what is being shown belongs, if any. */
export function exerciseBeingChecked(): string | undefined {
  return checking;
}

function parse(text: string, expected: Answer): Answer {
  if (typeof expected === "boolean") {
    return text.replace(/^yes$/i, "true").replace(/^no$/i, "false");
  }
  if (typeof expected === "string") return text;
  const numbers = text.replaceAll("−", "-").split(/[\s,;[\]]+/).filter(Boolean).map(Number);
  return numbers.length === 0 || numbers.some(Number.isNaN) ? text : numbers;
}

/** The library's `exercise`, with the answer from the page where that has a box for it. */
export function exercise(given: Exercise): void {
  if (!Object.hasOwn(typed, given.name)) return check(given);
  const text = typed[given.name].trim();
  if (text === "") return;
  checking = given.name;
  try {
    check({ ...given, answer: parse(text, given.expected) });
  } finally {
    checking = undefined;
  }
}
