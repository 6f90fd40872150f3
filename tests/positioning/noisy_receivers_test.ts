// What the default makes of receivers that the geodetic weights do not describe.
import { listFiles, load } from "../../lib/datasets/files.ts";
import { Site } from "../../lib/frames/mod.ts";
import { distance, radians, Random } from "../../lib/math/mod.ts";
import { singlePointPositions, sppInputs } from "../../lib/positioning/mod.ts";
import { rows } from "../../lib/tables/mod.ts";
import { assert, assertClose, expectedRows, realPath, realTest } from "../support/mod.ts";
import { accuracy, altered, count, sampleFiles, someEpochs, TRUTH } from "./support.ts";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const siteAt = (latitude, longitude, height) =>
  Site.from({ latitude: radians(latitude), longitude: radians(longitude), height });
const inputsIn = (folder) =>
  sppInputs(
    listFiles(realPath(folder)).filter((path) => !/csv$/.test(path)).map((path) => load(path)),
  );
const learnedSigma = ({ warnings }) => warnings.join().match(/noisier.*?: ([\d.]+) m/)?.[1];

/** Fails unless many epochs are good, and their sigmas are neither too small nor idly large. */
function assertHonest({ status, columns, positions }, truthAt, fewest) {
  const ratios = positions.flatMap((position, k) => {
    if (status[k] !== "good" || !truthAt(k)) return [];
    const error = distance(position, truthAt(k));
    assert.ok(error < columns.protection[k], `epoch ${k} is beyond its protection level`);
    return [error / Math.hypot(columns.sigma_x[k], columns.sigma_y[k], columns.sigma_z[k])];
  });
  const beyond = ratios.filter((ratio) => ratio > 3).length;
  assert.ok(ratios.length >= fewest, `${ratios.length} good epochs`);
  assert.ok(beyond <= 0.05 * ratios.length, `${beyond} of ${ratios.length} beyond 3σ`);
  assert.ok(median(ratios) > 0.25, `the median error is ${median(ratios)} σ`);
}

Deno.test("synthetic noise is learned, unless the options say how to weigh", () => {
  const inputs = sppInputs(sampleFiles(/syn1|navigation/)), random = new Random(3);
  const quiet = someEpochs(inputs.observations, (k) => k < 80);
  const noisy = altered(
    quiet,
    ({ code }) =>
      code[0] === "L" || code[0] === "S" ? NaN : code[0] === "C" ? random.normal(0, 6) : 0,
  );
  const spp = (observations, options) => singlePointPositions({ ...inputs, observations }, options);
  const series = spp(noisy);
  // The noise is stated at the zenith, and that added is the same at every elevation.
  assertClose(Number(learnedSigma(series)), 5, 2);
  assertHonest(series, () => TRUTH, 60);
  for (const options of [{ codeSigma: 0.3 }, { frequencies: "single" }, { without: ["shapiro"] }]) {
    assert.equal(learnedSigma(spp(noisy, options)), undefined);
  }
  // Steady errors are not the receiver's noise, and ranges that are all wrong are not noise at all.
  const biased = altered(
    quiet,
    ({ sat, code }) => code[0] === "C" ? 5 * Math.sin(sat.slice(1)) : 0,
  );
  for (const data of [quiet, biased]) {
    assert.deepEqual(spp(data).columns, spp(data, { codeSigma: 0.3 }).columns);
  }
  assert.equal(count(spp(altered(quiet, () => random.normal(0, 500))), "good"), 0);
});

realTest("a city drive is solved throughout, and as well as by RTKLIB where that solves it", () => {
  const folder = "receivers/kinematic-urban-2019-118";
  const series = singlePointPositions(inputsIn(folder));
  const truths = new Map(
    Deno.readTextFileSync(realPath(`${folder}/groundTruth_TST.csv`)).trim().split("\n")
      .map((line) => line.split(",").map(Number))
      .map(([, second, ...place]) => [second, siteAt(...place).position]),
  );
  // The day is a Sunday, so its seconds are those of the week.
  const seconds = series.epochs.iso().map((time) =>
    Math.round(Date.parse(`${time}Z`) / 1000) % 86_400
  );
  const truthAt = (k) => truths.get(seconds[k]);
  const errors = new Map(
    series.positions.flatMap((own, k) =>
      own && truthAt(k) ? [[seconds[k], distance(own, truthAt(k))]] : []
    ),
  );
  // RTKLIB 2.4.3 with the settings of rtklib_test.ts: the 3D error of each epoch that it solves.
  const theirs = expectedRows("rtklib-city.tsv");
  assert.ok(errors.size >= 2 * theirs.length, `${errors.size} epochs`);
  const ours = median(theirs.map(({ second }) => errors.get(second) ?? Infinity));
  assert.ok(ours <= median(theirs.map(({ error_m }) => error_m)), `${ours} m`);
  assertHonest(series, truthAt, theirs.length);
});

realTest("an Android log is solved to a few metres", () => {
  const series = singlePointPositions(inputsIn("receivers/android-2016"));
  const truth = siteAt(37.422578, -122.081678, -28);
  const horizontal = rows(series.table(truth)).map((row) => row.horizontal).filter(Number.isFinite);
  assert.ok(horizontal.length >= 0.9 * series.epochs.length, `${horizontal.length} epochs`);
  assert.ok(median(horizontal) < 10, `${median(horizontal)} m`);
  assertHonest(series, () => truth.position, series.epochs.length / 2);
});

realTest("a phone with two frequencies does no worse than on one", () => {
  const inputs = sppInputs(
    ["obs-3/GEOP092I.24o.gz", "nav-3/CORD00ARG_R_20240920000_01D_MN.rnx.gz"]
      .map((name) => load(realPath(`formats/rinex-${name}`))),
  );
  // No survey is known, so the header's position stands for the truth.
  const truth = inputs.observations.station.approximatePosition;
  const [auto, single] = [{}, { frequencies: "single" }].map((own) =>
    singlePointPositions(inputs, own)
  );
  assert.ok(accuracy(auto, truth).rms3d <= accuracy(single, truth).rms3d);
  assertHonest(auto, () => truth, 0.9 * auto.epochs.length);
});
