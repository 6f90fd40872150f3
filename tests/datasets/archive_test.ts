import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync, gzipSync } from "fflate";
import { candidates } from "../../lib/datasets/archive/candidates.ts";
import { listFiles } from "../../lib/datasets/files.ts";
import { checksum, datasetNames, pinnedFiles } from "../../lib/datasets/named.ts";
import { contentsOf } from "../../lib/formats/read.ts";
import { Time, writeYuma } from "../../lib/mod.ts";
import { NAV_3 } from "../formats/fixtures.ts";
import { withArchive } from "../support/archive.ts";
import { assert, orbitbook, parseRows, realPath, realTest } from "../support/mod.ts";
import { almanacEntries, almanacText, sp3Day } from "../support/synthetic_days.ts";

const urls = (kind, date, systems = ["G"], station) =>
  candidates(kind, Time.parse(date), { systems, station }).flat().map(({ url }) => url);
const cached = (cwd) =>
  existsSync(join(cwd, "cache")) ? listFiles(join(cwd, "cache")).map((path) => basename(path)) : [];
const realFiles = (folder) =>
  Object.fromEntries(
    listFiles(realPath(folder)).map((path) => [basename(path), Deno.readFileSync(path)]),
  );
const orbits = (date) => sp3Day(date, almanacEntries(date));

Deno.test("URLs are those that public clients use, on both sides of the change to long names", () => {
  for (
    const [found, url] of [
      [
        urls("orbits", "2022-11-26"),
        "https://cddis.nasa.gov/archive/gnss/products/2237/igs22376.sp3.Z",
      ],
      [
        urls("orbits", "1994-01-02"),
        "https://cddis.nasa.gov/archive/gnss/products/0730/igs07300.sp3.Z",
      ],
      [
        urls("orbits", "2022-11-27"),
        "https://igs.bkg.bund.de/root_ftp/IGS/products/2238/IGS0OPSFIN_20223310000_01D_15M_ORB.SP3.gz",
      ],
      [
        urls("orbits", "2022-11-27"),
        "https://igs.bkg.bund.de/root_ftp/IGS/products/2238/IGS0OPSULT_20223310000_02D_15M_ORB.SP3.gz",
      ],
      [
        urls("clocks", "2014-01-05", ["E"]),
        "https://navigation-office.esa.int/products/gnss-products/1774/ESA0MGNFIN_20140050000_01D_30S_CLK.CLK.gz",
      ],
      [
        urls("observations", "2020-06-25", ["G"], "WTZR00DEU"),
        "https://igs.bkg.bund.de/root_ftp/IGS/obs/2020/177/WTZR00DEU_R_20201770000_01D_30S_MO.crx.gz",
      ],
      [
        urls("broadcast", "2021-04-20", ["R"]),
        "https://github.com/commaai/gnss-data/raw/master/gnss/data/daily/2021/110/21g/brdc1100.21g.gz",
      ],
      [
        urls("almanac", "2019-04-07"),
        "https://celestrak.org/GPS/almanac/Yuma/2019/almanac.yuma.week0000.061440.txt",
      ],
    ]
  ) assert.ok(found.includes(url), url);
  assert.ok(!urls("orbits", "2023-01-01", ["G", "E"]).some((url) => url.includes("IGS0OPS")));
});

Deno.test("quality decides first, and then whether a login is needed", () => {
  const groups = candidates("orbits", Time.parse("2024-01-01"), { systems: ["G"] });
  assert.deepEqual(groups.map(([{ quality }]) => quality), ["final", "rapid", "ultra-rapid"]);
  for (const group of groups) {
    const asked = group.filter(({ cacheOnly }) => !cacheOnly);
    assert.match(asked.map(({ url }) => Number(url.includes("cddis"))).join(""), /^0+1+$/);
  }
});

realTest(
  "a run by date through the archive equals the run on local files, and then works offline",
  () =>
    withArchive(realFiles("sets/gps-almanac-2019-04"), async ({ cwd, env, requests }) => {
      const run = async (out, ...args) => {
        const { code, stdout, stderr } = await orbitbook([
          "run",
          "almanac-accuracy",
          "--date",
          "2019-04-07",
          "--days",
          "3",
          "--out",
          out,
          ...args,
        ], { cwd, env });
        assert.equal(code, 0, stderr);
        return {
          stdout,
          tables: ["daily", "satellites"].map((name) =>
            Deno.readTextFileSync(join(cwd, out, "almanac-accuracy", `${name}.csv`))
          ),
        };
      };
      const local = await run("local", "--data", realPath("sets/gps-almanac-2019-04")),
        fetched = await run("fetched");
      assert.equal(parseRows(local.tables[0]).length, 3);
      assert.deepEqual(fetched.tables, local.tables);
      assert.match(fetched.stdout, /Wuhan final orbits/);
      const asked = requests.length, name = "almanac.yuma.week0000.061440.txt";
      assert.deepEqual((await run("offline", "--offline")).tables, local.tables);
      assert.deepEqual((await run("again")).tables, local.tables);
      assert.equal(requests.length, asked);
      const { sha256 } = pinnedFiles("gps-almanac-2019-04").find(({ path }) => path.endsWith(name));
      assert.match(
        Deno.readTextFileSync(join(cwd, "fetched/almanac-accuracy.html")),
        new RegExp(`celestrak.org/[^<]*${name}</td><td[^>]*>${sha256}`),
      );
    }),
);

