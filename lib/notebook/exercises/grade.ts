import type { DataRequest } from "../../datasets/mod.ts";
import { DataError, messageOf, UsageError } from "../../errors/mod.ts";
import type { Notebook } from "../catalog.ts";
import { execute } from "../execute.ts";
import type { HandedIn, HandIn } from "./hand_in.ts";
import { mark, type Question, QUESTION_TYPE } from "./marking.ts";

/** The exercises of one run of a notebook, in order. */
export async function questionsOf(
  notebook: Notebook,
  request: DataRequest = {},
  overrides: Record<string, string> = {},
): Promise<Question[]> {
  const { outputs } = await execute(notebook, { request, overrides, silent: true });
  return outputs.flat().flatMap((output) => JSON.parse(output[QUESTION_TYPE] ?? "[]"));
}

/** One student's marks: 1, 0, or null where there is nothing to mark, by the exercise's name. */
export interface Marks {
  marks: Map<string, number | null>;
  notes: string[];
}

/** The right answers of a notebook, for each data set and settings that students have used. */
export class AnswerKey {
  readonly #runs = new Map<string, Promise<Question[]>>();

  private constructor(
    readonly notebook: Notebook,
    readonly request: DataRequest,
    readonly questions: Question[],
  ) {}

  static async of(notebook: Notebook, request: DataRequest): Promise<AnswerKey> {
    const questions = await questionsOf(notebook, request), names = questions.map((q) => q.name);
    const twice = names.find((name, k) => names.indexOf(name) < k);
    if (questions.length === 0) throw new UsageError(`${notebook.name} has no exercises.`);
    if (twice) throw new UsageError(`${notebook.name} has two exercises called "${twice}".`);
    if (questions.some(({ expected }) => expected === undefined)) {
      throw new UsageError(
        `${notebook.name} is a student's copy. Give the one with the solutions.`,
      );
    }
    return new AnswerKey(notebook, request, questions);
  }

  /** The question as the student had it. Settings are only values, held to their declared bounds. */
  async #asAsked(usual: Question, { run }: HandedIn): Promise<Question> {
    if (!run) return usual;
    const changed = Object.entries(usual.run.parameters).flatMap(([key, value]) => {
      const theirs = String(run.parameters?.[key] ?? value);
      return theirs === String(value) ? [] : [[key, theirs]];
    });
    const onSample = run.synthetic === true && !usual.run.synthetic;
    let question: Question | undefined = usual;
    if (changed.length > 0 || onSample) {
      const key = JSON.stringify([onSample, changed]);
      const request = onSample ? { data: "sample" } : this.request;
      if (!this.#runs.has(key)) {
        this.#runs.set(key, questionsOf(this.notebook, request, Object.fromEntries(changed)));
      }
      question = (await this.#runs.get(key)!).find(({ name }) => name === usual.name);
    }
    if (!question) throw new DataError("the notebook does not ask it with the student's settings.");
    return question;
  }

  async #mark(usual: Question, given: HandedIn): Promise<number | null> {
    const question = await this.#asAsked(usual, given);
    let marked = mark(question, given.answer ?? null);
    if (given.written && !question.calls) {
      // Plain arithmetic is worked out here. Of other code, only the saved output is known.
      const read = mark(question, given.written);
      if (read.verdict !== "unread" && typeof question.expected !== "string") marked = read;
      else if (marked.verdict === "unanswered") throw new DataError("its cell was not run.");
    }
    if (marked.verdict === "unread") {
      throw new DataError(marked.message.replace(/ Give [^"]*$/, ""));
    }
    const { run } = given,
      elsewhere = run?.data && !run.synthetic && run.data !== question.run.data;
    if (marked.verdict === "wrong" && elsewhere) {
      throw new DataError(`it is not right for ${question.run.data}, but was done on ${run.data}.`);
    }
    return marked.verdict === "unanswered" ? null : Number(marked.verdict === "right");
  }

  async grade({ notebook, answers, problems }: HandIn): Promise<Marks> {
    if (notebook !== undefined && notebook !== this.notebook.name) {
      throw new DataError(`It answers ${notebook}, not ${this.notebook.name}.`);
    }
    const marks: Marks["marks"] = new Map(), notes = [...problems];
    for (const question of this.questions) {
      const given = answers.findLast(({ name }) => name === question.name);
      try {
        if (!given) throw new DataError("it is not in the file.");
        marks.set(question.name, await this.#mark(question, given));
      } catch (error) {
        notes.push(`${question.name}: ${messageOf(error)}`);
      }
    }
    return { marks, notes };
  }
}
