// Writes the synthetic sample into data/sample. Every run gives the same bytes.
import { projectPath } from "../../datasets/paths.ts";
import { gzip } from "../../formats/mod.ts";
import { sampleFiles } from "../../simulate/mod.ts";

let total = 0;
for (const [name, text] of sampleFiles()) {
  const bytes = gzip(text);
  Deno.writeFileSync(projectPath(`data/sample/${name}.gz`), bytes);
  total += bytes.length;
  console.log(`${(bytes.length / 1e3).toFixed(0).padStart(5)} kB  data/sample/${name}.gz`);
}
console.log(`${(total / 1e3).toFixed(0).padStart(5)} kB  in all`);
