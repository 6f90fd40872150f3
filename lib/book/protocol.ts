// What the builder, a page's script and its worker tell each other. Types only.
import type { FormatName } from "../formats/mod.ts";
import type { Parameter } from "../notebook/session.ts";
import type { Size } from "../plot/size.ts";

/** Written into each notebook's page as JSON. */
export interface PageSettings {
  notebook: string;
  /** Lessons are quick, so they are run once in advance to have their files parsed. */
  lesson: boolean;
  parameters: Record<string, Parameter>;
  /** What the outputs in the page come from. Absent if it has none. */
  saved?: string;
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
  /** As `--set` takes them. */
  overrides: Record<string, string>;
  /** By the exercise's name. */
  answers: Record<string, string>;
  /** They take the sample's place, if there are any. */
  files: OwnFile[];
}

/** What became of a visitor's file. */
export interface FileReport {
  id: number;
  formats: string[];
  problems: string[];
}

export interface Shown {
  html: string;
  /** Every row of a table. */
  csv?: string;
  /** A result's name, or one that the notebook gave. */
  name?: string;
  /** By which the worker knows it. */
  key: string;
}

/** A table as Markdown or LaTeX, or a chart at another size. */
export type Wanted = "md" | "tex" | Size;

/** Asks for another form of an output. The answer goes to the port that comes with it. */
export interface FormRequest {
  key: string;
  wanted: Wanted;
}

export type RunEvent =
  | { type: "started" }
  | { type: "files"; reports: FileReport[] }
  /** `source` says in words what the outputs come from. */
  | { type: "cell"; index: number; source: string; outputs: Shown[] }
  | { type: "progress"; label: string; share: number }
  | { type: "verdict"; exercise: string; html: string }
  | { type: "done"; source: string }
  | { type: "failed"; index: number; message: string };

export type RunMessage = RunEvent & { id: number };

/** A section of a page, for the search. */
export interface SearchEntry {
  url: string;
  page: string;
  title: string;
  text: string;
}
