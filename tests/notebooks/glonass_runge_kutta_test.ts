import { join } from "node:path";
import { gzipSync } from "fflate";
import { withArchive } from "../support/archive.ts";
import {
  assert,
  assertClose,
  expectedRows,
  orbitbook,
  parseRows,
  realPath,
  realTest,
} from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const NAME = "glonass-runge-kutta";
const ordersOf = (convergence) =>
  ["rk4", "rk5", "rk45", "rk45-as-printed"].map((name) =>
    convergence.find(({ method }) => method === name).order
  );
const fitting = (hypotheses) =>
  hypotheses.filter(({ fits }) => fits === "yes").map(({ hypothesis }) => hypothesis);

Deno.test("on the sample, the steps by hand hold and the methods have their orders", async () => {
  const results = await runNotebook(NAME, "sample");
  assertClose(ordersOf(results.convergence), [4, 5, 5, 1], 0.1);
  assertClose(
    results["table-3"].map((row) => row.paper_half_range),
    [2.895, 3.3675, 3.2225, 2.899, 3.3, 3.2205],
    1e-9,
  );
  const [rk4, rk5] = results.hypotheses.map(({ x, y, z }) => [x, y, z]);
  assertClose([...rk4, ...rk5], [0.616, -0.001, 0, -0.001, 0.24, 0], 1e-9);
});

realTest("in 2025 it finds the antenna, and only a slip fits the paper's pattern", async () => {
  const { hypotheses, precise, verdicts } = await runNotebook(NAME, "day-2025-001");
  // GLONASS-M's antennas sit 2.0 to 2.5 m below the centre of mass, and GLONASS-K's less.
  assertClose(precise[0].radial_mean, -2.1, 0.4);
  assert.ok(precise[0].samples > 5000);
  assert.deepEqual(fitting(hypotheses), ["RK4 with K3 for K4 in X", "RK5 with K5 for K6 in Y"]);
  assert.ok(verdicts.slice(0, 6).every(({ verdict }) => verdict === "not testable on this data"));
});

/** The real files of 1 April 2009, dated as the paper's day. Its archive's file has the same format. */
function standIns() {
  const text = (name) => Deno.readTextFileSync(realPath(`sets/glonass-2009-04-01/${name}`));
  const navigation = text("brdc0910.09g").replace(/^(..) 09 {2}4 {2}1/gm, "$1 21  4 20")
    .replace(/ 15( +LEAP SECONDS)/, " 18$1");
  // Three more leap seconds lie between the records' UTC and the orbits' GPS time.
  const orbits = text("igl15253.sp3").replace(/2009 {2}4 {2}1(.{8})0/g, "2021  4 20$13")
    .replace(/^## 1525 259200(.*)54922/m, "## 2154 172803$159324");
  return Object.fromEntries(
    Object.entries({
      "brdc1100.21g.gz": navigation,
      "ESA0MGNFIN_20211100000_01D_05M_ORB.SP3.gz": orbits,
    }).map(([name, content]) => [name, gzipSync(new TextEncoder().encode(content))]),
  );
}

realTest(
  "--paper, given another real day, matches an independent implementation and judges like with like",
  () =>
    withArchive(standIns(), async ({ cwd, env }) => {
      const { code, stderr } = await orbitbook(["run", NAME, "--paper"], { cwd, env });
      assert.equal(code, 0, stderr);
      assert.match(stderr, /lack the record of its Table 1/);
      const table = (name) =>
        parseRows(Deno.readTextFileSync(join(cwd, `out/${NAME}/${name}.csv`)));
      const summary = table("summary"), expected = expectedRows("glonass-2009-04-01.csv");
      for (const { method, step_s, pairs, min_m, max_m, mean_m, max_truncation_m } of expected) {
        const ours = summary.find((row) => row.method === method && row.step === step_s);
        assert.equal(ours.pairs, pairs);
        assertClose([ours.min, ours.max, ours.mean], [min_m, max_m, mean_m], 1e-3, method);
        // The expected column has two digits, and is rounding noise below 1e-8 m.
        assertClose(ours.max_truncation, max_truncation_m, 0.05 * max_truncation_m + 1e-8);
      }
      // GLONASS-M antennas sit 2.0 to 2.5 m below the centre of mass.
      assertClose(table("precise")[0].radial_mean, -2.25, 0.25);

      const verdicts = Deno.readTextFileSync(join(cwd, `out/${NAME}/verdicts.csv`));
      const [, aver] = /half the range \(m\)",2\.89 to 3\.36,([\d.]+),not reproduced/.exec(
        verdicts,
      );
      assertClose(Number(aver), (expected[0].max_m - expected[0].min_m) / 2, 1e-3);
      assert.doesNotMatch(verdicts, /Table 3.*not testable/);
    }),
);
