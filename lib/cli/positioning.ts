// What the commands spp and ppp share.
import { DataError, UsageError, warn } from "../errors/mod.ts";
import { type FormatName, type GnssFile, read } from "../formats/mod.ts";
import { parseSelection } from "../gnss/mod.ts";
import { progress } from "../datasets/progress.ts";
import { listSats } from "../gnss/omissions.ts";
import type { Observations } from "../observables/mod.ts";
import type { OrbitSource } from "../orbit/mod.ts";
import { listNames, RECEIVER_LOGS } from "../positioning/inputs/files.ts";
import type { PositioningInputs } from "../positioning/inputs/inputs.ts";
import { parseRangeTerms, RANGE_TERMS } from "../positioning/model/terms.ts";
import { elevationMask, type PositioningOptions } from "../positioning/options.ts";
import type { PositionSeries } from "../positioning/solution.ts";
import { TRACK_WRITERS } from "../tables/export/track.ts";
import { positiveNumber, textOptions } from "./arguments.ts";
import { findFiles, unlessDamaged } from "./files.ts";
import { pour } from "./streams.ts";

const SHARED_OPTIONS = textOptions("station", "sat", "mask", "without", "code-sigma", "to");

function sharedHelp(maskDeg: number): string {
  return `  --station NAME        which one, if there are several (default: that with the most epochs)
  --sat LIST            satellites and constellations, such as G,E11 (default: all but SBAS)
  --mask DEGREES        the lowest elevation (default ${maskDeg})
  --code-sigma METRES   a code's noise at the zenith (default 0.3; spp learns a larger one)
  --to FORMAT           csv (default), geojson or gpx
  --without LIST        model terms to switch off, which also switches off fault exclusion:
${RANGE_TERMS.join(", ").replace(/(.{1,74})(?: |$)/g, `${" ".repeat(24)}$1\n`)}`;
}

type SharedValues = { [Name in keyof typeof SHARED_OPTIONS]?: string };

function sharedOptions(values: SharedValues): PositioningOptions {
  const { sat, mask, without, "code-sigma": sigma, to = "csv" } = values;
  const maskDeg = mask === undefined ? undefined : Number(mask || NaN);
  if (Number.isNaN(maskDeg)) throw new UsageError(`--mask takes degrees, not "${mask}".`);
  elevationMask(maskDeg ?? 0);
  if (to !== "csv" && !Object.hasOwn(TRACK_WRITERS, to)) {
    throw new UsageError(`--to takes csv, geojson or gpx, not "${to}".`);
  }
  return {
    sats: sat === undefined ? undefined : parseSelection(sat),
    maskDeg,
    without: without === undefined ? [] : parseRangeTerms(without.split(",")),
    codeSigma: sigma === undefined ? undefined : positiveNumber("code-sigma", sigma),
  };
}

/** The options that both commands take: their names, their help, and what they mean to a solver. */
export const SHARED = { options: SHARED_OPTIONS, help: sharedHelp, settings: sharedOptions };

/** Warnings passed on for each file; `info` lists them all. */
const WARNINGS_SHOWN = 3;

/** Parses the files of these formats. Damaged observations are an error: another station's might stand in. */
export function parseFiles(
  paths: readonly string[],
  formatsAmong: (found: readonly FormatName[]) => readonly FormatName[],
): GnssFile[] {
  const found = findFiles(paths), present = found.map(({ format }) => format);
  const logs = Object.entries(RECEIVER_LOGS)
    .flatMap(([rinex, own]) => present.includes(rinex as FormatName) ? [] : own);
  const formats = [...formatsAmong(present), ...logs];
  const unneeded = found.filter(({ format }) => !formats.includes(format));
  if (unneeded.length > 0) console.error(`not needed: ${listNames(unneeded)}`);
  const files = found.filter(({ format }) => formats.includes(format)).flatMap((
    { name, format, bytes },
  ) => format === "rinex-obs" ? read(bytes(), name) : unlessDamaged(() => read(bytes(), name)));
  for (const { name, warnings } of files) {
    warnings.slice(0, WARNINGS_SHOWN).forEach((message) => warn(message));
    const more = warnings.length - WARNINGS_SHOWN;
    if (more > 0) warn(`${name} has ${more} more warnings; "orbitbook info" lists them.`);
  }
  return files;
}

