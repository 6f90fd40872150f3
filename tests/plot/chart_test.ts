import { XMLValidator } from "fast-xml-parser";
import {
  aq,
  bySatellite,
  chart,
  distribution,
  fieldMap,
  grid,
  groundTracks,
  onWarning,
  orbits3d,
  Plot,
  Site,
  skyPlot,
  SYSTEM_COLORS,
  thin,
  timeSeries,
  toTable,
} from "../../lib/mod.ts";
import { assert } from "../support/mod.ts";
import { endless, REMONDI } from "../support/orbits.ts";

const states = endless(REMONDI).states(grid({ from: REMONDI.toe, days: 1, step: 5 }));
const title = "</title><script>alert(1)</script> & more",
  series = { title, value: "x", label: "x (m)" };

Deno.test("every chart is one small, well-formed SVG in which text stays text", () => {
  const hostile = aq.table({ sat: ["G01", "G02"], x: [1, 2], name: ['"><script>', "\u0001&"] });
  for (
    const { svg } of [
      timeSeries(toTable(states), series),
      distribution(toTable(states), { ...series, value: ["x", "z"] }),
      bySatellite(hostile, { ...series, by: "name" }),
      groundTracks(states, { title }),
      skyPlot(states, Site.fromDegrees(50, 10), { title }),
      orbits3d(states, { title, frame: "inertial" }),
    ]
  ) {
    assert.equal(XMLValidator.validate(svg), true);
    assert.ok(svg.startsWith('<svg xmlns="http://www.w3.org/2000/svg"') && svg.length < 150_000);
    assert.doesNotMatch(svg, /<script|NaN|\p{Cc}(?<!\n)/u);
    assert.match(svg, /prefers-color-scheme:dark/);
  }
});

Deno.test("a constellation keeps its colour and is named in the legend", () => {
  const { svg } = bySatellite(aq.table({ sat: ["C01"], system: ["C"], x: [1] }), {
    ...series,
    by: "system",
  });
  assert.ok(svg.includes(`fill="${SYSTEM_COLORS.C}"`) && svg.includes(">BeiDou</text>"));
});

Deno.test("a line is broken where epochs are absent", () => {
  const table = toTable(states).slice(0, 30),
    pieces = (rows) =>
      timeSeries(rows, series).svg.match(/aria-label="line".*? d="([^"]*)"/)[1].split("M").length -
      1;
  assert.equal(pieces(table), 1);
  assert.equal(pieces(table.slice(0, 10).concat(table.slice(20))), 2);
});

Deno.test("thinning keeps spikes and gaps", () => {
  const values = Array.from(
    { length: 10_000 },
    (_, k) => k === 4321 ? 99 : k === 77 ? NaN : Math.sin(k),
  );
  const kept = thin(values, (value) => value, 200);
  assert.ok(kept.length <= 201 && kept.includes(99) && kept.includes(NaN));
});

Deno.test("a missing column is named", () => {
  assert.throws(() => timeSeries(toTable(states), { ...series, value: "dr" }), /no column "dr"/);
});

Deno.test("a line is drawn with or without a satellite to name it after", () => {
  const table = toTable(states).slice(0, 30), line = /aria-label="line".*? d="M[^"]+L/;
  assert.match(timeSeries(table, series).svg, /<title>G20</);
  assert.match(timeSeries(table.select("time", "x"), series).svg, line);
});

Deno.test("the helpers take states, rows or a column's name, and need no title", () => {
  const rows = [{ time: new Date(0), sat: "G01", x: 1 }, { time: new Date(9e5), sat: "G02", x: 2 }];
  assert.equal(timeSeries(states, "x").svg, timeSeries(toTable(states), { value: "x" }).svg);
  assert.equal(timeSeries(rows, { value: "x", label: "x (m)" }).title, "x (m) against time");
  assert.match(distribution(states, ["x", "y"]).svg, />Distribution of x, y</);
  assert.equal(bySatellite(rows, "x").svg.match(/aria-label="bar".*/)[0].match(/<rect/g).length, 2);
  assert.equal(groundTracks(states).svg, groundTracks(toTable(states).objects()).svg);
  const cells = [0, 5].map((longitude_deg) => ({
    longitude_deg,
    latitude_deg: 0,
    v: longitude_deg,
  }));
  assert.match(fieldMap(cells, { value: "v", label: "Delay (m)" }).svg, />Map of Delay \(m\)</);
});

