/** Worker threads that each answer one message at a time. */
export interface Pool<Task, Answer> {
  /** The most workers to start. */
  size: number;
  start(): Worker;
  /** If it throws, no further task is started. */
  onAnswer(answer: Answer, task: Task, index: number): void;
  /** What an error calls the worker of a task. */
  nameOf(task: Task): string;
}

/** Gives each task to the next free worker, and ends the workers when all are answered. */
export async function shareOut<Task, Answer>(
  tasks: readonly Task[],
  { size, start, onAnswer, nameOf }: Pool<Task, Answer>,
): Promise<void> {
  const ask = (worker: Worker, task: Task) =>
    new Promise<Answer>((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(`${nameOf(task)} stopped: ${event.message}`));
      };
      worker.postMessage(task);
    });
  const queue = tasks.entries();
  const workers = Array.from({ length: Math.min(size, tasks.length) }, start);
  try {
    await Promise.all(workers.map(async (worker) => {
      for (const [index, task] of queue) onAnswer(await ask(worker, task), task, index);
    }));
  } finally {
    for (const worker of workers) worker.terminate();
  }
}
