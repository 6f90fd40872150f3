import { shareOut } from "../../lib/threads/pool.ts";
import { assert } from "../support/mod.ts";

// Deno prints the failure too, whatever the handler does.
const SQUARER = `data:text/javascript,onmessage = ({ data }) => {
  if (data < 0) throw new Error("negative");
  postMessage(data * data);
}`;

Deno.test("a pool answers each task once, starts no idle worker, and names a task that fails", async () => {
  let started = 0;
  const squares = [];
  const pool = {
    size: 2,
    start: () => (started++, new Worker(SQUARER, { type: "module" })),
    onAnswer: (square, task, index) => squares.push([index, task, square]),
    nameOf: (task) => `The worker of ${task}`,
  };
  await shareOut([3, 4, 5], pool);
  assert.deepEqual(squares.sort(), [[0, 3, 9], [1, 4, 16], [2, 5, 25]]);
  await assert.rejects(shareOut([-1], pool), /The worker of -1 stopped: .*negative/);
  assert.equal(started, 3);
});
