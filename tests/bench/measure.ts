import { projectPath } from "../support/mod.ts";

export function printTable(rows) {
  const names = Object.keys(rows[0]);
  for (const cells of [names, names.map(() => "---"), ...rows.map(Object.values)]) {
    console.log(`| ${cells.join(" | ")} |`);
  }
}

/** The median time of `work`, ms, after a few calls that let the compiler settle. */
export function medianTime(work, runs = 21) {
  const times = Array.from({ length: runs + 3 }, () => {
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return times.slice(3).sort((a, b) => a - b)[runs >> 1];
}

/** Wall and CPU time (s) and peak resident memory (MB) of a script, through GNU time. */
export function timeScript(path, args, cwd, cores = navigator.hardwareConcurrency) {
  const { success, stderr } = new Deno.Command("/usr/bin/time", {
    args: [
      "-f",
      "%e %M %U %S",
      ...["taskset", "-c", `0-${cores - 1}`],
      Deno.execPath(),
      "run",
      "-A",
      path,
      ...args,
    ],
    cwd,
    env: { INIT_CWD: cwd },
  }).outputSync();
  const text = new TextDecoder().decode(stderr).trim();
  if (!success) throw new Error(text);
  const [seconds, kilobytes, user, system] = text.split("\n").at(-1).split(" ").map(Number);
  return {
    seconds,
    cpuSeconds: Math.round(100 * (user + system)) / 100,
    megabytes: Math.round(kilobytes / 1000),
  };
}

/** The same of the command line. */
export const timeCommand = (args, cwd, cores) =>
  timeScript(projectPath("lib/cli/main.ts"), args, cwd, cores);
