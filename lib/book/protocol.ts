// What the builder, a page's script and its worker tell each other.
import type { FormatName } from "../formats/mod.ts";
import type { CellMetadata } from "../notebook/marker.ts";
import type { Parameter } from "../notebook/session.ts";
import type { Values } from "../notebook/explore_controls.ts";
import type { Size } from "../plot/size.ts";
import type { ChartForm } from "./chart_forms.ts";

/** A cell of a page. Its id is that of its element. */
export interface PageCell {
  id: string;
  kind: "code" | "markdown";
  source: string;
  metadata?: CellMetadata;
}

/** Written into each notebook's page as JSON. */
export interface PageSettings {
  notebook: string;
  /** Lessons are quick, so they are run once in advance to have their files parsed. */
  lesson: boolean;
  parameters: Record<string, Parameter>;
  cells: PageCell[];
  /** What the outputs in the page come from. Absent if it has none. */
  saved?: string;
  /** What a run without the reader's files uses, in words. Absent if it reads no data. */
  data?: string;
}

export interface SampleFile {
  name: string;
  format: FormatName;
}

/** A visitor's file. The id lets the worker keep what it has parsed. */
export interface OwnFile {
  id: number;
  file: File;
}

export interface RunRequest {
  id: number;
  notebook: string;
  /** The code cells. One is `edited` if it or any code before it is not the book's. */
  cells: { id: string; source: string; edited: boolean }[];
  /** The cell that must run. Those before it keep their state, where that is sound. Default: the first. */
  from?: string;
  /** As `--set` takes them. */
  overrides: Record<string, string>;
  /** They take the sample's place, if there are any. */
  files: OwnFile[];
  /** Charts come with their images for a phone. */
  narrow?: boolean;
}

/** What became of a visitor's file. */
export interface FileReport {
  id: number;
  formats: string[];
  problems: string[];
}

export interface Shown {
  html: string;
  /** A chart's image for a phone, if that was asked for. */
  narrow?: string;
  /** Every row of a table. */
  csv?: string;
  /** A result's name, or one that the notebook gave. */
  name?: string;
  /** By which the worker knows it. */
  key: string;
}

/** A table as Markdown or LaTeX, or a chart at another size or in another form. */
export type Wanted = "md" | "tex" | Size | ChartForm;

/** Asks for a figure that moves, by its place among those of its cell, at these values of its controls. */
export interface FrameRequest {
  cell: string;
  figure: number;
  values: Values;
  narrow: boolean;
}

export type Frame = { outputs: Shown[] } | { fault: string };

/** Asks for another form of an output. */
export interface FormRequest {
  key: string;
  wanted: Wanted;
}

/** What can follow a dot: a value's names, and its classes of the library from the nearest. */
export interface Members {
  names: string[];
  classes: string[];
}

/** A line of a cell, counted from 1. */
export interface Place {
  cell: string;
  line: number;
}

/** Stands for a notebook's address in its relative imports, since the site names no local path. */
export function importBase(notebook: string): URL {
  return new URL(`file:///${encodeURIComponent(notebook)}/_/_/_/_/notebook.ts`);
}

export type RunEvent =
  | { type: "started" }
  | { type: "files"; reports: FileReport[] }
  /** `source` says in words what the outputs come from. */
  | { type: "cell"; cell: string; source: string; outputs: Shown[] }
  | { type: "progress"; label: string; share: number }
  | { type: "done"; source: string; parameters: Record<string, Parameter> }
  /** `places` are the lines that the error passed through, from the innermost. */
  | { type: "failed"; cell?: string; message: string; places?: Place[] };

export type RunMessage = RunEvent & { id: number };

/** A section of a page, for the search. */
export interface SearchEntry {
  url: string;
  page: string;
  title: string;
  text: string;
}
