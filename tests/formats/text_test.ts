import { Lines } from "../../lib/formats/text/lines.ts";
import { parseNumber, parseNumberAt, storeD19 } from "../../lib/formats/text/numbers.ts";
import { assert, fc, forAll } from "../support/mod.ts";
import { assertRefused, encode, NAV_3 } from "./fixtures.ts";

const fromBytes = (text) => parseNumberAt(encode(text), 0, text.length);

function d19(text) {
  const out = new Float64Array(1);
  return storeD19(new DataView(encode(text).buffer), 0, out, 0) ? out[0] : undefined;
}

Deno.test("numbers are read as Fortran and C write them, and nothing else is", () => {
  const good = { ".5D-03": 5e-4, "-.25d+01": -2.5, "+1e4": 1e4, " 12. ": 12, "1.5-100": 1.5e-100 };
  for (const [text, value] of Object.entries(good)) {
    assert.deepEqual([parseNumber(text), fromBytes(text)], [value, value], text);
  }
  for (
    const text of ["", "-", ".", "1 2", "1.2.3", "0x10", "1e", "NaN", "Infinity", "1e999", "1,5"]
  ) {
    assert.deepEqual([parseNumber(text), fromBytes(text)], [NaN, NaN], text);
  }
});

Deno.test("the byte parsers round exactly as the language's own does", () => {
  const digits = fc.stringMatching(/^\d{13}$/), sign = fc.constantFrom(" ", "-");
  forAll([sign, digits, fc.integer({ min: -45, max: 30 })], (sign, digits, exponent) => {
    const size = String(Math.abs(exponent)).padStart(2, "0");
    const text = `${sign}${digits[0]}.${digits.slice(1)}E${exponent < 0 ? "-" : "+"}${size}`;
    assert.equal(fromBytes(text), Number(text));
    assert.equal(d19(text), Number(text));
  }, 5000);
  assert.equal(d19(" -.123456789012d-04"), -0.123456789012e-4);
});

Deno.test("the fast path accepts no damaged field with a wrong value", () => {
  const text = "-1.234567890123D-04";
  for (let at = 0; at < text.length; at++) {
    for (let code = 1; code < 128; code++) {
      const changed = text.slice(0, at) + String.fromCharCode(code) + text.slice(at + 1);
      if (d19(changed) !== undefined) assert.equal(d19(changed), parseNumber(changed), changed);
    }
  }
});

Deno.test("an epoch that was rounded up to second 60 carries", () => {
  const lines = new Lines({ name: "f", bytes: encode("99 12 31 23 59 60.0\n"), warnings: [] });
  lines.next();
  assert.equal(lines.epoch(0, 20, "GPS").iso(), "2000-01-01T00:00:00");
});

Deno.test("a repeated cause gets one warning with a count, and no control codes", () => {
  const warnings = [], lines = new Lines({ name: "f", bytes: encode("x"), warnings });
  for (let k = 1; k <= 150; k++) {
    lines.warn(`G${10 + k % 9} has "${k}\x1b" in column ${k}`, k);
    if (k <= 2) lines.warn("something else", k);
  }
  assert.deepEqual(warnings, [
    'f, line 1: G11 has "1?" in column 1 (150 like this: also lines 2, 3, 4 and more).',
    "f, line 1: something else (2 like this: also line 2).",
  ]);
  for (let k = 0; k < 148; k++) lines.warn("x".repeat(k));
  assert.deepEqual([warnings.length, warnings[100]], [101, "f: 50 more warnings."]);
});

Deno.test("a line beyond the limit refuses the file", () => {
  assertRefused(NAV_3 + "x".repeat(70_000), /line 36: the line is longer than the limit/);
});
