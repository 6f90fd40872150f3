import { Buffer } from "node:buffer";
import { join } from "node:path";
import { gzipSync, zipSync } from "fflate";
import { resolveData } from "../../lib/datasets/resolve.ts";
import { filesIn } from "../../lib/datasets/contents.ts";
import { load, loadAll, scanFolder } from "../../lib/datasets/files.ts";
import { worthSearching } from "../../lib/datasets/joins.ts";
import { onWarning } from "../../lib/errors/mod.ts";
import { unwrap } from "../../lib/formats/compression/unwrap.ts";
import { fileColumns, gzip, identify, read, readAll, readAs } from "../../lib/formats/mod.ts";
import { productSeries } from "../../lib/orbit/mod.ts";
import {
  assert,
  fc,
  forAll,
  orbitbook,
  projectPath,
  realPath,
  realTest,
  withFolder,
} from "../support/mod.ts";
import {
  assertWarns,
  encode,
  header,
  identity,
  SAMPLES,
  snapshot,
  yumaRecord,
} from "./fixtures.ts";
import {
  ANTEX,
  BIAS,
  BLQ,
  C04_20,
  CLOCK,
  DCB,
  ERP,
  FINALS,
  IONEX,
  LEAPS,
  SINEX,
} from "./clocks_and_models/fixtures.ts";

