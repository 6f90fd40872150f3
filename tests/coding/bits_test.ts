import { crc16Xmodem } from "../../lib/coding/crc.ts";
import {
  bitField,
  BitLayout,
  BitWriter,
  copyBits,
  crc24q,
  fromHex,
  packBits,
  readBits,
  readSignedBits,
  sliceBits,
  toHex,
  unpackBits,
  writeBits,
} from "../../lib/coding/mod.ts";
import { assert, assertClose, fc, forAll } from "../support/mod.ts";

const binary = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
const span = [
  fc.uint8Array({ minLength: 12, maxLength: 12 }),
  fc.nat(40),
  fc.integer({ min: 1, max: 53 }),
];

Deno.test("reading and slicing agree with the bits written out as text", () => {
  forAll(span, (bytes, start, width) => {
    const text = binary(bytes).slice(start, start + width);
    assert.equal(readBits(bytes, start, width), parseInt(text, 2));
    assert.equal(
      readSignedBits(bytes, start, width),
      Number(BigInt.asIntN(width, BigInt(`0b${text}`))),
    );
    assert.equal(binary(sliceBits(bytes, start, width)), text.padEnd((width + 7) & ~7, "0"));
    assert.equal(unpackBits(bytes).join(""), binary(bytes));
    assert.deepEqual(packBits(unpackBits(bytes)), bytes);
  });
});

Deno.test("writing changes its own bits and no others", () => {
  forAll(span, (bytes, start, width) => {
    const before = binary(bytes);
    writeBits(bytes, start, width, readSignedBits(bytes, 0, width));
    assert.equal(
      binary(bytes),
      before.slice(0, start) + before.slice(0, width) + before.slice(start + width),
    );
  });
});

Deno.test("copying changes its own bits and no others, up to the end of either string", () => {
  forAll([...span, span[0], span[1]], (source, from, width, target, to) => {
    const before = binary(target), copied = binary(source).slice(from, from + width);
    copyBits(source.subarray(0, (from + width + 7) >> 3), from, width, target, to);
    assert.equal(binary(target), before.slice(0, to) + copied + before.slice(to + width));
  });
  assert.throws(() => copyBits(new Uint8Array(2), 0, 9, new Uint8Array(1), 0), /outside 1 bytes/);
});

Deno.test("a copy may overlap its source, also through another view of the same bytes", () => {
  const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6);
  copyBits(bytes, 0, 40, bytes.subarray(1), 0);
  assert.deepEqual([...bytes], [1, 1, 2, 3, 4, 5]);
});

Deno.test("a writer joins numbers and bit strings of any length", () => {
  const long = new Uint8Array(200).fill(0xa5);
  const writer = new BitWriter().number(5, 3).zeros(2).bits(fromHex("0ff0"), 4, 7).bits(long);
  assert.equal(writer.length, 1612);
  assert.equal(binary(writer.bytes()), `101001111111${binary(long)}0000`);
});

Deno.test("bits out of range and bad digits are refused", () => {
  assert.throws(() => readBits(new Uint8Array(2), 10, 7), /outside 2 bytes/);
  assert.throws(() => writeBits(new Uint8Array(2), 0, 3, 8), /does not fit/);
  assert.throws(() => fromHex("0g"), /"g" at place 2/);
  assert.throws(() => fromHex("abc"), /whole bytes/);
  assert.equal(toHex(fromHex("09aFfA")), "09affa");
});

Deno.test("a layout scales, signs, wraps and refuses", () => {
  const { unsigned, signed, magnitude, semicircles, spare } = bitField;
  const layout = new BitLayout({
    a: unsigned(4, 60),
    gap: spare(4),
    b: signed(4, 0.5),
    c: magnitude(4),
    d: semicircles(8, -7),
  });
  const values = { a: 610, b: -1, c: -3, d: 1.5 * Math.PI };
  assert.equal(toHex(layout.encode(values)), "a0ebc0");
  assertClose(Object.values(layout.quantise(values)), [600, -1, -3, -Math.PI / 2], 1e-15);
  assert.throws(() => layout.encode({ ...values, b: 4 }), /b is 4, but its 4 bits hold -4 to 3.5/);
  assert.throws(() => layout.encode({ ...values, d: NaN }), /d is NaN/);
});

Deno.test("the CRCs give their catalogue check values", () => {
  const digits = new TextEncoder().encode("123456789");
  assert.equal(crc24q(digits), 0xcde703);
  assert.equal(crc16Xmodem(digits), 0x31c3);
  // Leading zeros do not change a CRC that starts from zero.
  assert.equal(crc24q(new BitWriter().zeros(3).bits(digits).bytes(), 75), 0xcde703);
});
