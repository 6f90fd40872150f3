/** Registers the Deno kernel and opens the notebooks in Jupyter. Arguments are passed to Jupyter. */
import { listFiles } from "../../datasets/files.ts";
import { projectPath } from "../../datasets/paths.ts";

async function succeeds(program: string, args: string[]): Promise<boolean> {
  try {
    return (await new Deno.Command(program, { args, stdin: "null" }).output()).success;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

const install = new Deno.Command(Deno.execPath(), { args: ["jupyter", "--install", "--force"] })
  .spawn();
if (!(await install.status).success) Deno.exit(1);

for (const frontEnd of ["lab", "notebook"]) {
  if (!await succeeds("jupyter", [frontEnd, "--version"])) continue;
  // Jupyter hides the saved charts of a notebook that it has not been told to trust.
  const saved = listFiles(projectPath("notebooks")).filter((path) => path.endsWith(".ipynb"));
  if (!await succeeds("jupyter", ["trust", ...saved])) {
    console.error(
      `"jupyter trust" failed. To see a notebook's charts, run it, or choose Trust in Jupyter.`,
    );
  }
  const jupyter = new Deno.Command("jupyter", {
    args: [frontEnd, ...Deno.args],
    cwd: projectPath("notebooks"),
  });
  Deno.exit((await jupyter.spawn().status).code);
}
console.error(`The Deno kernel is registered, but Jupyter is not installed. Install it with one of

  pip install jupyterlab
  conda install jupyterlab
  brew install jupyterlab
  apt install jupyter-notebook jupyter-nbformat

and run "deno task lab" again. Without Jupyter, "deno task orbitbook run NAME" writes an HTML report.`);
Deno.exit(1);
