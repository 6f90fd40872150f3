import {
  ColumnSource,
  difference,
  grid,
  onWarning,
  op,
  orbitAxes,
  quantile,
  rows,
  States,
  summarize,
  toAxes,
} from "../../lib/mod.ts";
import { borrowColumns } from "../../lib/orbit/lending.ts";
import { assert, assertClose, between, fc, forAll } from "../support/mod.ts";

const epochs = grid({ from: "2020-01-01", count: 2, step: 30 });

function states(sats, position, clock = 0) {
  const out = new States(epochs, sats);
  // In the equator, where Earth-fixed velocity alone would point the wrong way along the track.
  for (let row = 0; row < out.length; row++) {
    out.set(row, { position, velocity: [0, -100, 0], clock, drift: 0 });
  }
  return out;
}

Deno.test("differences are resolved on the reference orbit's inertial axes", () => {
  const table = difference(
    states(["G01", "G02"], [4e7 + 1, 2, 2], 3e-9),
    states(["G02", "E01"], [4e7, 0, 0], 1e-9),
  );
  const [row] = rows(table);
  assert.deepEqual([table.numRows(), row.time, row.sat, row.system], [
    2,
    "2020-01-01T00:00:00",
    "G02",
    "G",
  ]);
  assertClose([row.radial, row.along, row.cross, row.dr, row.dclock * 1e9], [1, 2, 2, 3, 2], 1e-12);
});

Deno.test("the columns are those of orbitAxes, and each rate is ours minus the reference's", () => {
  const vector = (low, high) =>
    fc.tuple(between(low, high), between(-high, -low), between(low, high));
  forAll([vector(1e7, 2e7), vector(10, 3000), vector(-100, 100)], (position, velocity, offset) => {
    const [ours, theirs] = [new States(epochs, ["G01"]), new States(epochs, ["G01"])];
    const moved = (values, by) => values.map((value, k) => value + by * offset[k]);
    theirs.set(0, { position, velocity, clock: 0, drift: 1 });
    ours.set(0, {
      position: moved(position, 1),
      velocity: moved(velocity, 0.5),
      clock: 0,
      drift: 4,
    });
    const row = difference(ours, theirs).object(0);
    assertClose(
      [row.radial, row.along, row.cross],
      toAxes(orbitAxes({ position, velocity }), offset),
      1e-7,
    );
    assertClose([row.dvx, row.dvy, row.dvz, row.dv, row.ddrift], [
      ...moved([0, 0, 0], 0.5),
      row.dr / 2,
      3,
    ], 1e-7);
  });
});

/** Stands still above the equator, with every value `offset` more than the first source's. */
class Standing extends ColumnSource {
  sats = ["G01"];
  constructor(offset) {
    super();
    const [x, y, z, vx, vy, vz, clock, drift] = [4e7, 0, 0, 0, 0, 0, 0, 0].map((v) => v + offset);
    this.state = { position: [x, y, z], velocity: [vx, vy, vz], clock, drift };
  }
  fill(_sat, out, firstRow) {
    for (let k = 0; k < out.epochs.length; k++) out.set(firstRow + k, this.state);
  }
}

const longStates = (offset) =>
  new Standing(offset).states({ from: "2020-01-01", count: 1000, step: 1 });

Deno.test("a source's states are lent to a difference until someone has seen their columns", () => {
  const [ours, theirs] = [longStates(1), longStates(0)];
  difference(ours, theirs);
  assert.deepEqual([ours.length, ours.at("G01", 3).clock], [1000, 1]);
  assert.ok(borrowColumns(ours, theirs));
  assert.equal(structuredClone(ours).columns.clock[999], 1);
  assert.ok(!borrowColumns(ours, theirs));
});

