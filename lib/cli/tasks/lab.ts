/** Opens the notebooks that come with Orbitbook in Jupyter. Arguments are passed to Jupyter. */
import { projectPath } from "../../datasets/paths.ts";
import { openJupyter } from "../jupyter/open.ts";
import { reportFailure } from "../streams.ts";

Deno.exit(await openJupyter(projectPath("notebooks"), Deno.args).catch(reportFailure));
