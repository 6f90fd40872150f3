import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { XMLValidator } from "fast-xml-parser";
import { Chart, chart, Plot, saveAs, skyPlot } from "../../lib/mod.ts";
import { assert, assertClose, orbitbook, withFolder } from "../support/mod.ts";

const SYMBOLS = "°µσΔ−²χ≥√";
const figure = chart({
  title: `Heading ${SYMBOLS}`,
  subtitle: "Below it",
  y: { label: "Up (m)" },
  marks: [Plot.line([[0, 0], [10, 3]], { stroke: "#ff0000", strokeWidth: 9 })],
});

const saved = (value, name, options) =>
  withFolder({}, async (folder) => {
    await saveAs(value, join(folder, "new", name), options);
    return Deno.readFileSync(join(folder, "new", name));
  });
const savedText = async (...args) => new TextDecoder().decode(await saved(...args));
const boxOf = (svg) => svg.match(/viewBox="([^"]*)"/)[1].split(" ").map(Number);

Deno.test("an SVG is plain, has its size on paper, and is drawn anew for it", async () => {
  const sky = skyPlot([{ sat: "G01", azimuth_deg: 10, elevation_deg: 40 }]).stamped(
    "Synthetic data",
  );
  for (const value of [figure, sky, Plot.dot([[1, 2], [3, 4]]).plot()]) {
    const svg = await savedText(value, "a.svg", { width: "3.5in" });
    assert.equal(XMLValidator.validate(svg), true);
    assert.doesNotMatch(svg, /var\(|@media|<style|currentColor|%"|paint-order|system-ui/);
    assert.match(svg, /^<svg[^>]* width="88\.9mm"/);
    assert.equal(boxOf(svg)[2], 3.5 * 96);
  }
  const round = await savedText(sky, "a.svg", { width: "3.5in", title: false });
  assert.match(round, />Synthetic data</);
  const at = (letter) =>
    round.match(new RegExp(`translate\\(([\\d.]+),([\\d.]+)\\)"[^>]*>${letter}<`)).slice(1);
  assertClose(at("E")[0] - at("W")[0], at("S")[1] - at("N")[1], 1);
});

Deno.test("without its title a figure is shorter, and a finished drawing is scaled", async () => {
  const finished = new Chart(figure.title, figure.svg);
  const whole = await savedText(finished, "a.svg", { width: "85mm" });
  const bare = await savedText(finished, "a.svg", { width: "85mm", title: false });
  assert.match(whole, /Heading[^<]*<\/text>.*Below it/);
  assert.doesNotMatch(bare, /Heading[^<]*<\/text>|Below it/);
  assert.deepEqual([boxOf(whole), boxOf(bare)], [[0, 0, 720, 402], [0, 42, 720, 360]]);
});

Deno.test("a PNG has the pixels and the resolution that were asked for", async () => {
  for (
    const [options, pixels, dpi] of [
      [{ width: "2.54cm", dpi: 600 }, 600, 600],
      [{ width: "4in" }, 1200, 300],
      [{ width: 500 }, 500, 96],
      [{ width: "900px", dpi: 300 }, 900, 300],
    ]
  ) {
    const png = await saved(figure, "a.PNG", options), view = new DataView(png.buffer);
    assert.equal(new TextDecoder().decode(png.subarray(37, 41)), "pHYs");
    assert.deepEqual([view.getUint32(16), Math.round(view.getUint32(41) * 0.0254)], [pixels, dpi]);
    assert.equal(view.getUint32(50), crc32(png.subarray(37, 50)));
  }
});

const poppler = (tool, input, ...args) => spawnSync(tool, args, { input }).stdout;

Deno.test({
  name: "Poppler finds a PDF's size, its symbols, an embedded font and no picture",
  ignore: !Deno.env.get("PATH").split(":").some((folder) => existsSync(join(folder, "pdftotext"))),
}, async () => {
  const pdf = await saved(figure, "a.pdf", { width: "252pt" });
  assert.match(String(poppler("pdfinfo", pdf, "-")), /Pages: +1\n[^]*Page size: +252 x/);
  assert.match(
    String(poppler("pdftotext", pdf, "-", "-")),
    new RegExp(`Heading ${SYMBOLS}[^]*Up \\(m\\)`),
  );
  const fonts = String(poppler("pdffonts", pdf, "-")).trim().split("\n").slice(2);
  assert.ok(fonts.length === 2 && fonts.every((font) => /Arimo.* yes yes yes/.test(font)));
  assert.equal(String(poppler("pdfimages", pdf, "-list", "-")).trim().split("\n").length, 2);
  assert.ok(poppler("pdftoppm", pdf, "-r", "72", "-").toString("hex").includes("ff0000".repeat(6)));
});

Deno.test("what cannot be saved is refused in words, and nothing is written", () =>
  withFolder({ taken: "" }, async (folder) => {
    for (
      const [value, name, options, message] of [
        [figure, "a.jpg", {}, /\.svg, \.png or \.pdf/],
        [[{ x: 1 }], "a.pdf", {}, /\.csv, \.md, \.tex, \.parquet or \.arrow/],
        [7, "a.pdf", {}, /a chart or a table, not the number 7/],
        [figure, "a.pdf", { width: "wide" }, /such as "85mm"/],
        [figure, "a.pdf", { width: 3.5 }, /48 to 10000 pixels/],
        [figure, "a.pdf", { size: 3 }, /takes \{ width/],
        [figure, "a.pdf", { title: "Mine" }, /true or false/],
        [figure, "a.png", { dpi: 0 }, /dpi takes/],
        [figure, "a.png", { width: "90in", dpi: 2400 }, /too large/],
        [figure, "taken/a.svg", {}, /Cannot write/],
      ]
    ) await assert.rejects(saveAs(value, join(folder, name), options), message);
    assert.deepEqual(readdirSync(folder), ["taken"]);
  }));

Deno.test("a script in a user's own folder finds the font and the rasteriser", () =>
  withFolder({
    "plain.ts":
      `import { Plot, saveAs } from "orbitbook"; await saveAs(Plot.dot([[1, 2]]), "a.png");`,
  }, async (cwd) => {
    await orbitbook(["new", "mine"], { cwd });
    const args = ["run", "-A", "--cached-only", "plain.ts"];
    const { stderr } = spawnSync(Deno.execPath(), args, {
      cwd,
      env: { ...process.env, INIT_CWD: cwd },
    });
    assert.ok(existsSync(join(cwd, "a.png")), String(stderr));
  }));

const SCRIPT = `// %%
import { chart, display, Plot, result, saveAs, studyData } from "orbitbook";
await studyData({ dataset: "day-2023-001", needs: [], systems: [] });
const dots = (title) => chart({ title, marks: [Plot.dot([[1, 1], [2, 4]])] });
display(dots("Écart: ../3D error (m)"));
display(dots("Écart: ../3D error (m)"), { fromData: false });
display(dots("On some day"), { name: "daily" });
result("sums", [{ x: 1.23456 }], { caption: "Sums", digits: 1 });
await saveAs(dots("Own"), "own.svg");
for (const name of ["own.csv", "own.md"]) await saveAs([{ x: 1 }], name);
`;

Deno.test("run writes every figure and table, and what is synthetic says so", () =>
  withFolder({ "trial.ts": SCRIPT }, async (cwd) => {
    const run = (options) => orbitbook(`run trial.ts --data sample ${options}`.split(" "), { cwd });
    const { code, stdout, stderr } = await run(
      "--figures svg,pdf --width 85mm --no-titles --tables tex",
    );
    assert.equal(code, 0, stderr);
    assert.match(stdout, /Figures: +\S+figures/);
    assert.deepEqual(
      readdirSync(join(cwd, "out/trial/figures")).sort(),
      ["daily", "ecart-3d-error-m-2", "ecart-3d-error-m"].flatMap((
        stem,
      ) => [`${stem}.pdf`, `${stem}.svg`]),
    );
    const text = (name) => Deno.readTextFileSync(join(cwd, name));
    assert.match(text("out/trial/figures/daily.svg"), /^<svg[^>]*width="85mm".*>Synthetic data</s);
    assert.doesNotMatch(text("out/trial/figures/daily.svg"), /day<\/text>/);
    assert.doesNotMatch(text("out/trial/figures/ecart-3d-error-m-2.svg"), /Synthetic/);
    assert.match(text("out/trial/sums.tex"), /caption\{Sums \(synthetic data\)\}[^]* 1\.2 \\\\/);
    for (const name of ["own.svg", "own.csv", "own.md"]) assert.match(text(name), /synthetic/i);

    for (
      const [options, message] of [
        ["--figures jpg", /some of svg,png,pdf/],
        ["--width 85mm", /need --figures/],
        ["--figures pdf --width wide", /such as "85mm"/],
        ["--figures pdf --from 2025-04-07 --to 2025-04-08", /campaign/],
      ]
    ) {
      const refused = await run(options);
      assert.deepEqual([refused.code, refused.stdout], [2, ""]);
      assert.match(refused.stderr, message);
    }
  }));
