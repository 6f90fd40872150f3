// Compiles a notebook so that its cells behave as they do in Deno's kernel.
import type { AnyNode, ImportDeclaration } from "acorn";
import { parseScript } from "./script.ts";
import { boundNames, CellSyntaxError, descendants, Edits, parseCode } from "./syntax.ts";

interface CodeCell {
  /** Among all the notebook's cells. */
  index: number;
  /** Its code runs from this line of the script, counted from 1, up to the next code cell. */
  firstLine: number;
  statements: AnyNode[];
  edits: Edits;
}

export function parseCells(script: string): CodeCell[] {
  const lines = script.split(/\r?\n/), cells: CodeCell[] = [];
  const marked = [...parseScript(script).entries()].filter(([, { kind }]) => kind === "code");
  for (let k = 0, next = 1; k < marked.length; k = next++) {
    const [index, { markerLine, source }] = marked[k], firstLine = markerLine + 2;
    const parse = (open = "", close = ""): CodeCell => {
      const body = lines.slice(markerLine + 1, marked[next]?.[1].markerLine).join("\n");
      const code = `${open}${body}\n${close}`;
      return { index, firstLine, statements: parseCode(code, firstLine), edits: new Edits(code) };
    };
    let cell: CodeCell | undefined, failure: unknown;
    const attempt = (...brackets: string[]) => {
      try {
        return parse(...brackets);
      } catch (error) {
        if (!(error instanceof CellSyntaxError)) throw error;
        if (brackets.length === 0) failure ??= error;
      }
    };
    // The kernel reads `{ a, b }` as an object rather than a block, if it can.
    if (source.startsWith("{") && !source.endsWith(";")) cell = attempt("(", ")");
    // In a script, a block may stay open across the marks of cells.
    while (!(cell ??= attempt())) if (++next > marked.length) throw failure;
    cells.push(cell);
  }
  return cells;
}

export const unexported = (node: AnyNode): AnyNode =>
  node.type === "ExportNamedDeclaration" && node.declaration || node;

export function declaredNames(node: AnyNode): string[] {
  if (node.type === "VariableDeclaration") {
    return node.declarations.flatMap(({ id }) => boundNames(id));
  }
  const named = node.type === "FunctionDeclaration" || node.type === "ClassDeclaration";
  return named ? boundNames(node.id) : [];
}

/** One name that a statement imports. */
interface Imported {
  name: string;
  /** The statement that imports it alone, as `local`. */
  statement(local: string): string;
  isType: boolean;
}

function absolute(specifier: string, url: URL): string {
  return JSON.stringify(specifier.startsWith(".") ? new URL(specifier, url).href : specifier);
}

function importedBy(node: ImportDeclaration, code: string, url: URL): Imported[] {
  const attributes = code.slice(node.source.end, node.end).replace(/\s+/g, " ").replace(/;?$/, "");
  const from = `${absolute(String(node.source.value), url)}${attributes};`;
  if (node.specifiers.length === 0) {
    return [{ name: from, statement: () => `import ${from}`, isType: false }];
  }
  return node.specifiers.map((part) => ({
    name: part.local.name,
    statement(local) {
      if (part.type === "ImportNamespaceSpecifier") return `import * as ${local} from ${from}`;
      const exported = part.type === "ImportDefaultSpecifier"
        ? "default"
        : code.slice(part.imported.start, part.imported.end);
      return `import { ${exported} as ${local} } from ${from}`;
    },
    isType: [node, part].some((either) => "importKind" in either && either.importKind === "type"),
  }));
}

function importsOf({ statements, edits, firstLine }: CodeCell, url: URL) {
  return statements.filter((node) => node.type === "ImportDeclaration").flatMap((node) =>
    importedBy(node, edits.original, url).filter(({ isType }) => !isType).map((imported) => ({
      ...imported,
      line: firstLine - 1 +
        (node.specifiers.find(({ local }) => local.name === imported.name) ?? node).loc!.start.line,
    }))
  );
}

/** The names to which a later cell gives a new meaning. */
function redeclared(cells: CodeCell[], url: URL): Set<string> {
  const meanings = new Map<string, unknown>(), again = new Set<string>();
  const note = (name: string, meaning: unknown) => {
    if ((meanings.get(name) ?? meaning) !== meaning) again.add(name);
    meanings.set(name, meaning);
  };
  for (const cell of cells) {
    for (const { name, statement } of importsOf(cell, url)) note(name, statement(name));
    for (const name of cell.statements.map(unexported).flatMap(declaredNames)) note(name, cell);
  }
  return again;
}

/**
 * Makes a declaration assign a `var`, so that earlier cells' functions see the new value too.
 * @returns What must run as the cell starts, since a function may be called above its declaration.
 */
