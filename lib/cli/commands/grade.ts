import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, relative } from "node:path";
import { listFiles } from "../../datasets/files.ts";
import { userPath } from "../../datasets/paths.ts";
import { DataError, messageOf, UsageError } from "../../errors/mod.ts";
import { findNotebook } from "../../notebook/catalog.ts";
import { AnswerKey, type Marks } from "../../notebook/exercises/grade.ts";
import { readHandIn } from "../../notebook/exercises/hand_in.ts";
import { csvField } from "../../tables/csv_field.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `Mark students' answers, without running their code.

Usage: orbitbook grade NOTEBOOK ANSWERS... [--data NAME|DIR]

NOTEBOOK is the one with the solutions. ANSWERS are files saved from the book, students' .ipynb
files, or folders of them. It prints CSV, with a row for each file and a column for each exercise:
1 for right, 0 for wrong, and empty for what was not answered or could not be read, which "notes"
explains. A file that cannot be marked has its row too, and makes the exit status 1.

  --data NAME|DIR   the data that the students had, if not the notebook's own or the sample
`;

function filesIn(typed: string): string[] {
  const path = userPath(typed);
  if (!existsSync(path)) throw new DataError(`There is no file or folder called ${typed}.`);
  const files = statSync(path).isDirectory() ? listFiles(path) : [path];
  if (files.length === 0) throw new DataError(`${typed} has no files in it.`);
  return files;
}

/** A spreadsheet would drop the zeros of a student's number, or take it for a date. */
const asText = (name: string): string => /^\s*[\d+\-.(]/.test(name) ? `'${name}` : name;

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, { data: { type: "string" } });
  if (positionals.length < 2) throw new UsageError("grade needs a notebook, and then the answers.");
  const notebook = findNotebook(positionals[0]);
  const paths = new Set(positionals.slice(1).flatMap(filesIn));
  const key = await AnswerKey.of(notebook, values), names = key.questions.map(({ name }) => name);
  const row = (fields: unknown[]) => write(`${fields.map(csvField).join(",")}\n`);
  row(["student", ...names, "total", "out_of", "file", "notes"]);
  let status = 0;
  for (const path of paths) {
    // A file that kept the notebook's name is told apart by its folder.
    const stem = basename(path, extname(path)), file = relative(userPath("."), path);
    let student = stem === notebook.name ? basename(dirname(path)) : stem;
    let graded: Marks, total: number | undefined;
    try {
      const handIn = readHandIn(path, student);
      student = handIn.student;
      graded = await key.grade(handIn);
      total = [...graded.marks.values()].filter(Boolean).length;
    } catch (error) {
      graded = { marks: new Map(), notes: [messageOf(error)] };
      console.error(`${file} was not marked. ${messageOf(error)}`);
      status = 1;
    }
    const marks = names.map((name) => graded.marks.get(name));
    row([asText(student), ...marks, total, names.length, file, graded.notes.join(" ")]);
  }
  return status;
}
