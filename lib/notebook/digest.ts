import { createHash } from "node:crypto";
import type { CellContent } from "./script.ts";

/** The same for two notebooks whose cells say the same, whatever their metadata and outputs. */
export function digestOf(cells: readonly Pick<CellContent, "kind" | "source">[]): string {
  const said = JSON.stringify(
    cells.map(({ kind, source }) => [kind, source.toWellFormed().trim()]),
  );
  return createHash("sha256").update(said).digest("hex").slice(0, 16);
}
