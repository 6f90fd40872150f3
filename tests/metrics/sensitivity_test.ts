import { earthRateShift, gmShift } from "../../lib/metrics/mod.ts";
import { assertClose } from "../support/mod.ts";

Deno.test("BeiDou's constants move a GPS satellite by the 2 m and 23 m of Qin, Yang and Cui", () => {
  const position = [26_560e3, 0, 0], velocity = [0, 3874 - 7.2921151467e-5 * position[0], 0];
  assertClose(gmShift({ position, velocity }, 7200, 5.82e7), [0, 2.036, 0], 1e-3);
  assertClose(earthRateShift(position, 604_800, 1.467e-12), [0, -23.565, 0], 1e-3);
});
