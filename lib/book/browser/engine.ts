import { messageOf } from "../../errors/errors.ts";
import { isNarrow } from "../chart_forms.ts";
import type { RunEvent, RunMessage, RunRequest } from "../protocol.ts";
import { Questions } from "../questions.ts";
import { create } from "./dom.ts";

/** How long a new run waits for the cell of an older one, before the worker is replaced. */
const PATIENCE_MS = 2500;

const QUICK_MS = 1200;

async function fetched(url: URL | string, name: string): Promise<ArrayBuffer> {
  const response = await fetch(url).catch(() => {
    throw new Error(`${name} could not be loaded from the book's site. Check the connection.`);
  });
  if (!response.ok) throw new Error(`The book's site has no ${name} (HTTP ${response.status}).`);
  return response.arrayBuffer();
}

/** A file of the `data` folder, or why there is none. Any cell may ask, so nothing else is given. */
async function dataFile(path: string): Promise<Uint8Array | string> {
  const parts = String(path).split("/");
  if (parts.some((part) => /^\.*$|\\/.test(part))) return `${path} is not among the book's data.`;
  return await fetched(`data/${parts.map(encodeURIComponent).join("/")}`, path)
    .then((bytes) => new Uint8Array(bytes), messageOf);
}

/**
 * A page's worker. It is kept between runs, with its parsed files, unless it must be stopped.
 * It lives in a sandboxed frame, and nothing that it says is trusted.
 */
export class Engine {
  readonly #worker = new Questions();
  #frame?: HTMLIFrameElement;
  #script?: Blob;
  #listener?: (event: RunEvent) => void;
  #id = 0;
  /** Whether the worker is in a run. */
  #busy = false;
  /** When the newest run was asked for, if it has not ended. */
  #began?: number;
  #lastRunMs = Infinity;
  #impatience?: ReturnType<typeof setTimeout>;

  constructor() {
    this.#worker.answer("file", dataFile);
    this.#worker.answer("broken", (why: string) => this.#fail(why));
    this.#worker.answer("event", (event: RunMessage) => {
      this.#busy = event.type !== "done" && event.type !== "failed";
      if (event.id !== this.#id) return;
      clearTimeout(this.#impatience);
      if (!this.#busy) {
        this.#lastRunMs = performance.now() - this.#began!;
        this.#began = undefined;
      }
      this.#listener?.(event);
    });
  }

  get running(): boolean {
    return this.#began !== undefined;
  }

  /** Whether no run is under way, and the last one was quick enough for runs to follow a drag. */
  get keepsUp(): boolean {
    return !this.running && this.#lastRunMs < QUICK_MS;
  }

  /** Starts a run in place of any other. */
  run(request: Omit<RunRequest, "id">, listener: (event: RunEvent) => void): void {
    this.#listener = listener;
    this.#began = performance.now();
    clearTimeout(this.#impatience);
    if (this.#busy) {
      this.#impatience = setTimeout(() => {
        this.stop();
        this.run(request, listener);
      }, PATIENCE_MS);
    }
    if (!this.#frame) this.#start();
    this.#worker.tell("run", { ...request, narrow: isNarrow(innerWidth, 720), id: ++this.#id });
  }

  /** What the worker's `answer(topic, …)` gives. Undefined if there is no worker, or it failed. */
  ask<Answer>(topic: string, question: unknown): Promise<Answer | undefined> {
    return this.#worker.ask(topic, question);
  }

  /** Ends the run at once, even in the middle of a cell. */
  stop(): void {
    clearTimeout(this.#impatience);
    this.#frame?.remove();
    this.#worker.connect(undefined);
    this.#frame = this.#listener = this.#began = undefined;
    this.#busy = false;
  }

  /** Stops a worker that is held up outside any run, and says whether it did. */
  interrupt(why: string): boolean {
    if (this.#busy) return false;
    if (this.running) this.#fail(why);
    else this.stop();
    return true;
  }

  #fail(why: string): void {
    const listener = this.#listener;
    this.stop();
    listener?.({ type: "failed", message: `The notebook could not run: ${why}` });
  }

  async #start(): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    const frame = this.#frame = create("iframe", { hidden: true, src: "assets/sandbox.html" });
    frame.sandbox.add("allow-scripts");
    this.#worker.connect(port1);
    const loaded = new Promise((resolve) => frame.onload = resolve);
    document.body.append(frame);
    try {
      this.#script ??= new Blob([await fetched("assets/runner.js", "runner.js")], {
        type: "text/javascript",
      });
      await loaded;
      frame.contentWindow?.postMessage(this.#script, "*", [port2]);
    } catch (error) {
      if (frame === this.#frame) this.#fail(messageOf(error));
    }
  }
}