Deno.test("a wrong argument says what is wanted", () => {
  for (
    const [draw, message] of [
      [() => timeSeries(states), /needs the name of a column.*numbers are x, y, z/],
      [() => timeSeries(states, { y: "x" }), /y takes the options of a scale.*value, label/],
      [() => timeSeries(states, "sat"), /"sat" holds the text "G20"/],
      [() => timeSeries(states, { value: "x", by: "prn" }), /no column "prn"\. It has time/],
      [() => timeSeries([{ time: "noon", x: 1 }], "x"), /should hold times.*"noon"/],
      [() => timeSeries(states, { value: "x", label: ["a", "b"] }), /one for each of 1 panels/],
      [() => timeSeries(states, { value: "x", panels: "time" }), /17280 panels/],
      [() => distribution(states, { value: "x", marks: {} }), /marks takes a list/],
      [() => bySatellite(7, "x"), /A table is needed/],
      [() => skyPlot(states), /skyPlot\(site\.sky\(states\)\)/],
      [() => groundTracks([{ a: 1 }]), /needs x, y and z, or latitude_deg/],
      [() => fieldMap(states, "x"), /no column "latitude_deg"/],
      [() => orbits3d([]), /draws orbits\.states/],
      [() => chart([]), /chart takes \{ title, marks/],
    ]
  ) assert.throws(draw, { name: "UsageError", message });
  const warnings = [], restore = onWarning((message) => warnings.push(message));
  timeSeries(states, { value: "x", lable: "x (m)", width: 300 });
  restore();
  assert.match(warnings.join(), /^timeSeries has no option "lable"\. It takes value, label[^"]*$/);
});

const panelsOf = ({ svg }) =>
  Array.from(svg.matchAll(/data-axes='([^']*)'/g), ([, axes]) => JSON.parse(axes));

Deno.test("panels share their time axis, and each has its own scale unless one is given", () => {
  const rows = [0, 1, 2].map((k) => ({
    time: `2023-01-01T0${k}:00:00`,
    site: k < 2 ? "A" : "B",
    east: k,
    up: 100 + 10 * k,
  }));
  const options = { value: ["east", "up"], label: "Error (m)", panels: true };
  const own = panelsOf(timeSeries(rows, options));
  assert.deepEqual(own.map(({ y }) => [y.label, ...y.values]), [
    ["east: Error (m)", 0, 2],
    ["up: Error (m)", 100, 120],
  ]);
  const shared = panelsOf(timeSeries(rows, { ...options, y: { domain: [0, 200] } }));
  assert.deepEqual(shared.map(({ y }) => y.values), [[0, 200], [0, 200]]);
  const [a, b] = panelsOf(timeSeries(rows, { value: "up", panels: "site" }));
  assert.deepEqual([a.y.label, b.y.label], ["A: up", "B: up"]);
  assert.deepEqual([a.x.values, a.x.pixels], [b.x.values, b.x.pixels]);
  assert.equal(b.x.values[1] - b.x.values[0], 2 * 3_600_000);
});

Deno.test("in a narrow chart, names that would touch stand upright, and are thinned if they must be", () => {
  const rows = Array.from(
    { length: 60 },
    (_, k) => ({ sat: `C${k + 10}`, group: `method ${k % 6}`, x: k }),
  );
  const upright = (svg) => svg.match(/rotate\(-90\)"[^>]*>(C\d\d|method \d)</g)?.length ?? 0;
  const grouped = chart({
    x: { axis: null },
    marks: [Plot.barY(rows, { fx: "group", x: "sat", y: "x" })],
  });
  assert.deepEqual([grouped.svg, grouped.redrawn({ width: 320 })].map(upright), [0, 6]);
  const bars = bySatellite(rows, "x");
  assert.deepEqual([bars.svg, bars.redrawn({ width: 320 })].map(upright), [60, 20]);
});
