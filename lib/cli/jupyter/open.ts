import { DataError } from "../../errors/mod.ts";
import { write } from "../streams.ts";
import { makeImportable } from "./config.ts";
import { registerKernel } from "./kernel.ts";
import { trustworthy } from "./trust.ts";

const NO_JUPYTER =
  `The Deno kernel is registered, but Jupyter is not installed. Install it with one of

  pip install jupyterlab
  conda install -c conda-forge jupyterlab
  brew install jupyterlab
  apt install jupyter-notebook jupyter-nbformat

and try again. Without Jupyter, "orbitbook run NAME" writes an HTML report.`;

/** What the program says if it fails, and nothing if it succeeds. */
async function failureOf(
  program: string,
  args: string[],
  cwd: string,
): Promise<string | undefined> {
  try {
    const { success, stderr } = await new Deno.Command(program, { args, cwd }).output();
    return success ? undefined : new TextDecoder().decode(stderr).trim() || "It failed.";
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return `${program} is not installed.`;
    throw error;
  }
}

async function frontEndIn(folder: string): Promise<string> {
  for (const name of ["lab", "notebook"]) {
    if (!await failureOf("jupyter", [name, "--version"], folder)) return name;
  }
  throw new DataError(NO_JUPYTER);
}

/** Prepares the kernel and the folder, and runs Jupyter there. Gives its exit status. */
export async function openJupyter(folder: string, args: string[]): Promise<number> {
  write(`Kernel: ${registerKernel()}\n`);
  makeImportable(folder, { edit: true });
  const frontEnd = await frontEndIn(folder), ours = trustworthy(folder);
  const [unimportable, untrusted] = await Promise.all([
    // This also fetches the library's packages, for which a first cell would wait in silence.
    failureOf(Deno.execPath(), ["eval", "--quiet", 'import "orbitbook"'], folder),
    ours.length > 0 && failureOf("jupyter", ["trust", ...ours], folder),
  ]);
  if (unimportable) {
    console.error(
      `warning: cells in ${folder} cannot import "orbitbook". Check its entries in deno.json; ` +
        `if the library has moved, delete them and try again.\n${unimportable.split("\n")[0]}`,
    );
  }
  if (untrusted) {
    console.error(`warning: "jupyter trust" failed. To see a notebook's charts, run it.`);
  }

  const jupyter = new Deno.Command("jupyter", { args: [frontEnd, ...args], cwd: folder }).spawn();
  // A terminal sends Ctrl+C to Jupyter itself, which asks whether to stop.
  Deno.addSignalListener("SIGINT", () => Deno.stdin.isTerminal() || jupyter.kill("SIGTERM"));
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => jupyter.kill("SIGTERM"));
  return (await jupyter.status).code;
}
