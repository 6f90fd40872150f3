import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { listNotebooks } from "../../notebook/catalog.ts";
import { isAsRun } from "../../notebook/ipynb.ts";
import { type Ipynb, joined, readIpynb } from "../../notebook/ipynb_file.ts";

/** Each output in one spelling. Jupyter splits text into lines and sorts keys when it saves. */
function outputsOf({ cells }: Ipynb): string[] {
  const spelt = (value: unknown) =>
    [value].flat().every((line) => typeof line === "string") ? joined(value as string) : value;
  return cells.flatMap(({ outputs = [] }) => outputs).map(({ output_type, data, metadata }) =>
    JSON.stringify([
      output_type,
      metadata,
      Object.keys(data ?? {}).sort().map((type) => [type, spelt(data![type])]),
    ])
  );
}

/**
 * The notebooks that are safe to trust: the studies and lessons as Orbitbook ran them, and those in
 * `folder` that show nothing but outputs of theirs. Trust lets saved outputs run script in Jupyter,
 * which hides a chart without it.
 */
export function trustworthy(folder: string): string[] {
  const read = (paths: string[]) =>
    paths.flatMap((path) => {
      const file = readIpynb(path);
      return file ? { path, file, outputs: outputsOf(file) } : [];
    });
  const shipped = read(
    listNotebooks().filter(({ group }) => group !== "notebooks")
      .map(({ url }) => fileURLToPath(url).replace(/\.ts$/, ".ipynb")),
  ).filter(({ file }) => isAsRun(file));
  const ours = new Set(shipped.flatMap(({ outputs }) => outputs));
  const names = [...Deno.readDirSync(folder)].filter(({ name }) => name.endsWith(".ipynb"));
  const copies = read(names.map(({ name }) => join(folder, name)))
    .filter(({ outputs }) => outputs.length > 0 && outputs.every((output) => ours.has(output)));
  const below = shipped.filter(({ path }) => path.startsWith(join(folder, "/")));
  return [...new Set([...below, ...copies].map(({ path }) => path))];
}
