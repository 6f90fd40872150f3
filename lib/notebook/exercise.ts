import { display } from "./display.ts";
import { md } from "./output.ts";

export type Answer = number | string | boolean | readonly number[];

/** A question in a lesson. The learner replaces `answer: null` with a value and runs the cell. */
export interface Exercise {
  /** The question's number or name. */
  name: string;
  answer: Answer | null;
  /** Computed in the cell, so that it follows the data and the parameters. */
  expected: Answer;
  /** The absolute error allowed in each number. Default: 0. */
  tolerance?: number;
  /** Shown after a wrong answer. */
  hint?: string;
}

function isRight(answer: Answer, expected: Answer, tolerance: number): boolean {
  const given: unknown[] = [answer].flat(), wanted: unknown[] = [expected].flat();
  return given.length === wanted.length &&
    wanted.every((value, k) =>
      typeof value === "number"
        ? typeof given[k] === "number" && Math.abs(given[k] - value) <= tolerance
        : String(given[k]).trim().toLowerCase() === String(value).toLowerCase()
    );
}

/**
 * Says whether the learner's answer is right, without giving the right one away.
 *
 * @example
 * ```ts
 * exercise({
 *   name: "How many metres does light cover in a microsecond?",
 *   answer: 300,
 *   expected: SPEED_OF_LIGHT * 1e-6,
 *   tolerance: 1,
 *   hint: "About 300,000 km in a second.",
 * });
 * ```
 */
export function exercise({ name, answer, expected, tolerance = 0, hint = "" }: Exercise): void {
  if (answer === null) {
    display(md`**${name}:** not answered yet. Put your answer in place of null and run the cell.`);
  } else if (isRight(answer, expected, tolerance)) display(md`**${name}:** correct.`);
  else display(md`**${name}:** ${answer} is not right. ${hint}`);
}