Deno.test("a login page and a truncated file are passed over, and rapid gives way to a later final", () => {
  const final = "IGS0OPSFIN_20240010000_01D_15M_ORB.SP3.gz",
    rapid = "IGS0OPSRAP_20240010000_01D_15M_ORB.SP3.gz",
    whole = orbits("2024-01-01");
  const files = {
    [final]: "<!DOCTYPE html><title>Log in</title>",
    "ESA0MGNFIN_20240010000_01D_05M_ORB.SP3.gz": whole.slice(0, 4000),
    [rapid]: whole,
  };
  return withArchive(files, async ({ cwd, env }) => {
    const fetch = () =>
      orbitbook(["fetch", "--date", "2024-01-01", "--products", "orbits", "--systems", "G"], {
        cwd,
        env,
      });
    assert.match((await fetch()).stderr, /No final orbits .* IGS rapid is used/);
    assert.deepEqual(cached(cwd), [rapid]);
    files[final] = whole;
    const both = await Promise.all([fetch(), fetch()]);
    for (const { stdout } of both) assert.deepEqual(Deno.readFileSync(stdout.trim()), whole);
    assert.deepEqual(
      [...Deno.readDirSync(join(both[0].stdout.trim(), ".."))].map(({ name }) => name).sort(),
      [final, rapid],
    );
  });
});

Deno.test("a failure lists what was tried and the way round it, and never the token", () =>
  withArchive({ "001.alm": almanacText("2024-01-01") }, async ({ cwd, env, requests }) => {
    const { code, stdout, stderr } = await orbitbook([
      "run",
      "almanac-accuracy",
      "--date",
      "2024-01-01",
    ], { cwd, env: { ...env, EARTHDATA_TOKEN: "sesame" } });
    assert.equal(code, 1);
    assert.match(
      stderr,
      /Could not get orbits for 2024-01-01[^]*IGS0OPSFIN.*not found[^]*IGS0OPSULT[^]*--data, or save this one as/,
    );
    assert.doesNotMatch(stdout + stderr, /sesame|\n +at /);
    assert.ok(requests.every(({ authorization }) => authorization === null));
  }));

Deno.test("--paper tries the week's almanacs, and ranks them", () => {
  // Synthetic: along-track offsets put one almanac near the paper's kilometres and one far off.
  const entries = almanacEntries("2014-08-10"),
    shifted = (metres) =>
      writeYuma(entries.map((entry) => ({ ...entry, m0: entry.m0 + metres / 26.56e6 })));
  const days = [0, 1, 2, 3].map((
    day,
  ) => [`igs1805${day}.sp3.Z`, sp3Day(`2014-08-1${day}`, entries)]);
  const files = {
    ...Object.fromEntries(days),
    "220.alm": shifted(30_000),
    "almanac.yuma.week0781.405504.txt": shifted(2000),
    "228.alm": shifted(-9000),
  };
  return withArchive(files, async ({ cwd, env }) => {
    const { code, stderr } = await orbitbook(["run", "almanac-accuracy", "--paper"], { cwd, env });
    assert.equal(code, 0, stderr);
    const table = (name) =>
      parseRows(Deno.readTextFileSync(join(cwd, `out/almanac-accuracy/${name}.csv`)));
    assert.deepEqual(table("almanac-match").map(({ almanac }) => almanac), [
      "almanac.yuma.week0781.405504.txt",
      "228.alm",
      "220.alm",
    ]);
    assert.deepEqual(table("daily").map(({ date }) => date), [
      "2014-08-11",
      "2014-08-12",
      "2014-08-13",
    ]);
    assert.ok(table("daily").every(({ dr_mean }) => Math.abs(dr_mean - 2000) < 100));
  });
});

