import { fingerprint } from "../../lib/book/worker/fingerprint.ts";
import { aq, nullable, numbers, toCsv, where } from "../../lib/tables/mod.ts";
import { assert } from "../support/mod.ts";

Deno.test("Arrow wraps a column without a copy, and reads NaN as null", () => {
  const values = Float64Array.of(0, 1, NaN, 3).subarray(1), vector = nullable(values);
  assert.equal(vector.data[0].values.buffer, values.buffer);
  assert.deepEqual([...vector], [1, null, 3]);
});

Deno.test("CSV quotes text, leaves missing values empty and keeps formulas from running", () => {
  const table = aq.table({ name: ['a,"b"', "=1+1", "-2.5"], value: [-1.5, null, NaN] });
  assert.equal(toCsv(table), `name,value\n"a,""b""",-1.5\n'=1+1,\n-2.5,\n`);
});

Deno.test("asking for a column that is not there names those that are", () => {
  assert.throws(() => numbers(aq.table({ dr: [1] }), "dx"), /no column "dx". It has dr/);
});

Deno.test("where keeps an earlier filter and order, and takes no missing value for zero", () => {
  const table = aq.table({ sat: ["G01", "G02", "G03", "G04"], dr: [3, null, 1, 2] })
    .filter((d) => d.sat !== "G04").orderby(aq.desc("sat"));
  const sats = (conditions) => where(table, conditions).array("sat");
  assert.deepEqual(sats({ dr: (dr) => dr < 5 }), ["G03", "G01"]);
  assert.deepEqual(sats({ sat: ["G01", "G02", "G04"], dr: null }), ["G02"]);
  assert.deepEqual(sats({ sat: [] }), []);
  assert.throws(() => sats({ prn: 1 }), /no column "prn"/);
  assert.throws(() => sats({ sat: undefined }), /takes a value for each column/);
});

Deno.test("a clone of a column's data, and the book's check for changes, both see its numbers", () => {
  const x = nullable(Float64Array.of(3, NaN)), table = aq.table({ x });
  assert.deepEqual([...structuredClone(x.data[0]).values], [3, NaN]);
  const { hash } = fingerprint(table);
  assert.equal(fingerprint(table).hash, hash);
  x.toArray()[0] = 4;
  assert.equal(table.get("x", 0), 4);
  assert.notEqual(fingerprint(table).hash, hash);
});
