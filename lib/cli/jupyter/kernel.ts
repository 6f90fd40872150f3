import { homedir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "../../datasets/cache.ts";

/** Where Jupyter looks for a user's kernels. */
function dataFolder(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME, APPDATA } = Deno.env.toObject();
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (Deno.build.os === "darwin") return join(homedir(), "Library", "Jupyter");
  if (Deno.build.os === "windows" && APPDATA) return join(APPDATA, "jupyter");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Registers this Deno as the kernel `deno`. `deno jupyter --install` ignores JUPYTER_DATA_DIR. */
export function registerKernel(): string {
  const path = join(dataFolder(), "kernels", "deno", "kernel.json");
  let own;
  try {
    own = JSON.parse(Deno.readTextFileSync(path));
  } catch { /* There are no settings of the user's, such as `env`, to keep. */ }
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  const spec = { display_name: "Deno", ...own, argv, language: "typescript" };
  writeAtomically(path, JSON.stringify(spec, null, 2) + "\n");
  return path;
}
