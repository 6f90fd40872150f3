import {
  correctedRanges,
  distance,
  loadAll,
  pppInputs,
  precisePointPositions,
  SAMPLE_STATIONS,
  summarize,
  thinObservations,
} from "../../lib/mod.ts";
import { assert, assertClose, projectPath } from "../support/mod.ts";

Deno.test("corrected ranges are the true distance, a clock, and a constant for each phase", () => {
  const files = loadAll(projectPath("data/sample/*{syn1,orbits-2025-04-07,clocks,antennas}*"));
  const { observations, orbits, corrections } = pppInputs(files);
  const solve = (terms) =>
    precisePointPositions(thinObservations(observations, 300), orbits, {
      ...corrections,
      ...{ sats: "G", maskDeg: 15, terms },
    });
  assert.throws(() => correctedRanges(solve(false), orbits), /terms: true/);
  const epochs = correctedRanges(solve(true), orbits);
  assert.ok(epochs[0].ranges.every(({ newArc, phase }) => newArc || Number.isNaN(phase)));

  const left = (one, kind) => one[kind] - distance(one.position, SAMPLE_STATIONS[0].position);
  let compared = 0;
  epochs.slice(1).forEach(({ ranges }, k) => {
    assert.ok(summarize(ranges.map((one) => left(one, "code"))).std < 4);
    const steps = ranges.filter(({ newArc, phase }) => !newArc && phase).map((one) =>
      left(one, "phase") - left(epochs[k].ranges.find(({ sat }) => sat === one.sat), "phase")
    );
    for (const step of steps) assertClose(step, steps[0], 0.1);
    compared += steps.length;
    for (const { wetMapping, elevation } of ranges) {
      assertClose(wetMapping, 1 / Math.sin(elevation), 0.05);
    }
  });
  assert.ok(compared > 200);
});
