import { crc32 as zlibCrc, deflateRawSync, gzipSync } from "node:zlib";
import { Zip, ZipDeflate, zipSync } from "fflate";
import { crc32 } from "../../lib/formats/compression/inflate.ts";
import { unwrap } from "../../lib/formats/compression/unwrap.ts";
import { identify, read, readAll, readAs } from "../../lib/formats/mod.ts";

import { assert, fc, forAll, realPath, realTest } from "../support/mod.ts";
import { assertRefused, assertWarns, encode, NAV_3, OBS_3, snapshot, SP3 } from "./fixtures.ts";

const join = (...parts) => new Uint8Array(parts.flatMap((part) => [...part]));
const plain = (bytes) => new Uint8Array([...unwrap(bytes, "f")][0].bytes);
const gz = (content) => new Uint8Array(gzipSync(content));
const installed = (tool) =>
  Deno.env.get("PATH").split(":").some((folder) => {
    try {
      return Deno.statSync(`${folder}/${tool}`).isFile;
    } catch {
      return false;
    }
  });

async function pipe(tool, args, bytes) {
  const child = new Deno.Command(tool, { args, stdin: "piped", stdout: "piped" }).spawn();
  const [{ stdout }] = await Promise.all([
    child.output(),
    new Blob([bytes]).stream().pipeTo(child.stdin),
  ]);
  return stdout;
}

/** Text that compresses about as well as GNSS data does. */
function noise(lines) {
  return Array.from({ length: lines }, (_, k) => `/* ${Math.sin(k)}\n`).join("");
}

Deno.test("the CRC is zlib's", () => {
  assert.equal(crc32(encode("123456789")), 0xcbf43926);
  forAll(
    [fc.uint8Array(), fc.uint8Array()],
    (a, b) => assert.equal(crc32(b, crc32(a)), zlibCrc(join(a, b))),
  );
});

Deno.test("gzip: several members, padding and nesting", () => {
  const expected = snapshot(read(NAV_3));
  const members = join(gz(NAV_3.slice(0, 700)), gz(""), gz(NAV_3.slice(700)));
  for (
    const bytes of [
      members,
      join(members, gz("")),
      join(gz(NAV_3), new Uint8Array(512)),
      gz(gz(NAV_3)),
    ]
  ) {
    assert.equal(snapshot(read(bytes)), expected);
  }
  assertWarns(
    read(join(gz(NAV_3), encode("<html>stray text</html>"))),
    /23 bytes after the gzip data/,
  );
  assertRefused(gz(gz(gz(gz(gz(NAV_3))))), /limit of 4 layers/);
  assertRefused(gz(""), /f is empty/);
});

Deno.test("gzip: a last member as long as the first hides nothing between them", () => {
  const [first, last] = [NAV_3, NAV_3.replace(/\d/, "4")].map(gz);
  assert.deepEqual(plain(first), encode(NAV_3));
  assert.equal(plain(join(first, last)).length, 2 * NAV_3.length);
  assertWarns(read(join(first, new Uint8Array(8), last)), /bytes after the gzip data/);
});

Deno.test("gzip: a wrong checksum is refused in any member, and a cut gives whole lines", () => {
  const bad = gz(NAV_3);
  bad[bad.length - 6] ^= 1;
  assertRefused(bad, /damaged gzip file \(its checksum is wrong\)/);
  assertRefused(join(bad, gz(NAV_3)), /checksum is wrong/);
  const text = SP3.replace("EOF", noise(300) + "EOF"), whole = gz(text);
  for (let cut = 1; cut < 2000; cut += cut < 12 ? 1 : 7) {
    const [{ bytes, warnings }] = unwrap(whole.subarray(0, -cut), "f");
    const kept = new TextDecoder().decode(bytes);
    assert.ok(text.startsWith(kept) && kept.endsWith("\n") && kept.length > SP3.length);
    assert.match(warnings.join(), /gzip data is truncated/);
  }
});

