import { join } from "node:path";
import { DataError } from "../../lib/errors/mod.ts";
import { formatCell, scriptContents, splitScript, tidy } from "../../lib/notebook/script.ts";
import { applySync, planSync } from "../../lib/notebook/sync/pair.ts";
import { rewriteScript } from "../../lib/notebook/sync/rewrite.ts";
import { readJson, sourcesOf } from "../support/jupyter.ts";
import { assert, fc, forAll, withFolder } from "../support/mod.ts";

const AWKWARD = [
  ...["// %%", "// %% [markdown]", "  // %%", "//%%", "%%", "%% x", "// \\%%", "\\%%", "// %%% a"],
  ...[
    "",
    " ",
    "//",
    "// a",
    "  b",
    "f({",
    "});",
    "`",
    "---",
    "// ---",
    "jupyter:",
    "#!x",
    "é\u2028c",
    "\r",
  ],
];
const cell = fc.record({
  kind: fc.constantFrom("code", "markdown", "raw"),
  lines: fc.array(fc.constantFrom(...AWKWARD), { maxLength: 4 }),
  metadata: fc.oneof(
    fc.constant({}),
    fc.dictionary(
      fc.constantFrom("title", "tags", "a b"),
      fc.oneof(fc.string(), fc.constant(["x y=1"]), fc.constant("[raw]\u2028")),
    ),
  ),
}).map(({ kind, lines, metadata }) => ({
  kind,
  source: tidy(kind, lines.join("\n")),
  metadata: { ...metadata },
})).filter(({ source }) => source);
const contents = (script) =>
  scriptContents(script).map(({ kind, source, metadata }) => ({ kind, source, metadata }));

Deno.test("any cells, written over any script, are read back as they were", () => {
  const lines = fc.array(fc.constantFrom(...AWKWARD, "// %% T [raw] a=1", "// jupyter:"));
  forAll(
    [lines, fc.array(cell), fc.constantFrom("\n", "\r\n"), fc.nat()],
    (lines, added, end, at) => {
      const script = lines.join(end), { header, blocks } = splitScript(script);
      assert.equal(header + blocks.map(({ text }) => text).join(""), script);
      const own = contents(script), place = at % (own.length + 1);
      for (const cells of [added, own.toSpliced(place, 1, ...added), own.toReversed()]) {
        assert.deepEqual(contents(rewriteScript(script, cells)), cells);
      }
    },
    1500,
  );
});

const step = fc.oneof(
  fc.record({
    side: fc.constantFrom("script", "jupyter"),
    act: fc.constantFrom("add", "add", "edit", "delete", "move", "duplicate", "undo"),
    at: fc.nat(),
  }),
  fc.record({ act: fc.constantFrom("sync", "sync", "sync", "save", "reload", "reload") }),
);

/** Each line of these cells is a token of its own, so that a loss shows. */
function edited(sources, { act, at }, token, earlier) {
  const k = at % sources.length;
  return {
    add: () => sources.toSpliced(at % (sources.length + 1), 0, token),
    edit: () => sources.with(k, `${sources[k]}\n${token}`),
    delete: () => sources.length > 1 ? sources.toSpliced(k, 1) : sources,
    move: () => [...sources.toSpliced(k, 1), sources[k]],
    duplicate: () => [...sources, sources[k]],
    undo: () => earlier[at % earlier.length],
  }[act]();
}

// The model knows what each side has seen of the other. Jupyter holds the file open, and saves over
// it with whatever metadata it loaded.
Deno.test("no sequence of edits, saves and syncs loses a cell, or finds a conflict that is none", () =>
  withFolder({}, (folder) => {
    let trial = 0;
    const outcomes = { ts: 0, ipynb: 0, conflict: 0 };
    forAll([fc.array(step, { minLength: 10, maxLength: 30 })], (steps) => {
      const stem = join(folder, `n${trial++}`), [ts, ipynb] = [`${stem}.ts`, `${stem}.ipynb`];
      const writeScript = (sources) =>
        Deno.writeTextFileSync(
          ts,
          sources.map((source) => formatCell({ kind: "code", source, metadata: {} })).join("\n"),
        );
      const inScript = () => scriptContents(Deno.readTextFileSync(ts)).map(({ source }) => source);
      const bytes = () => [ts, ipynb].map((path) => Deno.readTextFileSync(path));
      const earlier = [["a", "b"]], same = (a, b) => a.join("|") === b.join("|");
      writeScript(earlier[0]);
      applySync(planSync(stem));
      // `base` is what a copy of the .ipynb last agreed on with the script.
      let disk = { base: earlier[0] }, open = { file: readJson(ipynb), copy: disk };
      const save = () => {
        Deno.writeTextFileSync(ipynb, JSON.stringify(open.file));
        disk = open.copy;
      };

      for (const [k, step] of [...steps, { act: "sync" }].entries()) {
        if (step.side === "script") {
          earlier.push(edited(inScript(), step, `s${k}`, earlier));
          writeScript(earlier.at(-1));
        } else if (step.side === "jupyter") {
          earlier.push(edited(sourcesOf(open.file), step, `j${k}`, earlier));
          open.file.cells = earlier.at(-1).map((source) => ({
            cell_type: "code",
            source,
            outputs: [{ output_type: "stream", text: source }],
          }));
          save();
        } else if (step.act === "save") save();
        else if (step.act === "reload") open = { file: readJson(ipynb), copy: disk };
        else {
          const before = bytes(), [script, notebook] = [inScript(), sourcesOf(readJson(ipynb))];
          if (!same(script, notebook) && !same(script, disk.base) && !same(notebook, disk.base)) {
            assert.throws(() => applySync(planSync(stem)), DataError);
            assert.deepEqual(bytes(), before);
            outcomes.conflict++;
            continue;
          }
          const ran = readJson(ipynb).cells.filter(({ outputs }) => outputs.length > 0);
          const expected = same(script, disk.base) ? notebook : script;
          applySync(planSync(stem));
          const { cells } = readJson(ipynb);
          assert.deepEqual([inScript(), sourcesOf({ cells })], [expected, expected]);
          if (same(notebook, expected)) {
            assert.equal(bytes()[1], before[1]);
            disk.base = expected;
            if (!same(script, expected)) outcomes.ts++;
            continue;
          }
          assert.equal(bytes()[0], before[0]);
          for (const { source, outputs } of cells) assert.equal(outputs[0]?.text ?? source, source);
          for (const { source } of ran) {
            const [had, has] = [notebook, expected].map((all) =>
              all.filter((s) => s === source).length
            );
            if (has >= had) assert.ok(cells.some(({ outputs }) => outputs[0]?.text === source));
          }
          disk = { base: expected };
          outcomes.ipynb++;
        }
      }
    }, 80);
    for (const count of Object.values(outcomes)) assert.ok(count > 10, JSON.stringify(outcomes));
  }));
