import manifest from "../../deno.json" with { type: "json" };
import { UsageError } from "../errors/mod.ts";
import type { Command } from "./arguments.ts";
import { reportFailure, write } from "./streams.ts";

// Each file of commands/ is a command, loaded only when it runs: `states` need not load Plot.
const COMMANDS = new URL("./commands/", import.meta.url);

function commandNames(): string[] {
  return [...Deno.readDirSync(COMMANDS)].map(({ name }) => name.replace(/\.ts$/, "")).sort();
}

function loadCommand(name: string): Promise<Command> {
  if (!commandNames().includes(name)) {
    throw new UsageError(
      `"${name}" is not a command. The commands are ${commandNames().join(", ")}.`,
    );
  }
  return import(new URL(`${name}.ts`, COMMANDS).href);
}

async function overview(): Promise<string> {
  const lines = await Promise.all(
    commandNames().map(async (name) =>
      `  ${name.padEnd(10)}${(await loadCommand(name)).help.split("\n")[0]}`
    ),
  );
  return `GNSS studies and textbook algorithms as notebooks.

Usage: orbitbook COMMAND [OPTION]...

${lines.join("\n")}

"orbitbook COMMAND --help" describes a command, and "orbitbook --version" gives the version.
Exit status: 0 done, 1 bad data or failure, 2 bad usage.
`;
}

async function main([name, ...args]: string[]): Promise<number | void> {
  const isHelp = (arg: string) => arg === "--help" || arg === "-h";
  if (name === undefined) {
    console.error(await overview());
    return 2;
  }
  if (name === "--version") return write(`${manifest.version}\n`);
  if (isHelp(name) || name === "help") {
    return write(args[0] ? (await loadCommand(args[0])).help : await overview());
  }
  const command = await loadCommand(name);
  return args.some(isHelp) ? write(command.help) : command.main(args);
}

export async function runCommandLine(): Promise<never> {
  Deno.exit(await main(Deno.args).catch(reportFailure) ?? 0);
}

if (import.meta.main) await runCommandLine();
