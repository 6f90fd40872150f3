// Which variables a cell declares and uses, from its syntax.
import type { AnyNode, Pattern } from "acorn";
import { declaredNames, parseCells, unexported } from "../../notebook/runnable.ts";
import { boundNames, descendants } from "../../notebook/syntax.ts";
import { type Piece, scriptOf } from "./compile.ts";

export interface CellNames extends Piece {
  id: string;
  /** Its import statements. */
  imports: string;
  /** What it declares. A function or class has the names that it uses. */
  declared: Map<string, { mutable: boolean; uses?: Set<string> }>;
  imported: string[];
  /** The names from outside any block or function that it uses. */
  used: Set<string>;
  /** Those of them that its functions use, and so may read after the cell has ended. */
  captured: Set<string>;
  /** The variables that it assigns, and those that its functions do. */
  assigned: Set<string>;
  assignedLater: Set<string>;
  /** `declared` is all that it leaves behind. */
  plain: boolean;
}

/** Calls that change the library's own state, which no fingerprint shows. A method counts as a name used. */
export const UNSEEN_CHANGES = new Set(["chooseDays", "useLeapSeconds"]);

const isFunction = ({ type }: AnyNode) => /^(Arrow)?Function|^Class(Decl|Expr)/.test(type);

function children(node: AnyNode): AnyNode[] {
  const watched = "property" in node && "name" in node.property &&
    UNSEEN_CHANGES.has(node.property.name);
  const label = "computed" in node && !node.computed && !watched ? ["key", "property"] : [];
  return Object.entries(node).filter(([key]) => !label.includes(key) && !key.startsWith("type"))
    .flatMap(([, value]) => value).filter((child) => typeof child?.type === "string");
}

function freeNames(node: AnyNode, captured: boolean): string[] {
  if (node.type === "Identifier") return captured ? [] : [node.name];
  const parts = children(node);
  const bound = [
    ..."params" in node ? node.params.flatMap(boundNames) : [],
    .../^(Block|For\w*)Statement$/.test(node.type) ? parts.flatMap(declaredNames) : [],
  ];
  return parts.flatMap((part) => freeNames(part, captured && !isFunction(node)))
    .filter((name) => !bound.includes(name));
}

function assignedBy(node: AnyNode): string[] {
  const assigns = /^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type) && "left" in node;
  const target = node.type === "UpdateExpression" ? node.argument : assigns ? node.left : undefined;
  // `total! += 1` has the name within a node of TypeScript's.
  return boundNames((target && "expression" in target ? target.expression : target) as Pattern);
}

function declarationsOf(node: AnyNode): CellNames["declared"] {
  const parts = node.type === "VariableDeclaration"
    ? node.declarations.map(({ id, init }) => ({
      names: boundNames(id),
      mutable: node.kind !== "const",
      value: id.type === "Identifier" ? init : undefined,
    }))
    : [{ names: declaredNames(node), mutable: false, value: node }];
  return new Map(parts.flatMap(({ names, mutable, value }) => {
    const uses = value && isFunction(value) && !mutable
      ? new Set(freeNames(value, false))
      : undefined;
    return names.map((name) => [name, { mutable, uses }]);
  }));
}

/** Throws a `CellSyntaxError` for code that is not TypeScript. */
export function namesOf(cells: readonly Required<Piece>[]): CellNames[] {
  const parsed = parseCells(scriptOf(cells));
  return cells.map((cell, k) => {
    const { statements = [], edits } = parsed.find(({ index }) => index === k) ?? {};
    const imports = statements.filter((node) => node.type === "ImportDeclaration");
    const rest = statements.filter(({ type }) => type !== "ImportDeclaration").map(unexported);
    const nodes = rest.flatMap((node) => [...descendants(node)]);
    const leaks = (node: AnyNode) =>
      /^TS(Enum|Module)Declaration$/.test(node.type) || "declare" in node && node.declare ||
      node.type === "VariableDeclaration" && !["const", "let"].includes(node.kind);
    // A block that is open across cells is parsed with the first of them.
    const whole = edits && (k === cells.length - 1 || parsed.some(({ index }) => index === k + 1));
    return {
      ...cell,
      imports: imports.map(({ start, end }) => `${edits!.original.slice(start, end)};`).join(""),
      imported: imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)),
      declared: new Map(rest.flatMap((node) => [...declarationsOf(node)])),
      used: new Set(rest.flatMap((node) => freeNames(node, false))),
      captured: new Set(rest.flatMap((node) => freeNames(node, true))),
      assigned: new Set(nodes.flatMap(assignedBy)),
      assignedLater: new Set(
        nodes.filter(isFunction).flatMap((node) => [...descendants(node)]).flatMap(assignedBy),
      ),
      plain: Boolean(whole) && !nodes.some(leaks),
    };
  });
}
