// Gives each page its saved outputs, from a run now or from an earlier build's run of the same things.
import { warn } from "../../errors/mod.ts";
import { shareOut } from "../../threads/pool.ts";
import type { Chapter } from "../chapter.ts";
import type { PageRun, RunAnswer, RunTask } from "./run_worker.ts";
import { hashOf, libraryHash, recall, remember } from "./store.ts";
import { systemsOf } from "./supply.ts";

/** Each thread holds a dataset, parsed. */
const MOST_THREADS = 6;

/** The parts of the library on which no run depends. */
const ELSEWHERE = /^(cli|book[\\/](?!data[\\/]|chart_forms))/;

let library: string | undefined;

function entryOf({ url, script, ipynb, supply }: Chapter): [name: string, key: string] {
  const files = supply?.files.map(({ name, origin, sha256 }) => [name, origin, sha256]);
  return [
    `runs/${hashOf(url.href, supply?.name ?? "").slice(0, 32)}`,
    hashOf(
      library ??= libraryHash(ELSEWHERE),
      JSON.stringify([script, ipynb, supply?.synthetic, files]),
    ),
  ];
}

/** A notebook that reaches for other modules or files may change though its own text does not. */
const REACHES_OUT = /(?:from|import)\s*\(?["'](?:\.|\/|file:)|\bDeno\.|\b(?:load|loadAll|fetch)\(/;

function keep(chapter: Chapter, run: PageRun): void {
  chapter.saved = { ...run, source: chapter.source };
}

/** Gives the chapter the outputs of an earlier build, if nothing that they depend on has changed. */
export function recallRun(chapter: Chapter): void {
  const code = chapter.cells.filter(({ kind }) => kind === "code");
  if (code.some(({ source }) => REACHES_OUT.test(source))) return;
  const bytes = recall(...entryOf(chapter));
  if (bytes) keep(chapter, JSON.parse(new TextDecoder().decode(bytes)));
}

function taskOf(chapter: Chapter): RunTask {
  const { name, group, title, url, script, cells, ipynb, spec, supply, parameters } = chapter;
  return {
    notebook: { name, group, title, script, cells, ipynb },
    url: url.href,
    supply: spec && supply && { ...supply, dataset: spec.dataset },
    systems: spec && supply?.synthetic === false ? systemsOf(script, spec, parameters) : undefined,
  };
}

/** Runs the chapters on all cores. One that fails gets a warning, and no outputs. */
export function runChapters(
  chapters: readonly Chapter[],
  onDone: (chapter: Chapter) => void,
): Promise<void> {
  return shareOut<RunTask, RunAnswer>(chapters.map(taskOf), {
    size: Math.min(navigator.hardwareConcurrency, MOST_THREADS),
    start: () => new Worker(new URL("./run_worker.ts", import.meta.url), { type: "module" }),
    nameOf: ({ notebook }) => `The run of ${notebook.name}`,
    onAnswer(answer, { notebook }, k) {
      if ("failure" in answer) {
        return warn(`${notebook.name} failed, so its page has no saved outputs. ${answer.failure}`);
      }
      remember(...entryOf(chapters[k]), new TextEncoder().encode(answer.json));
      keep(chapters[k], JSON.parse(answer.json));
      onDone(chapters[k]);
    },
  });
}
