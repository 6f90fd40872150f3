import {
  CED_SCHEMES,
  cedErrorCurve,
  simulateCed,
  waitPercentiles,
} from "../../lib/messages/mod.ts";
import { quantile } from "../../lib/metrics/statistics.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("at 45 dB-Hz the times are those of Ortega et al., Tables III and IV", async () => {
  const published = {
    "legacy": [26.6, 31.6],
    "reed-solomon": [18.4, 25.2],
    "ld-mds": [18.4, 25.2],
  };
  for (const [scheme, times] of Object.entries(published)) {
    const [{ seconds }] = await simulateCed([{ scheme, cn0: 45, trials: 300 }]);
    assertClose([quantile(seconds, 0.5), quantile(seconds, 0.95)], times, 0.3, scheme);
  }
});

Deno.test("every outer code loses fewer subframes than the legacy message", async () => {
  const outcomes = await simulateCed(
    CED_SCHEMES.map((scheme) => ({ scheme, cn0: 25, trials: 30, start: "subframe", limit: 30 })),
  );
  const [legacy, ...coded] = outcomes.map(({ seconds }) => seconds.filter((s) => s > 30).length);
  assert.ok(legacy >= 20 && Math.max(...coded) <= 6, `${legacy} against ${coded}`);
});

Deno.test("a patient decoder ends as one that never stops early, and a hasty one does not", async () => {
  const trials = {
    scheme: "ld-mds",
    split: 70,
    cn0: 23.5,
    start: "subframe",
    limit: 30,
    trials: 25,
  };
  const [hasty, patient, fixed] = await simulateCed(
    [1, 3, 100].map((patience) => ({ ...trials, patience })),
  );
  assert.deepEqual(patient, fixed);
  assert.ok(hasty.misled > fixed.misled, `${hasty.misled} against ${fixed.misled}`);
});

Deno.test("a short traceback, or erasures alone, give Ortega's medians at 25 dB-Hz", async () => {
  const [legacy, coded] = await simulateCed([
    { scheme: "legacy", cn0: 25, trials: 150, traceback: 34 },
    { scheme: "reed-solomon", cn0: 25, trials: 150, erasuresOnly: true },
  ]);
  // Without them the medians are 89 and 29 s. The tolerances are about three standard errors.
  assertClose(waitPercentiles(legacy.seconds).p50, 148.4, 25);
  assertClose(waitPercentiles(coded.seconds).p50, 41.4, 7);
});

Deno.test("the intervals are Wilson's, and those of order statistics", async () => {
  const experiment = { scheme: "legacy", cn0: 20, trials: 100 };
  const curve = await cedErrorCurve(experiment, { stepDb: 20, errors: 10 });
  const { points, threshold } = curve, { cn0, low, high } = threshold;
  // Against a threshold that is known exactly, the interval is the curve's own, turned round.
  const gain = curve.gainOver({ threshold: { cn0: 50, low: 50, high: 50 } });
  assertClose([gain.gain, gain.low, gain.high], [50 - cn0, 50 - high, 50 - low], 1e-12);
  // Ten of ten is 10/(10 + z²) to 1, and none of a hundred 0 to z²/(100 + z²).
  assertClose(points.flatMap(({ low, high }) => [low, high]), [0.7225, 1, 0, 0.037], 1e-4);
  assert.ok(threshold.low < threshold.cn0 && threshold.cn0 < threshold.high);
  await assert.rejects(cedErrorCurve({ ...experiment, cn0: 40 }), /already below/);
  const { p50, p50_low, p50_high, p95 } = waitPercentiles(
    Array.from({ length: 100 }, (_, k) => k < 90 ? k + 1 : Infinity),
  );
  assert.deepEqual([p50, p50_low, p50_high, p95], [50, 41, 60, null]);
});

Deno.test("workers, and a run in parts, give the results of one thread", async () => {
  const experiments = [
    { scheme: "reed-solomon", cn0: 24.5, trials: 130, seed: 7 },
    { scheme: "ld-mds", cn0: 24, trials: 20, seed: 7, iterations: 10 },
  ];
  const alone = await simulateCed(experiments), steps = [];
  const shared = await simulateCed(experiments, {
    workers: 2,
    onProgress: (done) => steps.push(done),
  });
  assert.deepEqual(shared, alone);
  assert.deepEqual([steps.length, steps.at(-1)], [3, 150]);
  const [rest, reseeded] = await simulateCed([
    { ...experiments[0], firstTrial: 110, trials: 20 },
    { ...experiments[0], firstTrial: 110, trials: 20, seed: 8 },
  ]);
  assert.deepEqual(rest.seconds, alone[0].seconds.slice(110));
  assert.notDeepEqual(reseeded.seconds, rest.seconds);
});

Deno.test("an experiment that cannot be run is refused", async () => {
  const run = (change) => simulateCed([{ scheme: "ld-mds", cn0: 30, trials: 1, ...change }]);
  await assert.rejects(run({ scheme: "turbo" }), /one of the schemes/);
  await assert.rejects(run({ parityPages: [1, 8] }), /other than 1, 2, 11 and 12/);
  await assert.rejects(run({ split: 62 }), /do not give an MDS code/);
});
