/** Reports how far a long computation has come. */
export interface Progress {
  update(done: number): void;
  finish(): void;
}

const BAR_WIDTH = 24;

let start = terminalProgress;

/**
 * Starts reporting on `total` steps of work.
 *
 * In a notebook it draws a bar in its cell, and removes it afterwards.
 */
export function progress(label: string, total: number): Progress {
  return start(label, total);
}

/** For a front end that has no terminal, and shows progress in its own way. */
export function showProgressWith(next: typeof progress): void {
  start = next;
}

/** How far the work has come, from 0 to 1 and in words. Without a total there is only the count. */
export function progressLine(done: number, total: number): { share: number; amount: string } {
  const share = Math.min(1, done / total) || 0;
  return { share, amount: total > 0 ? `${Math.floor(100 * share)}%` : String(Number(done)) };
}

/** A bar on standard error. Work that ends within a second shows none, and a log gets a line every 10 s. */
function terminalProgress(label: string, total: number): Progress {
  // A worker's bar would be drawn over that of the thread which started it.
  if ("WorkerGlobalScope" in globalThis) return { update() {}, finish() {} };
  const terminal = Deno.stderr.isTerminal(), encoder = new TextEncoder();
  const write = (text: string) => void Deno.stderr.writeSync(encoder.encode(text));
  let due = performance.now() + 1000, drawn = false;
  return {
    update(done) {
      if (performance.now() < due) return;
      due = performance.now() + (terminal ? 100 : 10_000);
      const { share, amount } = progressLine(done, total);
      const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "·");
      write(terminal ? `\r${label} ${bar} ${amount}` : `${label}: ${amount}\n`);
      drawn = true;
    },
    finish() {
      if (terminal && drawn) write("\r\x1b[K");
    },
  };
}
