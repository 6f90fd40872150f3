import type { DataSpec } from "../datasets/mod.ts";
import { pinnedFiles } from "../datasets/named.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { runCells } from "../notebook/cells.ts";
import { compile } from "../notebook/execute.ts";
import { splitImports } from "../notebook/markdown.ts";
import { formatCell, parseScript } from "../notebook/script.ts";
import { newSession, type Parameter } from "../notebook/session.ts";
import { asksForSample } from "./data/page_data.ts";
import type { PageRun } from "./data/run_worker.ts";
import { sampleData, type Supply, supplyFor } from "./data/supply.ts";
import { describeSource } from "./outputs.ts";

/** A notebook, with what its page needs to know of it. */
export interface Chapter extends Notebook {
  parameters: Record<string, Parameter>;
  /** Absent if it reads no data, as is `supply`. */
  spec?: DataSpec;
  supply?: Supply;
  /** What all its outputs come from, to follow the word "from". */
  source: string;
  /** Absent until it has run. Its page then runs when it is opened. */
  saved?: PageRun & { source: string };
}

class Declared extends Error {}

/** Runs a notebook only until it has declared its parameters and its data. */
async function declarations(notebook: Notebook) {
  const calls = (name: string) =>
    notebook.cells.some(({ kind, source }) => kind === "code" && source.includes(`${name}(`));
  let spec: DataSpec | undefined, onSample = false;
  const stopIfKnown = () => {
    const lacking = calls("studyData") && !spec || calls("parameters") && parameters.size === 0;
    if (!lacking) throw new Declared();
  };
  const running = {
    ...newSession({
      silent: true,
      inBook: true,
      provideData(declared, request) {
        spec = declared;
        onSample = asksForSample(spec, request);
        stopIfKnown();
        return sampleData();
      },
    }),
    show() {},
  };
  const { parameters } = running, { run } = await compile(notebook);
  try {
    await runCells(run, running, { onCell: stopIfKnown, format: String });
  } catch (error) {
    if (!(error instanceof Declared)) throw error;
  }
  return { parameters: Object.fromEntries(parameters), spec, onSample };
}

/** The notebook with only its imports and the cells that declare, since any other may take long. */
function shortened(notebook: Notebook): Notebook {
  const script = notebook.cells.filter(({ kind }) => kind === "code").map((cell) =>
    formatCell(
      /\b(parameters|studyData)\(/.test(cell.source)
        ? cell
        : { ...cell, source: splitImports(cell.source).imports },
    )
  ).join("\n\n");
  return { ...notebook, script, cells: parseScript(script) };
}

/** @param fetch Whether to download its real dataset, if it has one. */
export async function readChapter(notebook: Notebook, fetch = false): Promise<Chapter> {
  const { parameters, spec, onSample } = await declarations(shortened(notebook))
    // The declarations may need the cells before them.
    .catch(() => declarations(notebook));
  const request = onSample
    ? { data: "sample" }
    : { fetch: fetch && spec && pinnedFiles(spec.dataset).length > 0 };
  const supply = spec && await supplyFor(spec, request);
  return { ...notebook, parameters, spec, supply, source: describeSource(supply) };
}
