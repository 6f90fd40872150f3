import { tableFromIPC } from "apache-arrow";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { fileColumns, fileParts, read } from "../../lib/formats/mod.ts";
import { aq, nullable, toArrow, toCsv, toParquet } from "../../lib/tables/mod.ts";
import { fileBatches } from "../../lib/formats/tabulate.ts";
import { writeCsv } from "../../lib/tables/csv.ts";
import { writeArrow } from "../../lib/tables/export/arrow.ts";
import { gathered } from "../../lib/tables/export/columns.ts";
import { writeParquet } from "../../lib/tables/export/parquet.ts";
import { NAV_4, OBS_3, SAMPLES } from "../formats/fixtures.ts";
import { assert, orbitbook, parseRows, withFolder } from "../support/mod.ts";

const fromArrow = (bytes) => tableFromIPC(bytes).toArray().map((row) => row.toJSON());
const fromParquet = (bytes) => parquetReadObjects({ file: bytes.slice().buffer });

Deno.test("Arrow and Parquet keep the order, the filter, the types and the nulls", async () => {
  const table = aq.table({
    sat: ["G01", "É02", null, "dropped"],
    x: nullable(Float64Array.of(0.1, NaN, -1e300, 4)),
    count: [3, 2, 1, 0],
    ok: [true, undefined, false, true],
    mixed: [1, "a", NaN, 2],
    none: [null, null, null, null],
  }).filter((row) => row.count > 0).orderby("count");
  const expected = [
    { sat: null, x: -1e300, count: 1, ok: false, mixed: null, none: null },
    { sat: "É02", x: null, count: 2, ok: null, mixed: "a", none: null },
    { sat: "G01", x: 0.1, count: 3, ok: true, mixed: "1", none: null },
  ];
  assert.deepEqual(fromArrow(toArrow(table)), expected);
  assert.deepEqual(await fromParquet(toParquet(table)), expected);
  const empty = table.slice(0, 0);
  assert.deepEqual([fromArrow(toArrow(empty)), await fromParquet(toParquet(empty))], [[], []]);
});

Deno.test("every part of every sample makes columns of one length", () => {
  for (const file of Object.values(SAMPLES).map((text) => read(text))) {
    for (const part of fileParts(file)) {
      const lengths = new Set(Object.values(fileColumns(file, part)).map(({ length }) => length));
      assert.ok(lengths.size === 1 && !lengths.has(0), `${file.format} ${part}`);
    }
  }
  assert.deepEqual(fileColumns(read(NAV_4)).position_1, [null, -15_000_250]);
  assert.throws(
    () => fileColumns(read(NAV_4), "x"),
    /It has records, ionosphere, timeOffsets, earthOrientation/,
  );
});

Deno.test("export writes the same rows in each format, and keeps a file's text as text", () => {
  const event = `>${" ".repeat(30)}4  1\n${'=CMD("x"),y'.padEnd(60)}COMMENT\n`;
  return withFolder({ a: OBS_3 + event }, async (cwd) => {
    const run = (...args) => orbitbook(["export", "a", ...args], { cwd });
    const [csv, events, bad] = await Promise.all([
      run(),
      run("--part", "events"),
      run("--to", "xls"),
      run("--out", "a.parquet"),
      run("--to", "arrow", "--out", "b"),
    ]);
    const rows = parseRows(csv.stdout);
    assert.deepEqual(rows[3], {
      time: "2020-06-25T00:00:00",
      sat: "R07",
      C1C: 21000000.5,
      C1C_ssi: 0,
      L1C: -123456.789,
      L1C_lli: 0,
      L1C_ssi: 5,
      S1C: null,
    });
    assert.deepEqual(await fromParquet(Deno.readFileSync(`${cwd}/a.parquet`)), rows);
    assert.deepEqual(fromArrow(Deno.readFileSync(`${cwd}/b`)), rows);
    assert.match(events.stdout, /,"'=CMD\(""x""\),y /);
    assert.deepEqual([bad.code, bad.stdout], [2, ""]);
  });
});

Deno.test("observations written in batches are the whole table, a row group each", async () => {
  const file = read(OBS_3),
    whole = aq.table(fileColumns(file)),
    expected = fromArrow(toArrow(whole));
  for (const size of [1, 3, 1000]) {
    const written = (write) =>
      gathered((sink) =>
        write([...fileBatches(file, undefined, size)].map((columns) => aq.table(columns)), sink)
      );
    const parquet = written(writeParquet);
    assert.equal(
      parquetMetadata(parquet.buffer).row_groups.length,
      Math.ceil(expected.length / size),
    );
    assert.deepEqual(await fromParquet(parquet), expected);
    assert.deepEqual(fromArrow(written(writeArrow)), expected);
    assert.equal(new TextDecoder().decode(written(writeCsv)), toCsv(whole));
  }
});

Deno.test("times can be timestamps, to the nanosecond and with no zone", async () => {
  const table = [{ time: "2001-09-09T01:46:40.0000001", note: "2001-09-09T01:46:40" }, {
    time: null,
    note: "x",
  }];
  const billennium = 10n ** 18n + 100n;
  const arrow = tableFromIPC(toArrow(table, { timestamps: true })), time = arrow.getChild("time");
  assert.deepEqual(
    [String(time.type), time.data[0].values[0], time.get(1), arrow.getChild("note").get(0)],
    ["Timestamp<NANOSECOND>", billennium, null, table[0].note],
  );
  const file = toParquet(table, { timestamps: true }).buffer;
  assert.deepEqual(parquetMetadata(file).schema[1].logical_type, {
    type: "TIMESTAMP",
    isAdjustedToUTC: false,
    unit: "NANOS",
  });
  const back = await parquetReadObjects({
    file,
    parsers: { timestampFromNanoseconds: (count) => count },
  });
  assert.deepEqual(back.map(({ time }) => time), [billennium, null]);
});
