import type { FormRequest, RunEvent, RunMessage, RunRequest } from "../protocol.ts";

/** How long a new run waits for the cell of an older one, before the worker is replaced. */
const PATIENCE_MS = 2500;

/** A page's worker. It is kept between runs, with its parsed files, unless it must be stopped. */
export class Engine {
  #worker?: Worker;
  #listener?: (event: RunEvent) => void;
  #id = 0;
  /** Whether the worker is in a run. */
  #busy = false;
  #impatience?: ReturnType<typeof setTimeout>;
  /** Those who wait for the worker to answer. */
  readonly #asking = new Set<(form?: string) => void>();

  /** Starts a run in place of any other. */
  run(request: Omit<RunRequest, "id">, listener: (event: RunEvent) => void): void {
    this.#listener = listener;
    clearTimeout(this.#impatience);
    if (this.#busy) {
      this.#impatience = setTimeout(() => {
        this.stop();
        this.run(request, listener);
      }, PATIENCE_MS);
    }
    (this.#worker ??= this.#start()).postMessage({ ...request, id: ++this.#id });
  }

  /** Another form of an output, or undefined if the worker no longer has it. */
  ask(request: FormRequest): Promise<string | undefined> {
    return new Promise((resolve) => {
      if (!this.#worker) return resolve(undefined);
      const { port1, port2 } = new MessageChannel();
      const answer = (form?: string) => {
        this.#asking.delete(answer);
        port1.close();
        resolve(form);
      };
      this.#asking.add(answer);
      port1.onmessage = ({ data }) => answer(data);
      this.#worker.postMessage(request, [port2]);
    });
  }

  /** Ends the run at once, even in the middle of a cell. */
  stop(): void {
    clearTimeout(this.#impatience);
    this.#worker?.terminate();
    this.#asking.forEach((answer) => answer());
    this.#worker = this.#listener = undefined;
    this.#busy = false;
  }

  #start(): Worker {
    const worker = new Worker("assets/runner.js", { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<RunMessage>) => {
      if (worker !== this.#worker) return;
      this.#busy = data.type !== "done" && data.type !== "failed";
      if (data.id !== this.#id) return;
      clearTimeout(this.#impatience);
      this.#listener?.(data);
    };
    worker.onerror = ({ message = "its script could not be loaded" }) => {
      const listener = this.#listener;
      this.stop();
      listener?.({ type: "failed", index: -1, message: `The notebook could not run: ${message}.` });
    };
    return worker;
  }
}
