import type { DataRequest } from "../../datasets/mod.ts";

/** All that a worker needs to run one day and store it. */
export interface DayTask {
  /** The notebook's script. */
  path: string;
  folder: string;
  /** Where the workers share what they learn of the archives. */
  hosts: string;
  request: DataRequest;
  overrides: Readonly<Record<string, string>>;
  key: string;
  date: string;
}

/**
 * `missing` is a day without usable data, `usage` a wrong option, `unwritable` a full or forbidden
 * disk, and `fault` a bug in a cell.
 */
export type DayOutcome = { status: "done" } | {
  status: "missing" | "usage" | "unwritable" | "fault";
  message: string;
};

function ask(worker: Worker, task: DayTask): Promise<DayOutcome> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(`The worker of ${task.date} stopped: ${event.message}`));
    };
    worker.postMessage(task);
  });
}

/** Runs the tasks on `jobs` threads. If `onOutcome` throws, no further day is started. */
export async function runDays(
  tasks: readonly DayTask[],
  jobs: number,
  onOutcome: (date: string, outcome: DayOutcome) => void,
): Promise<void> {
  const queue = tasks.values();
  const workers = Array.from(
    { length: Math.min(jobs, tasks.length) },
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );
  try {
    await Promise.all(workers.map(async (worker) => {
      for (const task of queue) onOutcome(task.date, await ask(worker, task));
    }));
  } finally {
    for (const worker of workers) worker.terminate();
  }
}
