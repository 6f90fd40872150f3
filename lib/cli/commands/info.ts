import { readPart } from "../../datasets/files.ts";
import { UsageError } from "../../errors/mod.ts";
import { almanacsOf, ephemeridesOf, type FileInfo, glonassAlmanacsOf } from "../../formats/mod.ts";
import { namingOthers, readMerged } from "../../formats/read.ts";
import { Grid } from "../../time/mod.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `Say what a file holds.

Usage: orbitbook info FILE [--json]

The format is recognised by content. Warnings name each record that was skipped. Files that
were joined count as one where they can be merged; otherwise each is described, as in an archive.

  --json   one object with format, version, satellites, warnings and, where they apply,
           epochs (a count), records (a count), and first and last (GPS time); of several
           files it is the first, and its list "files" has each with its name
`;

function describe(file: FileInfo) {
  const dated = [...ephemeridesOf([file]), ...glonassAlmanacsOf([file])];
  const records = dated.length + almanacsOf([file]).length;
  const times = file.epochs instanceof Grid
    ? file.epochs.length > 0 ? [file.epochs.at(0), file.epochs.at(-1)] : []
    : dated.map(({ toe }) => toe).sort((a, b) => a.since(b));
  return {
    format: file.format,
    version: file.version,
    epochs: file.epochs?.length,
    records: records || undefined,
    first: times[0]?.iso(),
    last: times.at(-1)?.iso(),
    satellites: file.sats,
    warnings: file.warnings,
  };
}

function show({ satellites, warnings, ...facts }: ReturnType<typeof describe>): void {
  const shown = {
    ...facts,
    satellites: satellites.length > 0 && `${satellites.length}: ${satellites.join(" ")}`,
  };
  for (const [name, value] of Object.entries(shown)) {
    if (value) write(`${name.padEnd(12)}${value}\n`);
  }
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, { json: { type: "boolean" } });
  if (positionals.length !== 1) throw new UsageError("info takes one file.");
  const all = readMerged(readPart(positionals[0]), positionals[0]), [first, ...others] = all;
  const files = others.length > 0
    ? all.map((file) => ({ file: file.name, ...describe(file) }))
    : undefined;
  if (values.json) {
    return write(
      JSON.stringify({ ...describe(namingOthers(first, others)), files }, null, 2) + "\n",
    );
  }
  (files ?? [describe(first)]).forEach((description, k) => {
    if (k > 0) write("\n");
    show(description);
  });
}
