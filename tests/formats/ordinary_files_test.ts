import { zipSync } from "fflate";
import { gzip, identify, read, readAs } from "../../lib/formats/mod.ts";
import { assert, fc, forAll, orbitbook, withFolder } from "../support/mod.ts";
import { assertRefused, encode, NAV_3, SAMPLES, snapshot, SP3 } from "./fixtures.ts";
import { damage } from "./mutation.ts";

const utf16 = (text, little) =>
  new Uint8Array([...text].flatMap((char) => {
    const code = char.charCodeAt(0);
    return little ? [code & 255, code >> 8] : [code >> 8, code & 255];
  }));

const FORMS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`, true),
  "UTF-16BE without a mark": (text) => utf16(text, false),
  "padded lines": (text) => text.replace(/^.*\n/gm, (line) => `${line.trimEnd().padEnd(100)}\n`),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "trimmed lines": (text) => text.replace(/ +$/gm, ""),
  "no final newline": (text) => text.trimEnd(),
  "blank lines around it": (text) => `\n  \n${text}\n\n`,
  "a DOS end mark": (text) => `${text}\x1a`,
  "other exponent letters": (text) =>
    text.replace(/(?<=\d)[DE](?=[+-]\d\d)/g, (letter) => letter === "D" ? "e" : "d"),
  gzip,
  zip: (text) => zipSync({ member: encode(text) }),
};

for (const [name, text] of Object.entries(SAMPLES)) {
  const expected = read(text);

  Deno.test(`${name} reads the same however it was saved`, () => {
    assert.deepEqual(expected.warnings, []);
    for (const [form, save] of Object.entries(FORMS)) {
      assert.equal(snapshot(read(save(text))), snapshot(expected), form);
    }
    assert.equal(identify(encode(text), name), expected.format);
    // In compact RINEX a blank line is itself a record.
    if (name === "COMPACT_3") return;
    assert.equal(
      snapshot(read(text.replaceAll("\n", "\n\n"))),
      snapshot(expected),
      "double spacing",
    );
  });

  Deno.test(`${name}, damaged, gives a result without stray NaN, or a clear error`, () => {
    forAll([fc.array(damage, { minLength: 1, maxLength: 3 })], (changes) => {
      let file;
      try {
        file = read(changes.reduce((changed, change) => change(changed), text), "f");
      } catch (error) {
        assert.equal(error.name, "DataError", error.stack);
        return assert.match(error.message, /^f\b.*\.$/);
      }
      // In these columns NaN is the stated mark of a missing value.
      const { tracks: _a, columns: _b, rates: _c, values: _d, receiverClock: _e, ...rest } = file;
      assert.doesNotMatch(snapshot(rest), /"-?(NaN|Infinity)"/);
      for (const sat of file.sats) assert.match(sat, /^[GRECJISL]\d\d$/);
      file.epochs?.offsets.forEach((offset, k, all) => assert.ok(k === 0 || offset > all[k - 1]));
    }, 400);
  });

  Deno.test(`${name}, cut anywhere, gives no value that the whole file lacks`, () => {
    const numbers = (file) =>
      snapshot({ ...file, warnings: [], interval: 0 }).match(/-?\d+\.\d+(e-?\d+)?/g) ?? [];
    const whole = new Set(numbers(expected));
    for (let length = 0; length < text.length; length++) {
      let file;
      try {
        file = read(text.slice(0, length));
      } catch (error) {
        assert.equal(error.name, "DataError", error.stack);
        continue;
      }
      // A cut within a compact line's last number cannot be seen.
      if (name === "COMPACT_3" && file.warnings.length === 0 && text[length - 1] !== "\n") continue;
      for (const value of numbers(file)) {
        assert.ok(whole.has(value), `${value} at length ${length}`);
      }
    }
  });
}

Deno.test("compressed bytes, damaged, give a result or a clear error", () => {
  for (
    const packed of [
      gzip(NAV_3),
      zipSync({ a: encode(NAV_3), b: encode(SP3) }),
      Uint8Array.of(0x1f, 0x9d, 0x90, ...encode(SP3)),
    ]
  ) {
    forAll([fc.nat(packed.length - 1), fc.nat(255), fc.boolean()], (at, byte, cut) => {
      try {
        assert.ok(read(cut ? packed.subarray(0, at) : packed.with(at, byte)).format);
      } catch (error) {
        assert.equal(error.name, "DataError", error.stack);
      }
    }, 500);
  }
});

Deno.test("accents in a header keep its labels, in UTF-8 or a code page", () => {
  const text = SAMPLES.OBS_3.replace("SYNTHETIC", "SÃO JOSÉ ");
  const codePage = Uint8Array.from(text, (char) => char.charCodeAt(0));
  for (const content of [text, text.replace("JOSÉ   ", "JOSÉ "), codePage]) {
    assert.equal(read(content).station.marker, "SÃO JOSÉ");
  }
});

Deno.test("an empty, cut or foreign file gets one message that names the cause", () => {
  assertRefused("", /^f is empty/);
  assertRefused(" \r\n", /^f is empty/);
  assertRefused("<!DOCTYPE html><title>Login</title>", /^f is a web page/);
  assertRefused("name,age\nx,3\n", /not in a format that Orbitbook reads \(it starts "name,age"\)/);
  assertRefused("BZh91AY&SY", /other than gzip, .Z, zip or tar/);
  assertRefused(gzip(NAV_3).subarray(0, 12), /truncated before any of its content/);
  assertRefused(NAV_3.slice(0, 200), /ends before END OF HEADER/);
  assertRefused(NAV_3.slice(0, 800), /holds no whole navigation record \(line \d+: .*truncated/);
  assertRefused(SP3.slice(0, 200), /holds no whole orbit record/);
  assert.throws(
    () => readAs("sp3", NAV_3, "f"),
    /f holds RINEX navigation data, but SP3 orbit data/,
  );
});

Deno.test("info describes a file, and fails in one line on a missing one", () =>
  withFolder({ "a.bin": gzip(SAMPLES.COMPACT_3) }, async (cwd) => {
    const { format, version, satellites, warnings, epochs } = JSON.parse(
      (await orbitbook(["info", "a.bin", "--json"], { cwd })).stdout,
    );
    assert.deepEqual([format, version, satellites, warnings, epochs], [
      "rinex-obs",
      "3.05",
      ["G01", "R07"],
      [],
      3,
    ]);
    const missing = await orbitbook(["info", "b.bin"], { cwd });
    assert.deepEqual([missing.code, missing.stderr], [
      1,
      "error: b.bin does not exist. Check the path.\n",
    ]);
  }));
