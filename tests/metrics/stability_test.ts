import { clockStability, grid, numbers, rows } from "orbitbook";
import { assert, assertClose } from "../support/mod.ts";

/** The 1000 frequencies of NIST SP 1065, section 12.4, summed into clock offsets 1 s apart. */
function nistClock() {
  let seed = 1_234_567_890, clock = 0;
  return grid({ from: "2025-04-07T23:50", step: 1, count: 1001 }).iso().map((time) => {
    const row = { time, clock };
    clock += seed / 2_147_483_647;
    seed = 16_807 * seed % 2_147_483_647;
    return row;
  });
}

Deno.test("Allan deviations are those of NIST SP 1065's test data, in any order of rows", () => {
  for (const clock of [nistClock(), nistClock().reverse()]) {
    const table = clockStability(clock, { taus: [1, 10, 100] });
    assertClose(numbers(table, "adev"), [2.922319e-1, 9.159953e-2, 3.241343e-2], 5e-8);
    assert.deepEqual([...numbers(table, "samples")], [999, 981, 801]);
  }
  assert.deepEqual([...numbers(clockStability(nistClock()), "tau")], [1, 2, 4, 8, 16, 32, 64, 128]);
});

Deno.test("gaps are stepped over and counted, and each satellite has its own spacing", () => {
  // A drift D gives an Allan deviation of D·τ/√2.
  const drifting = (sat, step) =>
    grid({ from: "2025-04-07", step, count: 40 }).iso()
      .map((time, k) => ({ sat, time, clock: k === 20 ? null : 1e-15 * (k * step) ** 2 / 2 }));
  const lone = { sat: "G03", time: "2025-04-07", clock: 0 };
  const clocks = [...drifting("G01", 30).toSpliced(5, 2), ...drifting("G02", 300), lone];
  const table = clockStability(clocks, { taus: [300, 30_000] });
  assert.deepEqual(rows(table).map(({ adev }) => adev && Math.round(adev * Math.SQRT2 * 1e15)), [
    300,
    null,
    300,
    null,
  ]);
  assert.deepEqual(table.omitted.map(({ sat, reason }) => `${sat} ${reason}`), [
    "G01 no clock",
    "G02 no clock",
    "G03 too few epochs",
  ]);
  assert.throws(() => clockStability(clocks, { taus: [30] }), /multiple of the spacing, 300 s/);
  assert.throws(() => clockStability([...clocks, ...clocks]), /two values at one time/);
  assert.throws(() => clockStability(clocks, { sats: "E" }), /No clock of E/);
});
