import {
  atLeast,
  atMost,
  between,
  check,
  claim,
  near,
  rows,
  Time,
  verdicts,
} from "../../lib/mod.ts";
import { inSession, newSession } from "../../lib/notebook/session.ts";
import { assert } from "../support/mod.ts";

Deno.test("each rule passes what its text says, and nothing beyond", () => {
  for (
    const [rule, text, inside, outside] of [
      [near(2.3), "within 10%: 2.07 to 2.53", [2.07, 2.53], [2.069, 2.531]],
      [near(-20), "within 10%: -22 to -18", [-22], [20, -17.9]],
      [near("2.30"), "to the last digit: 2.295 to 2.305", [2.304], [2.306]],
      [near("1.5e-3"), "to the last digit: 0.00145 to 0.00155", [1.54e-3], [1.56e-3]],
      [near("70"), "to the last digit: 69.5 to 70.5", [70], [71]],
      [near(5, { within: 0 }), "exactly 5", [5], [5.001]],
      [near(4, { factor: 2 }), "within a factor of 2: 2 to 8", [2, 8], [1.9, 8.1]],
      [between(1, 3), "1 to 3", [1, 3], [0.5, 3.5]],
      [atMost(200), "at most 200", [0, 200], [200.1]],
      [atLeast(20), "at least 20", [20], [17]],
    ]
  ) {
    assert.equal(rule.text, text);
    assert.deepEqual([inside.every(rule.holds), outside.some(rule.holds)], [true, false], text);
  }
  assert.throws(() => near(NaN), /source's number/);
  assert.throws(() => near(2, 0.1), /percent: 5/);
  assert.throws(() => claim("x", 1, 2.3), /near\(2\.3\)/);
});

Deno.test("the table shows the rule, and a number that agrees with its verdict", async () => {
  const claims = [
    claim("a", 2.30712, near(2.3)),
    claim("b", 3.00004, atMost(3)),
    claim("c", NaN, atMost(3)),
    claim("d", 1, atMost(3), { testable: false }),
    claim("e", 1, atMost(3), { fromData: false }),
  ];
  assert.deepEqual(rows(verdicts(claims)).slice(0, 4).map(Object.values), [
    ["a", "2.3", "2.307", "reproduced", "within 10%: 2.07 to 2.53"],
    ["b", "at most 3", "3.00004", "not reproduced", "at most 3"],
    ["c", "at most 3", "–", "not testable on this data", "at most 3"],
    ["d", "at most 3", "1", "not testable on this data", "at most 3"],
  ]);
  await inSession(newSession({ data: { synthetic: true } }), () => {
    assert.deepEqual([...new Set(verdicts(claims).array("verdict"))], [
      "none: synthetic data",
      "reproduced",
    ]);
  });
});

Deno.test("a check says how close it came, and fails on any disagreement or gap", () => {
  const shown = [], time = Time.parse("2020-01-01");
  return inSession(newSession({ show: (output) => shown.push(output["text/plain"]) }), () => {
    check(
      "The state",
      { position: [1, 2.0004] },
      { position: Float64Array.of(1, 2), clock: 0 },
      1e-3,
    );
    check("The time", time.plus(1), Time.parse("2020-01-01T00:00:01"));
    assert.deepEqual(shown, [
      "✓ The state agrees to 0.0004, where 0.001 is allowed.",
      "✓ The time agrees exactly.",
    ]);
    assert.throws(
      () => check("The state", { position: [1, 2.5] }, { position: [1, 2] }, 1e-3),
      /The state disagrees at position\[1\]: it is 2.5, and 2 was expected. That is 0.5 apart/,
    );
    for (
      const [ours, theirs] of [
        [NaN, NaN],
        [null, null],
        [1, undefined],
        [[1], [1, 2]],
        [[], []],
        [{ a: 1 }, {}],
        ["1", 1],
        [time, time.plus(2)],
        [[1, NaN], [1, 2]],
      ]
    ) assert.throws(() => check("It", ours, theirs, 1), /disagrees/);
    assert.throws(() => check("It", 1, 2, NaN), /tolerance/);
  });
});
