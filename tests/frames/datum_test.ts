import { read } from "../../lib/formats/mod.ts";
import {
  applyHelmert,
  ARCSECOND,
  EarthOrientation,
  estimateHelmert,
  helmertAt,
  invertHelmert,
} from "../../lib/frames/mod.ts";
import { add, leastSquares } from "../../lib/math/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { ERP, FINALS } from "../formats/clocks_and_models/fixtures.ts";
import { assert, assertClose, realTest } from "../support/mod.ts";
import { askRtklib, hasRtklib, readReal, realText } from "../support/products.ts";

// IOGP Guidance Note 7-2, the position-vector example: WGS 72 to WGS 84.
const WGS72 = { translation: [0, 0, 4.5], rotation: [0, 0, 0.554 * ARCSECOND], scale: 0.219e-6 };

Deno.test("the IOGP's worked example, and back", () => {
  const from = [3657660.66, 255768.55, 5201382.11], to = applyHelmert(WGS72, from);
  assertClose(to, [3657660.78, 255778.43, 5201387.75], 0.01);
  assertClose(applyHelmert(invertHelmert(WGS72), to), from, 1e-4);
  assertClose(helmertAt(WGS72, WGS72, "2000-01-01", "2004-01-01").translation, [0, 0, 22.5], 1e-12);
});

Deno.test("the estimate and its errors equal those of the full seven-unknown system", () => {
  const from = Array.from(
    { length: 12 },
    (_, k) => [4e6 + 1e6 * Math.sin(k), 2e6 * Math.cos(2 * k), 3e6 + 1e5 * k],
  );
  const to = from.map((point, k) =>
    add(applyHelmert(WGS72, point), [0.01 * Math.sin(7 * k), 0.02 * Math.cos(5 * k), 0])
  );
  const design = from.map((point) => point.map((x) => x / 1e6)).flatMap(([x, y, z]) => [
    [1, 0, 0, 0, z, -y, x],
    [0, 1, 0, -z, 0, x, y],
    [0, 0, 1, y, -x, 0, z],
  ]);
  const full = leastSquares({
    design,
    observed: to.flatMap((point, k) => point.map((x, i) => x - from[k][i])),
  });
  const fit = estimateHelmert(from, to);
  const flat = (
    { translation, rotation, scale },
  ) => [...translation, ...[...rotation, scale].map((x) => 1e6 * x)];
  assertClose(flat(fit), [...full.state], 1e-7);
  assertClose(
    flat(fit.sigma),
    full.covariance.map((row, k) => full.unitSigma * Math.sqrt(row[k])),
    1e-8,
  );
  assertClose(flat(fit), flat(WGS72), 0.05);
});

Deno.test("points that cannot fix seven parameters are refused", () => {
  const line = [[1, 1, 1], [2, 2, 2], [5, 5, 5]];
  assert.throws(() => estimateHelmert(line, line), /not on one line/);
  assert.throws(() => estimateHelmert([], []), /at least three/);
  assert.throws(() => estimateHelmert(line, line.slice(1)), /same points/);
  assert.throws(() => estimateHelmert(line, [[NaN, 0, 0], ...line.slice(1)]), /not a number/);
});

Deno.test("UT1 is interpolated across a leap second, and not far beyond the series", () => {
  const series = new EarthOrientation([read(FINALS)]);
  const ut1 = (time) => series.at(`${time}Z`)?.ut1MinusUtc;
  assertClose(["2016-12-31T12:00", "2017-01-01T12:00", "2017-01-02T12:00"].map(ut1), [
    -0.4075,
    0.5915,
    0.5905,
  ], 1e-9);
  assertClose(series.at("2016-12-31T06:00Z").xp / ARCSECOND, 0.08125, 1e-9);
  assert.deepEqual([ut1("2017-01-03T01:00"), ut1("2016-12-28T23:00")], [undefined, undefined]);
  assert.equal(new EarthOrientation([]).at("2020-01-01"), undefined);
});

Deno.test("a single daily value is carried through its day by its rates", () => {
  const { xp, ut1MinusUtc } = new EarthOrientation([read(ERP)]).at("2024-03-01T00:00Z");
  assertClose([xp / ARCSECOND, ut1MinusUtc], [0.101, -0.0995], 1e-9);
});

const IGS = "sets/day-2018-001/igs19827.erp";
const TIMES = ["2017-12-31T01:00", "2018-01-01T05:00", "2018-01-04T20:00"].map((time) =>
  Time.parse(time)
);

realTest("the IGS's and the IERS's series agree, and the product's own is preferred", () => {
  const files = ["sets/common/finals1980.all.gz", IGS].map(readReal);
  const [iers, igs, both] = [[files[0]], [files[1]], files].map((some) =>
    new EarthOrientation(some)
  );
  for (const time of TIMES) {
    const [a, b] = [iers.at(time), igs.at(time)];
    assertClose([a.xp, a.yp], [b.xp, b.yp], 2e-4 * ARCSECOND);
    assertClose(a.ut1MinusUtc, b.ut1MinusUtc, 1e-4);
  }
  assert.deepEqual(both.at("2018-01-03"), igs.at("2018-01-03"));
  assert.deepEqual(both.at("2019-01-01"), iers.at("2019-01-01"));
});

realTest("linear interpolation equals RTKLIB's", async () => {
  const series = new EarthOrientation([readReal(IGS)], { points: 2 });
  const theirs = await askRtklib("erp", { "a.erp": realText(IGS) }, TIMES.map((time) => [time]));
  TIMES.forEach((time, k) => {
    const { xp, yp, ut1MinusUtc } = series.at(time);
    assertClose([xp, yp], theirs[k].slice(0, 2), 1e-14);
    assertClose(ut1MinusUtc, theirs[k][2], 1e-10);
  });
}, { ignore: !hasRtklib });
