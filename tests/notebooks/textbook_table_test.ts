import * as library from "../../lib/mod.ts";
import { listNotebooks } from "../../lib/notebook/catalog.ts";
import { descendants, parseCode } from "../../lib/notebook/syntax.ts";
import { assert, projectPath } from "../support/mod.ts";

/** The names that code calls, constructs, reads a member of, or hands on as a value. */
function namesUsed(code) {
  return new Set(
    parseCode(code, 1).flatMap((statement) => [...descendants(statement)])
      .flatMap((node) => [
        node.callee,
        node.object,
        node.type === "Property" ? node.value : undefined,
        ...node.arguments ?? node.elements ?? [],
      ])
      .filter((node) => node?.type === "Identifier").map(({ name }) => name),
  );
}

Deno.test("an import, a type, a comment or a text is no use of a name", () => {
  const code = `import { a, b, c, D, E, f, G } from "orbitbook";
    const x: D = new E("b()", [1].map(f), G.one).a; // c()`;
  assert.deepEqual([...namesUsed(code)].sort(), ["E", "G", "f"]);
});

Deno.test("each function in docs/textbook.md is exported, and used by the lessons that it names", () => {
  const [, table] = Deno.readTextFileSync(projectPath("docs/textbook.md"))
    .split("## From the book to the code");
  const rows = table.split("\n").filter((line) => line.startsWith("|")).slice(2)
    .map((line) => line.split("|").map((cell) => cell.trim()));
  assert.ok(rows.length > 60);
  const used = new Map(
    listNotebooks().filter(({ name }) => /^\d\d-/.test(name))
      .map(({ name, script }) => [name.slice(0, 2), namesUsed(script)]),
  );
  const faults = rows.flatMap(([, , algorithm, functions, numbers]) => {
    const [names, others = []] = functions.split("; also ")
      .map((list) => [...list.matchAll(/`(\w+)`/g)].map(([, name]) => name));
    const lessons = numbers.split(", "), uses = (lesson, name) => used.get(lesson).has(name);
    return [
      ...[...names, ...others].filter((name) => !(name in library)).map((name) =>
        `${name} is not exported`
      ),
      ...names.filter((name) => !lessons.some((lesson) => uses(lesson, name)))
        .map((name) => `${name} is not used in ${numbers}`),
      ...lessons.filter((lesson) => !names.some((name) => uses(lesson, name)))
        .map((lesson) => `${lesson} uses nothing of "${algorithm}"`),
    ];
  });
  assert.deepEqual(faults, []);
});
