import { draw, drawing, globe, radians, saveAs, skyPlot, WGS84 } from "../../lib/mod.ts";
import { textWidth } from "../../lib/plot/text.ts";
import { assert, assertClose, withFolder } from "../support/mod.ts";

/** The vertices of each line of a colour, in the units of the chart's axes. */
function lines(svg, color = "teal") {
  const { x, y } = JSON.parse(/data-axes='([^']*)'/.exec(svg)[1]);
  const value = ({ values: [low, high], pixels: [from, to] }, pixel) =>
    low + (high - low) * (pixel - from) / (to - from);
  return Array.from(
    svg.matchAll(new RegExp(`<path d="M([^"]*)" stroke="${color}"([^>]*)>`, "g")),
    ([, path, rest]) => ({
      hidden: rest.includes("dasharray"),
      points: path.split("L").map((pair) => pair.split(",")).map((
        [a, b],
      ) => [value(x, a), value(y, b)]),
    }),
  );
}

const color = "teal", frame = { x: [-5, 5], y: [-4, 4] };

Deno.test("a drawing has equal scales at any width", () => {
  for (const options of [frame, { ...frame, axes: true }, { x: [0, 1], y: [0, 9] }, {}]) {
    const figure = drawing({ ...options, marks: [draw.line([[0, 0], [7, 1]])] });
    for (const svg of [figure.svg, figure.redrawn({ width: 350 })]) {
      const { x, y } = JSON.parse(/data-axes='([^']*)'/.exec(svg)[1]);
      const rate = ({ values, pixels }) => (pixels[1] - pixels[0]) / (values[1] - values[0]);
      assertClose(rate(x) / rate(y), -1, 0.005);
    }
  }
});

Deno.test("a covariance's ellipse lies at its Mahalanobis distance", () => {
  const part = draw.ellipse([1, 0], { covariance: [[2, -1], [-1, 1]], sigmas: 2 }, { color });
  // The inverse of that matrix is [[1, 1], [1, 2]].
  for (const [x, y] of lines(drawing({ ...frame, marks: [part] }).svg)[0].points) {
    assertClose(Math.sqrt((x - 1) ** 2 + 2 * (x - 1) * y + 2 * y * y), 2, 0.01);
  }
});

Deno.test("an angle goes the short way, unless it is told how to turn", () => {
  const sweep = (turn) => {
    const part = draw.angle([0, 0], [1, 0], [0, -1], { color, turn, radius: 100 });
    const [{ points }] = lines(drawing({ ...frame, marks: [part] }).svg);
    return points.slice(1).reduce((sum, [x, y], k) => {
      const [a, b] = points[k];
      return sum + Math.atan2(a * y - b * x, a * x + b * y);
    }, 0);
  };
  assertClose(
    [undefined, "anticlockwise", "clockwise"].map(sweep),
    [-90, 270, -90].map(radians),
    0.01,
  );
});

Deno.test("the Earth hides what is behind it, and not what is in front", () => {
  const across = (x) => {
    const marks = [draw.line([[x, -15e6, 0], [x, 15e6, 0]], { color })];
    return lines(globe({ azimuthDeg: 0, elevationDeg: 0 }, { reach: 20e6, marks }).svg);
  };
  const behind = across(-10e6);
  assert.deepEqual(behind.map(({ hidden }) => hidden), [false, true, false]);
  assertClose(behind[1].points.map(([x]) => x), [-WGS84.a, WGS84.a], 0.15e6);
  assert.deepEqual(across(10e6).map(({ hidden }) => hidden), [false]);
});

Deno.test("on a sky plot, parts take azimuth and elevation", () => {
  const { svg } = skyPlot([], { marks: [draw.line([[90, 30], [0, 0]], { color })] });
  assertClose(lines(svg)[0].points.flat(), [60, 0, 0, 90], 0.1);
});

Deno.test("labels stay inside the frame, apart, and text", () => {
  const names = ["First of three", "Second of three", "Third of three"];
  const marks = [
    names.map((label) => draw.point([5, 3], { label })),
    draw.label([0, 0], "<b>_{&}"),
  ];
  const { svg } = drawing({ ...frame, marks }), width = Number(/width="(\d+)"/.exec(svg)[1]);
  const places = names.map((name) =>
    new RegExp(`x="([\\d.]+)" y="([\\d.]+)"[^>]*>${name}`).exec(svg)
  );
  assert.ok(places.every(([, x], k) => +x + textWidth(names[k], 14) / 2 <= width));
  const heights = places.map(([, , y]) => +y).sort((a, b) => a - b);
  assert.ok(heights[1] - heights[0] >= 14 && heights[2] - heights[1] >= 14, `${heights}`);
  assert.match(svg, /&#60;b&#62;<tspan[^>]*>&#38;</);
});

Deno.test("a globe is saved as a PDF", () =>
  withFolder({}, async (folder) => {
    const marks = [draw.arrow([0, 0, 0], [0, 9e6, 9e6], { label: "r_{s}" })];
    await saveAs(globe({ azimuthDeg: 30, elevationDeg: 20 }, { marks }), `${folder}/globe.pdf`);
    assert.equal(Deno.readTextFileSync(`${folder}/globe.pdf`).slice(0, 5), "%PDF-");
  }));

Deno.test("wrong parts are refused, with the cause", () => {
  assert.throws(() => draw.line([0, 0], [1, 1]), /a list of points/);
  assert.throws(() => draw.point({ x: 1, y: 2 }), /draw\.point takes points \[x, y\]/);
  assert.throws(() => draw.arrow([0, 0], [1, 1], { colour: "red" }), /color, .*"colour"/);
  assert.throws(() => draw.ellipse([0, 0], [[1, 0], [0, 1]]), /\{ covariance/);
  assert.throws(() => drawing({ x: [1, 1], marks: [] }), /x is \[min, max\]/);
  assert.throws(() => globe({ marks: [] }), /view \{ azimuthDeg, elevationDeg \} first/);
});
