import { centralDifference } from "../../lib/metrics/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("a central difference of t³ errs by h²", () => {
  const origin = Time.parse("2020-01-01"), cube = (time) => [time.since(origin) ** 3, 0, 0];
  assertClose(centralDifference(cube, origin.plus(2), 0.5), [12.25, 0, 0], 1e-12);
  assert.throws(() => centralDifference(cube, origin, 0), /positive step/);
});
