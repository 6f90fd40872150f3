import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { scanFolder } from "../datasets/files.ts";
import { type DataSpec, StudyData } from "../datasets/mod.ts";
import { projectPath } from "../datasets/paths.ts";
import { warn } from "../errors/mod.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { runCells } from "../notebook/cells.ts";
import { digestOf } from "../notebook/digest.ts";
import { compile } from "../notebook/execute.ts";
import { isAsRun } from "../notebook/ipynb.ts";
import { type Ipynb, ipynbContents, isShown, joined, readIpynb } from "../notebook/ipynb_file.ts";
import type { Output } from "../notebook/output.ts";
import type { Parameter } from "../notebook/session.ts";
import { scriptContents } from "../notebook/script.ts";
import { newSession } from "../notebook/session.ts";
import { describeSource } from "./outputs.ts";

/** The outputs of the `.ipynb` beside a script. */
export interface SavedRun {
  source: string;
  outputs: Output[][];
  ipynb: Ipynb;
}

/** A notebook, with what its page needs to know of it. */
export interface Chapter extends Notebook {
  parameters: Record<string, Parameter>;
  /** Absent if it reads no data. */
  spec?: DataSpec;
  saved?: SavedRun;
}

class Declared extends Error {}

/** Runs a notebook only until it has declared its parameters and its data. */
async function declarations(notebook: Notebook): Promise<Pick<Chapter, "parameters" | "spec">> {
  const calls = (name: string) =>
    notebook.cells.some(({ kind, source }) => kind === "code" && source.includes(`${name}(`));
  let spec: DataSpec | undefined;
  const stopIfKnown = () => {
    const lacking = calls("studyData") && !spec || calls("parameters") && parameters.size === 0;
    if (!lacking) throw new Declared();
  };
  const running = {
    ...newSession({
      silent: true,
      provideData(declared) {
        spec = declared;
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
  return { parameters: Object.fromEntries(parameters), spec };
}

function sampleData(): StudyData {
  const description = { name: "the synthetic sample", synthetic: true, window: {} };
  return new StudyData(description, scanFolder(projectPath("data/sample"), "sample"));
}

/** Outputs are shown only beside the very cells and settings that gave them. */
function savedRun(notebook: Notebook, parameters: Chapter["parameters"]): SavedRun | undefined {
  const url = new URL(`${encodeURIComponent(notebook.name)}.ipynb`, notebook.url);
  if (!existsSync(url)) return undefined;
  const refuse = (why: string) =>
    void warn(`${notebook.name}.ipynb ${why}, so its page has no outputs until it has run.`);
  const ipynb = readIpynb(fileURLToPath(url));
  if (!ipynb) return refuse("cannot be read as a notebook");
  const provenance = ipynb.metadata.orbitbook;
  if (!provenance) return refuse("does not say which data it comes from");
  const alike = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
  if (digestOf(ipynbContents(ipynb)) !== digestOf(scriptContents(notebook.script))) {
    return refuse("differs from its script");
  }
  if (!isAsRun(ipynb)) return refuse("was edited after its run");
  const current = Object.entries(parameters).every(([name, { value }]) =>
    alike(value, provenance.parameters?.[name])
  );
  if (!current) return refuse("was run with other settings");
  const { data: name, synthetic } = provenance;
  return {
    ipynb,
    source: describeSource(name === null ? undefined : { name, synthetic }),
    outputs: ipynb.cells.filter(isShown).map(({ outputs = [] }) =>
      outputs.flatMap(({ data }) =>
        data
          ? Object.fromEntries(
            Object.entries(data).map(([type, text]) => [type, joined(text)]),
          ) as unknown as Output
          : []
      )
    ),
  };
}

export async function readChapter(notebook: Notebook): Promise<Chapter> {
  const declared = await declarations(notebook);
  return { ...notebook, ...declared, saved: savedRun(notebook, declared.parameters) };
}
