import { join } from "node:path";
import { writeAtomically } from "../datasets/cache.ts";
import { projectPath, userPath } from "../datasets/paths.ts";
import { DataError } from "../errors/mod.ts";

/** Names the folder in which the jobs of one submission share what they learn of the archives. */
export const HOSTS_VARIABLE = "ORBITBOOK_SHARED_HOSTS";

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Returns the job's number. */
function submit(script: string, ...options: string[]): string {
  let result: Deno.CommandOutput;
  try {
    result = new Deno.Command("sbatch", { args: ["--parsable", ...options, script] }).outputSync();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new DataError(
      `sbatch is not on the PATH. The job script is ${script}; submit it from a cluster's login node.`,
    );
  }
  const text = new TextDecoder().decode(result.success ? result.stdout : result.stderr).trim();
  if (!result.success) throw new DataError(`sbatch refused ${script}: ${text}`);
  return text.split(";")[0];
}

/**
 * Submits a job array whose tasks share out a campaign's days, and a last job that retries what is
 * missing and writes the report.
 * @param args The campaign's own arguments to `orbitbook run`.
 * @param folder Where the scripts and logs go, on a file system that the nodes share.
 */
export function submitCampaign(
  args: readonly string[],
  tasks: number,
  folder: string,
): { array: string; report: string } {
  const command = [
    Deno.execPath(),
    "run",
    ...["read", "write", "env", "net", "sys=homedir"].map((name) => `--allow-${name}`),
    "--config",
    projectPath("deno.json"),
    projectPath("lib/cli/main.ts"),
    "run",
    ...args,
    "--jobs",
    "1",
  ];
  const hosts = join(folder, `hosts-${crypto.randomUUID()}`);
  const script = (name: string, directives: string[], extra: string) => {
    const path = join(folder, `${name}.sh`);
    writeAtomically(
      path,
      [
        "#!/bin/sh",
        ...[`--job-name=orbitbook-${name}`, "--cpus-per-task=1", ...directives].map((option) =>
          `#SBATCH ${option}`
        ),
        `export INIT_CWD=${quoted(userPath("."))}`,
        `export ${HOSTS_VARIABLE}=${quoted(hosts)}`,
        `exec ${command.map(quoted).join(" ")}${extra}\n`,
      ].join("\n"),
    );
    return path;
  };
  const days = script(
    "days",
    [`--array=1-${tasks}`, "--output=days-%A-%a.log"],
    ` --share "$SLURM_ARRAY_TASK_ID/${tasks}"`,
  );
  const last = script("report", ["--output=report-%j.log"], "");
  const array = submit(days, `--chdir=${folder}`);
  return { array, report: submit(last, `--chdir=${folder}`, `--dependency=afterany:${array}`) };
}
