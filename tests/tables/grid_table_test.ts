import { Table as ArrowTable, tableFromIPC, tableToIPC } from "apache-arrow";
import { aq, Grid, op, rows, Time, toTable } from "../../lib/mod.ts";
import { assert, fc, forAll } from "../support/mod.ts";

const SATS = ["G01", "G02", "E11"];

/** The table of a grid, beside the same table in plain arrays. */
function twins(offsets, start = 0) {
  const epochs = new Grid(Time.parse("2020-01-01").plus(start), Float64Array.from(offsets));
  const x = new Float64Array(3 * offsets.length).map((_, row) => row % 4 ? row : NaN);
  const plain = SATS.flatMap((sat) =>
    [...epochs].map((time) => ({
      time: time.iso(),
      date: time.iso().slice(0, 10),
      sat,
      system: sat[0],
    }))
  )
    .map((row, k) => ({ ...row, x: k % 4 ? k : null }));
  return [toTable({ epochs, sats: SATS, columns: { x } }), aq.from(plain)];
}

const VERBS = [
  (t) => t.groupby("date", "sat"),
  (t) => t.groupby(["system"]),
  (t) => t.groupby("time"),
  (t) => t.groupby("sat", "x"),
  (t) => t.filter((d) => d.sat !== "G01"),
  (t) => t.filter((d) => d.x !== null && d.time > "2020-01-01T06"),
  (t) => t.orderby(aq.desc("time"), "sat"),
  (t) => t.derive({ x: op.sum("x") }),
  (t) => t.reify(),
  (t) => t.slice(1),
  (t) => t.dedupe("date", "system"),
  (t) => t.semijoin(aq.table({ sat: ["G02", "E11"] })),
];

Deno.test("dictionary columns behave as arrays of text do, through any chain of verbs", () => {
  const offset = fc.constantFrom(-1, 0, 0.25, 30, 43_200, 86_399, 86_400 - 1e-10, 86_400, 200_000);
  forAll([
    fc.array(offset, { minLength: 1, maxLength: 6 }),
    fc.constantFrom(0, 0.75, 86_370),
    fc.array(fc.constantFrom(...VERBS), { maxLength: 4 }),
  ], (offsets, start, verbs) => {
    const [ours, plain] = twins(offsets, start).map((table) =>
      verbs.reduce((t, verb) => verb(t), table)
    );
    assert.deepEqual(rows(ours), rows(plain));
    const sums = (table) => rows(table.rollup({ n: op.count(), sum: op.sum("x") }));
    assert.deepEqual(sums(ours), sums(plain));
  }, 400);
});

Deno.test("the columns are true Arrow vectors", () => {
  const [ours, plain] = twins([0, 86_400]);
  const copy = tableFromIPC(tableToIPC(new ArrowTable(ours.data())));
  assert.equal(String(copy.getChild("sat").type), "Dictionary<Int32, Utf8>");
  assert.deepEqual(copy.toArray().map((row) => row.toJSON()), rows(plain));
  assert.equal(ours.column("sat").at(-1), "E11");
});

Deno.test("rows make a table with every name that any of them has", () => {
  assert.deepEqual(toTable([{ a: 1 }, { b: 2 }]).columnNames(), ["a", "b"]);
  assert.throws(() => toTable(Promise.resolve()), /needs "await"/);
});
