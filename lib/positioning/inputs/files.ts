import type { OrientationSeries } from "../../frames/mod.ts";
import type { MetadataSet } from "../../gnss/mod.ts";
import type { AntennaSet } from "../../models/antennas/catalogue.ts";
import type { BiasSet } from "../../models/signal/biases.ts";
import type { LoadingSite } from "../../models/tides/loading.ts";
import type { TecProduct } from "../../models/ionosphere/tec_maps.ts";
import { type Observations, observationsIn } from "../../observables/observations.ts";
import type { ClockProduct, Ephemeris, OrbitProduct } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";

/** Any file that `load` or `read` gives. */
export interface PositioningFile {
  readonly name: string;
  readonly format: string;
}

interface Produced {
  readonly agency: string;
  readonly frame: string;
}

interface BroadcastIonosphere {
  system: string;
  model: string;
  coefficients: readonly number[];
  time?: Time;
}

/** What positioning reads from each format. The readers lie in a later layer than this one. */
interface Contents {
  "rinex-obs": Observations;
  "rinex-nav": { records: readonly Ephemeris[]; ionosphere: readonly BroadcastIonosphere[] };
  "sp3": OrbitProduct & Produced;
  "rinex-clock": ClockProduct & Produced;
  "antex": AntennaSet;
  "sinex": AntennaSet;
  "sinex-metadata": MetadataSet;
  "ionex": TecProduct;
  "dcb": BiasSet;
  "bias-sinex": BiasSet;
  "blq": { sites: readonly LoadingSite[] };
  "erp": OrientationSeries;
  "iers-eop": OrientationSeries;
}

export type InputFile<Name extends keyof Contents> = PositioningFile & Contents[Name];

/** The receivers' own logs that can stand in for a RINEX format. */
export const RECEIVER_LOGS = { "rinex-obs": ["android-raw", "ubx"], "rinex-nav": ["ubx"] } as const;

/** A receiver's own log as the RINEX files that a converter would make of it. Others stay as they are. */
export function asRinex<File extends PositioningFile>(file: File): File[] {
  if (!RECEIVER_LOGS["rinex-obs"].some((format) => format === file.format)) return [file];
  const observations = observationsIn(file), { name, records } = Object(file);
  return [
    ...observations?.sats.length ? [{ ...observations, name, format: "rinex-obs" }] : [],
    ...records?.length ? [{ ...file, format: "rinex-nav" }] : [],
  ] as File[];
}

/** The files of these formats, by name, so that the order they were given in does not matter. */
export function filesOf<Name extends keyof Contents>(
  files: readonly PositioningFile[],
  ...formats: Name[]
): InputFile<Name>[] {
  return files.flatMap(asRinex)
    .filter((file): file is InputFile<Name> => formats.includes(file.format as Name))
    .sort((a, b) => baseName(a.name).localeCompare(baseName(b.name)));
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

export function listNames(files: readonly { readonly name: string }[]): string {
  return [...new Set(files.map(({ name }) => baseName(name)))].join(", ");
}

/** What was chosen from the files, and what the user should know about the rest. */
export interface InputReport {
  /** By role, such as `orbits`, the files or the model that fill it. */
  readonly used: Record<string, string>;
  readonly warnings: string[];
}
