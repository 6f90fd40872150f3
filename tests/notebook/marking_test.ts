import { calculate } from "../../lib/notebook/exercises/arithmetic.ts";
import { mark } from "../../lib/notebook/exercises/marking.ts";
import { assert, assertClose, fc, forAll } from "../support/mod.ts";

const verdict = (expected, typed, unit, tolerance = 1e-9) =>
  mark({ expected, unit, tolerance }, typed).verdict;

function assertAll(wanted, expected, unit, answers) {
  for (const typed of answers) assert.equal(verdict(expected, typed, unit), wanted, typed);
}

Deno.test("an answer is read with its unit, a decimal comma, grouped digits or as a sum", () => {
  assertAll("right", 3.4, "km", [
    ...["3.4", " 3.4 km ", "3.4km.", "3,4", "3,4 km", "0.34*10", "0,34 × 10", "≈ 3.4", "3.4 KM"],
    ...["3400 m", "3 400 m", "3,400 metres", "3.4e3 m", "3.4×10³ m", "3.4 x 10^3 m", "3,400"],
    ...["340*(12-2) m", "(12 − 2) · 0.34", "17/5", "3.4 kilometers", "sqrt(11.56)", "+3.4"],
  ]);
  assertAll("right", 26_560.5, "km", ["26,560.5", "26 560,5", "26.560,5", "26_560.5", "26'560.5"]);
  assertAll("right", -90, "°", ["-90°", "−90 degrees", "-π/2 rad", "-Math.PI / 2 rad"]);
  assertAll("right", 40, "µs", ["40 us", "0.04 ms", "40 microseconds", "4e-5 s"]);
  assertAll("right", 40, "µs/day", ["40 µs a day", "0.04 ms/d", "40 microseconds per day"]);
  assertAll("right", 10, "m/s", ["36 km/h", "10 metres per second"]);
  assertAll("right", 4, "cycles", ["4 cycle", "4 Cycles"]);
  assertAll("right", 3.4, undefined, ["3.4 km", "3,4"]);
  assertAll("right", [1.5, -2], "m", ["1.5, -2", "1,5; -2", "[1.5,-2]", "(1.5, −2) m", "1.5 -2"]);
  assertAll("right", [1500, 2000], "m", ["1.5, 2 km", "1,500, 2,000", "1.5 km and 2000 m"]);
  assertAll("right", true, undefined, ["Yes", "true"]);
  assertAll("right", "G05", undefined, [" g05 "]);
});

Deno.test("what cannot be read is never called wrong", () => {
  assertAll("unread", 3.4, "km", [
    ...["three", "3.4 s", "3.4 miles", "3..4", "3.4*", "(3.4", "1/0", "3 or 4", "3, 4", "1,2,3"],
    ...["constructor(1)", "Deno.exit(1)", "<b>3.4</b>", "x^0", "(".repeat(50_000)],
  ]);
  assertAll("unread", 3.4, undefined, ["3400 m"]);
  assertAll("unread", [1, 2, 3], "m", ["1, 2", "1"]);
  assertAll("unread", true, undefined, ["maybe"]);
  assertAll("wrong", 3.4, "km", ["3.5", "3.4 m", "-3.4", "34", "0.34*100"]);
  assertAll("unanswered", 3.4, "km", ["", "  ", null]);
});

Deno.test("a wrong answer is told how it was read, and which mistake gives it", () => {
  const question = { expected: 3.4, unit: "km", tolerance: 0.05 };
  question.mistakes = [{ answer: 4.08, why: "The watch is ahead." }];
  assert.deepEqual(mark(question, "4100 m"), {
    verdict: "wrong",
    message: "4.1 km is not right.",
    why: "The watch is ahead.",
  });
  assert.equal(mark(question, 5).why, undefined);
});

Deno.test("sums keep the usual order of operations", () => {
  const sums = { "2+3*4": 14, "-2^2": -4, "2^3^2": 512, "2**-1": 0.5, "8/2/2": 2, "1-2-3": -4 };
  for (const [text, value] of Object.entries(sums)) assert.equal(calculate(text), value, text);
  assertClose(calculate("2π·6378/10⁻³"), 40_074_155.889, 1e-3);
});

Deno.test("any number is read back, and no text makes marking fail", () => {
  forAll([fc.double({ noNaN: true, noDefaultInfinity: true })], (x) => {
    assert.equal(verdict(x, `${x} m`, "m", 0), "right");
    assert.equal(verdict(x, String(x).replace(".", ","), "m", 0), "right");
  });
  const text = fc.string({ unit: fc.constantFrom(..."0123456789,.; e+-*/^()[]kmπ°") });
  forAll([text], (typed) => assert.notEqual(verdict(Math.E, typed, "m"), "right"), 500);
});