const REMEDIES: Readonly<Record<string, string>> = {
  "no orbits": "Give orbits and clocks that cover these times.",
  "too few satellites": "A position needs four satellites above the mask, and one more for each " +
    "further constellation.",
  "weak geometry": "The satellites are too close together in the sky.",
  "inconsistent": "The measurements contradict one another or the orbits. If the receiver is a " +
    "noisy one, raise --code-sigma.",
};

function summarise(series: PositionSeries): void {
  const { statusCounts, status, epochs, omitted } = series;
  for (const [reason, own] of Map.groupBy(omitted, ({ reason }) => reason)) {
    const count = own.reduce((sum, { epochs }) => sum + epochs, 0);
    console.error(`left out, ${reason}: ${count} (${listSats(own)})`);
  }
  series.warnings.forEach((message) => warn(message));
  const failures = [...statusCounts].filter(([kind]) => kind in REMEDIES).map(([kind, count]) =>
    `${count} of ${epochs.length} epochs have no position (${kind}), the first at ` +
    `${epochs.at(status.indexOf(kind))}. ${REMEDIES[kind]}`
  );
  if (!series.final) throw new DataError(`No epoch could be solved. ${failures.join(" ")}`);
  failures.forEach((message) => warn(message));
  const tally = [...statusCounts].map(([kind, count]) => `${count} ${kind}`);
  console.error(`epochs: ${tally.join(", ")}`);
}

/** Decimals of the columns that are not metres to a tenth of a millimetre. */
const DECIMALS: Readonly<Record<string, number>> = {
  satellites: 0,
  clock: 12,
  drift: 15,
  pdop: 2,
  protection: 1,
};

/** Rows written at a time. */
const BATCH = 4096;

function writeCsv({ epochs, status, columns, interSystemBiases }: PositionSeries): void {
  const { x, y, z, ...others } = columns;
  const biases = Object.entries(interSystemBiases).map(([name, bias]) =>
    [`isb_${name}`, bias] as const
  );
  const rest = [...Object.entries(others), ...biases];
  let lines = [`time,x,y,z,status,${rest.map(([name]) => name)}\n`];
  for (let k = 0; k < epochs.length; k++) {
    if (Number.isNaN(x[k])) continue;
    let line = `${epochs.at(k).iso()},${x[k].toFixed(4)},${y[k].toFixed(4)},${z[k].toFixed(4)},${
      status[k]
    }`;
    for (const [name, values] of rest) {
      line += Number.isNaN(values[k]) ? "," : `,${values[k].toFixed(DECIMALS[name] ?? 4)}`;
    }
    if (lines.push(line + "\n") < BATCH) continue;
    pour(lines.join(""));
    lines = [];
  }
  pour(lines.join(""));
}

/** Says what is used, solves with a progress bar, says what happened, and prints the CSV. */
export function runSolver<Options>(
  label: string,
  solve: (observations: Observations, orbits: OrbitSource, options: Options) => PositionSeries,
  { observations, orbits, corrections, used, warnings }: PositioningInputs,
  options: Options,
  to = "csv",
): void {
  for (const [role, source] of Object.entries(used)) console.error(`${role}: ${source}`);
  warnings.forEach((message) => warn(message));
  const bar = progress(label, observations.epochs.length);
  const series = solve(observations, orbits, {
    ...corrections,
    ...options,
    onProgress: bar.update,
  });
  bar.finish();
  const signals = Map.groupBy(
    Object.entries(series.signals),
    ([sat, codes]) => `${sat[0]} ${codes}`,
  );
  const counted = [...signals].map(([kind, { length }]) => `${kind} (${length})`);
  if (counted.length > 0) console.error(`signals: ${counted.join(", ")}`);
  summarise(series);
  if (to === "geojson" || to === "gpx") pour(TRACK_WRITERS[to](series));
  else writeCsv(series);
}
