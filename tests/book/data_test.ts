import { existsSync } from "node:fs";
import { join } from "node:path";
import { readChapter } from "../../lib/book/chapter.ts";
import { carry } from "../../lib/book/data/carry.ts";
import { cutTo } from "../../lib/book/data/cut.ts";
import { recallRun, runChapters } from "../../lib/book/data/runs.ts";
import { supplyFor, systemsOf } from "../../lib/book/data/supply.ts";
import { scanFolder } from "../../lib/datasets/files.ts";
import { onWarning } from "../../lib/errors/mod.ts";
import { unwrap } from "../../lib/formats/compression/unwrap.ts";
import { fileColumns, read } from "../../lib/formats/mod.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { aq } from "../../lib/tables/mod.ts";
import { pinnedAnswers, withMirror } from "../support/archive.ts";
import { assert, orbitbook, projectPath, realPath, realTest, withFolder } from "../support/mod.ts";

/** What a file holds of the satellites of one constellation. */
function partOf(file, system) {
  if (file.format === "rinex-obs") {
    return [file.epochs, file.receiverClock, [...file.tracks].filter(([sat]) => sat[0] === system)];
  }
  if (file.format === "rinex-nav") return file.records.filter(({ sat }) => sat[0] === system);
  // An epoch that only another constellation had gave rows without values.
  return aq.table(fileColumns(file)).objects().filter((row) =>
    (row.sat ?? row.id ?? row.name)[0] === system &&
    Object.values(row).some((value) => Number.isFinite(value) && value !== 0)
  );
}

/** Cuts each sound file of a folder that has the constellation and others. Gives how many there were. */
function checkCuts(folder, system, wanted = () => true) {
  return scanFolder(folder, "").files.filter(wanted).filter(({ name, format, bytes }) => {
    const [{ bytes: plain }] = unwrap(bytes(), name);
    const text = cutTo(system, new TextDecoder().decode(plain), format);
    const whole = text && read(plain, name);
    if (!whole || whole.warnings.length > 0) return false;
    const cut = read(text, name);
    assert.deepEqual(cut.warnings, [], name);
    assert.deepEqual(cut.sats, whole.sats.filter((sat) => sat[0] === system), name);
    assert.deepEqual(partOf(cut, system), partOf(whole, system), name);
    return true;
  }).length;
}

Deno.test("a cut file holds one constellation's values unchanged, and no other's", () => {
  const wanted = ({ name }) => /navigation|clocks|syn1|orbits-2025-04-07/.test(name);
  assert.equal(checkCuts(projectPath("data/sample"), "E", wanted), 4);
});

realTest("so do the files of many producers, compact RINEX among them", () => {
  const small = ({ bytes }) => bytes().length < 150_000;
  assert.ok(checkCuts(realPath("formats"), "G", small) > 20);
  assert.ok(checkCuts(realPath("formats"), "R", ({ name }) => /\.crx/i.test(name)) > 2);
});

Deno.test("a page keeps the constellations that its code or its settings can choose", () => {
  const spec = { systems: ["G"] };
  assert.equal(systemsOf('choose("IGS", "C1C", "GPS")', spec, {}), "G");
  assert.equal(systemsOf(`{ choices: ["R", "I"] }; at('E11'); sats("C,J")`, spec, {}), "CEGIJR");
  assert.equal(systemsOf("", spec, { systems: { value: "G" } }), undefined);
});

const notebook = (code, spec = {}) =>
  `// %%
import { display, studyData } from "orbitbook";
const data = await studyData({ dataset: "mine", needs: ["orbits"], systems: ["G"], ...${
    JSON.stringify(spec)
  } });
${code}
`;

const sample = (name) => Deno.readFileSync(projectPath(`data/sample/synthetic-${name}.gz`));

// Without their marker, the sample's files pass for a real dataset.
const DATASET = {
  "orbits.gz": sample("orbits-2025-04-07.sp3"),
  "almanac.gz": sample("almanac-gps.alm"),
  "antennas.gz": sample("antennas.atx"),
};

const SCRIPTS = {
  "gps.ts": notebook('display(data.preciseOrbits().sats.filter((sat) => sat[0] === "G").length);'),
  "all.ts": notebook("display(new Set(data.preciseOrbits().sats.map(([letter]) => letter)).size);"),
  "wants.ts": notebook("display(data.preciseOrbits().frame);", { wants: ["antennas"] }),
  "fails.ts": notebook("data.broadcastOrbits();"),
};

