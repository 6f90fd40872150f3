/** Jupyter's file format, nbformat 4, as any program may have saved it. */
import { DataError, messageOf } from "../errors/mod.ts";
import type { CellKind, CellMetadata } from "./marker.ts";
import type { Provenance } from "./provenance.ts";
import { type CellContent, tidy } from "./script.ts";
import { readText } from "./text_file.ts";

export type MimeBundle = Record<string, string | string[]>;

export interface IpynbCell {
  cell_type: CellKind;
  id?: string;
  metadata?: CellMetadata;
  source: string | string[];
  attachments?: Record<string, MimeBundle>;
  execution_count?: number | null;
  outputs?: { output_type: string; data?: MimeBundle; metadata?: unknown }[];
}

export interface Ipynb {
  cells: IpynbCell[];
  metadata: {
    kernelspec?: { name?: string; language?: string; display_name?: string };
    language_info?: Record<string, unknown>;
    /** `cells` is the digest of the cells that were run. */
    orbitbook?: Provenance & { cells?: string };
    orbitbook_sync?: unknown;
    /** On a student's copy. */
    orbitbook_assignment?: { layout: 1; notebook: string };
  };
  nbformat: 4;
  nbformat_minor: number;
}

export const joined = (text: string | string[]): string => [text].flat().join("");

export function emptyIpynb(): Ipynb {
  const metadata = {
    kernelspec: { display_name: "Deno", language: "typescript", name: "deno" },
    language_info: { name: "typescript", file_extension: ".ts", mimetype: "text/x.typescript" },
  };
  return { cells: [], metadata, nbformat: 4, nbformat_minor: 5 };
}

const isObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function isCell(cell: IpynbCell): boolean {
  return isObject(cell) && ["code", "markdown", "raw"].includes(cell.cell_type) &&
    [cell.source].flat().every((line) => typeof line === "string") &&
    isObject(cell.metadata ?? {}) && [cell.outputs ?? []].flat().every(isObject) &&
    Array.isArray(cell.outputs ?? []);
}

/** Reads a notebook for the Deno kernel. `name` is for messages. */
export function parseIpynb(text: string, name: string): Ipynb {
  let file: Ipynb;
  try {
    file = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const cause = /^<{7} /m.test(text)
      ? "it has the marks of a merge conflict. Resolve that first"
      : `${
        text.trim() ? messageOf(error).replace(/\s+/g, " ") : "it is empty"
      }. Restore it from a copy, such as ` +
        "Jupyter's in .ipynb_checkpoints";
    throw new DataError(`${name} is not JSON, as a notebook is: ${cause}.`);
  }
  if (typeof file?.nbformat === "number" && file.nbformat !== 4) {
    throw new DataError(
      `${name} is in nbformat ${file.nbformat}, and 4 is needed. Open it in Jupyter and save it.`,
    );
  }
  if (!Array.isArray(file?.cells) || !isObject(file.metadata ??= {})) {
    throw new DataError(`${name} is JSON, but not a Jupyter notebook. Check the path.`);
  }
  const damaged = file.cells.findIndex((cell) => !isCell(cell));
  if (damaged >= 0) {
    throw new DataError(
      `${name}: cell ${damaged + 1} is not a code, Markdown or raw cell with its text. ` +
        "Mend it, or restore the file from a copy.",
    );
  }
  const { kernelspec, language_info } = file.metadata;
  const language = kernelspec?.language ?? language_info?.name ??
    /^python/.exec(kernelspec?.name ?? "")?.[0];
  if (language && kernelspec?.name !== "deno" && !/^(type|java)script$/i.test(String(language))) {
    throw new DataError(
      `${name} is a notebook in ${language}, and Orbitbook runs TypeScript. If its cells are ` +
        "TypeScript, choose the Deno kernel in Jupyter and save it.",
    );
  }
  return file;
}

/** A notebook file, if it is there and can be read. */
export function readIpynb(path: string): Ipynb | undefined {
  try {
    return parseIpynb(readText(path), path);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
}

export function formatIpynb(file: Ipynb): string {
  return JSON.stringify(file, null, 1) + "\n";
}

export function contentOf({ cell_type: kind, source, metadata = {} }: IpynbCell): CellContent {
  return { kind, source: tidy(kind, joined(source)), metadata };
}

/** Every cell that is not empty. */
export function ipynbContents({ cells }: Ipynb): CellContent[] {
  return cells.map(contentOf).filter(({ source }) => source);
}

/** Whether `Notebook.cells` has the cell, as it has none that is raw or empty. */
export function isShown(cell: IpynbCell): boolean {
  return cell.cell_type !== "raw" && contentOf(cell).source !== "";
}
