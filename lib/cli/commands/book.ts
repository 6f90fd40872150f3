import { userPath } from "../../datasets/paths.ts";
import { UsageError } from "../../errors/mod.ts";
import { findNotebook, listNotebooks } from "../../notebook/catalog.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `Build the interactive book, and serve it on this machine.

Usage: orbitbook book [NOTEBOOK]... [OPTION]...

The book is a static site whose pages rerun in the browser. NOTEBOOK is a name from "orbitbook list"
or a .ts or .ipynb file; without one, the book has them all. Each page is on its notebook's real
dataset if that is on disk, and otherwise on the synthetic sample. To publish the book, with the
data that it carries, copy DIR to any web server.

  --out DIR      where to write (default out/book); new, empty or an earlier book
  --port N       the port on 127.0.0.1 (default 8000; 0 takes any that is free)
  --fetch        first download the notebooks' real datasets
  --assign       leave out the exercises' solutions, for a class whose answers you will grade
  --build-only   write the book and stop
`;

const OPTIONS = {
  "out": { type: "string", default: "out/book" },
  "port": { type: "string", default: "8000" },
  "fetch": { type: "boolean" },
  "assign": { type: "boolean" },
  "build-only": { type: "boolean" },
} as const;

/** So few notebooks run before the book is served. More go on running while it is read. */
const FEW = 3;

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  const port = Number(values.port), folder = userPath(values.out);
  if (!/^\d+$/.test(values.port) || port > 65_535) {
    throw new UsageError(`--port takes a whole number from 0 to 65535, not "${values.port}".`);
  }
  const notebooks = positionals.length > 0 ? positionals.map(findNotebook) : listNotebooks();
  // Loaded here so that "orbitbook --help" need not load the whole library.
  const [{ draftSite }, { earlierBook, writeSite }, { serveSite }] = await Promise.all([
    import("../../book/build.ts"),
    import("../../book/folder.ts"),
    import("../../book/serve.ts"),
  ]);
  earlierBook(folder);
  console.error(
    `Building the book from ${notebooks.length} notebook${notebooks.length > 1 ? "s" : ""}…`,
  );
  const { site, isComplete, run } = await draftSite(notebooks, values);
  const running = run(({ name, source }, megabytes) =>
    console.error(`  ${name}: ${source}${megabytes ? `, ${megabytes.toFixed(2)} MB` : ""}`)
  );
  if (values["build-only"] || notebooks.length <= FEW) await running;
  writeSite(site, folder);
  write(`Book:    ${folder}\n`);
  if (values["build-only"]) return;
  const server = serveSite(site, port);
  write(`Address: http://127.0.0.1:${server.addr.port}/\n`);
  if (notebooks.length > FEW && !isComplete) {
    console.error("You can read now. A page that is not listed here yet runs when you open it.");
    await running;
    writeSite(site, folder);
  }
  console.error("Press Ctrl+C to stop.");
  await server.finished;
}
