import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically, WriteError } from "../../datasets/cache.ts";
import { DataError, messageOf } from "../../errors/mod.ts";
import type { Provenance } from "../provenance.ts";

/** The version of a campaign folder's layout. */
const LAYOUT = 1;

/** What a finished day left. Its presence is the proof that the day's tables are whole. */
export interface DayRecord {
  layout: typeof LAYOUT;
  date: string;
  /** A digest of the script, the parameters, the data's name and the version. */
  key: string;
  provenance: Provenance;
  /** The name and SHA-256 of each file that the day was given, read or not. Older records lack it. */
  files?: string[];
  warnings: string[];
  tables: string[];
  /** The rows of the notebook's key tables, for the trend. */
  headline: Record<string, Record<string, unknown>[]>;
}

/**
 * A campaign's folder: `TABLE/date=DAY/data.parquet` for each result, and `_days/DAY.json`.
 * Each day has files of its own, so any number of threads or machines can share the folder.
 */
export class CampaignStore {
  constructor(readonly folder: string) {}

  /** The day's record, if the day is finished and all its tables are still there. */
  read(date: string): DayRecord | undefined {
    let record: DayRecord;
    try {
      record = JSON.parse(Deno.readTextFileSync(this.#recordPath(date)));
    } catch {
      return undefined;
    }
    if (record.layout > LAYOUT) {
      throw new DataError(
        `${this.folder} was written by a newer Orbitbook. Update, or choose another --out.`,
      );
    }
    return record.tables?.every((table) => existsSync(this.#tablePath(table, date)))
      ? record
      : undefined;
  }

  /** The days that have a record, in order. */
  dates(): string[] {
    if (!existsSync(join(this.folder, "_days"))) return [];
    return [...Deno.readDirSync(join(this.folder, "_days"))].map(({ name }) => name)
      .filter((name) => name.endsWith(".json")).map((name) => name.slice(0, -5)).sort();
  }

  /** Replaces a day. Its record goes first and comes back last, so a kill leaves it to be redone. */
  write(
    record: Omit<DayRecord, "layout" | "tables">,
    tables: ReadonlyMap<string, Uint8Array>,
  ): void {
    const { date } = record;
    this.#remove(date);
    for (const [table, bytes] of tables) writeAtomically(this.#tablePath(table, date), bytes);
    writeAtomically(
      this.#recordPath(date),
      JSON.stringify({ layout: LAYOUT, ...record, tables: [...tables.keys()] }),
    );
  }

  #remove(date: string): void {
    if (!existsSync(this.folder)) return;
    try {
      rmSync(this.#recordPath(date), { force: true });
      for (const { name, isDirectory } of Deno.readDirSync(this.folder)) {
        if (!isDirectory) continue;
        rmSync(join(this.folder, name, `date=${date}`), { recursive: true, force: true });
      }
    } catch (error) {
      throw new WriteError(`Cannot replace ${date} in ${this.folder}: ${messageOf(error)}.`);
    }
  }

  #recordPath(date: string): string {
    return join(this.folder, "_days", `${date}.json`);
  }

  #tablePath(table: string, date: string): string {
    return join(this.folder, table, `date=${date}`, "data.parquet");
  }
}
