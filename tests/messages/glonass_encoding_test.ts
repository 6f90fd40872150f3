import { unpackBits } from "../../lib/coding/mod.ts";
import { loggedFrames } from "../../lib/datasets/study_frames.ts";
import { encodeGlonassEphemeris } from "../../lib/messages/glonass/encode.ts";
import { decodeGlonass } from "../../lib/messages/mod.ts";
import { assert, realTest } from "../support/mod.ts";
import { realFile } from "./support.ts";

realTest("a GLONASS record is encoded into the bits that its satellite sent", () => {
  const { glonass } = loggedFrames(realFile("multi-gnss-ubx/20230919-114418.ubx"));
  const encoded = encodeGlonassEphemeris(decodeGlonass(glonass).records[0]);
  // The string's number, tb, the three axes, γ, τ, the day and the slot.
  const spans = [[0, 0, 5], [1, 9, 16], [0, 21, 77], [1, 21, 77], [2, 21, 77], [2, 6, 17]];
  const fields = (strings) =>
    [...spans, [3, 0, 27], [3, 59, 75]]
      .map(([k, from, to]) => unpackBits(strings[k].bits).slice(from, to).join(""));
  assert.deepEqual(fields(encoded), fields(glonass));
  assert.ok(encoded.every(({ valid }) => valid));
});
