// Every real file, against counts and sums that patterns take from its text without the readers.
import { relative } from "node:path";
import { gunzipSync } from "node:zlib";
import { listFiles } from "../../lib/datasets/files.ts";
import { unwrap } from "../../lib/formats/compression/unwrap.ts";
import { identify, read } from "../../lib/formats/mod.ts";
import { assert, assertClose, realPath, realTest } from "../support/mod.ts";

const all = (text, pattern) => [...text.matchAll(pattern)];
const bodyOf = (text) => text.slice(text.indexOf("\n", text.indexOf("END OF HEADER")) + 1);
const fortran = (text) => Number(text.replace(/d/i, "e"));

function assertSameSum(actual, expected) {
  const [a, b] = [actual, expected].map((values) => {
    let count = 0, sum = 0;
    for (const value of values) if (value) [count, sum] = [count + 1, sum + Math.abs(value)];
    return { count, sum };
  });
  assert.equal(a.count, b.count, "the number of values");
  assertClose(a.sum, b.sum, 1e-12 * b.sum, "the sum of the values");
}

function observations(file, text) {
  const body = bodyOf(text), tracks = [...file.tracks.values()];
  if (file.compactVersion) {
    // Each epoch has an epoch line and a clock line, and each row a line of its own.
    const rows = tracks.reduce((sum, { epoch }) => sum + epoch.length, 0);
    const events = file.events.reduce((sum, { lines }) => sum + 1 + lines.length, 0);
    const skipped = file.warnings.length;
    const lines = 2 * file.epochs.length + rows + events + skipped;
    return assert.equal(body.split("\n").length - 1, lines);
  }
  const epochLine = file.version < "3"
    ? /^(?: [ \d]\d){5} [ \d]\d\.\d{7} {2}([0-6])/gm
    : /^>.{30}([0-6])/gm;
  assert.equal(file.epochs.length, all(body, epochLine).filter(([, flag]) => flag < 2).length);
  // Slip records look like observations; the one file that has them is tested on its own.
  if (file.events.some(({ flag }) => flag === 6)) return;
  const records = body.split("\n").filter((line) =>
    !/^>|^.{26} {2}\d|COMMENT/.test(line) || /^[A-Z][ \d]\d /.test(line)
  ).join("\n");
  const values = records.match(/-?\d{0,10}\.\d{3}/g).map(Number);
  assertSameSum(
    tracks.flatMap((track) => Object.values(track.values).flatMap((column) => [...column])),
    values,
  );
}

function navigation({ records }, text) {
  const firstLines = all(
    bodyOf(text),
    /^(?:[A-Z][ \d]\d [ \d]{19}|(?:[A-Z])?[ \d]\d [ \d]{17}\.\d) *(-?\d?\.\d+[DE][+-]\d\d)/gim,
  );
  assert.deepEqual(records.map(({ af0 }) => af0), firstLines.map(([, value]) => fortran(value)));
}

function sp3({ epochs, columns }, text) {
  assert.equal(epochs.length, all(text, /^\* /gm).length);
  const values = all(text, /^P...( *-?\d*\.\d{6})/gm).map(([, x]) => 1e3 * x);
  assertSameSum(columns.x, values);
}

const eccentricities = (pattern) => (file, text) =>
  assert.deepEqual(
    (file.entries ?? file.glonassAlmanacs).map(({ e }) => e),
    all(text, pattern).map(([, e]) => Number(e)).filter((e) => e >= 0),
  );
const fourthOfSix = eccentricities(/^ ?(?:-?0\.\S+ +){3}(\S+) +\S+ +\S+\s*$/gm);

const CHECKS = {
  "rinex-obs": observations,
  "rinex-nav": navigation,
  "rinex-met": (file, text) =>
    assert.equal(file.epochs.length, bodyOf(text).trim().split("\n").length),
  sp3,
  yuma: eccentricities(/^Eccentricity: *(\S+)/gm),
  sem: eccentricities(/^ *\d+\s*\n *(\d\.\S+) /gm),
  agl: fourthOfSix,
  agp: fourthOfSix,
  "galileo-xml": eccentricities(/<ecc>(.*?)</g),
};

/** Faults of the files themselves. */
const WARNINGS = [
  [/rovn0010/, /ends within an epoch/],
  [/WUHN.*2025001/, /"R00" is not a satellite; skipped the record\.$/],
  [/ilrsb/, /5040 of 5041 declared epochs/],
  [/tarc....\.2.alc/, /e = -0\.027\d* do not describe an Earth orbit/],
];

realTest("every real file is identified, and those of these readers match their text", () => {
  const paths = ["formats", "sets"].flatMap((folder) => listFiles(realPath(folder)))
    .filter((path) => !/\.(csv|md)$/.test(path));
  const seen = new Set();
  for (const path of paths) {
    const name = relative(realPath(""), path),
      bytes = Deno.readFileSync(path),
      format = identify(bytes, name);
    if (!CHECKS[format]) continue;
    seen.add(format);
    const plain = name.endsWith(".gz")
      ? gunzipSync(bytes)
      : name.endsWith(".Z")
      ? [...unwrap(bytes, name)][0].bytes
      : bytes;
    const file = read(bytes, name), known = WARNINGS.filter(([pattern]) => pattern.test(name));
    assert.equal(file.warnings.length, known.length, file.warnings.join("\n"));
    known.forEach(([, pattern], k) => assert.match(file.warnings[k], pattern));
    try {
      CHECKS[format](file, new TextDecoder("latin1").decode(plain));
    } catch (error) {
      throw new Error(`${name}: ${error.message.slice(0, 300)}`);
    }
  }
  assert.deepEqual([...seen].sort(), Object.keys(CHECKS).sort());
});