Deno.test("a difference keeps its values, however and whenever its states are changed", () => {
  const changes = [
    (side) => side.columns.y.fill(7),
    (side) => side.table().column("vz").data[0].values.fill(8),
    (side) => side.set(0, new Standing(9).state),
    (side) => side.skip(0, 1, "unhealthy"),
    (side, kept) => kept.push(side.columns = longStates(10).columns),
    (side) => side.columns.clock = new Float64Array(1000).fill(11),
    (side, kept) => kept.push(side.columns),
    (_, kept) => kept.forEach(({ drift }) => drift[0]++),
  ];
  const step = fc.tuple(fc.nat(1), fc.constantFrom(...changes));
  forAll([fc.array(step, { minLength: 2, maxLength: 6 })], (steps) => {
    const sides = [longStates(1), longStates(0)], kept = [], taken = [];
    const take = () => {
      const short = sides.map((side) => {
        const copy = new States(epochs, ["G01"]);
        side.row(0) ? copy.set(0, side.row(0)) : copy.skip(0, 1, "unhealthy");
        return copy;
      });
      taken.push([difference(...sides), difference(...short).object(0)]);
    };
    const stop = onWarning(() => {});
    take();
    for (const [side, change] of steps) {
      change(sides[side], kept);
      take();
    }
    stop();
    for (const [table, expected] of taken) assert.deepEqual(table.object(0), expected);
  });
});

Deno.test("a comparison with no value at all warns, and says why", () => {
  const ours = states(["G01"], [4e7, 0, 0]), warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  ours.skip(0, 1, "no record in reach");
  difference(ours, states(["G01"], [4e7, 0, 0]));
  assert.deepEqual(warnings, []);
  ours.skip(1, 1, "no record in reach");
  const rms = difference(ours, states(["G01"], [4e7, 0, 0])).rollup({ rms: op.rms("radial") });
  restore();
  assert.equal(rms.get("rms"), null);
  assert.match(warnings.join(), /no value at all.*2020-01-01.*the first: no record in reach/);
  assert.throws(() => difference(ours, { sats: [] }), /a\.states\(epochs\)/);
});

Deno.test("a state is found by its index, its time, its text or a Date", () => {
  const found = states(["G01"], [4e7, 0, 0]);
  found.skip(0, 1, "unhealthy");
  for (const epoch of [1, epochs.at(1), "2020-01-01T00:00:30", new Date("2020-01-01T00:00:12Z")]) {
    assert.equal(found.at("g1", epoch).position[0], 4e7);
  }
  assert.equal(found.at("G01", "2020-01-01"), null);
  assert.throws(() => found.at("G01", "2020-01-02"), /not among the epochs.*source\.at/);
  assert.throws(() => grid({ from: 2020, days: 1, step: 1 }), /A time is needed.*the number 2020/);
});

Deno.test("a missing state is a null that statistics skip", () => {
  const ours = states(["G01"], [4e7 + 4, 0, 0]);
  ours.skip(1, 1, "unhealthy");
  const table = difference(ours, states(["G01"], [4e7, 0, 0]));
  assert.equal(table.get("dr", 1), null);
  assert.equal(table.rollup({ mean: op.mean("dr") }).get("mean"), 4);
});

Deno.test("orbits with no satellite or no epochs in common are refused", () => {
  assert.throws(
    () => difference(states(["G01"], [1, 0, 0]), states(["R01"], [1, 0, 0])),
    /share no satellite: one has G01/,
  );
  const later = new States(grid({ from: "2020-01-02", count: 2, step: 30 }), ["G01"]);
  assert.throws(() => difference(states(["G01"], [1, 0, 0]), later), /different epochs/);
});

Deno.test("statistics of a textbook sample", () => {
  const { count, missing, mean, std, rms, median, min, max } = summarize([
    2,
    4,
    4,
    null,
    4,
    5,
    5,
    NaN,
    7,
    9,
  ]);
  assertClose([count, missing, mean, std, rms, median, min, max], [
    8,
    2,
    5,
    Math.sqrt(32 / 7),
    Math.sqrt(29),
    4.5,
    2,
    9,
  ], 1e-14);
  assertClose(quantile([15, 20, 35, 40, 50], 0.4), 29, 1e-13);
  assert.ok(Number.isNaN(summarize([]).mean) && Number.isNaN(summarize([1]).std));
});
