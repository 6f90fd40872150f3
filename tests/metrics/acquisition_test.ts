import { Site } from "../../lib/frames/mod.ts";
import { acquisitionTime, searchOffset } from "../../lib/metrics/mod.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("one chip is 293 m and 1 m/s is 5.255 Hz on B1C", () => {
  const truth = { position: [28e6, 0, 0], velocity: [0, 3000, 0] };
  const predicted = { position: [28e6 + 293.052, 0, 0], velocity: [-1, 3000, 0] };
  const offset = searchOffset(predicted, truth, Site.fromDegrees(0, 0), {
    carrierHz: 1575.42e6,
    chipRateHz: 1.023e6,
  });
  assertClose([offset.dopplerHz, offset.codeChips], [5.255, 1], 1e-4);
});

Deno.test("acquisition counts whole cells, at least one and at most the code", () => {
  const plan = { dopplerStepHz: 500, codeStepChips: 0.5, dwell: 0.005 };
  const time = (dopplerHz, codeChips, codeLength) =>
    acquisitionTime({ dopplerHz, codeChips }, { ...plan, codeLength });
  assertClose([time(10, -20), time(0, 0), time(-501, 0.6), time(1, 5000, 2046)], [
    0.2,
    0.005,
    0.02,
    20.46,
  ], 1e-12);
  assert.throws(() => time(1, 1, 0), /positive/);
});
