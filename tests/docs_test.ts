import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import manifest from "../deno.json" with { type: "json" };
import { listFiles } from "../lib/datasets/files.ts";
import { listNotebooks } from "../lib/notebook/catalog.ts";
import { assert, projectPath, withFolder } from "./support/mod.ts";

const pages = [projectPath("README.md"), ...listFiles(projectPath("docs"))].filter((path) =>
  path.endsWith(".md")
)
  .map((path) => ({
    path,
    name: relative(projectPath(""), path),
    text: Deno.readTextFileSync(path),
  }));

for (const { name, text } of pages) {
  [...text.matchAll(/^```ts\n([^]*?)^```/gm)].forEach(([, code], index) => {
    Deno.test(`example ${index + 1} of ${name} runs, and prints what its comments say`, () =>
      withFolder({ "example.ts": code }, async (folder) => {
        const args = [
          "run",
          "-A",
          "--config",
          projectPath("deno.json"),
          join(folder, "example.ts"),
        ];
        const env = { NO_COLOR: "1", INIT_CWD: projectPath("") };
        const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
          args,
          env,
          cwd: projectPath(""),
        }).output();
        assert.ok(success, new TextDecoder().decode(stderr));
        const printed = new TextDecoder().decode(stdout).split("\n");
        for (const [, line] of code.matchAll(/^(?:console\.log|display)\(.*\); \/\/ (.+)$/gm)) {
          assert.ok(printed.includes(line), `"${line}" is not among:\n${printed.join("\n")}`);
        }
      }));
  });
}

Deno.test("each recipe of the cookbook takes ten lines or fewer, the import included", () => {
  const { text } = pages.find(({ name }) => name === join("docs", "cookbook.md"));
  const recipes = text.split(/^### /m).slice(1);
  assert.ok(recipes.length >= 15);
  for (const recipe of recipes) {
    const lines = /^```ts\n([^]*?)\n```/m.exec(recipe)[1].split("\n");
    assert.match(lines[0], /^import /);
    assert.ok(lines.length <= 10, `${recipe.split("\n")[0]} takes ${lines.length} lines`);
  }
});

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path) {
  return Array.from(
    Deno.readTextFileSync(path).matchAll(/^#+ (.+)$/gm),
    ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
  );
}

Deno.test("every link leads somewhere, and no page or notebook goes unmentioned", () => {
  const linked = new Set();
  for (const { path, text } of pages) {
    for (
      const [, file, anchor] of text.matchAll(/\](?:\(|: )(?!https?:)([\w./-]*)(?:#([\w-]+))?/g)
    ) {
      const target = file ? join(dirname(path), file) : path;
      assert.ok(existsSync(target), `${path} links to ${file}`);
      assert.ok(
        !anchor || anchorsOf(target).includes(anchor),
        `${path} links to ${file}#${anchor}`,
      );
      if (target !== path) linked.add(target);
    }
  }
  for (const { path } of pages.slice(1)) {
    assert.ok(linked.has(path) || linked.has(dirname(path)), `nothing links to ${path}`);
  }
  const all = pages.map(({ text }) => text).join("");
  for (const { name } of listNotebooks()) assert.ok(all.includes(name), `no page mentions ${name}`);
});

Deno.test("every path of the project that a page or a comment names exists", () => {
  const sources = ["lib", "notebooks", "tests"].flatMap((folder) => listFiles(projectPath(folder)))
    .filter((path) => path.endsWith(".ts") && !path.startsWith(projectPath("tests/released")))
    .map((path) => ({
      name: relative(projectPath(""), path),
      // Help texts and errors send users to the manual too.
      text: Deno.readTextFileSync(path)
        .match(/^\s*(?:\/\/|\/?\*).*|(?<![\w/])docs\/[\w/-]+\.md/gm)?.join("\n") ?? "",
    }));
  // A path that goes on in capitals or a pattern is checked up to there.
  const paths =
    /(?<![\w/.-])(?:lib|tests|notebooks|docs|data|tasks|bin)\/[a-z\d_./-]*(?:\.[a-z]+\b|\/)/g;
  const absent = [...pages, ...sources].flatMap(({ name, text }) =>
    (text.match(paths) ?? []).filter((path) => !existsSync(projectPath(path)))
      .map((path) => `${name}: ${path}`)
  );
  assert.deepEqual(absent, []);
});

Deno.test("docs/cli.md has every command and task", () => {
  const { text } = pages.find(({ name }) => name === join("docs", "cli.md"));
  const commands = listFiles(projectPath("lib/cli/commands")).map((path) => basename(path, ".ts"));
  const names = [...commands, ...Object.keys(manifest.tasks)];
  assert.deepEqual(
    names.filter((name) => !new RegExp(`^\\|[^|]*\`${name}[ \`]`, "m").test(text)),
    [],
  );
});