function redeclare(node: AnyNode, { edits, index }: CodeCell): string {
  const [name] = declaredNames(node);
  if (node.type === "VariableDeclaration") {
    edits.replace({ start: node.start, end: node.start + node.kind.length }, "var");
    for (const { init, end } of node.declarations) {
      if (!init && node.kind === "let") edits.insert(end, " = undefined");
    }
  } else if (node.type === "ClassDeclaration") {
    const keyword = /^abstract\s+/.exec(edits.original.slice(node.start, node.end))?.[0] ?? "";
    edits.replace({ start: node.start, end: node.start + keyword.length }, `var ${name} = `);
    edits.insert(node.end, ";");
  } else if (node.type === "FunctionDeclaration") {
    edits.insert(node.id!.end, `$${index}`);
    return `var ${name} = Object.defineProperty(${name}$${index}, "name", { value: "${name}" });`;
  }
  return "";
}

/** The statements within a compound one whose value can become its own; none for any other. */
function branches(node: AnyNode): (AnyNode | null | undefined)[] | undefined {
  if (node.type === "IfStatement") return [node.consequent, node.alternate];
  if (node.type === "TryStatement") return [node.block, node.handler?.body];
  if (node.type === "SwitchStatement") return node.cases.flatMap(({ consequent }) => consequent);
  if (node.type === "BlockStatement") return node.body;
  if (node.type === "LabeledStatement") return branches(node.body) ?? [node.body];
  if (/^(For|While|DoWhile)/.test(node.type) && "body" in node) return [node.body as AnyNode];
}

/** Keeps a statement's completion value, which is what `eval` gives, in `last$`. */
function keepValue(node: AnyNode | null | undefined, edits: Edits): void {
  if (node?.type === "ExpressionStatement") {
    edits.insert(node.start, "last$ = (");
    edits.insert(node.end - Number(edits.original[node.end - 1] === ";"), ")");
  } else if (node && branches(node)) {
    // A branch not taken, or a loop never entered, has the value undefined.
    const resets = node.type !== "BlockStatement";
    if (resets) edits.insert(node.start, "{ last$ = undefined; ");
    for (const branch of branches(node)!) keepValue(branch, edits);
    if (resets) edits.insert(node.end, "}");
  }
}

/** Takes out what only a module's top level may hold, and makes relative `import()`s absolute. */
function leaveModule(node: AnyNode, edits: Edits, url: URL, importer: string): void {
  const inner = unexported(node);
  if (inner !== node) edits.replace({ start: node.start, end: inner.start }, ";");
  else if (/^(Import|Export)\w*Declaration$/.test(node.type)) return edits.replace(node, ";");
  if (!/\bimport\s*\(/.test(edits.original.slice(node.start, node.end))) return;
  for (const part of descendants(node)) {
    if (part.type !== "ImportExpression") continue;
    edits.replace({ start: part.start, end: part.start + "import".length }, importer);
    if (part.source.type === "Literal") {
      edits.replace(part.source, absolute(String(part.source.value), url));
    }
  }
}

/**
 * The script as a module whose default export is a `Runnable`. A function, unlike a module, can run
 * again and lets its data be freed. Lines keep their numbers; imports follow them, one name to a
 * line, each ending with `// LINE`, the line that it came from.
 * @param url Where the script lies, for its relative imports.
 * @param importer The function to call in place of `import()`.
 */
export function toRunnableModule(script: string, url: URL, importer = "import"): string {
  const cells = parseCells(script), again = redeclared(cells, url);
  const imports = new Map<string, number>();
  const bodies = cells.map((cell) => {
    const { index, firstLine, statements, edits } = cell;
    let opening = `last$ = undefined; await enterCell$(${index});`;
    for (const { name, statement, line } of importsOf(cell, url)) {
      const local = again.has(name) ? `${name}$${index}` : name;
      if (!imports.has(statement(local))) imports.set(statement(local), line);
      if (again.has(name)) opening += `var ${name} = ${local};`;
    }
    for (const node of statements) {
      leaveModule(node, edits, url, importer);
      if (declaredNames(unexported(node)).some((name) => again.has(name))) {
        opening += redeclare(unexported(node), cell);
      }
    }
    const last = statements.findLast((node) =>
      node.type === "ExpressionStatement" || branches(node)
    );
    keepValue(last, edits);
    if (last) edits.insert(statements.at(-1)!.end, ";await showLast$(last$);");
    return `;${opening}${firstLine > 1 ? "\n" : ""}${edits}`;
  });
  const above = "\n".repeat(Math.max(0, (cells[0]?.firstLine ?? 0) - 2));
  return `export default async function (enterCell$, showLast$) { let last$;${above}${
    bodies.join("")
  }}\n${Array.from(imports, ([statement, line]) => `${statement} // ${line}\n`).join("")}`;
}
