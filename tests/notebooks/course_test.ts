// What every lesson and lab owes a student, held on one run of each.
import * as library from "../../lib/mod.ts";
import { equationsOf } from "../../lib/book/manual.ts";
import { listNotebooks } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { mark, QUESTION_TYPE } from "../../lib/notebook/exercises/marking.ts";
import { withoutSolutions } from "../../lib/notebook/exercises/student_copy.ts";
import { parseScript } from "../../lib/notebook/script.ts";
import { descendants, parseCode } from "../../lib/notebook/syntax.ts";
import { assert } from "../support/mod.ts";

const COURSE = listNotebooks().filter(({ group }) => ["textbook", "labs"].includes(group));

/** The rows of the table with which a lesson ends. */
function algorithmsOf(notebook) {
  const lines = equationsOf(notebook)?.split("\n").slice(2) ?? [];
  assert.ok(lines.length > 0, `${notebook.name} does not end with its equations and functions.`);
  return lines.map((line) => {
    const [, , algorithm, names, taught, checks] = line.split("|").map((cell) => cell.trim());
    const functions = Array.from(names.matchAll(/`(\w+)[\w.]*`/g), ([, name]) => name);
    return { algorithm, functions, taught, checks: checks.split("; ") };
  });
}

/** The names that code calls, constructs, reads a member of, or hands on as a value. */
function namesUsed(code) {
  return parseCode(code, 1).flatMap((statement) => [...descendants(statement)])
    .flatMap((node) => [
      node.callee,
      node.object,
      node.type === "Property" ? node.value : undefined,
      ...node.arguments ?? node.elements ?? [],
    ])
    .filter((node) => node?.type === "Identifier").map(({ name }) => name);
}

Deno.test("an import, a type, a comment or a text is no use of a name", () => {
  const code = `import { a, b, c, D, E, f, G } from "orbitbook";
    const x: D = new E("b()", [1].map(f), G.one).a; // c()`;
  assert.deepEqual(namesUsed(code).sort(), ["E", "G", "f"]);
});

function tableFaults(notebook, shown) {
  const ran = shown.map((output) => /^✓ (.+) agrees /.exec(output["text/plain"])?.[1]);
  const used = namesUsed(notebook.script);
  return algorithmsOf(notebook).flatMap(({ algorithm, functions, taught, checks }) =>
    [
      ...functions.map((one) => !(one in library) && `${one} is not exported`),
      ...["worked by hand", "worked to its leading term"].includes(taught)
        ? checks.map((one) => !ran.includes(one) && `no check "${one}" ran`)
        : taught === "called"
        ? [!used.includes(functions[0]) && `${functions[0]} is not called`]
        : [taught !== "explained" && `"${taught}" is no way to teach`],
    ].filter(Boolean).map((fault) => `${algorithm}: ${fault}`)
  );
}

function exerciseFaults(shown) {
  const questions = shown.flatMap((output) => JSON.parse(output[QUESTION_TYPE] ?? "[]"));
  assert.ok(questions.length >= 3, "It has fewer than three exercises.");
  return questions.flatMap((question, k) => {
    const { name, expected, hint, solution, mistakes = [] } = question;
    const verdict = (answer) => mark(question, answer).verdict;
    return [
      name !== `Exercise ${k + 1}` && "is out of order",
      verdict() !== "unanswered" && "is answered already",
      verdict(expected) !== "right" && "has no right answer",
      !(hint && solution) && "lacks a hint or a solution",
      mistakes.length === 0 && "names no likely mistake",
      mistakes.some(({ answer }) => verdict(answer) !== "wrong") && "lets a mistake pass",
    ].filter(Boolean).map((fault) => `${name} ${fault}`);
  });
}

function figureFaults({ script }, outputs, cells) {
  const first = outputs.findIndex((shown) => shown.some((output) => output["image/svg+xml"]));
  const before = cells.slice(0, first + 1).map(({ source }) => source).join("\n");
  // The page folds the list of imports.
  const lines = before.replace(/^import [^;]+;/gm, "").split("\n").length;
  return [
    (first < 0 || lines > 70) && `Its first figure comes after ${lines} lines.`,
    namesUsed(script).filter((name) => name === "explore").length < 2 && "Under two figures move.",
  ].filter(Boolean);
}

for (const notebook of COURSE) {
  const { name, group, script, cells } = notebook;
  Deno.test(`${name} teaches what its table says, with figures and sound exercises`, async () => {
    const warnings = [], request = script.includes("studyData(") ? { data: "sample" } : {};
    const { outputs } = await execute(notebook, { request, onWarning: (w) => warnings.push(w) });
    const shown = outputs.flat();
    assert.deepEqual([
      ...warnings,
      ...exerciseFaults(shown),
      ...group === "labs" ? [] : [
        ...tableFaults(notebook, shown),
        ...figureFaults(notebook, outputs, cells),
      ],
    ], []);
    const copy = withoutSolutions(script);
    assert.doesNotMatch(copy, /^\s*(expected|mistakes|solution):/m);
    const removed = script.match(/^\/\/ %%.*"solution"/gm) ?? [];
    assert.equal(parseScript(copy).length, cells.length - removed.length);
  });
}
