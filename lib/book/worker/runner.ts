// The Web Worker in which a page's notebook runs. It lives from one run to the next.
import { progressLine, showProgressWith } from "../../datasets/progress.ts";
import { readPublishedWith } from "../../datasets/published.ts";
import { DataError, messageOf, UsageError } from "../../errors/mod.ts";
import * as library from "../../mod.ts";
import { runCells, type RunnerSession } from "../../notebook/cells.ts";
import { asText } from "../../notebook/display.ts";
import { type Output, warningOutput } from "../../notebook/output.ts";
import { newSession, type Session } from "../../notebook/session.ts";
import { type Table, toCsv } from "../../tables/mod.ts";
import { CellSyntaxError } from "../../notebook/syntax.ts";
import { describeSource } from "../outputs.ts";
import type { FormRequest, RunEvent, RunRequest, SampleFile, Shown } from "../protocol.ts";
import { answer, page } from "./channel.ts";
import { Checkpoints } from "./checkpoints.ts";
import { compile, CompileError, type Modules, placeOf, placesOf } from "./compile.ts";
import { drawFrame } from "./explore.ts";
import { Shelf } from "./files.ts";
import { membersOf } from "./members.ts";
import { namesOf } from "./names.ts";
import { parsedFiles } from "./parsed_files.ts";
import { anotherForm, keepShown, shownOf } from "./shown.ts";

/** What the builder puts into the worker's script. */
export interface Bundled {
  modules: Modules;
  sample: readonly SampleFile[];
  /** The papers' tables, by file name. */
  published: Record<string, string>;
}

/** What a run has done so far, beside setting variables. */
interface RunState extends Pick<Session, "data" | "parameters" | "results"> {
  events: RunEvent[];
}

const checkpoints = new Checkpoints<RunState>();

/** A loop that prints for ever must not fill the memory. */
const MOST_OUTPUTS = 1000;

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

/** Compiles the cells before the first that cannot be, and gives that one's fault. */
async function prepare(request: RunRequest, modules: Modules, stateNow: () => RunState) {
  const { notebook, overrides, files } = request;
  parsedFiles.review(request.cells.some(({ edited }) => edited));
  const settings = JSON.stringify([
    overrides,
    files.map(({ id }) => id),
    parsedFiles.generation,
  ]);
  let cells = request.cells.filter(({ source }) => source.trim()), fault: CompileError | undefined;
  const asked = request.cells.slice(request.cells.findIndex(({ id }) => id === request.from));
  while (true) {
    try {
      const names = namesOf(cells);
      const latest = request.from ? cells.filter((cell) => !asked.includes(cell)).length : 0;
      const { pieces, given, state } = checkpoints.plan(names, latest, settings, stateNow);
      return { run: await compile(pieces, notebook, modules, given), pieces, names, state, fault };
    } catch (caught) {
      const error = caught instanceof CellSyntaxError
        ? new CompileError(`SyntaxError: ${caught.message}`, placeOf(cells, caught.line))
        : caught;
      if (!(error instanceof CompileError && error.place)) throw error;
      fault = error;
      cells = cells.slice(0, cells.findIndex(({ id }) => id === error.place!.cell));
    }
  }
}

function failure(error: unknown, running: string | undefined): RunEvent {
  const explained = [DataError, UsageError, CompileError].some((type) => error instanceof type);
  const places = placesOf(error);
  const cell = error instanceof CompileError && error.place?.cell || running || places[0]?.cell;
  const message = explained
    ? messageOf(error)
    : error instanceof Error
    ? `${error}`
    : asText(error);
  const name = /^ReferenceError: (\S+) is not defined$/.exec(message)?.[1] ?? "";
  const hint = name in library ? `. Add: import { ${name} } from "orbitbook";` : "";
  return { type: "failed", cell, message: message + hint, places };
}

async function run(request: RunRequest, modules: Modules, shelf: Shelf): Promise<void> {
  const { id, overrides } = request, events: RunEvent[] = [];
  const post = (event: RunEvent) => {
    if (event.type === "cell") events.push(event);
    page.tell("event", { id, ...event });
  };
  let cell: string | undefined, outputs: Shown[] = [], kept = new Map<string, Output>();
  const source = () => describeSource(running.data);
  const finishCell = () => {
    if (!cell) return;
    post({ type: "cell", cell, source: source(), outputs });
    keepShown(cell, kept);
    [cell, outputs, kept] = [undefined, [], new Map()];
  };
  const show = (output: Output, table?: Table) => {
    if (outputs.length > MOST_OUTPUTS) return;
    if (outputs.length === MOST_OUTPUTS) {
      output = warningOutput(`Only a cell's first ${MOST_OUTPUTS} outputs are shown.`);
    }
    const key = `${id} ${cell} ${outputs.length}`;
    const shown = shownOf(output, key, `run${id}`, request.narrow);
    const name = [...running.results].find(([, result]) => result.output === output)?.[0];
    kept.set(key, output);
    outputs.push({ ...shown, name: name ?? shown.name, csv: table && toCsv(table) });
  };
  const running: RunnerSession = {
    ...newSession({
      overrides,
      inBook: true,
      provideData: (spec, asked) => shelf.data(request.notebook, spec, asked),
    }),
    show,
  };
  const stateNow = (): RunState => ({
    data: running.data,
    parameters: new Map(running.parameters),
    results: new Map(running.results),
    events: [...events],
  });
  try {
    post({ type: "started" });
    post({ type: "files", reports: await shelf.stock(request.files) });
    reportProgress(post);
    const { run, pieces, names, state, fault } = await prepare(request, modules, stateNow);
    running.data = state?.data;
    state?.parameters.forEach((value, name) => running.parameters.set(name, value));
    state?.results.forEach((value, name) => running.results.set(name, value));
    state?.events.forEach(post);
    await runCells(run, running, {
      async onCell(index) {
        finishCell();
        const next = names.find(({ id }) => id === pieces[index].id);
        if (!next) return;
        await breathe();
        if (newest !== id) throw new Superseded();
        cell = next.id;
        running.edited = request.cells.find(({ id }) => id === cell)!.edited;
        checkpoints.enter(next, names);
      },
      format: (...values) => values.map(asText).join(" "),
    });
    finishCell();
    const parameters = Object.fromEntries(running.parameters);
    post(fault ? failure(fault, undefined) : { type: "done", source: source(), parameters });
  } catch (error) {
    if (error instanceof Superseded) return;
    const event = failure(error, cell);
    finishCell();
    post(event);
  }
}

/** Runs each request in turn. A newer one ends the one before it at its next cell. */
export function serveRuns(port: MessagePort, { modules, sample, published }: Bundled): void {
  const shelf = new Shelf(sample);
  let queue = Promise.resolve();
  // The library's frames must not crowd the cell's own out of a stack.
  Object.assign(Error, { stackTraceLimit: 100 });
  readPublishedWith((name) => {
    if (Object.hasOwn(published, name)) return new TextEncoder().encode(published[name]);
    throw new DataError(`There is no published table ${name}.`);
  });
  answer("figure", drawFrame);
  answer("form", ({ key, wanted }: FormRequest) => anotherForm(key, wanted));
  answer("members", (path: string[]) => membersOf(path, checkpoints.variables));
  answer("run", (request: RunRequest) => {
    newest = request.id;
    queue = queue.then(() => newest === request.id ? run(request, modules, shelf) : undefined);
  });
  page.connect(port);
}
