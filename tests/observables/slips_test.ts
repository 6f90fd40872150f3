import { selectSats } from "../../lib/gnss/mod.ts";
import * as o from "../../lib/observables/mod.ts";
import { Grid } from "../../lib/time/mod.ts";
import { assert, assertClose, realTest } from "../support/mod.ts";
import { L1, L2, L5, pass, readReal } from "./support.ts";

const noisy = pass([L1, L2, L5], (row) => ({ slantTecu: 30 + 10 * Math.sin(row / 80) }), {
  codeSigma: 0.15,
  phaseSigma: 0.001,
});
const found = (cycles, method) =>
  o.phaseArcs(o.injectSlips(noisy, [120], cycles), { methods: [method] }).slice(1).map((
    { start },
  ) => start);

Deno.test("each detector finds the slips that it can see, at their epoch, and no others", () => {
  for (
    const [method, seen, unseen] of [
      ["geometry-free", [1, 1], [77, 60]],
      ["melbourne-wubbena", [9, 7], [1, 1]],
      ["wide-lane-step", [1, 0], [1, 1]],
      ["three-frequency", [77, 60, 0], [0, 0, 0]],
      ["three-frequency", [154, 120, 115], [0, 0, 0]],
      ["time-difference", [1, 0], [9, 7]],
      ["code-mean", [30], [1]],
      ["code-polynomial", [30], [1]],
    ]
  ) {
    assert.deepEqual([found(seen, method), found(unseen, method)], [[120], []], method);
  }
  assert.throws(() => found([1], "magic"), /not a slip detector/);
});

Deno.test("differences of a step are those of the book's table 4.3", () => {
  const step = [0, 0, 0, 0, 1, 1, 1, 1];
  assert.deepEqual([...o.timeDifferences(step, 3)], [NaN, NaN, NaN, 0, 1, -2, 1, 0]);
  assert.deepEqual([...o.timeDifferences(step, 4)].slice(4), [1, -3, 3, -1]);
});

Deno.test("the polynomial detector predicts a parabola through uneven samples", () => {
  const detector = new o.PolynomialSlipDetector({ degree: 2, window: 6, threshold: Infinity });
  for (const t of [0, 30, 40, 100, 130, 131, 200, 260]) detector.test(1e9 + t, 5 - t + t * t / 100);
  assertClose(detector.residual, 0, 1e-9);
});

Deno.test("gaps and the receiver's flags end arcs", () => {
  const epochs = new Grid(
    noisy.epochs.origin,
    noisy.epochs.offsets.map((t, k) => k < 50 ? t : t + 600),
  );
  const arcs = o.phaseArcs({ ...noisy, epochs, lostLock: noisy.lostLock.with(70, 1) });
  assert.deepEqual(arcs, [{ start: 0, end: 50, cause: "first" }, {
    start: 50,
    end: 70,
    cause: "gap",
  }, { start: 70, end: 200, cause: "loss of lock" }]);
  assert.equal(o.longestArc(arcs), arcs[2]);
});

realTest("slips injected into a real day are found, with few false alarms", () => {
  const observations = readReal("sets/day-2018-001/algo0010.18O.gz");
  const { series } = o.allCarrierSeries(observations, { sats: selectSats(observations.sats, "G") });
  for (const cycles of [[1, 0], [0, 1], [1, 1], [9, 7], [77, 60]]) {
    const { injected, detectionRate, falseAlarmRate } = o.slipTrial(series, cycles);
    assert.ok(
      injected > 200 && detectionRate > 0.95 && falseAlarmRate < 0.002,
      `${cycles}: ${detectionRate}, ${falseAlarmRate}`,
    );
  }
  // These two hide from both real-time detectors, and looking ahead finds most but not all.
  for (const cycles of [[5, 4], [4, 3]]) {
    const methods = ["geometry-free", "melbourne-wubbena"];
    assert.ok(o.slipTrial(series, cycles, { methods }).detectionRate < 0.15);
    assert.ok(o.slipTrial(series, cycles).detectionRate > 0.8);
  }
  // The book's own threshold is above the 5.4 cm of this slip.
  assert.ok(o.slipTrial(series, [1, 1], { geometryFreeScale: 1.5 }).detectionRate < 0.5);
});
