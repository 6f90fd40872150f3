// The thread in which the builder runs notebooks, each on the very bytes that the site will carry.
import { fileURLToPath } from "node:url";
import { StudyData } from "../../datasets/mod.ts";
import { messageOf } from "../../errors/mod.ts";
import type { Notebook } from "../../notebook/catalog.ts";
import { asText } from "../../notebook/display.ts";
import { execute, type Execution } from "../../notebook/execute.ts";
import { ipynbOf, withOutputs } from "../../notebook/ipynb.ts";
import { type Ipynb, joined, readIpynb } from "../../notebook/ipynb_file.ts";
import { chartFiles } from "./chart_files.ts";
import { asksForSample, warnOfOtherData } from "./page_data.ts";
import { packed, sampleData, type Supply } from "./supply.ts";

export interface RunTask {
  notebook: Omit<Notebook, "url">;
  url: string;
  /** Absent if it reads no data. */
  supply?: Supply & { dataset: string };
  /** The constellations to cut the files to, if that changes nothing that the page shows. */
  systems?: string;
}

export interface PageRun extends Pick<Execution, "outputs"> {
  ipynb: Ipynb;
  /** The supply's files that it opened, by their places. */
  opened: number[];
  /** The constellations that the files were cut to, if they were. */
  systems?: string;
  /** The other forms of its charts, by their paths in the site. */
  charts?: Record<string, string>;
}

/** A `PageRun` as JSON, or why there is none. */
export type RunAnswer = { json: string } | { failure: string };

async function runOn(notebook: Notebook, { supply }: RunTask, systems?: string): Promise<PageRun> {
  const opened = new Set<number>(), wholes = new Map<string, string>();
  let cut = false;
  const files = supply?.files.map((file, k) => ({
    ...file,
    bytes() {
      const carried = packed(file, systems);
      opened.add(k);
      wholes.set(file.origin + file.name, file.sha256);
      cut ||= carried.cut;
      return carried.bytes;
    },
  })) ?? [];
  const execution = await execute(notebook, {
    inBook: true,
    format: (...values) => values.map(asText).join(" "),
    provideData(spec, request) {
      if (!supply || asksForSample(spec, request)) return sampleData();
      warnOfOtherData(supply, spec, request);
      return new StudyData({ ...supply, window: {} }, { files, skipped: [] });
    },
  });
  // A download names the files that a reader can fetch, which give the same outputs.
  for (const input of execution.data?.inputs ?? []) {
    input.sha256 = wholes.get(input.origin + input.name) ?? input.sha256;
  }
  return {
    outputs: execution.outputs,
    ipynb: withOutputs(notebook.ipynb ?? ipynbOf(notebook.script), execution),
    opened: [...opened],
    systems: cut ? systems : undefined,
  };
}

/** What a notebook shows, and from which files. A chart's ids depend on what was drawn before it. */
function shown({ cells, metadata }: Ipynb): string {
  const outputs = cells.flatMap(({ outputs = [] }) => outputs)
    .map(({ data = {} }) => Object.keys(data).sort().map((type) => joined(data[type])));
  const inputs = metadata.orbitbook?.inputs?.map(({ sha256 }) => sha256);
  return JSON.stringify([outputs, inputs]).replace(/plot-[\w-]+/g, "");
}

/** Cut files are used only if they give what the whole ones do: in the paired `.ipynb`, or else now. */
async function run(task: RunTask): Promise<PageRun> {
  const notebook = { ...task.notebook, url: new URL(task.url) };
  const thin = task.systems && await runOn(notebook, task, task.systems).catch(() => undefined);
  if (!thin) return runOn(notebook, task);
  if (!thin.systems) return thin;
  const paired = readIpynb(fileURLToPath(task.url).replace(/\.ts$/, ".ipynb"));
  if (paired && shown(paired) === shown(thin.ipynb)) return thin;
  const whole = await runOn(notebook, task);
  return shown(whole.ipynb) === shown(thin.ipynb) ? thin : whole;
}

const scope = globalThis as unknown as Worker;

scope.onmessage = async ({ data }: MessageEvent<RunTask>) => {
  try {
    const page = await run(data);
    page.charts = chartFiles(page.outputs.flat());
    scope.postMessage({ json: JSON.stringify(page) });
  } catch (error) {
    scope.postMessage({ failure: messageOf(error) });
  }
};
