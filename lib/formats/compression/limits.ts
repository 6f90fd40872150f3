import { DataError } from "../../errors/mod.ts";

/** Bytes. A day of 1 Hz multi-GNSS observations is about 1 GB. */
const MAX_DECOMPRESSED_SIZE = 4 * 2 ** 30;

/** Real files shrink by a factor under 30. Beyond `RATIO_FREE_SIZE`, a far higher one is refused. */
export const MAX_RATIO = 200;
const RATIO_FREE_SIZE = 64 * 2 ** 20;

/** Layers of compression: a `.Z` file in a zip archive that was sent gzipped has three. */
export const MAX_LAYERS = 4;

/** Counts what one file expands to, over all its layers and members. */
export class Allowance {
  #spent = 0;
  #earlier = 0;

  /** @param size The file's own size, bytes. */
  constructor(readonly name: string, readonly size: number) {}

  /**
   * Refuses the file once its output passes a limit.
   * @param share How much of the current layer has been read, 0 to 1. Judging by it refuses early.
   */
  spend(bytes: number, share: number): void {
    const spent = this.#spent += bytes;
    if (spent > MAX_DECOMPRESSED_SIZE) {
      throw new DataError(`${this.name} decompresses to more than the limit of 4 GiB. Split it.`);
    }
    const allowed = MAX_RATIO * this.size;
    if (spent > RATIO_FREE_SIZE && (spent > allowed || spent - this.#earlier > allowed * share)) {
      throw new DataError(
        `${this.name} expands by more than the limit of ${MAX_RATIO} times, which GNSS data does ` +
          "not. If it is genuine, decompress it first.",
      );
    }
  }

  /** Marks the start of a layer or a member, to which `share` then refers. */
  begin(): void {
    this.#earlier = this.#spent;
  }
}
