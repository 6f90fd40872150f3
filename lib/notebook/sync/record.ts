/**
 * What a script and its `.ipynb` last agreed on.
 *
 * Whenever an `.ipynb` is written, it gets a record of its cells. When its edits go to the script
 * it is not written, since Jupyter may have it open and would save the old record again. A note in
 * `.orbitbook/` then says what the file with that record has agreed on since.
 */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { writeAtomically } from "../../datasets/cache.ts";
import { DataError } from "../../errors/mod.ts";
import { digestOf } from "../digest.ts";
import type { Ipynb } from "../ipynb_file.ts";
import type { CellMetadata } from "../marker.ts";
import type { CellContent } from "../script.ts";

const LAYOUT = 1;
/** Jupyter may save a file that it loaded several records ago. */
const NOTES_KEPT = 20;

export interface Agreement {
  /** The digest of the cells. */
  cells: string;
  /** The metadata on the script's markers, by the cell's index. */
  markers?: Record<number, CellMetadata>;
}

interface SyncRecord extends Agreement {
  layout: number;
  /** Tells apart two writings of the same cells. */
  id?: string;
}

export function agreementOn(script: readonly CellContent[]): Agreement {
  const markers = [...script.entries()].map(([k, { metadata }]) => [k, metadata] as const)
    .filter(([, metadata]) => Object.keys(metadata).length > 0);
  return {
    cells: digestOf(script),
    ...markers.length > 0 && { markers: Object.fromEntries(markers) },
  };
}

export function withRecord(file: Ipynb, agreement: Agreement, id?: string): Ipynb {
  const record: SyncRecord = { layout: LAYOUT, ...id && { id }, ...agreement };
  return { ...file, metadata: { ...file.metadata, orbitbook_sync: record } };
}

function refuseLater(layout: unknown, name: string): void {
  if (typeof layout !== "number" || layout <= LAYOUT) return;
  throw new DataError(
    `${name} was synced by a later Orbitbook (layout ${layout}). Upgrade this one.`,
  );
}

export function recordOf(file: Ipynb, name: string): SyncRecord | undefined {
  const record = file.metadata.orbitbook_sync as SyncRecord | undefined;
  refuseLater(record?.layout, name);
  return typeof record?.cells === "string" ? record : undefined;
}

/** Writes a file about `path` in the folder `.orbitbook` beside it, which git ignores. */
export function writeAside(path: string, suffix: string, text: string): void {
  const ignore = join(dirname(path), ".orbitbook", ".gitignore");
  if (!existsSync(ignore)) writeAtomically(ignore, "*\n");
  writeAtomically(aside(path, suffix), text);
}

const aside = (path: string, suffix: string) =>
  join(dirname(path), ".orbitbook", basename(path) + suffix);

function notesOn(path: string): Record<string, Agreement> {
  let notes;
  try {
    notes = JSON.parse(Deno.readTextFileSync(aside(path, ".json")));
  } catch { /* Without notes, sync knows less and refuses more. */ }
  refuseLater(notes?.layout, aside(path, ".json"));
  return { ...notes?.agreed };
}

const keyOf = (record?: SyncRecord) => `${record?.id ?? ""}:${record?.cells ?? ""}`;

/** @param path Where `file` lies. */
export function lastAgreement(file: Ipynb, path: string): Agreement | undefined {
  const record = recordOf(file, path);
  return notesOn(path)[keyOf(record)] ?? record;
}

export function noteAgreement(file: Ipynb, path: string, agreement: Agreement): void {
  const last = lastAgreement(file, path), key = keyOf(recordOf(file, path));
  if (last?.cells === agreement.cells && isDeepStrictEqual(last.markers, agreement.markers)) return;
  const others = Object.entries(notesOn(path)).filter(([other]) => other !== key);
  const agreed = Object.fromEntries([...others.slice(1 - NOTES_KEPT), [key, agreement]]);
  writeAside(path, ".json", JSON.stringify({ layout: LAYOUT, agreed }, null, 1) + "\n");
}
