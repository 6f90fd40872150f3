import { inverse, Matrix, solve } from "ml-matrix";
import { Site } from "../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT as c } from "../../lib/gnss/mod.ts";
import { distance, radians, Random } from "../../lib/math/mod.ts";
import { Tally } from "../../lib/metrics/field/tally.ts";
import { navigationField, signalErrors, summarize } from "../../lib/metrics/mod.ts";
import { fieldMap } from "../../lib/plot/mod.ts";
import { dilutionOfPrecision, geometryMatrix } from "../../lib/positioning/mod.ts";
import { aq } from "../../lib/tables/mod.ts";
import { assert, assertClose } from "../support/mod.ts";
import { EPOCHS, orbits, walker } from "./known_errors.ts";

const random = new Random(7);
const noisy = (_, { m0 }) => ({
  m0: m0 + random.normal(0, 5e-8),
  crs: random.normal(),
  af0: random.normal(0, 2e-9),
  af1: random.normal(0, 1e-13),
});
const truth = orbits(walker("G"), walker("E")),
  wrong = orbits(walker("G", noisy), walker("E", noisy));
const errors = signalErrors(wrong, truth, EPOCHS, { datum: "none" });
const CELL = { region: { south: 54, north: 56, west: 36, east: 38 }, maxPdop: 100 };
const site = Site.fromDegrees(55, 37);

/** What the site sees, with each error found from actual ranges. */
function skyAt(time, combination) {
  const error = (sat, at) => {
    const ours = wrong.at(sat, at), theirs = truth.at(sat, at);
    return distance(ours.position, site.position) - distance(theirs.position, site.position) -
      c * (ours.clock - theirs.clock);
  };
  return truth.sats.filter((sat) => combination.includes(sat[0]))
    .map((sat) => ({ sat, system: sat[0], ...site.lookAt(truth.at(sat, time).position) }))
    .filter(({ elevation }) => elevation >= radians(5))
    .map((one) => ({
      ...one,
      p: error(one.sat, time),
      q: (error(one.sat, time.plus(5)) - error(one.sat, time.plus(-5))) / 10,
    }));
}

for (const [combination, estimator] of [["G", "standard"], ["GE", "standard"], ["GE", "thesis"]]) {
  Deno.test(`a cell of ${combination} (${estimator}) agrees with a general solver on real ranges`, () => {
    const fixes = [...EPOCHS].map((time) => {
      const sky = skyAt(time, combination).map((one) =>
        estimator === "thesis" ? { ...one, system: "" } : one
      );
      const [x, v] = ["p", "q"].map((name) =>
        solve(geometryMatrix(sky), sky.map((one) => [one[name]])).to1DArray()
      );
      return {
        position: Math.hypot(x[0], x[1], x[2]),
        horizontal: Math.hypot(x[0], x[1]),
        vertical: Math.abs(x[2]),
        velocity: Math.hypot(v[0], v[1], v[2]),
        time: Math.abs(x[3]) / c,
        pdop: dilutionOfPrecision(sky).pdop,
      };
    });
    const [{ nodes }] = navigationField(errors, {
      ...CELL,
      combinations: [combination],
      estimator,
    });
    for (const name of Object.keys(fixes[0])) {
      const values = fixes.map((fix) => fix[name]).sort((a, b) => a - b);
      assertClose(nodes[`${name}_rms`][0] / summarize(values).rms, 1, 1e-4, name);
      assertClose(nodes[`${name}_p95`][0] / values[6], 1, 1e-4, name);
    }
  });
}

Deno.test("the thesis's program gives √trace Q without a clock, weighted by actual errors", () => {
  for (
    const [estimator, sigma] of [["thesis-listing", (p) => Math.max(Math.abs(p), 1e-3)], [
      "thesis-geometry",
      () => 1,
    ]]
  ) {
    const sigmas = [...EPOCHS].map((time) => {
      const sky = skyAt(time, "GE");
      const design = new Matrix(
        geometryMatrix(sky).map((row, k) => row.slice(0, 3).map((x) => x / sigma(sky[k].p))),
      );
      return Math.sqrt(inverse(design.transpose().mmul(design)).trace());
    });
    const [{ overall }] = navigationField(errors, { ...CELL, combinations: ["GE"], estimator });
    assertClose(overall.position_rms / summarize(sigmas).rms, 1, 1e-4);
  }
});

Deno.test("a cell among its neighbours is what it is alone, at any mask", () => {
  for (const [spacingDeg, maskDeg] of [[1, 0], [1, 25], [6, 10]]) {
    const options = { combinations: ["G", "GE"], spacingDeg, maskDeg, maxPdop: 4 };
    const region = {
      south: 90 - 2 * spacingDeg,
      north: 90,
      west: 170,
      east: 170 + 15 * spacingDeg,
    };
    for (const area of [region, { ...region, south: 0, north: 2 * spacingDeg }]) {
      const { nodes } = navigationField(errors, { ...options, region: area })[1];
      nodes.latitude_deg.forEach((latitude, k) => {
        const half = spacingDeg / 2, longitude = nodes.longitude_deg[k];
        const cell = {
          south: latitude - half,
          north: latitude + half,
          west: longitude - half,
          east: longitude + half,
        };
        const [alone] = navigationField(errors, { ...options, combinations: ["GE"], region: cell });
        for (const name in nodes) assert.equal(nodes[name][k], alone.nodes[name][0], name);
      });
    }
  }
});

