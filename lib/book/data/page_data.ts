// Shared by the builder and the page's worker, so that saved and live runs get the same data.
import type { DataFile } from "../../datasets/files.ts";
import type { DataRequest, DataSpec } from "../../datasets/mod.ts";
import { warn } from "../../errors/mod.ts";

/** Every file of a page's dataset. The site has this as JSON, for each page. */
export interface PageData {
  name: string;
  synthetic: boolean;
  /** The dataset that the notebook names, which the page has unless it is on the sample. */
  dataset: string;
  /** `path` is from the site's `data` folder. A file that the site does not carry has none. */
  files: (Pick<DataFile, "name" | "format" | "origin"> & { path?: string })[];
}

export const SAMPLE = { name: "the synthetic sample", synthetic: true };

export function asksForSample({ dataset }: DataSpec, { data = dataset }: DataRequest): boolean {
  return data === "sample";
}

/** A page has no disk and no archives, so it says when a cell asks for data that it lacks. */
export function warnOfOtherData(
  page: Pick<PageData, "name" | "dataset">,
  spec: DataSpec,
  { data = spec.dataset, date, days, paper }: DataRequest,
): void {
  if (data === page.dataset && !date && !days && !paper) return;
  warn(
    `This page has only ${page.name}, and uses all of that. For other data or days, drop your ` +
      "files on the page, or download the notebook and run it.",
  );
}
