import fc from "fast-check";
import { valueOfRank } from "../../lib/math/selection.ts";
import { assert } from "../support/mod.ts";

Deno.test("selection gives what sorting would, among ties, and NaN for a rank that is not there", () => {
  const samples = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 40, size: "max" });
  const agrees = fc.property(samples, (sample) => {
    const sorted = Float64Array.from(sample).sort();
    for (let rank = -1; rank <= sample.length; rank++) {
      const values = Float64Array.of(...sample, -99);
      assert.equal(valueOfRank(values, sample.length, rank), sorted[rank] ?? NaN);
    }
  });
  fc.assert(agrees, { seed: 1 });
});
