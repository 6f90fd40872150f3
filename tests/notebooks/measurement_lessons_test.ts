import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const by = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], row]));

Deno.test("lesson 6 measures the noise that it predicts", async () => {
  const { noise } = await runNotebook("06-observables", "sample");
  for (const { measured, predicted } of noise.slice(2)) assertClose(measured / predicted, 1, 0.1);
});

Deno.test("lesson 7 shows divergence, and the slips that each detector misses", async () => {
  const { smoothers, detectors } = await runNotebook("07-smoothing-and-slips", "sample");
  const [raw, long] = [smoothers[0], smoothers.at(-1)];
  assert.ok(long["single-frequency"] > raw["single-frequency"]);
  assert.ok(long["divergence-free"] < raw["divergence-free"] / 3);
  const { found_1_0, found_1_1, found_9_7, found_77_60 } = detectors.at(-1);
  assert.ok(Math.min(found_1_0, found_1_1, found_9_7, found_77_60) > 90);
  const alone = by(detectors, "detector");
  assert.ok(alone["geometry-free"].found_5_4 + alone["melbourne-wubbena"].found_5_4 < 50);
});

Deno.test("lesson 9 runs without NeQuick's files, and recovers the simulated ionosphere", async () => {
  const models = by((await runNotebook("09-ionosphere", "sample")).models, "model");
  assert.deepEqual(Object.keys(models), ["none", "Klobuchar", "IONEX maps"]);
  assert.ok(models["IONEX maps"].rms < 0.2);
});

realTest("lesson 9's NeQuick G removes more than the 70% that Galileo aims at", async () => {
  const models = by((await runNotebook("09-ionosphere", "day-2023-001")).models, "model");
  assert.ok(models["NeQuick G"].removed_percent > 70);
});

Deno.test("lesson 10 finds the troposphere in the height", async () => {
  const [off, on] = (await runNotebook("10-troposphere", "sample")).positions;
  assert.ok(off.vertical_mean > 5 && Math.abs(on.vertical_mean) < 0.5);
});

Deno.test("lesson 13 fixes the true integers, and an ionosphere of 4 cm breaks one", async () => {
  const { integers, baseline } = await runNotebook("13-ambiguities", "sample");
  for (const { by_hand, library, truth } of integers) {
    assert.deepEqual([Math.round(by_hand), library], [truth, truth]);
  }
  assert.ok(baseline[0].accepted > 50 && baseline[0].fixed_rms < 0.02);
  const [, first] =
    (await runNotebook("13-ambiguities", "sample", { ionosphere: "0.04" })).integers;
  assert.equal(first.library, first.truth + 1);
});
