import { DataError, onWarning, UsageError, warn } from "../errors/mod.ts";
import type { System } from "../gnss/mod.ts";
import { Time } from "../time/mod.ts";
import type { ProductKind } from "./archive/catalogue.ts";
import { obtain } from "./archive/obtain.ts";
import { filesIn } from "./contents.ts";
import { filesForDays } from "./dating.ts";
import { Downloader, downloadOptions } from "./download.ts";
import { type DataFile, type FileSet, type FolderScan, readBytes, scanFolder } from "./files.ts";
import { fetchDatasets, findDataset, includedFiles, pinnedFiles } from "./named.ts";
import { basename, existsSync, join } from "./node.ts";
import { isDirectory, projectPath, userPath } from "./paths.ts";
import { type DataDescription, type DayWindow, StudyData } from "./study_data.ts";

/** What a notebook says about its data. */
export interface DataSpec {
  /** The real dataset to use by default, if it is on disk. */
  dataset: string;
  /** An earlier default, which serves where it is on disk and `dataset` is not. */
  formerDataset?: string;
  /** Datasets of files that do not depend on the day, added to any real data if they are on disk. */
  companions?: readonly string[];
  /** What the notebook cannot do without on another date. */
  needs: readonly ProductKind[];
  /** What it uses if it can be had. */
  wants?: readonly ProductKind[];
  /** The constellations that those products must cover. */
  systems: readonly System[];
  /** The nine-character name of the station whose observations it needs. */
  station?: string;
  /** The source study's own days and, if it names one, its series of orbits, such as `GFZ rapid`. */
  paper?: { from: string; days: number; orbits?: string };
}

/** What the user says about the data: the options of `orbitbook run` of the same names. */
export interface DataRequest {
  /** A folder, a dataset's name, or `sample`. */
  data?: string;
  date?: string;
  days?: number;
  paper?: boolean;
  station?: string;
  offline?: boolean;
  /** First download the dataset and the companions that the run uses. Never take the sample. */
  fetch?: boolean;
}

/** A folder that holds a file of this name is synthetic, wherever it has been copied. */
const SYNTHETIC_MARKER = "SYNTHETIC.md";

/** Folders already scanned, kept only while a campaign asks for them day after day. */
let scans: Map<string, FolderScan> | undefined;

/** From now on, scan each folder once. For a process in which the folders do not change. */
export function rememberFolders(known: [string, FolderScan][] = []): void {
  scans = new Map(known);
}

export function scan(folder: string, data: string): FolderScan {
  const pinsOf = (name: string) => folder === findDataset(name) ? pinnedFiles(name) : [];
  // A dataset's files are no joins, whether it is given by its name or by its folder.
  const pinned = pinsOf(data), unjoined = [...pinned, ...pinsOf(basename(folder))];
  const set = scans?.get(folder) ??
    scanFolder(folder, data, unjoined.map(({ path }) => basename(path)));
  scans?.set(folder, set);
  const included = (pinned.length > 0 ? includedFiles(data) : [])
    .filter((path) => !set.files.some(({ name }) => name === basename(path)))
    .flatMap((path) => filesIn(readBytes(path), basename(path), data).files);
  return included.length > 0 ? { ...set, files: [...set.files, ...included] } : set;
}

/** The folder that `--data` names. */
export function locate(data: string): string {
  if (data === "sample") return projectPath("data/sample");
  const folder = isDirectory(userPath(data)) ? userPath(data) : findDataset(data);
  if (folder) return folder;
  if (pinnedFiles(data).length > 0) {
    throw new DataError(
      `The dataset ${data} is not on disk. "orbitbook fetch ${data}" downloads it.`,
    );
  }
  if (existsSync(userPath(data))) {
    throw new DataError(`${data} is a file. Give --data the folder that holds it.`);
  }
  throw new DataError(`${data} is neither a folder nor a dataset. Check the path.`);
}

/** A named dataset's files, with the URLs that they are pinned to as their origins. */
function withOrigins(files: readonly DataFile[], dataset: string): DataFile[] {
  const urls = new Map(pinnedFiles(dataset).map(({ path, url }) => [basename(path), url]));
  return files.map((file) => ({ ...file, origin: urls.get(basename(file.name)) ?? file.origin }));
}

function companionFiles({ companions = [] }: DataSpec, mainFolder?: string): DataFile[] {
  return companions.flatMap((name) => {
    const folder = findDataset(name);
    return folder && folder !== mainFolder ? withOrigins(scan(folder, name).files, name) : [];
  });
}

const offered = new WeakMap<StudyData, readonly DataFile[]>();

function studyOf(description: DataDescription, set: FileSet): StudyData {
  const data = new StudyData(description, set);
  offered.set(data, set.files);
  return data;
}

/** Every file that a run was given, whether or not it read it. */
export function filesOffered(data: StudyData): readonly DataFile[] {
  return offered.get(data) ?? [];
}