Deno.test("zip: members, folders, nesting and strangers", () => {
  const archive = zipSync({
    "README.txt": encode("Thank you for your order.\n"),
    "day/": {},
    "day/a.obs": [encode(OBS_3), { level: 0 }],
    "__MACOSX/._a.obs": encode("junk"),
    "b.nav.gz": gz(NAV_3),
  });
  const files = readAll(archive, "z");
  assert.deepEqual(files.map(({ name, format }) => `${name} ${format}`), [
    "z/day/a.obs rinex-obs",
    "z/b.nav.gz rinex-nav",
  ]);
  assertWarns(files[0], /skipped z\/README.txt/);
  assert.equal(snapshot(files[1]), snapshot(read(NAV_3)));
  assertWarns(read(archive, "z"), /also holds z\/b.nav.gz/);
  assert.equal(readAs("rinex-nav", archive).records.length, 4);
  assert.throws(
    () => readAs("sp3", archive),
    /RINEX observation and RINEX navigation data, but SP3/,
  );
  assertRefused(zipSync({ a: encode("one"), b: encode("two") }), /None of the 2 files/);
});

Deno.test("zip: sizes after the data, damage, encryption and a cut", () => {
  const chunks = [], zip = new Zip((_, chunk) => chunks.push(chunk));
  for (const text of [SP3, NAV_3]) {
    const member = new ZipDeflate(`${text.length}`);
    zip.add(member);
    member.push(encode(text), true);
  }
  zip.end();
  assert.deepEqual(
    readAll(join(...chunks)).map(snapshot),
    [SP3, NAV_3].map((text) => snapshot(read(text))),
  );
  const stored = zipSync({ a: encode(NAV_3) }, { level: 0 });
  assertRefused(stored.with(900, 120), /f\/a is damaged in its archive \(its checksum is wrong\)/);
  assertRefused(stored.with(6, 1), /encrypted/);
  assertRefused(stored.with(8, 12), /zip method 12/);
  const cut = read(stored.subarray(0, 1400));
  assert.deepEqual(cut.sats, ["G05"]);
  assert.match(cut.warnings[0], /zip archive is truncated/);
});

Deno.test("data that deflate had to store is identified from its first 32 kB too", () => {
  const bytes = encode(SP3.replace("EOF", noise(9000) + "EOF"));
  const wrapped = [gzipSync(bytes, { level: 0 }), zipSync({ "a.gz": gz(bytes) })];
  for (const packed of wrapped) assert.equal(identify(packed.subarray(0, 32_768), "f"), "sp3");
});

Deno.test({
  name: "what compress and Info-ZIP write is read back, and identified from its first 32 kB",
  ignore: !installed("compress") || !installed("zip"),
  async fn() {
    const bytes = encode(SP3.replace("EOF", noise(30_000) + "a".repeat(9000) + "\nEOF"));
    const tools = [["compress", ["-c"]], ["compress", ["-c", "-b", "10"]], ["zip", ["-q"]]];
    for (
      const packed of [
        gz(bytes),
        ...await Promise.all(tools.map((tool) => pipe(...tool, bytes))),
      ]
    ) {
      assert.ok(packed.length > 100_000);
      assert.equal(zlibCrc(plain(packed)), zlibCrc(bytes));
      assert.equal(identify(packed.subarray(0, 32_768), "f"), "sp3");
    }
  },
});

Deno.test("a file that expands beyond all reason is refused before it is unpacked", () => {
  // Each copy of the block is 16 MiB of zeros, so the whole would be 16 GiB.
  const block = deflateRawSync(new Uint8Array(1 << 24), { finishFlush: 2 });
  const bytes = new Uint8Array(10 + 1024 * block.length);
  bytes.set(gz("").subarray(0, 10));
  for (let at = 10; at < bytes.length; at += block.length) bytes.set(block, at);
  assertRefused(bytes, /expands by more than the limit of 200 times/);
});

realTest("a real .Z file equals its plain twin", () => {
  const [packed, twin] = [".Z", ""].map((end) =>
    Deno.readFileSync(realPath(`formats/compressed/COD15000.EPH${end}`))
  );
  assert.deepEqual(plain(packed), twin);
});
