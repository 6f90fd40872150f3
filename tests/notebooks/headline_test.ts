import { assert, projectPath, withFolder } from "../support/mod.ts";

Deno.test("with no real data, the start task runs both studies on the sample and gives no verdict", () =>
  withFolder({}, async (out) => {
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["task", "start", "--out", out],
      cwd: projectPath(""),
      env: { ORBITBOOK_DATA: "", ORBITBOOK_CACHE: out },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    const text = new TextDecoder().decode(stdout);
    assert.match(text, /The synthetic GPS almanac's mean error is \d/);
    assert.doesNotMatch(text, /none: synthetic data/);
    assert.equal(text.match(/--fetch/g).length, 1);
    for (const name of ["almanac-accuracy", "glonass-runge-kutta"]) {
      assert.match(
        text,
        new RegExp(`${name}, on the synthetic sample[^]*Report: .*${name}\\.html`),
      );
      const verdicts = Deno.readTextFileSync(`${out}/${name}/verdicts.csv`).trim().split("\n")
        .slice(1);
      assert.ok(
        verdicts.length > 3 &&
          verdicts.every((line) => /none: synthetic data,.*synthetic$/.test(line)),
      );
    }
  }));
