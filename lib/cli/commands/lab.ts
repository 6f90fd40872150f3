import { userPath } from "../../datasets/paths.ts";

export const help = `Open Jupyter on this folder, with the Deno kernel.

Usage: orbitbook lab [FILE] [JUPYTER'S OPTION]...

Registers the kernel, in JUPYTER_DATA_DIR if that is set. Lets the folder import "orbitbook", by
writing a deno.json or adding to the one that is there; for one in a folder above, or with an
importMap, it prints the entries to add. Then starts JupyterLab, or else Jupyter Notebook,
with the arguments, such as --no-browser or --port 8890.
`;

export async function main(args: string[]): Promise<number> {
  const { openJupyter } = await import("../jupyter/open.ts"), folder = userPath(".");
  // A cell's paths start at its notebook's folder, and these settings' at this one.
  for (const name of ["ORBITBOOK_DATA", "ORBITBOOK_CACHE", "JUPYTER_DATA_DIR"]) {
    const path = Deno.env.get(name);
    if (path) Deno.env.set(name, userPath(path));
  }
  Deno.env.delete("INIT_CWD");
  return await openJupyter(folder, args);
}
