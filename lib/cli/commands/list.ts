import { UsageError } from "../../errors/mod.ts";
import { groupTitle, listNotebooks } from "../../notebook/catalog.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `List the notebooks.

Usage: orbitbook list [--json]

  --json   an array of objects with name, group and title
`;

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, { json: { type: "boolean" } });
  if (positionals.length > 0) throw new UsageError("list takes no arguments.");
  const notebooks = listNotebooks().map(({ name, group, title }) => ({ name, group, title }));
  if (values.json) return write(JSON.stringify(notebooks, null, 2) + "\n");
  const width = Math.max(...notebooks.map(({ name }) => name.length));
  for (const [group, members] of Map.groupBy(notebooks, ({ group }) => group)) {
    write(
      `${groupTitle(group)}\n${
        members.map(({ name, title }) => `  ${name.padEnd(width)}  ${title}\n`).join("")
      }`,
    );
  }
}
