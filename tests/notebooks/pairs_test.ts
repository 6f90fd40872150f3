import { listNotebooks } from "../../lib/notebook/catalog.ts";
import { isAsRun } from "../../lib/notebook/ipynb.ts";
import { assert } from "../support/mod.ts";

for (const { name, url, cells, script } of listNotebooks()) {
  Deno.test(`${name}.ipynb has the cells of its script, with outputs, in under 600 kB`, () => {
    const bytes = Deno.readFileSync(new URL(`${name}.ipynb`, url)),
      saved = JSON.parse(new TextDecoder().decode(bytes));
    assert.deepEqual(
      saved.cells.map((cell) => [cell.cell_type, [cell.source].flat().join("")]),
      cells.map(({ kind, source }) => [kind, source]),
      `Run "deno task pair ${name}".`,
    );
    assert.ok(isAsRun(saved), `It was edited after its run. Run "deno task pair ${name}".`);
    assert.ok(saved.cells.some((cell) => cell.outputs?.length > 0));
    assert.ok(bytes.length < 600_000, `${bytes.length} bytes`);
    assert.doesNotMatch(script, /\bDeno\./);
  });
}
