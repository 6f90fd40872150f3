import { checkOptions, fileList, isLoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { warn } from "../../errors/mod.ts";
import { checkObservations } from "../../observables/checks.ts";
import type { Observations } from "../../observables/observations.ts";
import { checkSource } from "../../orbit/checks.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import type { PositioningOptions } from "../options.ts";
import type { PositionSeries } from "../solution.ts";
import type { PositioningFile } from "./files.ts";
import type { PositioningInputs } from "./inputs.ts";

/** Files of any formats, or what `sppInputs` or `pppInputs` picked from them. */
export type SolverInputs = PositioningInputs | OneOrMany<PositioningFile>;

interface Solver<Options, Series> {
  name: string;
  /** The names of the options that are its own. */
  options: string;
  pick(files: PositioningFile[]): PositioningInputs;
  solve(observations: Observations, orbits: OrbitSource, options: Options): Series;
}

const SHARED_OPTIONS = `sats maskDeg without faultExclusion codeSigma terms onProgress ionosphere
  broadcast metadata codeBias interBandBias satelliteAntenna receiverAntenna oceanLoading pole`;

/** Runs a solver on `(observations, orbits, options)`, `(inputs, options)` or `(files, options)`. */
export function runSolver<Options extends PositioningOptions, Series extends PositionSeries>(
  { name, options: own, pick, solve }: Solver<Options, Series>,
  [first, ...rest]: unknown[],
): Series {
  const checked = (options: unknown = {}) => {
    checkOptions(name, options, `${own} ${SHARED_OPTIONS}`);
    const { without } = options as Options;
    return { ...options as Options, ...typeof without === "string" && { without: [without] } };
  };
  const moreFiles = [rest[0]].flat().some(isLoadedFile) ? [rest.shift()] : [];
  if (moreFiles.length === 0 && Object(first).tracks && (rest[0] || !isLoadedFile(first))) {
    return solve(checkObservations(first), checkSource(rest[0]), checked(rest[1]));
  }
  const isPicked = Boolean(Object(first).observations?.tracks) && !isLoadedFile(first);
  const { observations, orbits, corrections, warnings } = isPicked
    ? first as PositioningInputs
    : pick(fileList([first, ...moreFiles] as PositioningFile[]));
  const series = solve(observations, orbits, { ...corrections, ...checked(rest[0]) });
  series.warnings.unshift(...warnings);
  // Whoever gives bare files has seen no report on them.
  if (!isPicked) series.warnings.forEach((message) => warn(message));
  return series;
}