Deno.test("each cell of a parallel has the PDOP of the satellites that it sees", () => {
  const one = signalErrors(wrong, truth, EPOCHS.at(0));
  const positions = one.sats.map((sat) => [sat[0], one.reference.at(sat, 0).position]);
  // The world; past the 180° meridian; and a parallel that is too long for one strip.
  for (
    const [spacingDeg, maskDeg, south, north, west, east] of [
      [15, 0, -90, 90, -180, 180],
      [15, 40, -90, 90, 170, 410],
      [0.3, 5, 70, 70.3, -180, 180],
    ]
  ) {
    const region = { south, north, west, east };
    const options = { combinations: ["GE"], region, spacingDeg, maskDeg, maxPdop: 50 };
    const [{ nodes }] = navigationField(one, options);
    nodes.pdop_rms.forEach((found, k) => {
      const cell = Site.fromDegrees(nodes.latitude_deg[k], nodes.longitude_deg[k]);
      const { pdop } = dilutionOfPrecision(
        positions.map(([system, position]) => ({ system, ...cell.lookAt(position) }))
          .filter(({ elevation }) => elevation >= radians(maskDeg)),
      );
      if (pdop <= 50) assertClose(found / pdop, 1, 1e-9);
      else assert.equal(found, NaN);
    });
  }
});

Deno.test("a tally's 95% values are those of sorting, as errors grow, shrink or go missing", () => {
  for (const [growth, missing] of [[1.03, 0], [0.97, 0], [1, 0.7]]) {
    const areas = Array.from({ length: 60 }, (_, node) => 0.1 + Math.sin(node / 20));
    const tally = new Tally(60, 100, areas.reduce((a, b) => a + b));
    const all = areas.flatMap((area, node) => {
      const values = Float64Array.from(
        { length: 100 },
        () => random.uniform() < missing ? NaN : Math.abs(random.normal()) * growth ** node,
      );
      tally.add(node, area, values.map((value) => value * value), 1);
      const sorted = values.filter((value) => value >= 0).sort();
      assert.equal(tally.p95[node], sorted[Math.floor(19 * (sorted.length - 1) / 20)]);
      return Array.from(sorted, (value) => ({ value, area }));
    }).sort((a, b) => b.value - a.value);
    let tail = 0.05 * all.reduce((sum, { area }) => sum + area, 0);
    assertClose(tally.overall().p95 / all.find(({ area }) => (tail -= area) < 0).value, 1, 1e-3);
  }
});

Deno.test("global figures weight each cell by its area", () => {
  const one = signalErrors(wrong, truth, EPOCHS.filter((_, k) => k === 0));
  const shares = [];
  const [{ nodes, overall }] = navigationField(one, {
    combinations: ["G"],
    spacingDeg: 5,
    maxPdop: 2,
    onProgress: (share) => shares.push(share),
  });
  const cells = Array.from(
    nodes.position_rms,
    (value, k) => ({ value, area: Math.cos(radians(nodes.latitude_deg[k])) }),
  );
  const fixed = cells.filter(({ value }) => value >= 0).sort((a, b) => a.value - b.value);
  const total = (some, of = () => 1) =>
    some.reduce((sum, cell) => sum + cell.area * of(cell.value), 0);
  assert.ok(overall.availability > 0.1 && overall.availability < 0.9);
  assertClose(overall.availability, total(fixed) / total(cells), 1e-12);
  assertClose(overall.position_rms ** 2, total(fixed, (x) => x * x) / total(fixed), 1e-9);
  const p95 = fixed.find((_, k) => total(fixed.slice(0, k + 1)) >= 0.95 * total(fixed)).value;
  assertClose(overall.position_p95 / p95, 1, 1e-3);
  assert.deepEqual([cells.length, shares.at(-1)], [72 * 36, 1]);

  const { svg } = fieldMap(aq.table(nodes), {
    title: "Test",
    value: "position_rms",
    levels: [1, 2],
  });
  for (const label of ["&lt; 1", "1–2", "≥ 2", "no value"]) {
    assert.ok(svg.replaceAll("&#60;", "&lt;").includes(`>${label}<`), label);
  }
});

Deno.test("too few satellites give no fix, and bad options are named", () => {
  const few = signalErrors(wrong, truth, EPOCHS, { sats: "G01,G02,G03" });
  const [{ overall }] = navigationField(few, {
    combinations: ["G"],
    spacingDeg: 30,
    maxPdop: Infinity,
  });
  assert.deepEqual([overall.availability, overall.position_p95], [0, NaN]);
  const field = (options) => () => navigationField(errors, { combinations: ["G"], ...options });
  assert.throws(field({ combinations: ["GR"] }), /constellation "R", only of G, E/);
  assert.throws(field({ combinations: ["GG"] }), /distinct/);
  assert.throws(field({ estimator: "Standard" }), /no estimator "Standard". There are standard,/);
  assert.throws(field({ spacingDeg: 0 }), /spacing/);
  assert.throws(field({ region: { south: 0, north: 10, west: 170, east: -170 } }), /180° meridian/);
});
