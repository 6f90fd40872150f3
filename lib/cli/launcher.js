#!/usr/bin/env node
// The command that npm installs. It runs the command line on the Deno that npm installed beside it.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** @param {string} path */
const inPackage = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** @returns {string[]} The program to start, with its first arguments. */
function denoCommand() {
  try {
    const wrapper = createRequire(import.meta.url).resolve("deno/bin.cjs");
    // The wrapper unpacks the program on first use, but passes no signal on to it.
    const program = join(dirname(wrapper), process.platform === "win32" ? "deno.exe" : "deno");
    return existsSync(program) ? [program] : [process.execPath, wrapper];
  } catch {
    return ["deno"];
  }
}

const args = process.argv.slice(2), [program, ...lead] = denoCommand();
const permissions = [
  "read",
  "write",
  "env",
  "net",
  ...args[0] === "book" ? ["sys", "run"] : ["sys=homedir"],
];
// Deno refuses a named program while LD_LIBRARY_PATH is set, as it is on most clusters.
if (["lab", "sync"].includes(args[0]) || args.includes("--slurm")) permissions.push("run");
const options = [
  "--quiet",
  ...permissions.map((name) => `--allow-${name}`),
  "--config",
  inPackage("deno.json"),
];
const child = spawn(program, [...lead, "run", ...options, inPackage("lib/cli/main.ts"), ...args], {
  stdio: "inherit",
  // Under `npm run`, INIT_CWD is where npm was started, which need not be here.
  env: { ...process.env, INIT_CWD: process.cwd() },
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
child.on("error", () => {
  console.error('error: Deno is not installed. Run "npm install deno@2.9.6".');
  process.exit(1);
});
