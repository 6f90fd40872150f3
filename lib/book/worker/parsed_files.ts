import type { DataFile } from "../../datasets/files.ts";
import type { ParseCache } from "../../datasets/study_data.ts";
import { fingerprint } from "./fingerprint.ts";

type Parsed = NonNullable<ReturnType<ParseCache["get"]>>;

/** Files are parsed once for all runs, so an edit such as `record.e *= 2` must not reach the next. */
class ParsedFiles extends WeakMap<DataFile, Parsed> {
  /** Changes whenever a file is found modified. */
  generation = 0;
  readonly #hashes = new Map<WeakRef<DataFile>, number | undefined>();
  #watching = false;

  override set(file: DataFile, parsed: Parsed): this {
    this.#hashes.set(new WeakRef(file), this.#watching ? fingerprint(parsed)?.hash : undefined);
    return super.set(file, parsed);
  }

  /** Before a run, forgets the modified files. The book's own code modifies none, and costs nothing here. */
  review(edited: boolean): void {
    for (const [key, before] of edited || this.#watching ? this.#hashes : []) {
      const file = key.deref(), hash = file && fingerprint(this.get(file))?.hash;
      if (file && (!this.#watching || hash === before)) {
        this.#hashes.set(key, hash);
        continue;
      }
      this.#hashes.delete(key);
      if (file && this.delete(file)) this.generation++;
    }
    this.#watching = edited;
  }
}

export const parsedFiles = new ParsedFiles();
