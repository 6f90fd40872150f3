import { join } from "node:path";
import { runSummary } from "../../lib/cli/run_summary.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { assert, withFolder } from "../support/mod.ts";

const run = (cells) =>
  withFolder(
    { "a.ts": `import * as ob from "orbitbook";\n${cells}` },
    (folder) => execute(findNotebook(join(folder, "a.ts"))),
  );
const KEY = 'ob.result("a", [{ x: 1 }], { key: true });\n';

Deno.test("a run prints its key tables and then its findings, in filled lines", async () => {
  const words = "orbit ".repeat(20).trim();
  const found = await run(
    `ob.display(ob.md\`**One**\n${words}.\n\n- a\n- b\`, { lead: true });\n${KEY}`,
  );
  const findings = `One ${"orbit ".repeat(16).trim()}\norbit orbit orbit orbit.\n\n- a\n- b\n\n`;
  assert.equal(runSummary(found, false), `x\n1\n\n${findings}`);
  assert.equal(runSummary(found, true), findings);
  assert.equal(runSummary(await run(KEY), true), "x\n1\n\n");
});

Deno.test("on the sample, a run prints only the claims that it could judge", async () => {
  const text = runSummary(
    await run(`await ob.studyData({ dataset: "", needs: [], systems: [] }, { data: "sample" });
const unjudged = ob.claim("Of the data", 1, ob.near(1));
ob.result("a", ob.verdicts([unjudged]), { key: true, caption: "Empty" });
ob.result("b", ob.verdicts([unjudged, ob.claim("Of a formula", 1, ob.near(1), { fromData: false })]), { key: true });`),
    false,
  );
  assert.match(text, /Of a formula .* reproduced/);
  assert.doesNotMatch(text, /Empty|Of the data|none: synthetic/);
});
