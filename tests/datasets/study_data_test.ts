import { gunzipSync } from "fflate";
import { scanFolder } from "../../lib/datasets/files.ts";
import { knownSite } from "../../lib/datasets/known_site.ts";
import { StudyData } from "../../lib/datasets/mod.ts";
import { onWarning } from "../../lib/errors/mod.ts";
import { identify, orbitsFrom } from "../../lib/formats/mod.ts";
import { distance } from "../../lib/math/mod.ts";
import { grid, Time } from "../../lib/time/mod.ts";
import {
  assert,
  assertClose,
  expectedRows,
  projectPath,
  realPath,
  realTest,
} from "../support/mod.ts";
import { readReal } from "../support/products.ts";
import { almanacEntries, almanacText, sp3Day } from "../support/synthetic_days.ts";

function dataOf(texts, window = {}) {
  const files = Object.entries(texts).map(([name, text]) => {
    const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
    return { name, origin: "", format: identify(bytes, name), bytes: () => bytes };
  });
  return new StudyData({ name: "here", synthetic: true, window }, { files, skipped: [] });
}

/** SP3 files named `SERIES_DATE`, with so many satellites. */
const orbits = (series, dates, count = 3) =>
  Object.fromEntries(
    dates.map((date) => [`${series}_${date}.sp3`, sp3Day(date, almanacEntries(dates[0], count))]),
  );

const sample = (name) =>
  new TextDecoder().decode(
    gunzipSync(Deno.readFileSync(projectPath(`data/sample/synthetic-${name}.gz`))),
  );

function warningsOf(work) {
  const warnings = [], stop = onWarning((message) => warnings.push(message));
  try {
    return [work(), warnings];
  } finally {
    stop();
  }
}

const YEARS = {
  ...orbits("a", ["2018-03-01", "2018-03-02", "2018-03-03"]),
  ...orbits("a", ["2021-05-01"]),
  ...orbits("a", ["2024-07-01"]),
  "old.alm": almanacText("2021-04-28"),
  "far.alm": almanacText("2024-06-01"),
  "near.alm": almanacText("2024-07-02"),
};

Deno.test("the days are the longest period with every need, or the latest, and the rest are listed", () => {
  const data = dataOf(YEARS);
  assert.deepEqual(warningsOf(() => data.chooseDays(["almanac", "orbits"], "G")), [["2024-07-01"], [
    "Studying 2024-07-01. The files would also serve for 2021-05-01; --date chooses. " +
    "For 2018-03-01 to 2018-03-03 there is only part of what this notebook needs.",
  ]]);
  assert.deepEqual(data.files("sp3").map(({ name }) => name), ["a_2024-07-01.sp3"]);
  assert.deepEqual(data.almanacs("G").map(({ name }) => name), ["near.alm", "far.alm"]);
  const [dates] = warningsOf(() => data.chooseDays(["orbits"], "G", 2));
  assert.deepEqual(dates, ["2018-03-01", "2018-03-02"]);
  assert.equal(data.within(data.preciseOrbits().epochs).at(-1).date(), "2018-03-02");
});

Deno.test("a date that was asked for is obeyed or fails, and a refusal says what there is", () => {
  const on = (date) => dataOf(YEARS, { from: Time.parse(date), days: 1 });
  assert.deepEqual(warningsOf(() => on("2021-05-01").chooseDays(["orbits"])), [["2021-05-01"], []]);
  assert.throws(
    () => on("2018-03-01").chooseDays(["orbits", "almanac"]),
    /nothing to study on 2018-03-01: here has precise orbits of GPS for 2018-03-01 to 2018-03-03, 2021-05-01, 2024-07-01, and an almanac/,
  );
  assert.throws(
    () => dataOf(YEARS).chooseDays(["orbits"], "E,C"),
    /orbits of Galileo or BeiDou in here, only of GPS/,
  );
  assert.throws(() => dataOf(YEARS).chooseDays(["sp3"]), /not by "sp3"/);
});

Deno.test("the midnight at which a product ends makes no day, but a list of dates stays whole", () => {
  const day = grid({ from: "2024-07-01", step: 900, count: 97 });
  assert.equal(dataOf({}).within(day).length, 96);
  assert.throws(
    () => dataOf({}, { from: day.at(-1), days: 1 }).within(day),
    /covers 2024-07-01 to 2024-07-01/,
  );
  assert.equal(dataOf({}).within(grid({ from: "2024-07-01", step: 900, count: 98 })).length, 98);
  assert.equal(dataOf({}).within(grid({ from: "2024-07-01", step: 86400, count: 3 })).length, 3);
});

Deno.test("each day's orbits come from one series, and no arc runs from one into another", () => {
  const data = dataOf({
    ...orbits("final", ["2024-07-01", "2024-07-02"]),
    ...orbits("rapid", ["2024-07-02", "2024-07-03"], 2),
    ...orbits("wide", ["2024-07-01"], 4),
  });
  const precise = data.preciseOrbits();
  assert.deepEqual([precise.series, precise.others], ["final + rapid", ["wide"]]);
  assert.deepEqual(precise.sats, ["G01", "G02", "G03"]);
  for (const [product, time] of [["final", "2024-07-02T12:07"], ["rapid", "2024-07-03T12:07"]]) {
    assertClose(
      precise.at("G01", time).position,
      data.preciseOrbits({ product }).at("G01", time).position,
      1e-3,
    );
  }
  assert.ok(precise.at("G01", "2024-07-01T23:59"));
  assert.equal(precise.at("G01", "2024-07-02T23:59"), null);
  assert.equal(data.preciseOrbits({ prefer: "wide" }).series, "wide + final + rapid");
  assert.equal(data.preciseOrbits({ dates: ["2024-07-01"] }).series, "wide");
});

