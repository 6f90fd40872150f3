// Talking to Deno's Jupyter kernel.
import { type Progress, progressLine } from "../datasets/progress.ts";
import { escapeMarkup } from "../plot/markup.ts";
import type { Output } from "./output.ts";

/** Deno's Jupyter interface, if this is a kernel. */
export function kernel(): typeof Deno.jupyter | undefined {
  try {
    return Deno.jupyter;
  } catch {
    return undefined;
  }
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** How many of this process's threads have work to do, the caller included. Linux only. */
function busyThreads(): number {
  return [...Deno.readDirSync("/proc/self/task")].filter(({ name }) => {
    try {
      return /\) [RD] /.test(Deno.readTextFileSync(`/proc/self/task/${name}/stat`));
    } catch {
      return false; // The thread has ended.
    }
  }).length;
}

/** A cell's own workers may keep threads busy for ever. */
const LONGEST_FLUSH_MS = 500;

/**
 * Waits for what has been broadcast to leave. The kernel sends it from other threads, and reports a
 * cell done without waiting for them, at which the output is lost or lands under the next cell.
 * Where the system tells when those threads rest, this waits for that; elsewhere, for a while.
 */
export function flush(characters = 0): void {
  const allowance = characters / 2000, limit = performance.now() + LONGEST_FLUSH_MS + allowance;
  try {
    for (let quiet = 0; quiet < 3 && performance.now() < limit;) {
      sleep(1);
      quiet = busyThreads() > 1 ? 0 : quiet + 1;
    }
  } catch {
    sleep(25 + allowance);
  }
}

function send(type: string, content: Record<string, unknown>): void {
  void Deno.jupyter.broadcast(type, { metadata: {}, transient: {}, ...content });
}

/** Shows an output under the running cell. */
export function broadcast(output: Output): void {
  send("display_data", { data: output });
  flush(JSON.stringify(output).length);
}

const PROGRESS = { delayMs: 500, intervalMs: 200, abandonedMs: 3000 };

const bars = new Set<Progress>();

/** Removes the bars that a cell has left unfinished. */
export function clearProgress(): void {
  bars.forEach((bar) => bar.finish());
}

/** A bar that is redrawn in place. Work that ends within half a second shows none. */
export function cellProgress(label: string, total: number): Progress {
  let due = performance.now() + PROGRESS.delayMs, id: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const bar: Progress = {
    update(done) {
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS.intervalMs;
      const { share, amount } = progressLine(done, total);
      const meter = `<progress${total > 0 ? ` value="${share.toFixed(3)}"` : ""}></progress>`;
      send(id ? "update_display_data" : "display_data", {
        data: {
          "text/plain": `${label}: ${amount}`,
          "text/html": `${escapeMarkup(label)} ${meter} ${amount}`,
        },
        transient: { display_id: id ??= crypto.randomUUID() },
      });
      bars.add(bar);
      // Nothing tells of a cell that has failed or been interrupted. The timer waits its turn
      // behind a busy loop, so only work that has stopped or stalled loses its bar.
      clearTimeout(timer);
      timer = setTimeout(bar.finish, PROGRESS.abandonedMs);
    },
    finish() {
      if (id) send("update_display_data", { data: {}, transient: { display_id: id } });
      id = undefined;
      clearTimeout(timer);
      bars.delete(bar);
    },
  };
  return bar;
}
