/**
 * Runs every notebook that reads data on every real folder, and on mixtures and cuts of them. It
 * prints each fault, and each refusal for a person to judge. Patterns narrow it:
 *
 *     deno run -A tests/notebooks/sweep.ts [NOTEBOOKS [FOLDERS [DIRECTORY FOR EACH RUN'S TEXT]]]
 */
import { listNotebooks } from "../../lib/notebook/catalog.ts";
import { realPath } from "../support/mod.ts";
import { folder, tryNotebook, VARIANTS } from "./any_data.ts";

const [notebookPattern = "", folderPattern = "", out] = Deno.args;
const notebooks = listNotebooks().filter(({ name, script }) =>
  name.match(notebookPattern) && /\bdata\.\w+\(/.test(script)
);
const folders = ["sets", "course"].flatMap((top) =>
  [...Deno.readDirSync(realPath(top))].filter(({ isDirectory }) => isDirectory)
    .map(({ name }) => `${top}/${name}`).sort()
).map((path) => [path, () => folder(path)]);

for (const [label, gather] of [...folders, ...Object.entries(VARIANTS)]) {
  if (!label.match(folderPattern)) continue;
  const files = gather();
  for (const { name } of notebooks) {
    const start = performance.now(), { faults, refusal, text } = await tryNotebook(name, files);
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    console.log(`${label} | ${name} | ${seconds} s | ${refusal ? `refuses: ${refusal}` : "ran"}`);
    for (const fault of faults) console.log(`${label} | ${name} | FAULT ${fault}`);
    if (faults.length > 0) Deno.exitCode = 1;
    if (out && text) {
      Deno.writeTextFileSync(`${out}/${name} on ${label.split("/").at(-1)}.txt`, text);
    }
  }
}
