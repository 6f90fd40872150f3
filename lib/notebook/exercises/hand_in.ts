// Reads what a student hands in: the book's file of answers, or a notebook. Nothing in it is run.
import { readBytes } from "../../datasets/files.ts";
import { basename } from "../../datasets/node.ts";
import { DataError } from "../../errors/mod.ts";
import { decodeText, normaliseEncoding } from "../../formats/text/encoding.ts";
import { joined, parseIpynb } from "../ipynb_file.ts";
import { CellSyntaxError } from "../syntax.ts";
import { type AnswerFile, type Given, QUESTION_TYPE } from "./marking.ts";
import { exerciseCalls } from "./student_copy.ts";

/** An answer, and for one in a notebook, the code that stands in place of `null`. */
export interface HandedIn extends Given {
  written?: string;
}

export interface HandIn extends Omit<AnswerFile, "layout" | "notebook" | "answers"> {
  /** Absent if the file does not say. */
  notebook?: string;
  answers: HandedIn[];
  problems: string[];
}

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

const isGiven = (value: unknown): value is Given => typeof Object(value).name === "string";

/** An answer that is written out counts before the cell's output, which may be older. */
function fromCell(code: string, shown: Given[]): HandedIn[] {
  const written = exerciseCalls(code).flatMap(({ fields }): HandedIn[] => {
    const [name, answer] = ["name", "answer"].map((key) => fields?.get(key)?.value);
    if (name?.type !== "Literal" || !answer) return [];
    const ran = shown.find((given) => given.name === name.value);
    const given = { answer: null, ...ran, name: String(name.value) };
    return answer.type === "Literal" && !("regex" in answer || "bigint" in answer)
      ? [{ ...given, answer: answer.value as Given["answer"] }]
      : [{ ...given, written: code.slice(answer.start, answer.end) }];
  });
  return [...shown, ...written];
}

function fromNotebook(text: string, path: string): Omit<HandIn, "student"> {
  const { cells, metadata } = parseIpynb(text, basename(path)), problems: string[] = [];
  const answers = cells.flatMap(({ cell_type, source, outputs = [] }, index) => {
    if (cell_type !== "code") return [];
    const shown = outputs.map(({ data }) => parsed(joined(data?.[QUESTION_TYPE] ?? "")) as unknown)
      .filter(isGiven);
    try {
      return fromCell(joined(source), shown);
    } catch (error) {
      if (!(error instanceof CellSyntaxError)) throw error;
      problems.push(`Cell ${index + 1} has a syntax error, so only its output was read.`);
      return shown;
    }
  });
  const notebook = metadata.orbitbook_assignment?.notebook;
  return { notebook: typeof notebook === "string" ? notebook : undefined, answers, problems };
}

/** @param unnamed What to call a student whom the file does not name. */
export function readHandIn(path: string, unnamed: string): HandIn {
  const text = decodeText(normaliseEncoding(readBytes(path))), file = parsed(text);
  if (/\.ipynb$/i.test(path) || "cells" in file) {
    return { student: unnamed, ...fromNotebook(text, path) };
  }
  const { layout, student, notebook, answers } = file;
  if (typeof layout === "number" && layout > 1) {
    throw new DataError(`It has layout ${layout}, from a newer Orbitbook.`);
  }
  if (typeof notebook !== "string" || !Array.isArray(answers)) {
    throw new DataError("It is neither a notebook nor a file of answers saved from the book.");
  }
  return {
    student: typeof student === "string" && student.trim() || unnamed,
    notebook,
    answers: answers.filter(isGiven),
    problems: [],
  };
}
