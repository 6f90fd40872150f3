import { parseArgs, type ParseArgsOptionsConfig } from "node:util";
import { messageOf, UsageError } from "../errors/mod.ts";

/** What each file of `commands/` exports. */
export interface Command {
  /** The first line is the command's summary. */
  help: string;
  /** Returns the exit status, or nothing for 0. */
  main(args: string[]): Promise<number | void> | number | void;
}

type Parsed<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

/** Options that each take one value. */
export function textOptions<const Name extends string>(
  ...names: Name[]
): Record<Name, { type: "string" }> {
  return Object.fromEntries(names.map((name) => [name, { type: "string" }])) as Record<
    Name,
    { type: "string" }
  >;
}

export function parseArguments<const Options extends ParseArgsOptionsConfig>(
  args: string[],
  options: Options,
): Parsed<Options> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${messageOf(error).split(/\.\s/)[0].replace(/\.$/, "")}.`);
  }
}

export function positiveNumber(option: string, text: string, { whole = false } = {}): number {
  const value = Number(text);
  if (value > 0 && value < Infinity && (!whole || Number.isInteger(value))) return value;
  throw new UsageError(
    `--${option} takes a positive ${whole ? "whole " : ""}number, not "${text}".`,
  );
}
