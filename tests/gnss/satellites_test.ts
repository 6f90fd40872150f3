import { carrierFrequency, isBeidouGeo, selectSats, sortSats } from "../../lib/gnss/mod.ts";
import { assert } from "../support/mod.ts";

Deno.test("satellites are sorted and selected by name or constellation", () => {
  const sats = sortSats(["E11", "G10", "R01", "G02", "E02", "G02"]);
  assert.deepEqual(sats, ["G02", "G10", "R01", "E02", "E11"]);
  assert.deepEqual(selectSats(sats, "g2, E"), ["G02", "E02", "E11"]);
  assert.throws(() => selectSats(sats, "GNSS"), /"GNSS" is not a satellite/);
  assert.deepEqual(["C05", "C06", "C59", "G01"].map(isBeidouGeo), [true, false, true, false]);
});

Deno.test("carrier frequencies are the multiples that the interface documents give", () => {
  assert.deepEqual(["L1C", "P2", 5].map((band) => carrierFrequency("G01", band) / 10.23e6), [
    154,
    120,
    115,
  ]);
  assert.equal(carrierFrequency("R01", 1, -7), 1598.0625e6);
  assert.equal(carrierFrequency("R01", 1, 3) * 7, carrierFrequency("R01", 2, 3) * 9);
  assert.ok(Number.isNaN(carrierFrequency("R01", 1)) && Number.isNaN(carrierFrequency("G01", 7)));
});
