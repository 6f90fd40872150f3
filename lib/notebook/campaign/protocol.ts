import type { DataRequest } from "../../datasets/mod.ts";

/** All that a worker needs to run one day and store it. */
export interface DayTask {
  /** The notebook's script. */
  path: string;
  folder: string;
  /** Where the workers share what they learn of the archives. */
  hosts: string;
  request: DataRequest;
  overrides: Readonly<Record<string, string>>;
  key: string;
  date: string;
}

/**
 * `missing` is a day without usable data, `usage` a wrong option, `unwritable` a full or forbidden
 * disk, and `fault` a bug in a cell.
 */
export type DayOutcome = { status: "done" } | {
  status: "missing" | "usage" | "unwritable" | "fault";
  message: string;
};
