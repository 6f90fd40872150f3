import { uraIndex, uraMetres } from "../../lib/messages/accuracy.ts";
import { assert } from "../support/mod.ts";

// IS-GPS-200, 20.3.3.3.1.3, as RTKLIB tabulates it: each index's nominal value and its upper limit, m.
const NOMINAL = [2, 2.8, 4, 5.7, 8, 11.3, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
const LIMITS = [2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144];
const INDICES = [...NOMINAL.keys()];

Deno.test("each URA index has its nominal value, and covers up to its limit", () => {
  assert.deepEqual(INDICES.map(uraMetres), NOMINAL);
  assert.deepEqual([NOMINAL.map(uraIndex), LIMITS.map(uraIndex)], [INDICES, INDICES]);
  assert.deepEqual(LIMITS.map((limit) => uraIndex(limit + 0.01) - 1), INDICES);
  assert.equal(uraIndex(undefined), 15);
});
