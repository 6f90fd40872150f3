import type { DataRequest, DataSpec, StudyData } from "../datasets/mod.ts";
import type { Table } from "../tables/mod.ts";
import type { Output } from "./output.ts";

export type ParameterValue = number | string | boolean | readonly number[] | readonly string[];

/**
 * A setting of a notebook. The type of its default is its type.
 *
 * In the book, one with `choices` gets a menu or check boxes. A number with `min` and `max` gets a
 * slider, which is logarithmic over a ratio of 500 or more. The page follows it as it is dragged if
 * the last run took under 1.2 s, and otherwise when it pauses.
 */
export interface Parameter<Value extends ParameterValue = ParameterValue> {
  value: Value;
  /** What it means, with its unit. */
  label: string;
  /** Bounds of a number, or of each number of a list. */
  min?: number;
  max?: number;
  integer?: boolean;
  choices?: readonly (string | number)[];
}

/** A table that a run saves. A key table is also printed. */
export interface Result {
  table: Table;
  key: boolean;
  output: Output;
}

/** What the cells of the running notebook and whatever runs them know of each other. */
export interface Session {
  /** Where a runner, rather than a kernel or a terminal, takes what is shown, and its whole table. */
  readonly show?: (output: Output, table?: Table) => void;
  /** Supplies the data, in place of the disk and the archives. */
  readonly provideData?: (spec: DataSpec, request: DataRequest) => StudyData | Promise<StudyData>;
  /** The run is that of a page of the book, which writes no files. */
  readonly inBook?: boolean;
  /** Nobody will see the output, so nothing need be drawn. */
  readonly silent?: boolean;
  /** Called as soon as the data is chosen. `fetchable`: the sample stands in for what `--fetch` gets. */
  readonly onData?: (data: StudyData, fetchable?: boolean) => void;
  /** Called as soon as the parameters are declared. */
  readonly onParameters?: (names: string[]) => void;
  readonly request: DataRequest;
  /** `--set`'s values, as typed. */
  readonly overrides: Readonly<Record<string, string>>;
  /** The declared parameters, with the values in force. */
  readonly parameters: Map<string, Parameter>;
  readonly results: Map<string, Result>;
  data?: StudyData;
  /** The running cell is another's, and the reader has changed it or the code before it. */
  edited?: boolean;
}

export function newSession(settings: Partial<Session> = {}): Session {
  return { request: {}, overrides: {}, parameters: new Map(), results: new Map(), ...settings };
}

let current = newSession();

export function session(): Session {
  return current;
}

/** Makes `next` the session while `work` runs. One notebook runs at a time in a thread. */
export async function inSession(next: Session, work: () => Promise<void>): Promise<void> {
  const previous = current;
  current = next;
  try {
    await work();
  } finally {
    current = previous;
  }
}
