import { join } from "node:path";
import { assert, projectPath, withFolder } from "./mod.ts";

const NEXT = "--- next example";

/** Runs a folder's main.ts there, so that what it writes stays out of the project. */
async function runMain(folder) {
  Deno.symlinkSync(projectPath("data"), join(folder, "data"), { type: "dir" });
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--check", "--config", projectPath("deno.json"), "main.ts"],
    env: { NO_COLOR: "1", INIT_CWD: folder },
    cwd: folder,
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/**
 * Checks the types of programs `{ name, code }`, and runs them in turn in one process. Each must print
 * what the comments after its `console.log` and `display` calls say.
 */
export function runExamples(examples) {
  const files = examples.map(({ name, code }, k) => [`${k}-${name.replace(/\W/g, "_")}.ts`, code]);
  const main = files.map(([file]) => `console.log("${NEXT}");\nawait import("./${file}");`);
  return withFolder(
    { ...Object.fromEntries(files), "main.ts": main.join("\n") },
    async (folder) => {
      const outputs = (await runMain(folder)).split(NEXT);
      const wrong = examples.flatMap(({ name, code }, k) =>
        Array.from(
          code.matchAll(/^(?:console\.log|display)\(.*\); \/\/ ?(.*)$/gm),
          ([, line]) => line,
        )
          .filter((line) => !line || !outputs[k + 1].split("\n").includes(line))
          .map((line) => `${name}: "${line}" is not among:${outputs[k + 1]}`)
      );
      assert.ok(wrong.length === 0, wrong.join("\n"));
    },
  );
}
