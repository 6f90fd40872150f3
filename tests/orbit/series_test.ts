import {
  broadcastDates,
  chooseSeries,
  comparisonEpochs,
  PreciseOrbits,
  productSeries,
  seriesName,
} from "../../lib/orbit/mod.ts";
import { choosePreciseFiles } from "../../lib/orbit/precise/choice.ts";
import { grid } from "../../lib/time/mod.ts";
import { assert } from "../support/mod.ts";
import { endless, REMONDI, tabulate } from "../support/orbits.ts";

const product = (name, from, sats, count = 96) => ({
  name,
  sats,
  interval: 900,
  epochs: grid({ from, step: 900, count }),
});

Deno.test("products group by producer, the fullest on the days asked for first", () => {
  assert.deepEqual(
    [
      "a/GFZ0MGXRAP_20230010000_01D_05M_ORB.SP3.gz",
      "igs19821.sp3",
      "synthetic-orbits-2025-04-07.sp3",
      "mine.sp3",
      "day2.sp3",
    ].map(seriesName),
    ["GFZ0MGXRAP", "igs", "synthetic-orbits", "mine", "day"],
  );
  const products = [
    product("igs19820.sp3", "2017-12-31", ["G01", "G02"]),
    product("igs19821.sp3", "2018-01-01", ["G01", "G02"]),
    product("gbm19821.sp3", "2018-01-01", ["G01", "G02", "R01"]),
  ];
  const names = (...rest) => productSeries(products, ...rest).map(({ name }) => name);
  assert.deepEqual([names(), names("G,R", ["2018-01-01"]), names("R")], [["igs", "gbm"], [
    "gbm",
    "igs",
  ], ["gbm"]]);
  assert.equal(chooseSeries(productSeries(products), "GB").name, "gbm");
  assert.throws(() => chooseSeries(productSeries(products), "esa"), /There are: igs, gbm/);
  assert.throws(() => chooseSeries(productSeries(products, "E")), /No precise orbits cover/);
});

Deno.test("a final series beats a rapid one as full, and renamed files go by their producer", () => {
  const names = (...files) =>
    productSeries(files.map((name) => ({ ...product(name, "2018-01-01", ["G01"]), agency: "GFZ" })))
      .map(({ name }) => name);
  assert.deepEqual(names("igr19821.sp3", "igs19821.sp3"), ["igs", "igr"]);
  assert.deepEqual(names("monday.sp3", "2018-01-02.sp3"), ["GFZ"]);
});

Deno.test("a series that fills in one day lends no satellite to a day that another serves", () => {
  const file = (name, sat, days) => ({
    ...tabulate(endless({ ...REMONDI, sat }), grid({ from: "2001-07-23", days, step: 900 }), name),
    agency: name.slice(0, 3),
  });
  const files = [file("igs11241.sp3", "G01", 1), file("gbm11241.sp3", "G02", 2)];
  const { name, products } = choosePreciseFiles(files, [], { prefer: "igs" });
  const orbits = new PreciseOrbits(products);
  const satsOn = (date) => orbits.sats.filter((sat) => orbits.at(sat, `${date}T12:00`));
  assert.deepEqual([name, satsOn("2001-07-23"), satsOn("2001-07-24")], ["igs + gbm", ["G01"], [
    "G02",
  ]]);
});

Deno.test("a product's closing midnight and a file's stray records make no day", () => {
  const epochs = comparisonEpochs([product("a", "2018-01-01", ["G01"], 97)], 300);
  assert.deepEqual([epochs.length, epochs.at(-1).iso()], [286, "2018-01-01T23:45:00"]);
  assert.throws(
    () => comparisonEpochs([product("a", "2018-01-01", ["G01"])], 300, ["2019-01-01"]),
    /same days/,
  );
  const records = [...grid({ from: "2018-01-01", step: 7200, count: 13 })].map((toe) => ({ toe }));
  assert.deepEqual(broadcastDates(records), ["2018-01-01"]);
});
