import { join } from "node:path";
import { assert, projectPath, withFolder } from "./mod.ts";

const NEXT = "--- next example";

async function deno(args) {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [args[0], "--config", projectPath("deno.json"), ...args.slice(1)],
    env: { NO_COLOR: "1", INIT_CWD: projectPath("") },
    cwd: projectPath(""),
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/**
 * Checks the types of programs `{ name, code }`, and runs them in turn in one process, in the project's
 * folder. Each must print what the comments after its `console.log` and `display` calls say.
 */
export function runExamples(examples) {
  const files = examples.map(({ name, code }, k) => [`${k}-${name.replace(/\W/g, "_")}.ts`, code]);
  const main = files.map(([file]) => `console.log("${NEXT}");\nawait import("./${file}");`);
  return withFolder(
    { ...Object.fromEntries(files), "main.ts": main.join("\n") },
    async (folder) => {
      const outputs = (await deno(["run", "-A", "--check", join(folder, "main.ts")])).split(NEXT);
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
