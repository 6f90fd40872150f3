import { join } from "node:path";
import { candidates } from "../../lib/datasets/archive/candidates.ts";
import { writeAtomically } from "../../lib/datasets/cache.ts";
import { Time } from "../../lib/mod.ts";
import { withArchive, withMirror } from "../support/archive.ts";
import {
  attestedAddresses,
  attestedArchives,
  navigationDay,
} from "../support/attested_archives.ts";
import { assert, orbitbook, parseRows } from "../support/mod.ts";
import { almanacEntries, sp3Day } from "../support/synthetic_days.ts";

const asked = (kind, date, coverage = {}) =>
  candidates(kind, Time.parse(date), coverage).flat().filter(({ cacheOnly }) => !cacheOnly)
    .map(({ url }) => url);
const fetchDay = (date, products, systems, options, ...more) =>
  orbitbook(
    ["fetch", "--date", date, "--products", products, "--systems", systems, ...more],
    options,
  );
const names = ({ stdout }) => stdout.trim().split("\n").map((path) => path.split("/").at(-1));

const HEADLINE_DAYS = ["2019-04-09", "2021-04-20", "2026-11-10"];

Deno.test("with no login, both headline studies run for a day of 2019, 2021 and November 2026", () =>
  withMirror(attestedArchives(HEADLINE_DAYS), async ({ cwd, env, requests }) => {
    for (const date of HEADLINE_DAYS) {
      const { code, stdout, stderr } = await orbitbook(
        ["run", "almanac-accuracy", "glonass-runge-kutta", "--date", date],
        { cwd, env },
      );
      assert.equal(code, 0, stderr);
      assert.doesNotMatch(stderr, /waiting|Going on without|No final/);
      assert.equal(stdout.match(/^\S+, on the archives' files for .* final orbits/gm).length, 2);
      const [daily] = parseRows(Deno.readTextFileSync(join(cwd, "out/almanac-accuracy/daily.csv")));
      assert.equal(daily.date, date);
    }
    assert.deepEqual(requests.filter(({ path }) => path.includes("ftp.aiub")), []);
  }));

Deno.test("every attested address is asked for, and the retired ones never", () => {
  const dates = ["2011-12-30", "2016-06-01", "2018-05-10", "2021-05-17", "2021-05-18"];
  for (const date of [...dates, "2022-11-26", "2022-11-27", "2026-03-01", ...HEADLINE_DAYS]) {
    const urls = ["almanac", "broadcast", "orbits", "clocks", "ionosphere", "biases"]
      .flatMap((kind) => asked(kind, date).map((url) => url.replace(/^https?:\/\//, "")));
    for (const address of attestedAddresses(date)) assert.ok(urls.includes(address), address);
    const retired = date < "2022-11-27" ? /ftp\.aiub|IGS\/products\/\d/ : /ftp\.aiub/;
    assert.deepEqual(urls.filter((url) => retired.test(url)), []);
  }
  const daily = "https://cddis.nasa.gov/archive/gnss/data/daily/2019";
  for (
    const [kind, date, url] of [
      ["broadcast", "2019-11-24", `${daily}/328/19p/BRDM00DLR_R_20193280000_01D_MN.rnx.gz`],
      ["broadcast", "2019-11-25", `${daily}/329/19p/BRDM00DLR_S_20193290000_01D_MN.rnx.gz`],
      [
        "metadata",
        "2026-05-01",
        "https://files.igs.org/pub/station/general/igs_satellite_metadata.snx",
      ],
      ["observations", "2010-02-01", "http://garner.ucsd.edu/pub/rinex/2010/032/algo0320.10d.Z"],
      [
        "ionosphere",
        "2026-01-01",
        "https://github.com/commaai/gnss-data/raw/master/gnss/products/ionex/2026/001/COD0OPSFIN_20260010000_01D_01H_GIM.INX.gz",
      ],
    ]
  ) assert.ok(asked(kind, date, { station: "ALGO00CAN" }).includes(url), url);
});

Deno.test("files cached under addresses that have gone are found without a request", () =>
  withArchive({}, async ({ cwd, env, requests }) => {
    for (
      const [date, systems, address] of [
        [
          "2023-01-01",
          "G,E",
          "ftp.aiub.unibe.ch/CODE_MGEX/CODE/2023/COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz",
        ],
        ["2019-04-07", "G", "igs.bkg.bund.de/root_ftp/IGS/products/2048/igs20480.sp3.Z"],
      ]
    ) {
      const path = join(cwd, "cache/v1/archives", address);
      writeAtomically(path, sp3Day(date, almanacEntries(date)));
      assert.equal((await fetchDay(date, "orbits", systems, { cwd, env })).stdout.trim(), path);
    }
    assert.deepEqual(requests, []);
  }));

Deno.test("a GPS and a GLONASS file are combined where there is no merged one", () =>
  withArchive({
    "brdc0320.10n.gz": navigationDay("2010-02-01", "G"),
    "brdc0320.10g.Z": navigationDay("2010-02-01", "R"),
    "brdc0320.18n.Z": navigationDay("2018-02-01", "G"),
    "brdc0320.18g.Z": navigationDay("2018-02-01", "R"),
  }, async ({ cwd, env, requests }) => {
    const early = await orbitbook(["fetch", "--date", "2010-02-01", "--products", "broadcast"], {
      cwd,
      env,
    });
    assert.deepEqual(names(early), ["brdc0320.10n.gz", "brdc0320.10g.Z"]);
    const later = await fetchDay("2018-02-01", "broadcast", "G,R", { cwd, env });
    assert.deepEqual(names(later), ["brdc0320.18n.Z", "brdc0320.18g.Z"]);
    assert.equal(new Set(requests.map(({ path }) => path)).size, requests.length);
    assert.equal((await fetchDay("2018-02-01", "broadcast", "G,R,E", { cwd, env })).code, 1);
  }));

Deno.test("from week 2405 BeiDou gets RINEX 4, even though RINEX 3 is cached", () =>
  withMirror(attestedArchives(["2026-02-07", "2026-02-08"]), async ({ cwd, env }) => {
    const stem = async (date, systems) =>
      names(await fetchDay(date, "broadcast", systems, { cwd, env }))[0].slice(0, 9);
    assert.equal(await stem("2026-02-07", "G,C"), "BRDC00WRD");
    assert.equal(await stem("2026-02-08", "G,E"), "BRDC00WRD");
    assert.equal(await stem("2026-02-08", "G,C"), "BRD400DLR");
  }));

Deno.test("a day before what the public archives hold says so", () =>
  withMirror(attestedArchives([]), async ({ cwd, env }) => {
    assert.match(
      (await fetchDay("2011-12-30", "broadcast", "G,R", { cwd, env })).stderr,
      /No archive is known to give GLONASS broadcast files of before 2018 without a login/,
    );
    assert.match(
      (await fetchDay("2014-08-10", "almanac", "G", { cwd, env })).stderr,
      /GPS almanac files of before 2019 without a login/,
    );
    assert.doesNotMatch(
      (await fetchDay("2019-08-10", "almanac", "G", { cwd, env })).stderr,
      /login/,
    );
  }));
