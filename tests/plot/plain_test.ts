import { Buffer } from "node:buffer";
import { crc32, inflateSync } from "node:zlib";
import { aq, chart, Plot } from "../../lib/mod.ts";
import { asChart } from "../../lib/plot/figure.ts";
import { assert } from "../support/mod.ts";

const TIMES = ["2025-04-07T00:30:00", "2025-04-07T12:00:00", "2025-04-08T06:00:00"];
const table = aq.table({ time: TIMES, date: TIMES.map((time) => time.slice(0, 10)), y: [1, 3, 2] });
const iso = (scale) => scale.domain.map((date) => date.toISOString().slice(0, 19));
const svgOf = (figure) => asChart(figure).svg;

Deno.test("a figure's title, legend and caption become one image, and stay text", () => {
  const figure = Plot.dot(table, { x: "y", fill: ["<a>", "b", "b"], fx: "date", tip: true })
    .plot({ title: "<T>", subtitle: "Sub", caption: "Below", color: { legend: true } });
  assert.equal(figure.localName, "figure");
  const svg = svgOf(figure);
  assert.match(svg, />&#60;T&#62;<[^]*>Sub<[^]*>&#60;a&#62;<[^]*<circle[^]*>Below</);
  assert.equal(svg.match(/<svg/g).length, 1);
  assert.match(asChart(figure).redrawn({ width: 300 }), /^<svg[^>]* width="300"/);
  assert.ok(!("document" in globalThis || "requestAnimationFrame" in globalThis));
});

Deno.test("legends stand alone, compound marks draw, and a fixed tip is laid out", () => {
  assert.match(
    svgOf(Plot.legend({ color: { type: "linear" } })),
    /<image[^>]* href="data:image\/png/,
  );
  assert.match(svgOf(Plot.legend({ symbol: { domain: ["a"] } })), /<path[^]*>a</);
  assert.match(svgOf(Plot.cellX(["a", "b"]).plot().legend("color")), /<rect[^>]*width="15"[^]*>b</);
  assert.match(svgOf(Plot.boxX([1, 2, 9]).plot()), /aria-label="bar"/);
  assert.doesNotMatch(svgOf(Plot.tip([[1, 2]]).plot()), /visibility="hidden"/);
});

Deno.test("a raster is a PNG of its colours", () => {
  const raster = Plot.raster(["red", "#0000ff", "rgba(0,255,0,0.4)", null], {
    width: 2,
    height: 2,
  });
  const png = Buffer.from(/base64,([^"]+)/.exec(svgOf(raster))[1], "base64");
  const end = 41 + png.readUInt32BE(33);
  assert.equal(png.readUInt32BE(end), crc32(png.subarray(37, end)));
  // Filter 1 stores each byte less that of the pixel to its left, modulo 256.
  assert.deepEqual(
    [...inflateSync(png.subarray(41, end))],
    [[1, 255, 0, 0, 255, 1, 0, 255, 0], [1, 0, 255, 0, 102, 0, 1, 0, 154]].flat(),
  );
});

Deno.test("ISO text is time as it reads, in any zone, for marks, bins and charts", () => {
  const zone = process.env.TZ;
  process.env.TZ = "Asia/Tokyo";
  try {
    assert.equal(new Date(0).getHours(), 9);
    const x = (mark, options) => mark.plot(options).scale("x"), ends = [TIMES[0], TIMES[2]];
    const line = Plot.line(table, { x: "time", y: "y" });
    assert.deepEqual(iso(x(line)), ends);
    assert.deepEqual(iso(x(line, { x: { type: "utc", domain: TIMES.slice(1) } })), TIMES.slice(1));
    assert.deepEqual(iso(x(Plot.auto(table, { x: "time", y: "y" }))), ends);
    const hours = ["2025-04-07T00:00:00", "2025-04-08T07:00:00"];
    assert.deepEqual(iso(x(Plot.rectY(table, { x: "time", y: "y", interval: "hour" }))), hours);
    const bins = Plot.binX({ y: "count" }, { x: "time", interval: "hour", fill: "date" });
    assert.deepEqual(iso(x(Plot.rectY(table, bins))), hours);
    assert.deepEqual(Plot.rectY(table, bins).plot().scale("color").domain, [
      "2025-04-07",
      "2025-04-08",
    ]);
    const first = Plot.dot(table, { x: "time", filter: (d) => d.time.startsWith("2025-04-07") });
    assert.equal(svgOf(first).match(/<circle/g).length, 2);
    assert.match(chart({ title: "T", marks: [line] }).svg, /"x":\{"kind":"time"/);
  } finally {
    process.env.TZ = zone ?? "UTC";
  }
});

Deno.test("ISO text stays text where a band, an order or a format wants it", () => {
  const options = { x: "time", y: "y" };
  for (
    const figure of [
      Plot.plot({ marks: [Plot.barY(table, options), Plot.dot(table, options)] }),
      Plot.dot(table, options).plot({ x: { type: "point" } }),
      Plot.dot(table, options).plot({ x: { domain: TIMES } }),
    ]
  ) assert.deepEqual(figure.scale("x").domain, TIMES);
  const sliced = Plot.dot(table, options).plot({ x: { tickFormat: (time) => time.slice(11) } });
  assert.match(svgOf(sliced), />12:00:00</);
});
