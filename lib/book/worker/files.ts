/// <reference lib="dom" />
import { filesIn, isNotes } from "../../datasets/contents.ts";
import type { DataFile, FileSet } from "../../datasets/files.ts";
import type { DataRequest, DataSpec } from "../../datasets/mod.ts";
import { StudyData } from "../../datasets/study_data.ts";
import { DataError, messageOf, warn } from "../../errors/mod.ts";
import { formatTitle } from "../../formats/read.ts";
import { asksForSample, type PageData, SAMPLE, warnOfOtherData } from "../data/page_data.ts";
import type { FileReport, OwnFile, SampleFile } from "../protocol.ts";
import { siteFile } from "./channel.ts";
import { parsedFiles } from "./parsed_files.ts";

async function recognise(file: File): Promise<FileSet> {
  if (isNotes(file.name)) return { files: [], skipped: [] };
  try {
    return filesIn(new Uint8Array(await file.arrayBuffer()), file.name, "your files");
  } catch (error) {
    return { files: [], skipped: [`${file.name} cannot be read: ${messageOf(error)}`] };
  }
}

function refuseUncarried(name: string): never {
  throw new DataError(
    `The book does not carry ${name}, since the page as published does not read it. ` +
      "Download the notebook, and run it with --fetch.",
  );
}

/** The page's data and the visitor's files, each fetched and parsed once for all the runs of a page. */
export class Shelf {
  readonly #sample: PageData;
  /** By the notebook's name. Null if it reads no data. */
  readonly #pages = new Map<string, PageData | null>();
  /** By path. */
  readonly #carried = new Map<string, DataFile>();
  #own = new Map<number, FileSet & { name: string }>();

  constructor(sample: readonly SampleFile[]) {
    const files = sample.map((file) => ({
      ...file,
      origin: "sample",
      path: `sample/${file.name}`,
    }));
    this.#sample = { ...SAMPLE, dataset: "sample", files };
  }

  /** Makes these the visitor's files, and says what each is. */
  async stock(files: readonly OwnFile[]): Promise<FileReport[]> {
    const earlier = this.#own;
    this.#own = new Map();
    for (const { id, file } of files.toSorted((a, b) => a.file.name < b.file.name ? -1 : 1)) {
      this.#own.set(id, earlier.get(id) ?? { name: file.name, ...await recognise(file) });
    }
    return [...this.#own].map(([id, { files, skipped }]) => ({
      id,
      formats: [...new Set(files.map(({ format }) => formatTitle(format)))],
      problems: skipped,
    }));
  }

  async #pageData(notebook: string): Promise<PageData | null> {
    if (!this.#pages.has(notebook)) {
      const json = await siteFile(`pages/${encodeURIComponent(notebook)}.json`);
      this.#pages.set(notebook, JSON.parse(new TextDecoder().decode(json)));
    }
    return this.#pages.get(notebook)!;
  }

  /** Cells ask for files without waiting, so all that the site carries for the page are fetched first. */
  async #fromSite(page: PageData): Promise<StudyData> {
    const files = await Promise.all(page.files.map(async ({ path, ...file }): Promise<DataFile> => {
      if (!path) return { ...file, bytes: () => refuseUncarried(file.name) };
      if (!this.#carried.has(path)) {
        const bytes = await siteFile(path);
        this.#carried.set(path, { ...file, bytes: () => bytes });
      }
      return this.#carried.get(path)!;
    }));
    return new StudyData({ ...page, window: {} }, { files, skipped: [] }, parsedFiles);
  }

  /**
   * The visitor's files if there are any, and otherwise the page's. The two are never mixed.
   * @param notebook Without one, the page's data is the sample.
   */
  async data(notebook: string | undefined, spec: DataSpec, asked: DataRequest): Promise<StudyData> {
    const own = [...this.#own.values()];
    if (own.length === 0) {
      if (asksForSample(spec, asked)) return this.#fromSite(this.#sample);
      const page = notebook && await this.#pageData(notebook) || this.#sample;
      warnOfOtherData(page, spec, asked);
      return this.#fromSite(page);
    }
    const files = own.flatMap(({ files }) => files),
      skipped = own.flatMap(({ skipped }) => skipped);
    if (files.length === 0) {
      throw new DataError(skipped[0] ?? "There is no GNSS file among your files.");
    }
    if (skipped.length > 0) warn(`Skipped ${skipped.length} of your files. ${skipped[0]}`);
    const names = files.map(({ name }) => name);
    const name = names.length > 2
      ? `your ${names.length} files`
      : `your files (${names.join(", ")})`;
    // Single files lose the marker of their folder, so the sample's are known by name.
    const synthetic = [...own, ...files].some(({ name }) => /(^|\/)synthetic[-.]/i.test(name));
    return new StudyData({ name, synthetic, window: {} }, { files, skipped }, parsedFiles);
  }
}
