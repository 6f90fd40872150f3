import { join } from "node:path";
import { editJson, readJson } from "../support/jupyter.ts";
import { assert, orbitbook, withFolder } from "../support/mod.ts";

const QUIZ = `// %% [markdown]
// # Quiz

// %%
import { exercise, md, parameters } from "orbitbook";
const { seconds } = parameters({ seconds: { value: 10, label: "Delay (s)", min: 1, max: 60 } });

// %%
exercise({
  name: "Horn",
  answer: 3.4,
  // SECRET comment
  expected: 0.34 * seconds,
  unit: "km",
  tolerance: 0.01,
  hint: "Sound is slow.",
  mistakes: [{ answer: 340, why: "SECRET mistake" }],
  solution: md\`SECRET solution\`,
});

// %% tags=["solution"]
const SECRET = 2;

// %%
function double(x: number): number {
  return NaN;
}

// %%
exercise({ name: "Double", answer: double, inputs: [[2], [3]], expected: (x) => SECRET * x });
`;

const rewrite = (path, ...pairs) =>
  editJson(path, (file) => {
    for (const cell of file.cells) {
      cell.source = pairs.reduce(
        (text, [a, b]) => text.replace(a, b),
        [cell.source].flat().join(""),
      );
    }
  });

Deno.test("a class gets a copy with no solutions, and its files are marked without being run", () =>
  withFolder({ "quiz.ts": QUIZ }, async (cwd) => {
    const run = async (...args) => {
      const done = await orbitbook(args, { cwd });
      assert.equal(done.code, 0, done.stderr);
    };
    await run("assign", "quiz.ts", "--out", "copy");
    const copy = Deno.readTextFileSync(join(cwd, "copy/quiz.ipynb"));
    assert.doesNotMatch(copy, /SECRET|expected|0\.34|3\.4/);
    assert.match(copy, /Sound is slow/);

    const handIn = (name, content, ...pairs) => {
      const path = join(cwd, "class", name);
      Deno.mkdirSync(join(path, ".."), { recursive: true });
      Deno.writeTextFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
      if (pairs.length > 0) rewrite(path, ...pairs);
    };
    const horn = (code) => ["answer: null", `answer: ${code}`];
    // One student runs the copy with another setting. A function that is right only for 2 fails.
    const worked = [horn("seconds * 0.34"), ["value: 10", "value: 20"]];
    for (const [name, body] of [["a", "x + x"], ["b", "x * x"]]) {
      handIn(`../work/${name}.ipynb`, copy, ...worked, ["NaN", body]);
    }
    await run("run", "work/a.ipynb", "work/b.ipynb", "--out", "ran");
    assert.match(Deno.readTextFileSync(join(cwd, "ran/a.html")), /6\.8 km is recorded/);
    handIn("a/quiz.ipynb", readJson(cwd, "ran/a.ipynb"));
    handIn("b.ipynb", readJson(cwd, "ran/b.ipynb"));
    handIn("c.ipynb", readJson(cwd, "ran/a.ipynb"), ["seconds * 0.34", "3.4"]);
    handIn("d.ipynb", copy, horn("0.34 * 10"));
    handIn("e.ipynb", copy, horn('Deno.writeTextFileSync("was-run", "") ?? 3.4'));
    handIn("f.ipynb", copy, horn("3.4 km"));
    const saved = (student, answer, more) => (
      { layout: 1, notebook: "quiz", student, answers: [{ name: "Horn", answer }], ...more }
    );
    handIn("g.json", saved("=1+1", "3400 m"));
    handIn("h.json", saved("007", "far"));
    handIn("i.json", saved("Student, I", "3,5"));
    handIn("j.json", saved("J", "3.4", { notebook: "other" }));
    handIn("k.txt", "3.4");

    const { code, stdout, stderr } = await orbitbook(["grade", "quiz.ts", "class"], { cwd });
    const absent = "Double: it is not in the file.";
    assert.deepEqual(stdout.trim().split("\n"), [
      "student,Horn,Double,total,out_of,file,notes",
      "a,1,1,2,2,class/a/quiz.ipynb,",
      "b,1,0,1,2,class/b.ipynb,",
      "c,0,1,1,2,class/c.ipynb,",
      "d,1,,1,2,class/d.ipynb,",
      "e,,,0,2,class/e.ipynb,Horn: its cell was not run.",
      'f,,,0,2,class/f.ipynb,"Cell 4 has a syntax error, so only its output was read. Horn: it is not in the file."',
      `'=1+1,1,,1,2,class/g.json,${absent}`,
      `'007,,,0,2,class/h.json,"Horn: could not read ""far"". ${absent}"`,
      `"Student, I",0,,0,2,class/i.json,${absent}`,
      'J,,,,2,class/j.json,"It answers other, not quiz."',
      "k,,,,2,class/k.txt,It is neither a notebook nor a file of answers saved from the book.",
    ]);
    assert.equal(code, 1);
    assert.match(stderr, /j\.json was not marked[^]*k\.txt was not marked/);
    assert.throws(() => Deno.statSync(join(cwd, "was-run")));

    // A student's work in the folder is not replaced, and a copy is no answer key.
    rewrite(join(cwd, "copy/quiz.ipynb"), horn("1"));
    const again = await orbitbook(["assign", "quiz.ts", "--out", "copy"], { cwd });
    assert.match(again.stderr, /exists, and differs/);
    const keyless = await orbitbook(["grade", "copy/quiz.ipynb", "class"], { cwd });
    assert.match(keyless.stderr, /is a student's copy/);
  }));
