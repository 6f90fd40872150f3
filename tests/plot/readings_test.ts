import {
  bySatellite,
  chart,
  fieldMap,
  groundTracks,
  lineChart,
  Plot,
  skyPlot,
  timeSeries,
} from "../../lib/mod.ts";
import { asChart } from "../../lib/plot/figure.ts";
import { assert, assertClose } from "../support/mod.ts";

/** Each point's values, as a tooltip lists them. */
const texts = (figure) =>
  figure.readings().flatMap(({ labels, points }) =>
    points.map(([, , ...values]) =>
      values.map((value, k) => value && (labels[k] ? `${labels[k]}: ${value}` : value)).filter(
        Boolean,
      ).join("; ")
    )
  );

/** Where the circles of an image are, through the groups that move them. */
function circles(svg) {
  const shifts = [[0, 0]], found = [];
  for (const [tag] of svg.matchAll(/<\/?g\b[^>]*>|<circle[^>]*>/g)) {
    const [x, y] = shifts.at(-1),
      own = /translate\((.*?),(.*?)\)|(?=.* cx="(.*?)").* cy="(.*?)"/.exec(tag);
    const place = [x + Number(own?.[1] ?? own?.[3] ?? 0), y + Number(own?.[2] ?? own?.[4] ?? 0)];
    if (tag.startsWith("<circle")) found.push(place);
    else if (tag === "</g>") shifts.pop();
    else if (!tag.endsWith("/>")) shifts.push(place);
  }
  return found;
}

Deno.test("readings have digits that no pixel could tell, and skip gaps", () => {
  const rows = [1e-5, null, 20_200_000].map((dr, k) => ({
    time: `2025-04-07T00:0${k}:30`,
    sat: "G05",
    dr,
  }));
  assert.deepEqual(
    texts(timeSeries(rows, { value: "dr", label: "Error (m)" }).stamped("Synthetic")),
    [
      "G05; GPS time: 2025-04-07 00:00:30; Error (m): 1e-5",
      "G05; GPS time: 2025-04-07 00:02:30; Error (m): 20200000",
    ],
  );
});

Deno.test("bars, skies and maps are read in their own terms", () => {
  const bars = bySatellite([{ sat: "G01", dr: 7.5 }, { sat: "E02", dr: -2.25 }], { value: "dr" });
  assert.deepEqual(texts(bars).sort(), ["Satellite: E02; dr: -2.25", "Satellite: G01; dr: 7.5"]);
  const sky = skyPlot([{ sat: "G05", azimuth_deg: 123.4, elevation_deg: 56.7 }]);
  assert.equal(texts(sky)[0], "Satellite: G05; Azimuth (°): 123.4; Elevation (°): 56.7");
  const cells = [0, 10].flatMap((latitude_deg) =>
    [0, 10].map((longitude_deg) => ({ latitude_deg, longitude_deg, tec: latitude_deg + 0.37 }))
  );
  assert.equal(texts(fieldMap(cells, "tec"))[2], "tec: 10.37; Longitude (°): 0; Latitude (°): 10");
});

Deno.test("readings lie where their dots are drawn, at any width", () => {
  const rows = [{ a: 1, b: 2, f: "p" }, { a: 3, b: 5, f: "q" }], at = { x: "a", y: "b" };
  const figures = [
    chart({ title: "Facets", marks: [Plot.dot(rows, { ...at, fx: "f", fill: "f" })] }),
    asChart(Plot.plot({ title: "Plain", marks: [Plot.dot(rows, at)] })),
    groundTracks([{ sat: "G01", latitude_deg: 41, longitude_deg: 100 }]),
  ];
  for (const figure of figures) {
    for (const size of [{}, { width: 350 }]) {
      const drawn = circles(figure.redrawn(size));
      const read = figure.readings(size).flatMap(({ points }) => points).slice(-drawn.length);
      assertClose(read.flatMap(([x, y]) => [x, y]), drawn.flat(), 0.7);
    }
  }
});

Deno.test("lineChart names its series, and skips what a logarithmic axis cannot show", () => {
  const rows = [{ h: 1, a: 0, b: 2 }, { h: 10, a: 3, b: null }];
  const options = { over: "h", value: { a: "RK4", b: "RK5" }, label: "Error", y: { type: "log" } };
  for (const marker of [true, "only"]) {
    assert.deepEqual(texts(lineChart(rows, { ...options, marker })), [
      "RK4; h: 10; Error: 3",
      "RK5; h: 1; Error: 2",
    ]);
  }
  const steps = [1, 2, 5, 6].map((h) => ({ h, low: 1, mid: 2, high: 3 }));
  const { svg } = lineChart(steps, { over: "h", value: "mid", band: ["low", "high"], gap: 1 });
  for (const mark of ["area", "line"]) {
    assert.match(svg, new RegExp(`aria-label="${mark}"[^>]*><path[^>]* d="M[^M"]*M[^M"]*"`));
  }
  assert.throws(() => lineChart(rows, { value: "a" }), /needs two columns/);
  assert.throws(() => lineChart(rows, { over: "step", value: "a" }), /no column "step"/);
});
