import { DOMParser } from "linkedom";
import { grid, Site, skyPlot } from "../../lib/mod.ts";
import { assert } from "../support/mod.ts";
import { endless, REMONDI } from "../support/orbits.ts";

const parsed = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");

/** Where each text of the plot is, by its words. */
function texts(svg) {
  return Object.fromEntries(
    [...parsed(svg).querySelectorAll('[aria-label="text"] text')].map((text) => [
      text.textContent,
      text.getAttribute("transform").match(/[-\d.]+/g).map(Number),
    ]),
  );
}

const dots = (svg) => [...parsed(svg).querySelectorAll('[aria-label="dot"] circle')];
const centre = (dot) => ["cx", "cy"].map((name) => Number(dot.getAttribute(name)));

Deno.test("east is to the right and north is up, for the letters and the satellites alike", () => {
  // On the equator at Greenwich, +y is east and +z is north. These are 45° and 30° high.
  const site = Site.fromDegrees(0, 0), [r] = site.position, far = 2e7;
  const columns = Object.fromEntries(
    Object.entries({
      x: [r + far, r + far],
      y: [far, 0],
      z: [0, far * 3 ** 0.5],
      vx: [0, 0],
      vy: [0, 0],
      vz: [0, 0],
    })
      .map(([name, values]) => [name, Float64Array.from(values)]),
  );
  const epochs = grid({ from: "2023-01-01", days: 1, step: 86_400 });
  const states = { epochs, sats: ["G01", "G02"], columns };
  for (const { svg } of [skyPlot(site.sky(states)), skyPlot(states, site)]) {
    const { N, E, S, W } = texts(svg), [east, north] = dots(svg).map(centre);
    assert.ok(E[0] > W[0] && N[1] < S[1]);
    // 200 degrees of zenith distance span 504 pixels, about the middle at 260.
    assert.deepEqual(east, [373.4, 260]);
    assert.deepEqual(north, [260, 108.8]);
  }
});

Deno.test("the names of satellites that crowd together cover neither each other nor a dot", () => {
  const rows = Array.from({ length: 12 }, (_, k) => ({
    sat: `G${10 + k}`,
    azimuth_deg: 120 + k,
    elevation_deg: 40 + k % 3,
  }));
  const plot = skyPlot(rows);
  for (const svg of [plot.svg, plot.redrawn({ width: 320 })]) {
    const all = texts(svg), names = rows.map(({ sat }) => all[sat]);
    // "G10" in 10 px Arial is 18.9 wide, with capitals 7.2 high.
    const apart = ([x, y], [u, v], width, height) =>
      Math.abs(x - u) > width || Math.abs(y - v) > height;
    names.forEach((name, k) => {
      assert.ok(names.slice(0, k).every((other) => apart(name, other, 19, 9)));
      assert.ok(dots(svg).every((dot) => apart(name, centre(dot), 12, 7)));
    });
  }
});

Deno.test("a satellite that sets and rises again is not joined across the sky", () => {
  const sky = Site.fromDegrees(50, 10).sky(
    endless(REMONDI).states(grid({ from: REMONDI.toe, days: 3, step: 300 })),
  );
  const path = [...parsed(skyPlot(sky.table()).svg).querySelectorAll('[aria-label="line"] path')]
    .at(-1);
  assert.ok(sky.passes().numRows() > 2);
  assert.equal(path.getAttribute("d").match(/M/g).length, sky.passes().numRows());
});

Deno.test("a value colours the points, from one end of viridis to the other", () => {
  const rows = [30, null, 50, 99].map((snr, k) => ({
    sat: "G01",
    azimuth_deg: 9 * k,
    elevation_deg: 40 - 10 * k,
    snr,
  }));
  const { svg } = skyPlot(rows.slice(0, 3), { value: "snr", label: "C/N₀ (dB-Hz)" });
  assert.deepEqual(dots(svg).map((dot) => dot.getAttribute("fill")), ["#440154", "#fde725"]);
  assert.match(svg, />C\/N₀ \(dB-Hz\)</);
  assert.equal(dots(skyPlot(rows, { value: "snr", maskDeg: 15 }).svg).length, 2);
});
