import { assert, assertClose } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("gps-parity gives Baker's parities and gets the sample's ephemeris back", async () => {
  const tables = await runNotebook("gps-parity", "sample");
  assert.deepEqual(
    tables.words.map(({ computed }) => parseInt(computed, 2)),
    [0x24, 0x0c, 0x22, 0x29, 0x16, 0x29, 0x16, 0x35, 0x06, 0x18],
  );
  // The extended Hamming code of length 32 has 1240 words of weight 4. Of those, 155 use any one
  // place and 15 any two, and GPS sends two places fewer.
  assert.deepEqual(tables["error-patterns"].map(({ missed }) => missed), [
    0,
    0,
    0,
    1240 - 2 * 155 + 15,
  ]);
  for (const { field, difference_lsb } of tables.ephemeris) {
    assertClose(difference_lsb, 0, 0.5, field);
  }
});
