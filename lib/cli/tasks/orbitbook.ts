/** The command line as a task. Only `lab`, for Jupyter, and `sync`, for git, may start programs. */
import { runCommandLine } from "../main.ts";

if (!["lab", "sync"].includes(Deno.args[0])) Deno.permissions.revokeSync({ name: "run" });
await runCommandLine();
