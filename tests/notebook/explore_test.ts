import { drawing, explore, md } from "../../lib/mod.ts";
import { redraws } from "../../lib/notebook/explore.ts";
import { originOf } from "../../lib/notebook/origin.ts";
import { inSession, newSession } from "../../lib/notebook/session.ts";
import { assert } from "../support/mod.ts";

const e = { value: 0.6, min: 0, max: 0.9, label: "Eccentricity" };

Deno.test("a figure shows its default and names its values, and is redrawn as of its run", async () => {
  const shown = [], controls = { e, at: { value: [1, -2], label: "Place" } };
  const running = newSession({ show: (output) => shown.push(output), data: { synthetic: true } });
  const figure = ({ e, at }) => [md`${e} ${at.pop()}`, drawing({ title: "Orbit", marks: [] })];
  await inSession(running, () => explore(controls, figure, { lead: true }));
  assert.deepEqual(shown.map((output) => [output["text/plain"], originOf(output).lead]), [
    ["0.6 -2", undefined],
    ["[chart: Orbit]", true],
    ["Drawn for Eccentricity: 0.6; Place: (1, −2).", undefined],
  ]);
  const [line, chart] = await redraws.get(shown[2])({ e: 0.1, at: [3, 4] });
  assert.equal(line["text/plain"], "0.1 4");
  assert.match(chart["image/svg+xml"], /Synthetic data/);
  assert.equal(shown.length, 3);
});

Deno.test("a wrong control or function is refused, with the cause", () => {
  const cases = [
    [0.6, /"c" is declared as \{ value, label \}/],
    [{ ...e, label: undefined }, /needs a label/],
    [{ ...e, max: undefined }, /a min and a greater max/],
    [{ ...e, value: 2 }, /outside its range of 0 to 0.9/],
    [{ ...e, value: NaN }, /takes as its value/],
    [{ ...e, log: true }, /min must be above zero/],
    [{ ...e, play: true }, /seconds for one sweep/],
    [{ ...e, stepp: 1 }, /no option "stepp"/],
    [{ value: "c", choices: ["a"], label: "L" }, /choices that includes its value/],
    [{ value: [1, 2, 3], label: "L" }, /takes as its value/],
  ];
  for (const [c, message] of cases) assert.throws(() => explore({ c }, () => 1), message);
  assert.throws(() => explore({ e }, () => {}), /must return what to show/);
  assert.throws(() => explore({ e }, () => Promise.resolve(1)), /cannot be async/);
});
