import { join } from "node:path";
import { aq, UsageError } from "../../lib/mod.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { tableOutput } from "../../lib/notebook/output.ts";
import { assert, projectPath, withFolder } from "../support/mod.ts";
import { assertShown, SCRIPT } from "./last_values.ts";

const run = (script, files = {}) =>
  withFolder(
    { "mine.ts": script, ...files },
    (folder) =>
      execute(findNotebook(join(folder, "mine.ts")), {
        request: { data: projectPath("data/sample") },
      }),
  );
const cells = (...code) => code.map((cell) => `// %%\n${cell}\n`).join("");
const texts = ({ outputs }) => outputs.map((shown) => shown.map((output) => output["text/plain"]));

Deno.test("the runner shows each cell's last value", async () => {
  assertShown(texts(await run(SCRIPT)));
});

Deno.test("the library's values are summed up briefly, and labelled synthetic", async () => {
  const expected = {
    "data": /rinex-nav +synthetic-navigation/,
    "data.broadcastOrbits()": /^Broadcast orbits[^]*GPS +30 satellites: G01 /,
    'data.files("sp3")': /SP3[^]*3 rows × 5 columns/,
    'data.files("rinex-nav")[0]': /RINEX navigation 3.04[^]*records \([\d,]+\)/,
    "data.observations()": /epochs +480\n[^]*step \(s\) +30\n/,
    'data.preciseOrbits().states(grid({ from: "2025-04-07", days: 1, step: 900 }), "G")':
      /2,880 rows × 12 columns; showing the first 40 rows\.$/,
    "singlePointPositions(data.observations(), data.broadcastOrbits())":
      /\ntime +date +status +x [^]*480 rows/,
    "({ all: data.observations().tracks })": /all +\{? ?.* more/,
  };
  const { outputs } = await run(cells(
    'import { grid, Plot, singlePointPositions, studyData } from "orbitbook";\n' +
      'const data = await studyData({ dataset: "none", needs: [], systems: [] });',
    "Plot.dotX([1, 2])",
    ...Object.keys(expected),
  ));
  assert.match(outputs[1][0]["image/svg+xml"], />Synthetic data</);
  Object.values(expected).forEach((pattern, k) => {
    const [{ "text/plain": text }] = outputs[k + 2];
    assert.match(text, pattern);
    assert.match(text, /^.*\(synthetic data\)\n/);
    assert.ok(text.length < 12_000);
  });
});

Deno.test("named values are shown to the digits that are asked for", async () => {
  const shown = texts(
    await run(cells(`import { display } from "orbitbook";
    display({ one: 1 / 3, two: [2 / 3, 1], sat: "G01" }, { digits: 2 });`)),
  );
  assert.match(shown.flat().join(), /one +0.33\ntwo +0.67, 1.00\nsat +G01/);
});

Deno.test("a wide table keeps its first and last columns, and names stay text", () => {
  const names = Array.from({ length: 400 }, (_, k) => `<c${k}>`);
  const table = aq.table(Object.fromEntries(names.map((name) => [name, [1]]))).groupby("<c0>");
  const { "text/html": html, "text/plain": text } = tableOutput(table, {});
  assert.match(
    text,
    /<c24> +… +<c395>.*<c399>\n.*\n1 row × 400 columns, grouped by <c0>; showing 30/,
  );
  assert.doesNotMatch(html, /<c/);
});

Deno.test("a value that holds itself is shown, and so is Arquero's print", async () => {
  const shown = texts(
    await run(cells(
      "const loop = [1]; loop.push(loop, { loop }); loop",
      'import { aq } from "orbitbook";\nvoid aq.fromCSV("a,b\\n1,x").print()',
    )),
  );
  assert.match(shown[0][0], /^1, \[1, \[1, .*…/);
  assert.equal(shown[1].at(-1), "a  b\n1  x");
});

Deno.test("a script may export, import as it runs, and leave a block open across cells", async () => {
  const script = cells(
    'export const { one } = await import("./helper.ts");\nfor (const k of [1, 2]) {',
    "console.log(k * one) }",
    "export { one as other };\nexport default 5;\n(one)",
  );
  const shown = texts(await run(script, { "helper.ts": "export const one = 1;" }));
  assert.deepEqual(shown, [["1", "2"], [], ["1"]]);
});

Deno.test("a fault names the file, the cell and the line, and none of the runner's frames", async () => {
  const opening = '// %% [markdown]\n// Text\n// %%\nimport {\n  toTable,\n} from "orbitbook";\n';
  for (
    const [code, pattern] of [
      [
        "type T = 1;\nconst f = (x: any) => x.y.z;\n// %%\nf({})",
        /^TypeError.*\n.*mine\.ts:9: cell 3\n +const f = .*\n.*mine\.ts:11: cell 4\n +f\(\{\}\)$/,
      ],
      [
        "const x = 1;\nconst y = ;",
        /^SyntaxError: Unexpected token\n.*mine\.ts:9: cell 3\n.*y = ;$/,
      ],
      [
        "f(\n\n// %% [markdown]\n// More",
        /^SyntaxError: The cell ends too early\n.*mine\.ts:8: cell 3/,
      ],
      [
        'import { nope } from "orbitbook";\nnope()',
        /named 'nope'\n.*mine\.ts:8: cell 3\n.*nope.*$/,
      ],
      ['import "./absent.ts";', /absent\.ts[^]*mine\.ts:8: cell 3\n.*absent.*$/],
      ['Promise.reject(new Error("late"))', /^Error: late\n.*mine\.ts:8: cell 3\n.*late.*$/],
    ]
  ) {
    const error = await run(opening + cells(code)).catch((error) => error);
    assert.match(error.stack, pattern);
    assert.doesNotMatch(error.stack, /blob:|lib\/notebook/);
  }
  const misuse = await run(opening + cells("toTable(5)")).catch((error) => error);
  assert.ok(misuse instanceof UsageError);
  assert.match(misuse.message, /the number 5\.\n.*mine\.ts:8: cell 3\n +toTable\(5\)$/);
});
