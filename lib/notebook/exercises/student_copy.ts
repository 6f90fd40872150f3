// Finds the calls of `exercise` in a notebook's text, and takes their solutions out.
import type { AnyNode, Property } from "acorn";
import { UsageError } from "../../errors/mod.ts";
import { type CellContent, scriptContents } from "../script.ts";
import { descendants, parseCode } from "../syntax.ts";
import { rewriteScript } from "../sync/rewrite.ts";

const SECRET = ["expected", "mistakes", "solution"];

/** The argument of a call of `exercise`. */
export interface ExerciseCall {
  node: AnyNode;
  /** Absent unless it is an object written out in place, with no spread or computed key. */
  fields?: Map<string, Property>;
}

export function exerciseCalls(code: string): ExerciseCall[] {
  if (!/\bexercise\b/.test(code)) return [];
  return parseCode(code, 1).flatMap((statement) => [...descendants(statement)]).flatMap((call) => {
    if (call.type !== "CallExpression") return [];
    const called = call.callee.type === "MemberExpression" ? call.callee.property : call.callee;
    if (called.type !== "Identifier" || called.name !== "exercise") return [];
    const node = call.arguments[0] ?? call;
    if (node.type !== "ObjectExpression") return { node };
    const fields = node.properties.flatMap((field) =>
      field.type === "Property" && !field.computed
        ? [[String(Object(field.key).name ?? Object(field.key).value), field] as const]
        : []
    );
    return fields.length < node.properties.length ? { node } : { node, fields: new Map(fields) };
  });
}

/** The call is written anew, which also drops the comments in it. */
function unsolved(code: string, { fields }: ExerciseCall, indent: string): string {
  if (!fields) {
    throw new UsageError(
      "The solution of an exercise can be taken out only if its call is written out in full, " +
        "as exercise({ name, answer, expected, … }).",
    );
  }
  const kept = [...fields].filter(([key]) => !SECRET.includes(key)).map(([key, field]) =>
    key === "answer" && !fields.has("inputs") ? "answer: null" : code.slice(field.start, field.end)
  );
  return `{\n${kept.map((field) => `${indent}  ${field},\n`).join("")}${indent}}`;
}

function cellWithoutSolutions(cell: CellContent): CellContent {
  if (cell.kind !== "code") return cell;
  let { source } = cell;
  for (const call of exerciseCalls(source).sort((a, b) => b.node.start - a.node.start)) {
    const before = source.slice(0, call.node.start),
      indent = /^ */.exec(before.split("\n").at(-1)!);
    source = before + unsolved(source, call, indent![0]) + source.slice(call.node.end);
  }
  return { ...cell, source };
}

/** The script with no expected value, mistake, solution or given answer, nor any cell tagged `solution`. */
export function withoutSolutions(script: string): string {
  const cells = scriptContents(script)
    .filter(({ metadata }) => ![metadata.tags].flat().includes("solution"));
  return rewriteScript(script, cells.map(cellWithoutSolutions));
}