Deno.test("a constellation that the fullest series lacks on a day comes from the next", () => {
  const day = (date, system, count) =>
    sp3Day(
      date,
      almanacEntries("2024-07-01", count).map((one) => ({
        ...one,
        sat: system + one.sat.slice(1),
      })),
    );
  const data = dataOf({
    "igs23211.sp3": day("2024-07-01", "G", 4),
    "igs23212.sp3": day("2024-07-02", "G", 4),
    "gal23211.sp3": day("2024-07-01", "E", 3),
    "late23212.sp3": day("2024-07-02", "E", 2),
  });
  const precise = data.preciseOrbits(), [plain] = warningsOf(() => orbitsFrom(data.files("sp3")));
  assert.equal(precise.series, "igs + gal + late");
  for (const sat of ["G01", "E01"]) {
    for (const time of ["2024-07-01T12:07", "2024-07-02T12:07"]) {
      assert.deepEqual(precise.at(sat, time).position, plain.at(sat, time).position);
    }
  }
  assert.equal(data.preciseOrbits({ sats: "G" }).series, "igs");
});

realTest("clock files go only with their own series, and no constellation is lost", () => {
  const real = (set) =>
    new StudyData(
      { name: set, synthetic: false, window: {} },
      scanFolder(realPath(`sets/${set}`), set),
    );
  const data = real("day-2023-001");
  assert.equal(data.preciseOrbits({ clockFiles: true }).series, "WUM0MGXFIN");
  assert.throws(
    () => data.preciseOrbits({ product: "COD", clockFiles: true }),
    /no clock file of COD0MGXFIN/,
  );
  const mixed = real("day-2018-001"), time = "2018-01-01T12:07";
  const [precise, warnings] = warningsOf(() => mixed.preciseOrbits());
  assert.deepEqual([precise.series, warnings], ["igs + gbm", []]);
  for (const [sat, product] of [["G01", "igs"], ["E11", "gbm"]]) {
    assertClose(
      precise.at(sat, time).position,
      mixed.preciseOrbits({ product }).at(sat, time).position,
      1e-4,
    );
  }

  const [nist] = expectedRows("stations.tsv").filter(({ station }) => station === "NIST");
  const [{ site, kind }] = warningsOf(() => data.knownSite());
  assert.equal(kind, "survey");
  assert.ok(distance(site.position, [nist.x_m, nist.y_m, nist.z_m]) < 0.03);
  assert.match(
    data.knownSite(undefined, { tolerance: 0.02 }).source,
    /header, since the survey .* 137 days away/,
  );
});

realTest("orbitsFrom takes a constellation from one series, with that series' clocks only", () => {
  const [grg, code, clocks] = [
    "GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz",
    "COD0MGXFIN_20201770000_01D_05M_ORB.SP3.gz",
    "GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz",
  ].map((name) => readReal(`sets/day-2020-177/${name}`));
  const at = (files, sat) => warningsOf(() => orbitsFrom(files).at(sat, "2020-06-25T10:02"));
  assert.deepEqual(at([code, grg, clocks], "G05")[0], at([grg, clocks], "G05")[0]);
  assert.deepEqual(at([code, grg, clocks], "C11")[0], at([code], "C11")[0]);
  const [state, [warning]] = at([code, clocks], "G05");
  assert.deepEqual(state, at([code], "G05")[0]);
  assert.match(warning, /were not used: GRG0MGXFIN.*CLK/);
});

Deno.test("a station is where the truth, else the run's solutions, else its header says", () => {
  const text = sample("observations-syn1-2025-04-07.rnx");
  assert.equal(dataOf({ text }).knownSite().kind, "truth");
  const data = dataOf({ text: text.replace(/^SYN1(?= +MARKER NAME)/m, "MINE") });
  const header = data.knownSite();
  assert.deepEqual([header.kind, header.independent], ["header", false]);
  const solutions = [[7e6, 1, 5], null, [7e6, 2, 4], [7e6, 90, 3]];
  assert.deepEqual(data.knownSite(undefined, { solutions }).site.position, [7e6, 2, 4]);
});

Deno.test("a survey without a velocity ages alike before and after its date", () => {
  const survey = { code: "MINE", epoch: Time.parse("2020-01-01"), position: [7e6, 0, 0] };
  const siteOn = (from, tolerance) =>
    knownSite(
      {
        station: { marker: "MINE", approximatePosition: [7e6, 5, 0] },
        epochs: grid({ from, step: 30, count: 1 }),
      },
      [{ name: "a.snx", stations: [survey] }],
      { tolerance },
    );
  // 1 cm, and 6 cm for each of two years of plate motion.
  for (const date of ["2018-01-01", "2022-01-01"]) {
    assert.match(siteOn(date, 0.2).source, /good to about 13 cm/);
    assert.equal(siteOn(date, 0.1).kind, "header");
  }
});

Deno.test("a named satellite is obeyed or fails, and only the usual one has a stand-in", () => {
  const pick = (named, usual) =>
    warningsOf(() => dataOf({}).satellite(named, ["G03", "G05"], "an orbit", usual));
  assert.deepEqual([pick("g5", "G03"), pick("", "G05"), pick("")], [["G05", []], ["G05", []], [
    "G03",
    [],
  ]]);
  assert.deepEqual(pick("", "G12"), ["G03", [
    "G12 is not among the satellites with an orbit, so G03 stands in for it.",
  ]]);
  assert.throws(() => pick("G12", "G12"), /G12 is not among .*: G03 G05/);
});
