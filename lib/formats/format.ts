/** A file's content after decompression, with the warnings gathered so far. */
export interface Input {
  /** What messages call the file. */
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly warnings: string[];
}

/** What every reader returns, beside the records of its own format. */
export interface FileInfo {
  readonly name: string;
  readonly format: string;
  /** As the file states it; empty for a format without versions. */
  readonly version: string;
  /** The satellites that it has records for. */
  readonly sats: readonly string[];
  /** Whatever was skipped or repaired, each with the file and line. */
  readonly warnings: readonly string[];
  /** For formats that are a series of epochs. */
  readonly epochs?: { readonly length: number };
}

/** How to find the start of a file within other text, which may lack its final newline. */
export interface Opening {
  /** Something near the start that is quick to search for. It may capture a record's number. */
  readonly mark: RegExp;
  /** All that comes before the mark. It is matched backwards from there. */
  readonly lead?: RegExp;
  /** For a header that over 32 kB of records may follow. Its mark is searched for everywhere. */
  readonly isLong?: boolean;
  /** For a format without a header: this opens each record, and a run of them is one file. */
  readonly everyRecord?: boolean;
  /**
   * Whether the file before has a place for this text.
   * @param before That file's last few kilobytes, or all of it if `isWhole`.
   */
  isEnclosed?(before: string, isWhole: boolean): boolean;
}

/** How to recognise and parse one format. */
export interface Format<File extends FileInfo> {
  readonly format: File["format"];
  /** The format's name in messages. */
  readonly title: string;
  /** @param head The first few kilobytes, one character for each byte, less leading blank lines. */
  recognise(head: string): boolean;
  readonly openings?: readonly Opening[];
  /** Who made a precise product, and its first epoch as written, where the head tells. */
  producer?(head: string): { agency?: string; start?: string };
  parse(input: Input): File;
}