Deno.test("a pinned file with the wrong checksum is not cached, and an unfetched dataset says how to get it", () => {
  const files = Object.fromEntries(
    pinnedFiles("glonass-2009-04-01").map(({ url }) => [basename(url), "tampered"]),
  );
  return withArchive(files, async ({ cwd, env }) => {
    const { code, stderr } = await orbitbook(["fetch", "glonass-2009-04-01"], { cwd, env });
    assert.deepEqual([code, cached(cwd)], [1, []]);
    assert.match(stderr, /SHA-256 is not the pinned one/);
    assert.match(
      (await orbitbook(["run", "glonass-runge-kutta", "--data", "glonass-2009-04-01"], {
        cwd,
        env,
      })).stderr,
      /"orbitbook fetch glonass-2009-04-01"/,
    );
  });
});

const asServed = ({ path, compress }) =>
  (compress ? gunzipSync : (bytes) => bytes)(Deno.readFileSync(realPath(path)));

realTest("a fetched dataset is found in the cache", () => {
  const files = Object.fromEntries(
    pinnedFiles("gps-almanac-2020-01").map((file) => [basename(file.url), asServed(file)]),
  );
  return withArchive(files, async ({ cwd, env }) => {
    assert.equal((await orbitbook(["fetch", "gps-almanac-2020-01"], { cwd, env })).code, 0);
    assert.match(
      (await orbitbook(["run", "almanac-accuracy", "--data", "gps-almanac-2020-01"], { cwd, env }))
        .stdout,
      /2019-12-31 +30 +1894\.45/,
    );
  });
});

realTest("every pinned checksum is that of the real file, and no pinned file is a join", () => {
  const files = datasetNames().flatMap(pinnedFiles);
  assert.ok(files.length > 250);
  for (const file of files) {
    const bytes = asServed(file);
    assert.equal(checksum(bytes), file.sha256, file.path);
    // A scan does not search them.
    assert.ok(contentsOf(bytes, file.path).every(({ name }) => !name.includes("#")), file.path);
  }
});

Deno.test("a navigation file with one damaged record is cached, and a cut one is not", () => {
  const lines = NAV_3.split("\n"),
    first = lines.findIndex((line) => line.includes("END OF HEADER")) + 1;
  return withArchive({
    "BRDC00IGS_R_20201770000_01D_MN.rnx.gz": lines.slice(0, first + 10).join("\n") + "\n",
    "BRDC00WRD_R_20201770000_01D_MN.rnx.gz": lines.toSpliced(first + 3, 1).join("\n"),
  }, async ({ cwd, env }) => {
    await orbitbook(["fetch", "--date", "2020-06-25", "--products", "broadcast"], { cwd, env });
    assert.deepEqual(cached(cwd), ["BRDC00WRD_R_20201770000_01D_MN.rnx.gz"]);
  });
});

Deno.test("a study's own series comes first, and days of different series are warned of", () =>
  withArchive({
    "ESA0MGNFIN_20240010000_01D_05M_ORB.SP3.gz": orbits("2024-01-01"),
    "GFZ0MGXRAP_20240010000_01D_05M_ORB.SP3.gz": orbits("2024-01-01"),
    "ESA0MGNFIN_20240020000_01D_05M_ORB.SP3.gz": orbits("2024-01-02"),
  }, async ({ cwd, env }) => {
    Deno.writeTextFileSync(
      join(cwd, "study.ts"),
      `// %%
import { studyData } from "orbitbook";
await studyData({ dataset: "", needs: ["orbits"], systems: ["G"], paper: { from: "2024-01-01", days: 2, orbits: "GFZ rapid" } });
`,
    );
    const { stderr } = await orbitbook(["run", "study.ts", "--paper"], { cwd, env });
    assert.match(stderr, /different series \(GFZ rapid, ESA final\)/);
    assert.doesNotMatch(stderr, /No final/);
  }));

Deno.test("GLONASS alone is first sought in the file that Medjahed (2024) used", () => {
  assert.match(urls("broadcast", "2021-04-20", ["R"])[0], /21g\/brdc1100\.21g\.gz$/);
});

realTest(
  "a pinned file whose commit has gone is taken from an archive, if its checksum is right",
  () => {
    const [first, second] = pinnedFiles("gps-nav-2022-09").map(asServed);
    return withArchive(
      { "brdc2460.22n.gz": gzipSync(first), "brdc2470.22n.gz": gzipSync(second.subarray(81)) },
      async ({ cwd, env }) => {
        const { stderr } = await orbitbook(["fetch", "gps-nav-2022-09"], { cwd, env });
        assert.match(stderr, /4 of 5 files[^]*brdc2470.22n.gz: its SHA-256 is not the pinned one/);
        const [path] = listFiles(join(cwd, "cache"));
        assert.deepEqual([cached(cwd), Deno.readFileSync(path)], [["brdc2460.22n"], first]);
      },
    );
  },
);
