import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const TOOLS = Deno.env.get("ORBITBOOK_TEST_JUPYTER");

/** The PATH with the folder of JupyterLab and Jupytext first, if `.ci/run` has installed them. */
export const JUPYTER_PATH = [TOOLS, Deno.env.get("PATH")].filter(Boolean).join(delimiter);

export const installed = (name) =>
  JUPYTER_PATH.split(delimiter).map((folder) => join(folder, name)).find((path) =>
    existsSync(path)
  );

export const readJson = (...parts) => JSON.parse(Deno.readTextFileSync(join(...parts)));

/** A notebook as another program might write it. A string is a code cell. */
export const foreignIpynb = (cells, metadata = {}) =>
  JSON.stringify({
    cells: cells.map((cell) =>
      typeof cell === "string"
        ? { cell_type: "code", metadata: {}, source: cell, execution_count: null, outputs: [] }
        : { metadata: {}, ...cell }
    ),
    metadata,
    nbformat: 4,
    nbformat_minor: 2,
  });

export const sourcesOf = ({ cells }) => cells.map(({ source }) => [source].flat().join(""));

export function editJson(path, edit) {
  const value = readJson(path);
  edit(value);
  Deno.writeTextFileSync(path, JSON.stringify(value, null, 1) + "\n");
}

export function editText(path, edit) {
  Deno.writeTextFileSync(path, edit(Deno.readTextFileSync(path)));
}
