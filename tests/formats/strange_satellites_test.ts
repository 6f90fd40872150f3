import { read } from "../../lib/formats/mod.ts";
import { assert, realTest } from "../support/mod.ts";
import { assertWarns, readReal, SAMPLES } from "./fixtures.ts";
import { BIAS, CLOCK, DCB } from "./clocks_and_models/fixtures.ts";

/** Each sample, with the spellings of one of its satellites. */
const CASES = {
  "RINEX 2": [SAMPLES.OBS_2, /R[ 0]9/g, "R09"],
  "RINEX 3": [SAMPLES.OBS_3, /^R07/gm, "R07"],
  "compact RINEX": [SAMPLES.COMPACT_3, /G01/g, "G01"],
  "navigation 3": [SAMPLES.NAV_3, /E11/g, "E11"],
  "navigation 4": [SAMPLES.NAV_4, /R07/g, "R07"],
  SP3: [SAMPLES.SP3, /G01/g, "G01"],
  clocks: [CLOCK, /G01/g, "G01"],
  DCB: [DCB, /R02/g, "R02"],
  "Bias-SINEX": [BIAS, /G01(?= +C1W)/g],
};

for (const [name, [text, spelling, lost]] of Object.entries(CASES)) {
  Deno.test(`a strange satellite costs its own records and one warning: ${name}`, () => {
    const whole = read(text);
    for (const strange of ["R00", "X05"]) {
      const file = read(text.replace(spelling, strange));
      assertWarns(file, new RegExp(`${strange}.*" is not a satellite`));
      assert.deepEqual(file.sats, whole.sats.filter((sat) => sat !== lost));
      for (const [sat, { values }] of file.tracks ?? []) {
        assert.deepEqual(values, whole.tracks.get(sat).values);
      }
    }
  });
}

realTest("WUHN's day is read whole, less its satellite R00", () => {
  const file = readReal("sets/day-2025-001/WUHN00CHN_R_20250010000_01D_30S_MO.crx.gz");
  assert.equal(file.epochs.at(-1).iso().slice(0, 19), "2025-01-02T00:00:00");
  assertWarns(file, /"R00" is not a satellite/);
});