Deno.test("a page carries what it needs, cut if that changes no output, and is run once", () =>
  withFolder(DATASET, (data) =>
    withFolder(SCRIPTS, async (folder) => {
      async function chapterOf(name) {
        const chapter = await readChapter(findNotebook(join(folder, name)));
        return { ...chapter, supply: await supplyFor(chapter.spec, { data }) };
      }
      const chapters = [], warnings = [];
      for (const name of Object.keys(SCRIPTS)) chapters.push(await chapterOf(name));
      await runChapters(chapters, () => {}).finally(onWarning((text) => warnings.push(text)));
      const [gps, all, wants, fails] = chapters.map((chapter) => {
        const { entries: [[, listing], ...files], credits } = carry(chapter);
        const paths = JSON.parse(listing).files.flatMap(({ path }) => path ? `data/${path}` : []);
        assert.deepEqual(paths, files.map(([path]) => path));
        const shown = chapter.saved?.outputs.flat().at(-1)["text/plain"];
        const systems = new Set(read(files.at(-1)[1]).sats.map(([letter]) => letter)).size;
        return {
          paths,
          credits,
          shown,
          systems,
          names: paths.map((path) => path.split("/").at(-1)),
        };
      });
      assert.deepEqual([gps.names, gps.systems], [["orbits.gz"], 1]);
      assert.match(gps.credits, /cut to GPS, which changes no output/);
      assert.deepEqual([all.names, all.systems, all.shown], [["orbits.gz"], 4, "4"]);
      assert.doesNotMatch(all.credits, /cut/);
      assert.deepEqual([wants.names, wants.paths[1]], [["antennas.gz", "orbits.gz"], gps.paths[0]]);
      assert.deepEqual([fails.names.length, fails.shown], [3, undefined]);
      assert.match(warnings.join(), /^fails failed, so its page has no saved outputs. There is no/);

      const recalled = async (change) => {
        const chapter = await chapterOf("gps.ts");
        change(chapter);
        recallRun(chapter);
        return chapter.saved;
      };
      assert.deepEqual(await recalled(() => {}), chapters[0].saved);
      assert.equal(await recalled((chapter) => chapter.script += "\n1;"), undefined);
      assert.equal(await recalled(({ supply }) => supply.files[0].sha256 = "0"), undefined);
    })));

realTest(
  "--fetch takes an empty cache to a book on real data, with its credit",
  () =>
    withMirror(pinnedAnswers, async ({ cwd, env, requests }) => {
      const spec = { dataset: "glonass-2009-04-01", systems: ["R"] };
      const code = "display(data.preciseOrbits().products[0].epochs.at(0).date());";
      Deno.writeTextFileSync(join(cwd, "real.ts"), notebook(code, spec));
      Deno.writeTextFileSync(join(cwd, "none.ts"), notebook(code));
      const args = ["book", "real.ts", "none.ts", "--fetch", "--build-only", "--out=site"];
      const { code: status, stderr } = await orbitbook(args, { cwd, env });
      assert.deepEqual([status, requests.length], [0, 2], stderr);
      const text = (path) => Deno.readTextFileSync(join(cwd, "site", path));
      assert.match(text("real.html"), />2009-04-01<[^]*International GNSS Service[^]*igl15253/);
      assert.match(text("none.html"), />2025-04-0\d<[^]*all use the synthetic sample/);
      const [broadcast, orbits] = JSON.parse(text("data/pages/real.json")).files;
      assert.ok(!broadcast.path && existsSync(join(cwd, "site/data", orbits.path)));
      // The checksum is that of the pinned file, though the site's copy is compressed.
      const { inputs } = JSON.parse(text("notebooks/real.ipynb")).metadata.orbitbook;
      assert.deepEqual(inputs.map(({ sha256 }) => sha256.slice(0, 12)), ["7217b8820cda"]);
    }),
);

Deno.test("--fetch fails if the dataset cannot be had, and writes no book", () =>
  withMirror(() => {}, async ({ cwd, env }) => {
    const { code, stderr } = await orbitbook(["book", "02-time", "--fetch"], { cwd, env });
    assert.deepEqual([code, existsSync(join(cwd, "out"))], [1, false]);
    assert.match(stderr, /files could not be fetched/);
  }));
