import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

realTest("lesson 9b finds the group delays that the satellites broadcast", async () => {
  const { biases } = await runNotebook("09b-measuring-the-ionosphere", "day-2023-001");
  assert.equal(biases.length, 31);
  // They span 6 m. The station's civil codes differ from the P codes by up to a metre.
  for (const { estimated, broadcast } of biases) assertClose(estimated, broadcast, 1.5);
});

realTest("lab 1 gives every term of the gAGE tutorial's pseudorange to a millimetre", async () => {
  const { verdicts } = await runNotebook("lab-1-pseudorange", "course/glab-upc1-2005-149");
  const [emission, ...metres] = verdicts.map(({ reproduced }) => Number(reproduced));
  assertClose(emission, 299.92366224, 1e-8);
  assertClose(metres.slice(0, 4), [6364868.618, -14298233.062, 21851197.941, 22885487.555], 0.0011);
  assertClose(metres.slice(4), [28181.896, -2.234, 2.473, 4.319, 22857311.201, -7.205], 0.0011);
});
