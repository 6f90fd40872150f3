import { messageOf } from "../../errors/errors.ts";
import type { RunEvent, RunMessage, RunRequest } from "../protocol.ts";
import { Questions } from "../questions.ts";
import { create } from "./dom.ts";

/** How long a new run waits for the cell of an older one, before the worker is replaced. */
const PATIENCE_MS = 2500;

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
  #impatience?: ReturnType<typeof setTimeout>;

  constructor() {
    this.#worker.answer("file", dataFile);
    this.#worker.answer("broken", (why: string) => this.#fail(why));
    this.#worker.answer("event", (event: RunMessage) => {
      this.#busy = event.type !== "done" && event.type !== "failed";
      if (event.id !== this.#id) return;
      clearTimeout(this.#impatience);
      this.#listener?.(event);
    });
  }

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
    if (!this.#frame) this.#start();
    this.#worker.tell("run", { ...request, id: ++this.#id });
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
    this.#frame = this.#listener = undefined;
    this.#busy = false;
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
