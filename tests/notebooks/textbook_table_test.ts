import * as library from "../../lib/mod.ts";
import { listNotebooks } from "../../lib/notebook/catalog.ts";
import { assert, projectPath } from "../support/mod.ts";

Deno.test("each algorithm in docs/textbook.md is exported, and used by a lesson that it names", () => {
  const [, table] = Deno.readTextFileSync(projectPath("docs/textbook.md"))
    .split("## From the book to the code");
  const rows = table.split("\n").filter((line) => line.startsWith("|")).slice(2)
    .map((line) => line.split("|").map((cell) => cell.trim()));
  assert.ok(rows.length > 60);
  const notebooks = listNotebooks();
  const unused = rows.filter(([, , , functions, lessons]) => {
    const names = [...functions.matchAll(/`(\w+)`/g)].map(([, name]) => name);
    assert.deepEqual(names.filter((name) => !(name in library)), []);
    const code = notebooks.filter(({ name }) => lessons.split(", ").includes(name.slice(0, 2)))
      .flatMap(({ cells }) => cells).filter(({ kind }) => kind === "code")
      .map(({ source }) => source).join("\n");
    return !names.some((name) => new RegExp(`\\b${name}\\b`).test(code));
  });
  assert.deepEqual(unused.map(([, , algorithm]) => algorithm), []);
});