const { NAV_3, NAV_4, OBS_2, OBS_3, COMPACT_3, SP3, MET, YUMA, SEM } = SAMPLES;
const cat = (...pieces) => new Uint8Array(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
const casePath = (name) => projectPath(`tests/cases/${name}`);
const sample = (name) => Deno.readFileSync(projectPath(`data/sample/synthetic-${name}.gz`));
const plain = (bytes) => [...unwrap(bytes, "f")][0].bytes;
const content = (file) => snapshot({ ...file, warnings: file.warnings.length });
const info = async (path, cwd) =>
  JSON.parse((await orbitbook(["info", path, "--json"], { cwd })).stdout);

/** Real SEM files count their records in two digits, which tells the count from a number before it. */
const TEXTS = Object.entries({
  ...{ ...SAMPLES, SEM: `0${SEM}` },
  ...{ ANTEX, BIAS, BLQ, C04_20, CLOCK, DCB, ERP, FINALS, IONEX, LEAPS, SINEX },
});

/** Runs of these are one file, since nothing but records is in them. */
const HEADERLESS = ["AGL", "AGP", "FINALS", "BLQ"];

Deno.test("any join of files reads as the separate files do", () => {
  const piece = fc.record({
    sample: fc.constantFrom(...TEXTS),
    ending: fc.constantFrom("\n", "\r\n"),
    isTrimmed: fc.boolean(),
    mark: fc.constantFrom("", "\ufeff"),
  });
  const packing = fc.constantFrom(
    (texts) => cat(...texts),
    (texts) => cat(...texts.map(gzip)),
    (texts) => gzip(texts.join("")),
    (texts) => cat(gzip(texts[0]), ...texts.slice(1)),
    (texts) => cat(texts[0], ...texts.slice(1).map(gzip)),
  );
  forAll([fc.array(piece, { minLength: 2, maxLength: 5 }), packing], (pieces, pack) => {
    const names = pieces.map(({ sample }) => sample[0]);
    fc.pre(names.every((name, k) => name !== names[k + 1] || !HEADERLESS.includes(name)));
    const texts = pieces.map(({ sample: [, text], ending, isTrimmed, mark }) =>
      mark + (isTrimmed ? text.trimEnd() : text).replaceAll("\n", ending)
    );
    const separate = texts.map((text) => read(text)), joined = pack(texts);
    assert.deepEqual(readAll(joined).map(content), separate.map(content));
    assert.equal(identify(joined, "f"), separate[0].format);
    assert.deepEqual(
      filesIn(joined, "f", "").files.map(({ bytes }) => content(read(bytes()))),
      separate.map(content),
    );
  }, 400);
});

Deno.test("a small file without a header is found between large ones", () => {
  const orbits = plain(sample("orbits-2025-04-07.sp3"));
  const files = readAll(cat(orbits, SAMPLES.AGL.repeat(400), SEM, orbits, SAMPLES.AGP));
  assert.deepEqual(files.map(({ format }) => format), ["sp3", "agl", "sem", "sp3", "agp"]);
  assert.deepEqual(files.flatMap(({ warnings }) => warnings), []);
  assert.equal(files[1].glonassAlmanacs.length, 800);
});

Deno.test("read merges joined navigation files and almanacs", () => {
  const navigation = read(NAV_3 + NAV_4, "f");
  assert.deepEqual(navigation.records, [...read(NAV_3).records, ...read(NAV_4).records]);
  assert.deepEqual([navigation.name, navigation.warnings], ["f", []]);
  assert.equal(navigation.ionosphere.length, 3);
  assert.deepEqual(read(NAV_3.replace("\n", "\0\n") + NAV_4).records, navigation.records);
  const weeks = read(SEM + SEM.replace(" 63 405504", " 70 61440")).entries.map(({ week }) => week);
  assert.deepEqual(weeks, [63, 63, 70, 70]);
  const beidou = yumaRecord("21", { sqrtA: "5282.6" });
  assert.deepEqual(read(YUMA + beidou).sats, ["G05", "G06", "C21"]);
});

Deno.test("read merges consecutive products, with every value in its place", () => {
  const later = (text) =>
    text.replaceAll("2020  6 25", "2020  6 26").replaceAll(" 20  6 25", " 20  6 26");
  const rows = (file) => {
    const columns = Object.values(fileColumns(file));
    return Array.from(columns[0], (_, k) => columns.map((column) => column[k]).join())
      .filter((row) => !/^[^,]*,[^,]*(,NaN)+(,0)?$/.test(row)).sort();
  };
  for (
    const [first, second] of [
      [SP3, later(SP3).replaceAll("G01", "G02")],
      [MET, later(MET)],
      [CLOCK, CLOCK.replaceAll("2024 03 01", "2024 03 02").replace("2024  3  1", "2024  3  2")],
      [IONEX, IONEX.replaceAll("  2024 ", "  2025 ")],
      [ERP, ERP.replace("60370.50", "60371.50")],
      [OBS_3, COMPACT_3.replaceAll("2020 06 25", "2020 06 26")],
    ]
  ) {
    for (const joined of [read(first + second), read(second + first)]) {
      assertWarns(joined);
      assert.equal(joined.epochs.length, 2 * read(first).epochs.length);
      assert.deepEqual(rows(joined), [...rows(read(first)), ...rows(read(second))].sort());
    }
  }
});

Deno.test("what cannot be merged is named, and can be had by its number", () =>
  withFolder({ f: OBS_3 + NAV_3 + OBS_3.replace("SYNTHETIC", "ANOTHER  ") }, (folder) => {
    const path = join(folder, "f");
    assertWarns(load(path), /f#1: the joined file also holds .*f#3, .*f#2, which was not read/);
    assert.equal(load(`${path}#3`).station.marker, "ANOTHER");
    assert.equal(load(path, "rinex-nav").records.length, 4);
    assert.throws(() => load(`${path}#4`), /has no part 4: it holds 3/);
    assertWarns(read(SP3 + SP3), /also holds input#2/);
    assertWarns(read(`${SP3}some notes\n`), /follows the end of the data/);
  }));

Deno.test("a part that cannot be read costs only itself", () => {
  const empty = OBS_3.slice(0, OBS_3.indexOf(">"));
  assertWarns(readAs("rinex-obs", empty + OBS_3, "f"), /f#1 holds no whole epoch/);
  assert.equal(readAll(NAV_3 + empty + SP3).length, 2);
});

Deno.test("a header within an event, or quoted in a comment, is no join", () => {
  const lines = header(identity("2.11", "OBSERVATION DATA", "M"), ["spliced", "COMMENT"]);
  const spliced = OBS_2.replace(" 00  1  1", `${" ".repeat(28)}4  3\n${lines} 00  1  1`);
  const [file, ...others] = readAll(spliced);
  assert.deepEqual([file.epochs.length, file.events[0].lines.length, others], [2, 3, []]);
  const quoted = SINEX.replace("- a list", ` ${SINEX.split("\n")[0]}\n- a list`);
  assert.equal(readAll(quoted).length, 1);
});

Deno.test("the series of joined products stay apart, and one series stays whole", () => {
  const day = (text, date) => text.replaceAll("2020  6 25", date),
    other = SP3.replace("TEST", "ELSE");
  const seriesIn = (...texts) =>
    productSeries(readAll(texts.join(""), "igs21114.sp3")).map((
      { name, products },
    ) => [name, products.length]);
  assert.deepEqual(seriesIn(SP3, day(SP3, "2020  6 26")), [["igs", 2]]);
  assert.deepEqual(seriesIn(SP3, other, day(SP3, "2020  6 26")), [["TEST", 2], ["ELSE", 1]]);
  assert.deepEqual(seriesIn(SP3, SP3), [["TEST", 1], ["TEST-2", 1]]);
});

Deno.test("info counts all of a join, and describes each file of an archive", () =>
  withFolder(
    { days: cat(sample("orbits-2025-04-07.sp3"), sample("orbits-2025-04-08.sp3")) },
    async (cwd) => {
      const navigation = await info(casePath("joined/nav-ab"));
      assert.deepEqual([navigation.records, navigation.warnings, navigation.files], [
        20,
        [],
        undefined,
      ]);
      const { first, last, warnings } = await info("days", cwd);
      assert.deepEqual([first.slice(0, 10), warnings], ["2025-04-07", []]);
      assert.equal(last, read(sample("orbits-2025-04-08.sp3")).epochs.at(-1).iso());
      const { files } = await info(casePath("tar/two-files.tar.gz"));
      assert.deepEqual(files.map(({ format }) => format), ["yuma", "rinex-nav"]);
      const { stdout } = await orbitbook(["info", casePath("tar/two-files.tar.gz")]);
      assert.match(
        stdout,
        /^file .*a\.alm\nformat +yuma\n[^]*\n\nfile .*nav\.rnx\nformat +rinex-nav/,
      );
    },
  ));

Deno.test("spp gives for a join what it gives for the two files", async () => {
  const spp = async (...names) => {
    const navigation = projectPath("data/sample/synthetic-navigation-2025-04-07.rnx.gz");
    return await orbitbook([
      "spp",
      navigation,
      ...names.map((name) => casePath(`joined/obs-${name}`)),
    ]);
  };
  const separate = await spp("other-types-a", "other-types-b");
  assert.match(separate.stdout, /good/);
  assert.equal((await spp("other-types-ab")).stdout, separate.stdout);
  const stations = loadAll([casePath("joined/obs-two-stations-ab")]);
  assert.deepEqual(stations.map(({ station }) => station.marker.slice(0, 4)), ["SYN1", "SYN2"]);
});

Deno.test("a folder's joins and archives give their later parts, by day and by format", () => {
  const [first, second, third] = [7, 8, 9].map((day) => sample(`orbits-2025-04-0${day}.sp3`));
  const files = {
    "orbits-2025097.gz": gzipSync(cat(plain(third), NAV_3, plain(first))),
    "more.zip": zipSync({ inner: cat(SEM, plain(second)) }),
  };
  return withFolder(files, async (data) => {
    const spec = { dataset: "none", needs: [], systems: [] };
    const all = await resolveData(spec, { data });
    assert.deepEqual(["sp3", "rinex-nav", "sem"].map((format) => all.files(format).length), [
      3,
      1,
      1,
    ]);
    for (const date of ["2025-04-07", "2025-04-08", "2025-04-09"]) {
      const products = (await resolveData(spec, { data, date })).files("sp3");
      assert.deepEqual(products.map(({ epochs }) => epochs.at(0).date()), [date]);
    }
  });
});

Deno.test("of a large folder, only the files that stand out are searched for joins", () => {
  const sizes = { "igs21110.sp3": 8, "igs21111.sp3": 8, "igs21112.sp3": 16, "all.sp3": 8 };
  return withFolder({}, (folder) => {
    const paths = Object.entries(sizes).map(([name, megabytes]) => {
      Deno.writeTextFileSync(join(folder, name), SP3);
      Deno.truncateSync(join(folder, name), megabytes * 2 ** 20);
      return join(folder, name);
    });
    assert.deepEqual([...worthSearching(paths)].sort(), [paths[3], paths[0], paths[2]]);
  });
});

Deno.test("a large folder says that it may hide the later parts of its files", () => {
  const text = NAV_3 + SP3 + "\n".repeat(2 ** 16);
  const files = { "day001.txt": text, "day002.txt": text, "day003.txt": text, "x": "not data" };
  return withFolder(files, async (data) => {
    Deno.truncateSync(join(data, "x"), 33 * 2 ** 20);
    const warnings = [], stop = onWarning((message) => warnings.push(message));
    const study = await resolveData({ dataset: "", needs: [], systems: [] }, { data }).finally(
      stop,
    );
    assert.match(warnings[0], /day001.txt is joined .* 2 more with such names/);
    assert.throws(() => study.files("antex"), /2 files were known by their starts/);
  });
});

Deno.test("a compressed file is found between two plain ones", () => {
  const joined = Buffer.concat([encode(NAV_3), gzip(ANTEX), encode(SP3)]);
  assert.deepEqual(
    readAll(joined).map(content),
    [NAV_3, ANTEX, SP3].map((text) => content(read(text))),
  );
});

Deno.test("tar archives give their members, as the tar program writes them", () => {
  const long = `${"folder-".repeat(12)}/${"name-".repeat(12)}.sp3`;
  return withFolder({ "nav.gz": gzip(NAV_3), ".hidden": SP3 }, async (cwd) => {
    Deno.mkdirSync(join(cwd, long, ".."));
    Deno.writeFileSync(join(cwd, long), encode(SP3));
    Deno.symlinkSync("nav.gz", join(cwd, "link"));
    for (const format of ["ustar", "gnu", "pax"]) {
      const args = ["-c", `--format=${format}`, "./nav.gz", "link", ".hidden", long.split("/")[0]];
      const { stdout: tar } = await new Deno.Command("tar", { args, cwd }).output();
      for (const packed of [tar, gzipSync(tar)]) {
        const files = readAll(packed, "f");
        assert.deepEqual(files.map(({ name }) => name), ["f/nav.gz", `f/${long}`]);
        assert.deepEqual(files.map(content), [NAV_3, SP3].map((text) => content(read(text))));
      }
      const end = Buffer.from(tar).lastIndexOf("PR07  10000");
      assert.match(readAll(tar.subarray(0, end))[1].warnings[0], /tar archive is truncated/);
      const damaged = tar.with(Buffer.from(tar).lastIndexOf("name-name"), 0x21);
      assert.throws(() => readAll(damaged, "f"), /f is a damaged tar archive/);
      assert.match(filesIn(damaged, "f", "").faults[0], /f is a damaged tar archive/);
    }
    Deno.copyFileSync(casePath("tar/two-files.tar.gz"), join(cwd, "two.tgz"));
    const names = scanFolder(cwd, "").files.map(({ name }) => name);
    assert.deepEqual(names.slice(-2), ["two.tgz/a.alm", "two.tgz/nav.rnx"]);
  });
});

realTest("real files, joined, read as they do apart", () => {
  const folder = (name) =>
    [...Deno.readDirSync(realPath(name))].map((file) => `${name}/${file.name}`).sort();
  for (
    const paths of [
      folder("formats/sem"),
      folder("formats/rinex-nav-2"),
      folder("formats/crinex-1"),
      ["formats/compressed/COD15000.EPH.Z", "formats/compressed/sample.crx.Z"],
    ]
  ) {
    const files = paths.map((path) => Deno.readFileSync(realPath(path)));
    const pieces = paths[0].endsWith(".Z") ? files : files.map(plain);
    assert.deepEqual(
      readAll(cat(...pieces)).map(content),
      files.map((bytes) => content(read(bytes))),
    );
  }
});
