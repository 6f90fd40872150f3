import { aq, nullable, op, rows, statistics, summarize } from "../../lib/mod.ts";
import { assert, assertClose, between, fc, forAll } from "../support/mod.ts";

const ALL = ["count", "mean", "std", "rms", "min", "max", "p50", "p95"];

Deno.test("Anscombe's first and fourth sets have their published mean and variance", () => {
  const sets = {
    I: [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68, null],
    IV: [6.58, 5.76, 7.71, 8.84, 8.47, 7.04, NaN, 5.25, 12.5, 5.56, 7.91, 6.89],
  };
  const points = Object.entries(sets).flatMap(([set, ys]) => ys.map((y) => ({ set, y })));
  const table = statistics(points, { of: "y", by: "set", measures: ALL });
  assert.deepEqual(table.columnNames(), ["set", ...ALL.map((name) => `y_${name}`)]);
  for (const row of rows(table)) {
    assertClose([row.y_count, row.y_mean, row.y_std ** 2], [11, 7.5, 4.125], 0.005);
  }
  const { y_min, y_max, y_p50, y_p95 } = table.object(0);
  assertClose([y_min, y_max, y_p50, y_p95], [4.26, 10.84, 7.58, 10.4], 1e-12);
});

Deno.test("any filtered, ordered table gives what summarize and op.rms give for each group", () => {
  const point = fc.record({
    a: fc.constantFrom("x", "y", null),
    b: fc.integer({ min: 0, max: 2 }),
    v: fc.option(between(1e6, 1e6 + 1), { nil: NaN }),
    keep: fc.boolean(),
  });
  forAll([fc.array(point, { minLength: 1, maxLength: 40 }), fc.boolean()], (points, arrow) => {
    const v = arrow ? nullable(Float64Array.from(points, ({ v }) => v)) : points.map(({ v }) => v);
    const table = aq.from(points).assign(aq.table({ v })).filter((d) => d.keep).orderby("v");
    const found = rows(statistics(table, { of: ["v"], by: ["b", "a"], measures: ALL }));
    const arquero = rows(table.groupby("b", "a").rollup({ rms: op.rms("v") }));
    assert.equal(found.length, arquero.length);
    assert.deepEqual(found.map(({ b }) => b), found.map(({ b }) => b).sort());
    for (const row of found) {
      const own = ({ a, b }) => a === row.a && b === row.b;
      const expected = summarize(
        points.filter((point) => point.keep && own(point)).map(({ v }) => v),
      );
      for (const [name, value] of Object.entries({ ...expected, p50: expected.median })) {
        if (!ALL.includes(name)) continue;
        if (Number.isNaN(value)) assert.equal(row[`v_${name}`], null);
        else assertClose(row[`v_${name}`], value, 1e-8, name);
      }
      assertClose(arquero.find(own).rms ?? -1, row.v_rms ?? -1, 1e-8);
    }
  });
});

Deno.test("op.rms skips what is missing, also in an expression and in a window", () => {
  const table = aq.table({ x: [3, null, 4, 12] });
  assertClose(table.slice(0, 3).rollup({ r: (d) => op.rms(d.x) }).get("r"), Math.sqrt(12.5), 1e-14);
  const rolling = table.derive({ r: aq.rolling(op.rms("x"), [-1, 0]) }).array("r");
  assertClose(rolling, [3, 3, 4, Math.sqrt(80)], 1e-12);
});

Deno.test("without by, the table's own groups count, or else all rows", () => {
  const table = aq.table({ elevation: [25, 5, 28], snr: [40, 30, 44] });
  assert.deepEqual(rows(statistics(table, { of: "snr", measures: "mean" })), [{ snr_mean: 38 }]);
  const binned = table.groupby({ bin: (d) => op.floor(d.elevation / 10) * 10 });
  assert.deepEqual(rows(statistics(binned, { of: "snr", measures: "mean" })), [
    { bin: 0, snr_mean: 30 },
    { bin: 20, snr_mean: 42 },
  ]);
});

Deno.test("statistics says what it wants", () => {
  const table = aq.table({ sat: ["G01"], dr: [1] });
  assert.throws(() => statistics(table), /only "of" is needed/);
  assert.throws(() => statistics(table, { of: "dr", groupby: "sat" }), /no option "groupby"/);
  assert.throws(() => statistics(table, { of: "dx" }), /no column "dx". It has sat, dr/);
  assert.throws(() => statistics(table, { of: "sat" }), /"sat" holds the text "G01"/);
  assert.throws(() => statistics(table, { of: "dr", measures: ["avg"] }), /no measure "avg"/);
  assert.throws(() => statistics([1, 2], { of: "dr" }), /A table is needed.*an array of 2/);
});