/** The files that a run would be given without the network; none if it would fail. Says nothing. */
export async function filesAtHand(
  spec: DataSpec,
  request: DataRequest,
): Promise<readonly DataFile[]> {
  const restore = onWarning(() => {});
  try {
    return filesOffered(await choose(spec, { ...request, offline: true, fetch: false }, () => {}));
  } catch (error) {
    if (error instanceof DataError) return [];
    throw error;
  } finally {
    restore();
  }
}

/** What `--fetch` does: gets the companions, and the dataset unless a folder or a date replaces it. */
export async function fetchFor(spec: DataSpec, request: DataRequest): Promise<void> {
  const dated = request.date !== undefined || request.paper;
  const name = request.data ?? (dated ? undefined : spec.dataset);
  if (request.data === "sample") {
    throw new UsageError("--fetch gets real data, so leave out --data sample.");
  }
  const isFolder = request.data !== undefined && isDirectory(userPath(request.data));
  if (name !== undefined && !isFolder && pinnedFiles(name).length === 0) {
    if (request.data) locate(request.data);
    else if (name === "sample" || !name || !findDataset(name)) {
      throw new DataError(
        "This notebook has no real dataset for --fetch to get. Name your own files with --data.",
      );
    }
  }
  const downloader = new Downloader(downloadOptions(request.offline));
  if (name !== undefined && !isFolder) await fetchDatasets([name], downloader);
  for (const companion of spec.companions ?? []) {
    await fetchDatasets([companion], downloader).catch((error) => {
      if (!(error instanceof DataError)) throw error;
      warn(`Going on without the dataset ${companion}. ${error.message}`);
    });
  }
}

type Report = (line: string) => void;

async function fromArchives(
  spec: DataSpec,
  request: DataRequest,
  { from, days }: Required<DayWindow>,
  report: Report,
): Promise<StudyData> {
  if (spec.needs.length === 0 && !spec.wants?.length) {
    throw new DataError(
      "This notebook's data is in no dated archive. Put it in a folder and name that with --data.",
    );
  }
  const order = {
    ...spec,
    station: request.station ?? spec.station,
    from,
    days,
    everyAlmanac: request.paper,
    orbits: request.paper ? spec.paper?.orbits : undefined,
  };
  const products = await obtain(order, new Downloader(downloadOptions(request.offline)), report);
  const solutions = new Set(
    products.filter(({ quality }) => quality).map(({ kind, series }) => `${series} ${kind}`),
  );
  const name = [
    `the archives' files for ${from.date()}${days > 1 ? ` (${days} days)` : ""}`,
    ...solutions,
  ].join(", ");
  return studyOf({ name, synthetic: false, window: { from, days } }, {
    files: [...products, ...companionFiles(spec)],
    skipped: [],
  });
}

/** An explicit request is obeyed or fails. Otherwise: the notebook's dataset, or else the sample. */
export function resolveData(spec: DataSpec, request: DataRequest = {}): Promise<StudyData> {
  return choose(spec, request, "WorkerGlobalScope" in globalThis ? () => {} : console.error);
}

async function choose(spec: DataSpec, request: DataRequest, report: Report): Promise<StudyData> {
  if (request.paper && !spec.paper) {
    throw new UsageError("This notebook has no paper dates for --paper.");
  }
  const { from: date, days } = request.paper
    ? spec.paper!
    : { from: request.date, days: request.days ?? (request.date ? 1 : undefined) };
  const from = date === undefined ? undefined : Time.parse(date).startOfDay();
  const archived = from && !request.data;
  if (request.station && !archived) {
    throw new UsageError("--station chooses what to fetch, so it needs --date and no --data.");
  }
  if (request.fetch) await fetchFor(spec, request);
  if (archived) return await fromArchives(spec, request, { from, days: days! }, report);

  const own = [spec.dataset, spec.formerDataset];
  const data = request.data ?? own.find((name) => name !== undefined && findDataset(name)) ??
    "sample";
  const folder = request.data || data === "sample" ? locate(data) : findDataset(data)!;
  const synthetic = existsSync(join(folder, SYNTHETIC_MARKER));
  const { files, skipped, faults, unsearched } = scan(folder, data);
  // A user's own folder may have a dataset's name.
  const pinned = folder === findDataset(data) && pinnedFiles(data).length > 0;
  // A pinned dataset holds a few notes that are in no GNSS format, which is no news to anyone.
  const notes = pinned ? faults : skipped;
  if (notes.length > 0) warn(`Skipped ${notes.length} of the files in ${data}. ${notes[0]}`);
  const chosen = from && !request.paper ? filesForDays(files, from, days!) : files;
  const companions = synthetic ? [] : companionFiles(spec, folder);
  const name = data === "sample" ? "the synthetic sample" : data;
  return studyOf(
    { name, synthetic, window: { from, days } },
    { files: [...pinned ? withOrigins(chosen, data) : chosen, ...companions], skipped, unsearched },
  );
}
