// The Web Worker in which a page's notebook runs. It lives from one run to the next.
import { progressLine, showProgressWith } from "../../datasets/progress.ts";
import { readPublishedWith } from "../../datasets/published.ts";
import { DataError, messageOf, UsageError } from "../../errors/mod.ts";
import { runCells, type Runnable, type RunnerSession } from "../../notebook/cells.ts";
import { asText } from "../../notebook/display.ts";
import { originOf } from "../../notebook/origin.ts";
import type { Output } from "../../notebook/output.ts";
import { newSession } from "../../notebook/session.ts";
import { type Table, toCsv } from "../../tables/mod.ts";
import { describeSource, shownHtml } from "../outputs.ts";
import type {
  FormRequest,
  RunEvent,
  RunMessage,
  RunRequest,
  SampleFile,
  Shown,
} from "../protocol.ts";
import { exerciseBeingChecked, setAnswers } from "./answers.ts";
import { Shelf, siteFile } from "./files.ts";
import { anotherForm, keepShown } from "./shown.ts";

type Loaders = Record<string, () => Promise<{ default: Runnable }>>;

const scope = globalThis as unknown as {
  onmessage: (event: MessageEvent<RunRequest | FormRequest>) => void;
  postMessage(message: RunMessage): void;
};

const PROGRESS_INTERVAL_MS = 100;

let newest = 0;

class Superseded extends Error {}

/** Lets messages in. A timer would be slowed down in a hidden tab. */
function breathe(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

function reportProgress(post: (event: RunEvent) => void): void {
  showProgressWith((label, total) => {
    let due = 0;
    return {
      update(done) {
        if (performance.now() < due) return;
        due = performance.now() + PROGRESS_INTERVAL_MS;
        post({ type: "progress", label, share: progressLine(done, total).share });
      },
      finish() {},
    };
  });
}

async function run(request: RunRequest, loaders: Loaders, shelf: Shelf): Promise<void> {
  const { id, overrides } = request,
    post = (event: RunEvent) => scope.postMessage({ id, ...event });
  let index = -1, outputs: Shown[] = [], kept = new Map<string, Output>();
  const source = () => describeSource(running.data);
  const finishCell = () => {
    if (index >= 0 || outputs.length > 0) post({ type: "cell", index, source: source(), outputs });
    keepShown(index, kept);
    [outputs, kept] = [[], new Map()];
  };
  const show = (output: Output, table?: Table) => {
    const html = shownHtml(output, `run${id}`), exercise = exerciseBeingChecked();
    if (exercise) return post({ type: "verdict", exercise, html });
    const name = [...running.results].find(([, result]) => result.output === output)?.[0];
    const key = `${id} ${index} ${outputs.length}`;
    kept.set(key, output);
    outputs.push({ html, key, name: name ?? originOf(output).name, csv: table && toCsv(table) });
  };
  const running: RunnerSession = {
    ...newSession({
      overrides,
      provideData: (spec, asked) => shelf.data(request.notebook, spec, asked),
    }),
    show,
  };
  try {
    post({ type: "started" });
    post({ type: "files", reports: await shelf.stock(request.files) });
    setAnswers(request.answers);
    reportProgress(post);
    await runCells((await loaders[request.notebook]()).default, running, {
      async onCell(next) {
        finishCell();
        index = next;
        await breathe();
        if (newest !== id) throw new Superseded();
      },
      format: (...values) => values.map(asText).join(" "),
    });
    finishCell();
    post({ type: "done", source: source() });
  } catch (error) {
    if (error instanceof Superseded) return;
    const expected = error instanceof DataError || error instanceof UsageError;
    if (!expected) console.error(error);
    finishCell();
    post({
      type: "failed",
      index,
      message: expected ? messageOf(error) : `The notebook failed: ${error}`,
    });
  }
}

/** Runs each request in turn. A newer one ends the one before it at its next cell. */
export function serveRuns(loaders: Loaders, sample: readonly SampleFile[]): void {
  const shelf = new Shelf(sample);
  let queue = Promise.resolve();
  readPublishedWith((name) => siteFile(`published/${name}`));
  scope.onmessage = ({ data: request, ports }) => {
    if ("wanted" in request) {
      // The page waits for an answer, so it gets one even if the drawing fails.
      let form: string | undefined;
      try {
        form = anotherForm(request.key, request.wanted);
      } finally {
        ports[0].postMessage(form);
      }
      return;
    }
    newest = request.id;
    queue = queue.then(() => newest === request.id ? run(request, loaders, shelf) : undefined);
  };
}
