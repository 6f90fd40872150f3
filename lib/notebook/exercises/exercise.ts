import { messageOf, UsageError } from "../../errors/mod.ts";
import { brief } from "../brief.ts";
import { show } from "../display.ts";
import { Markdown, markdownOutput, md } from "../output.ts";
import { session } from "../session.ts";
import { mark, type Question, QUESTION_TYPE, type Value } from "./marking.ts";

export type Answer = number | string | boolean | readonly number[];

/** A question in a lesson. The learner replaces `answer: null` with a value and runs the cell. */
export interface Exercise {
  /** The question's number or name. No two in a notebook have the same. */
  name: string;
  /** Where numbers are expected, text such as `"3.4 km"` is read as in the book's answer boxes. */
  answer: Answer | null;
  /** Computed in the cell, so that it follows the data and the parameters. */
  expected: Answer;
  /** That of `expected`, such as `"km"`. An answer in another unit is converted. */
  unit?: string;
  /** The absolute error allowed in each number. Default: 0. */
  tolerance?: number;
  /** Shown after a wrong answer. */
  hint?: string;
  /** What the likely wrong methods give, and what to tell a learner who gets it. */
  mistakes?: readonly { answer: Answer; why: string }[];
  /** The way to the answer. Shown after a right one, and in the book on request. */
  solution?: Markdown | string;
}

/** An exercise that asks for a function. Until it returns something other than NaN, it is unanswered. */
export interface FunctionExercise<Inputs extends unknown[]>
  extends Omit<Exercise, "answer" | "expected" | "mistakes"> {
  answer: (...inputs: Inputs) => Answer | null | undefined;
  /** The arguments of each trial. */
  inputs: readonly NoInfer<Inputs>[];
  expected: NoInfer<(...inputs: Inputs) => Answer>;
  mistakes?: readonly { answer: NoInfer<(...inputs: Inputs) => Answer>; why: string }[];
}

/** As `orbitbook assign` leaves it. */
type Unsolved<Whole> = Omit<Whole, "expected"> & { expected?: undefined };

type AnyExercise<Inputs extends unknown[]> =
  | Exercise
  | FunctionExercise<Inputs>
  | Unsolved<Exercise>
  | Unsolved<FunctionExercise<Inputs>>;

/** As JSON will have it. */
function valueOf(given: unknown): Value {
  if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    return Array.from(given as unknown[], valueOf);
  }
  if (typeof given === "number") {
    return Number.isFinite(given) ? given : Number.isNaN(given) ? null : String(given);
  }
  if (given === null || given === undefined) return null;
  return typeof given === "boolean" || typeof given === "string" ? given : brief(given, 100);
}

function questionOf<Inputs extends unknown[]>(given: AnyExercise<Inputs>): Question {
  const { name, answer, expected, unit, tolerance = 0, hint, solution, mistakes } = given ?? {};
  const inputs = given && "inputs" in given ? given.inputs : undefined;
  if (typeof name !== "string" || !(tolerance >= 0)) {
    throw new UsageError('Write exercise({ name: "Exercise 1", answer: null, expected: 3.4 }).');
  }
  if (typeof expected === "function" && !(inputs?.length && inputs.every(Array.isArray))) {
    throw new UsageError(`${name} needs the arguments to try, as in inputs: [[1, 2], [3, 4]].`);
  }
  const tried = (value: unknown, onError?: (error: unknown) => string): Value =>
    typeof value !== "function" || !inputs ? valueOf(value) : inputs.map((values) => {
      try {
        // Copies, since a learner's function may change a vector that it is given.
        return valueOf(value(...values.map((one) => Array.isArray(one) ? [...one] : one)));
      } catch (error) {
        if (!onError) throw error;
        return onError(error);
      }
    });
  const source = (text?: Markdown | string) => text ? md`${text}`.source : undefined;
  const { data, parameters } = session();
  return {
    layout: 1,
    name,
    unit,
    tolerance,
    expected: expected === undefined ? undefined : tried(expected),
    mistakes: mistakes?.map(({ answer, why }) => ({ answer: tried(answer), why })),
    hint: source(hint),
    solution: solution instanceof Markdown ? solution.source : source(solution),
    answer: tried(answer, (error) => `the error "${messageOf(error)}"`),
    code: inputs && String(answer),
    calls: inputs?.map((values) =>
      `${Object(answer).name || "f"}(${values.map((one) => brief([one], 60)).join(", ")})`
    ),
    run: {
      data: data?.name,
      synthetic: data?.synthetic,
      parameters: Object.fromEntries(Array.from(parameters, ([key, { value }]) => [key, value])),
    },
  };
}

/**
 * Says whether the learner's answer is right, without giving the right one away. In the book it is
 * an answer box. `orbitbook assign` takes out `expected`, `mistakes` and `solution`, so keep all that
 * gives the answer away inside them.
 *
 * A function that is an `answer` keeps its body in a student's copy, so leave it returning `NaN`. A
 * typed answer may have a unit, a decimal comma, grouped digits or arithmetic (`0.34*10`, `2π`,
 * `sqrt(2)`). `3,400` is right if either of its meanings is.
 *
 * @example
 * ```ts
 * exercise({
 *   name: "How far does light go in a microsecond?",
 *   answer: "0.3 km",
 *   expected: SPEED_OF_LIGHT * 1e-6,
 *   unit: "m",
 *   tolerance: 1,
 *   hint: "About 300,000 km in a second.",
 *   mistakes: [{ answer: SPEED_OF_LIGHT * 1e-3, why: "That is a millisecond." }],
 *   solution: md`$c\,t = 3 \times 10^8 \times 10^{-6}$ m.`,
 * });
 * exercise({
 *   name: "Turn degrees into radians",
 *   answer: (deg: number) => deg * Math.PI / 180,
 *   inputs: [[30], [-90]],
 *   expected: radians,
 *   tolerance: 1e-9,
 * });
 * ```
 */
export function exercise<Inputs extends unknown[]>(given: AnyExercise<Inputs>): void {
  const question = questionOf(given), { verdict, message, why } = mark(question);
  const more = {
    unanswered: question.calls
      ? "Complete the function, and run its cell and this one."
      : "Put your answer in place of null and run the cell.",
    unread: "",
    recorded: "Save the notebook to hand it in.",
    wrong: why ? md`${why}`.source : question.hint,
    right: question.solution && `\n\n${question.solution}`,
  }[verdict];
  const said = new Markdown(`${md`**${question.name}:** ${message}`.source} ${more ?? ""}`.trim());
  show({ output: { ...markdownOutput(said), [QUESTION_TYPE]: JSON.stringify(question) } });
}
