import { appendFileSync, join, mkdirSync, readFileSync } from "./node.ts";

/** Outside a run, as in Jupyter, a host is given another chance after this long, ms. */
const MEMORY = 300_000;

/** What has gone wrong with each host, as short notes under a key. */
export class HostLog {
  readonly #notes = new Map<string, { text: string; at: number }[]>();

  /**
   * @param lifetime How long a note counts, ms.
   * @param folder Where notes are shared with other threads and machines. It is made when needed.
   */
  constructor(readonly lifetime = Infinity, readonly folder?: string) {}

  add(key: string, text: string): void {
    this.#notes.set(key, [...this.#notes.get(key) ?? [], { text, at: Date.now() }]);
    if (!this.folder) return;
    try {
      mkdirSync(this.folder, { recursive: true });
      appendFileSync(join(this.folder, encodeURIComponent(key)), `${text}\n`);
    } catch { /* The others will find out for themselves. */ }
  }

  notes(key: string): string[] {
    if (this.folder) {
      try {
        return readFileSync(join(this.folder, encodeURIComponent(key)), "utf8").split("\n")
          .slice(0, -1);
      } catch { /* Nobody has shared one. */ }
    }
    return (this.#notes.get(key) ?? []).filter(({ at }) => Date.now() - at < this.lifetime)
      .map(({ text }) => text);
  }
}

let current = new HostLog(MEMORY);

/** The log that this thread's downloads share. */
export function hostLog(): HostLog {
  return current;
}

/** From now on forget nothing, and share the notes with all who name the same folder. */
export function rememberHosts(folder?: string): void {
  current = new HostLog(Infinity, folder);
}
