/** The version of what is stored, which is part of every key. */
const LAYOUT = 1;

/**
 * What a reader has typed on one page, as JSON in the browser's local storage. What that refuses
 * stays in memory, and the reader is told, and asked before leaving.
 */
export class Store {
  readonly #prefix: string;
  readonly #unsaved = new Map<string, string | undefined>();
  readonly #onRefusal: (refused: boolean) => void;

  /** @param onRefusal Told after each change whether anything is left unsaved. */
  constructor(notebook: string, onRefusal: (refused: boolean) => void = () => {}) {
    this.#prefix = `orbitbook:${LAYOUT}:${new URL(".", location.href).pathname}${notebook}:`;
    this.#onRefusal = onRefusal;
    addEventListener("beforeunload", (event) => {
      if (!this.#flush()) event.preventDefault();
    });
  }

  /** Undefined if there is nothing. Text that is not JSON comes back as it is. */
  get(key: string): unknown {
    let text: string | null | undefined;
    try {
      text = this.#unsaved.has(key)
        ? this.#unsaved.get(key)
        : localStorage.getItem(this.#prefix + key);
      return text ? JSON.parse(text) : undefined;
    } catch {
      return text;
    }
  }

  /** Undefined removes the key. */
  set(key: string, value: unknown): void {
    this.#unsaved.set(key, JSON.stringify(value));
    this.#onRefusal(!this.#flush());
  }

  /** Calls back when another tab may have changed the key. */
  watch(key: string, onChange: () => void): void {
    addEventListener("storage", (event) => event.key === this.#prefix + key && onChange());
    addEventListener("pageshow", ({ persisted }) => persisted && onChange());
  }

  /** Whether everything is now stored. */
  #flush(): boolean {
    for (const [key, text] of this.#unsaved) {
      try {
        if (text === undefined) localStorage.removeItem(this.#prefix + key);
        else localStorage.setItem(this.#prefix + key, text);
      } catch {
        if (text !== undefined) continue;
      }
      this.#unsaved.delete(key);
    }
    return this.#unsaved.size === 0;
  }
}
