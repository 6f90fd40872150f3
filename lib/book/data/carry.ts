// The files that the site carries for a page, and what the page says of them.
import { CATALOGUE } from "../../datasets/archive/catalogue.ts";
import { creditsFor, pinnedFiles } from "../../datasets/named.ts";
import { systemNames } from "../../datasets/study_days.ts";
import type { FormatName } from "../../formats/mod.ts";
import { escapeMarkup } from "../../plot/markup.ts";
import type { Chapter } from "../chapter.ts";
import type { PageData } from "./page_data.ts";
import { isSample, packed, type SuppliedFile } from "./supply.ts";

interface CarriedFile extends SuppliedFile {
  /** From the site's `data` folder. Pages that need the same bytes have the same path. */
  path: string;
  bytes: Uint8Array;
  cut: boolean;
}

export interface Carried {
  /** By their paths from the site's folder. */
  entries: [path: string, content: string | Uint8Array][];
  /** HTML: what the data is, and whose. */
  credits: string;
  /** What a run loads. */
  megabytes: number;
}

const megabytesOf = (files: CarriedFile[]) =>
  files.reduce((sum, { bytes }) => sum + bytes.length, 0) / 1e6;

function carried(file: SuppliedFile, systems?: string): CarriedFile {
  const { bytes, cut } = packed(file, systems);
  const name = file.name.split(/[\\/]/).at(-1)!.replace(/\.gz$/, "").replace(/[^\w.-]/g, "_");
  const path = isSample(file)
    ? `sample/${file.name}`
    : `sets/${file.sha256.slice(0, 12)}${cut ? `-${systems}` : ""}/${name}.gz`;
  return { ...file, path, bytes, cut };
}

function fileHtml(file: CarriedFile): string {
  const { name, origin, path, cut } = file,
    mirror = /^https:\/\/[^/]+\/([^/]+\/[^/]+)/.exec(origin);
  const from = mirror
    ? `, from <a href="${escapeMarkup(origin)}">${escapeMarkup(mirror[1])}</a>`
    : "";
  return `<li><a download href="data/${path}">${escapeMarkup(name)}</a>: ${
    Math.max(0.01, megabytesOf([file])).toFixed(2)
  } MB${cut ? ", cut" : ""}${from}</li>`;
}

function creditsHtml({ name, spec, supply, saved }: Chapter, files: CarriedFile[]): string {
  const all = "The outputs, live runs, exercises and downloads of this page all use";
  const command = `<code>orbitbook run ${escapeMarkup(name)}.ts --fetch</code>`;
  const pinned = pinnedFiles(spec!.dataset).length > 0;
  if (supply!.synthetic) {
    return `<p>${all} ${escapeMarkup(supply!.name)}. Nothing in it was measured.${
      pinned ? ` For real data, download the notebook and run ${command}.` : ""
    }</p>`;
  }
  const owners = creditsFor(files.map(({ origin }) => origin)).join(" ");
  const credit = owners &&
    `<p>${escapeMarkup(owners)} The files stay under their publishers' terms.</p>`;
  const cut = files.some(({ cut }) => cut)
    ? ` To load quickly, some are cut to ${
      systemNames([...saved!.systems!], "and")
    }, which changes no output.`
    : "";
  return `<p>${all} real files, of the dataset ${escapeMarkup(supply!.name)}.${cut}${
    pinned ? ` ${command} gets the whole files, for a downloaded notebook.` : ""
  }</p>${credit}
<details><summary>The files (${megabytesOf(files).toFixed(1)} MB)</summary><ul>${
    files.map(fileHtml).join("\n")
  }</ul></details>`;
}

/**
 * A page gets the files that its run opened, and those of the kinds that its notebook needs or wants,
 * which another setting may open. Until it has run, it gets its whole dataset.
 */
export function carry(chapter: Chapter): Carried {
  const { name, spec, supply, saved } = chapter;
  const listing = (data: PageData | null) =>
    [`data/pages/${name}.json`, JSON.stringify(data)] as [string, string];
  const charts = Object.entries(saved?.charts ?? {});
  if (!spec || !supply) return { entries: [listing(null), ...charts], credits: "", megabytes: 0 };
  const declared = [...spec.needs, ...spec.wants ?? []]
    .flatMap((kind): readonly FormatName[] => CATALOGUE[kind].formats);
  const places = supply.files.map((file, k) => {
    const opened = saved?.opened.includes(k) ?? true;
    const wanted = opened || declared.includes(file.format) || isSample(file);
    return wanted ? carried(file, saved?.systems) : undefined;
  });
  const files = places.filter((file) => file !== undefined);
  const data = {
    name: supply.name,
    synthetic: supply.synthetic,
    dataset: spec.dataset,
    files: supply.files.map(({ name, format, origin }, k) => ({
      ...{ name, format, origin },
      path: places[k]?.path,
    })),
  };
  return {
    entries: [
      listing(data),
      ...charts,
      ...files.map(({ path, bytes }): [string, Uint8Array] => [`data/${path}`, bytes]),
    ],
    credits: `<section class="credits"><h2 id="data">The data of this page</h2>${
      creditsHtml(chapter, files)
    }</section>`,
    megabytes: megabytesOf(files),
  };
}
