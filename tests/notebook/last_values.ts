// One notebook that the kernel, the runner and the book must all show alike.
import { assert } from "../support/mod.ts";

const lines = (...text) => text.join("\n");

/** Each cell's code, and the text of what it shows. The rules are those of Deno 2.9.6's kernel. */
export const CELLS = [
  ['import { aq, chart, check, display, grid, md, Plot, Site, Time } from "orbitbook";'],
  ["1 + 1;", "2"],
  ["const a = 1"],
  ["5; const b: number = 2;", "5"],
  ["let c; c = 3 // an assignment has a value", "3"],
  ["undefined"],
  ["null"],
  ["{ a, b }", lines("name  value", "a     1", "b     2")],
  ["{ a: 7 };", "7"],
  ["if (a > 1) 8; else 9", "9"],
  ["10; if (a > 1) 8"],
  ["outer: for (const x of [1, 2, 3]) { if (x === 3) break outer; x * 10 }"],
  ["for (const x of [1, 2]) x * 10", "20"],
  ["try { 11 } finally { 12 }", "11"],
  ["switch (a) { case 1: 13; break; default: 14 }", "13"],
  ['"<b>text</b>"', "<b>text</b>"],
  ["new Promise((resolve) => setTimeout(resolve, 5, 0.1 + 0.2))", "0.3"],
  ['display("once")', "once"],
  ['check("It", 1, 1)', "✓ It agrees exactly."],
  ["const times = (k: number) => a * k * unit();\nfunction unit() { return 1 }\nclass K {}"],
  ["const a = a + 1, [b] = [4]; times(b)", "8"],
  ["const before = times(1);\nfunction unit() { return 100 }\nbefore", "200"],
  ["let c; c"],
  ["class K { x = 1 }\nnew K().x", "1"],
  ['import { op, Time, type Table, warn } from "orbitbook"\n;[1, 2]', "1, 2"],
  ['import { SPEED_OF_LIGHT as light } from "orbitbook"; light', "299792458"],
  ["const light = 1; light", "1"],
  ['Time.parse("2025-04-07T01:02:03")', "2025-04-07T01:02:03"],
  ["new Date(0)", "1970-01-01T00:00:00.000Z"],
  ["md`**Bold** ${1}`", "Bold 1"],
  [
    'const table = aq.from([{ sat: "<i>", x: 1 }, { sat: "G02", x: 3 }]);\ntable.groupby("sat")',
    lines("sat  x", "<i>  1", "G02  3", "2 rows × 2 columns, grouped by sat."),
  ],
  ["table.rollup({ x: (d) => op.mean(d.x) }).objects()", lines("x", "2", "1 row × 1 column.")],
  ["console.log(table)", lines("sat  x", "<i>  1", "G02  3")],
  ["new Float64Array(1e6)", /^0, 0, [0, ]{1900,2100}… 999,\d{3} more$/],
  [
    'grid({ from: "2025-04-07", days: 1, step: 900 })',
    /^Grid[^]*96[^]*T23:45:00\nstep \(s\) +900$/,
  ],
  ["Site.fromDegrees(0, 90)", /^Site[^]*longitude \(°\) +90\n[^]*0, 6378137, 0\n.*lookAt/],
  ['warn("Mind the <gap>.")', "> Warning. Mind the <gap>."],
  ['chart({ title: "Ours", marks: [Plot.dotX([1, 2])] })', "[chart: Ours]"],
  ['Plot.barY(table, { x: "sat", y: "x", tip: true }).plot({ title: "Bars" })', "[chart: Bars]"],
  [
    'Plot.plot({ title: "Raster", color: { legend: true }, marks: [\n' +
    "  Plot.raster([1, 2, 3, 4], { width: 2, height: 2 }), Plot.tip([[1, 1]]),\n] })",
    "[chart: Raster]",
  ],
];

export const SCRIPT = CELLS.map(([code]) => `// %%\n${code}\n`).join("\n");

/** @param shown For each cell, the plain text of each of its outputs. */
export function assertShown(shown) {
  CELLS.forEach(([code, expected], k) => {
    assert.equal(shown[k].length, expected ? 1 : 0, `${code} showed ${shown[k]}`);
    if (expected instanceof RegExp) assert.match(shown[k][0], expected);
    else assert.equal(shown[k][0], expected, code);
  });
}
