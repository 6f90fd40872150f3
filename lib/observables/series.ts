import { checkOptions, refuse } from "../errors/arguments.ts";
import { DataError, UsageError } from "../errors/mod.ts";
import {
  carrierFrequency,
  type Omission,
  parseSelection,
  type SatSelection,
  selectSats,
  SPEED_OF_LIGHT,
} from "../gnss/mod.ts";
import { satNamed } from "../gnss/sat_name.ts";
import { floorIndex } from "../math/mod.ts";
import { asResult, type Result } from "../tables/result.ts";
import type { Table } from "../tables/table.ts";
import { Grid } from "../time/mod.ts";
import { checkObservations } from "./checks.ts";
import {
  divergenceFreePhase,
  geometryFreeCode,
  geometryFreePhase,
  graphicCombination,
  ionosphereFree,
  melbourneWubbena,
  narrowLane,
  wideLane,
} from "./combinations.ts";
import type { Observations, SatelliteTrack } from "./observations.ts";
import { signalTable } from "./signal_rows.ts";

/** The code and the phase of one band, both in metres. */
export interface CarrierColumns {
  /** The observation codes that they came from, such as `C1C` and `L1C`. */
  readonly names: readonly [code: string, phase: string];
  /** Hz. */
  readonly frequency: number;
  readonly code: Float64Array;
  readonly phase: Float64Array;
}

/** One satellite at the epochs that have a code and a phase on every chosen band. */
export interface CarrierSeries {
  readonly sat: string;
  readonly epochs: Grid;
  readonly carriers: readonly CarrierColumns[];
  /** 1 where the receiver reports a loss of lock or of power since the row before. */
  readonly lostLock: Uint8Array;
  /** Epochs at which the satellite was tracked, left out because a value is missing. */
  readonly incomplete: number;
}

/** Which signals a `CarrierSeries` is made of. */
export interface CarrierChoice {
  /**
   * How many of the constellation's usual bands to take (default 2), or a list of RINEX band digits
   * and of codes such as `C1W` or `P1`.
   */
  bands?: number | readonly (number | string)[];
  /** GLONASS's frequency channel, if the file does not list it. */
  channel?: number;
}

/** The last two of three are close in frequency, so that they make an extra-wide lane. */
export const USUAL_BANDS: Readonly<Record<string, readonly number[]>> = {
  G: [1, 2, 5],
  R: [1, 2, 3],
  E: [1, 5, 7],
  C: [2, 6, 7],
  J: [1, 2, 5],
  I: [5, 9],
  S: [1, 5],
};

/**
 * A satellite's codes and phases, ready to combine. Each band uses its most complete signal.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * const series = carrierSeries(file, "G13");
 * console.log(summarize(codeMultipath(series)).rms.toFixed(2)); // 0.35
 * ```
 */
export function carrierSeries(
  observations: Observations,
  sat: string,
  choice: CarrierChoice = {},
): CarrierSeries & Result {
  checkOptions("carrierSeries", choice, "bands channel");
  const series = gather(checkObservations(observations), satNamed(sat), choice);
  if (typeof series === "string") throw new DataError(`${sat} ${series}.`);
  return series;
}

/** The series of several satellites. */
export interface CarrierSet extends Result {
  series: (CarrierSeries & Result)[];
  /** @deprecated A sentence for each satellite that has no series. Use `omitted`. */
  skipped: string[];
}

/** The series of every satellite that has the bands, and the reason for each that has not. */
export function allCarrierSeries(
  given: Observations,
  choice: SatSelection | Pick<CarrierChoice, "bands"> & { sats?: SatSelection } = {},
): CarrierSet {
  const options = typeof choice === "string" || Array.isArray(choice) ? { sats: choice } : choice;
  checkOptions("allCarrierSeries", options, "sats bands");
  const observations = checkObservations(given), { sats, bands } = Object(options);
  // A satellite or a constellation that was asked for and is absent is reported as such.
  const wanted = sats === undefined ? observations.sats : parseSelection(sats).flatMap((item) => {
    const found = selectSats(observations.sats, item);
    return found.length > 0 ? found : item;
  });
  const series: CarrierSet["series"] = [], skipped: string[] = [], omitted: Omission[] = [];
  for (const sat of new Set(wanted)) {
    const found = gather(observations, sat, { bands });
    if (typeof found === "string") {
      const { length: epochs } = observations.tracks.get(sat)?.epoch ?? observations.epochs;
      omitted.push({ sat, reason: found, epochs });
      skipped.push(`${sat} ${found}.`);
    } else {
      series.push(found);
      omitted.push(...found.omitted);
    }
  }
  return asResult({ series, skipped }, omitted, () => carrierTable(observations.epochs, series));
}

/** A row for each carrier at each of a series' epochs, which are among `epochs`. */
function carrierTable(epochs: Grid, all: readonly CarrierSeries[]): Table {
  const parts = all.flatMap(({ sat, epochs: { offsets }, carriers, lostLock }) => {
    const epoch = offsets.map((offset) => floorIndex(epochs.offsets, offset));
    return carriers.map(({ names: [code], code: pseudorange, phase }) => ({
      sat,
      code,
      epoch,
      rows: [...epoch.keys()],
      columns: { pseudorange, phase, lost_lock: lostLock },
    }));
  });
  return signalTable(epochs, parts);
}

/** The series, or why there is none, in words that can follow the satellite's name. */
export function gather(
  observations: Observations,
  sat: string,
  { bands = 2, channel = observations.glonassChannels.get(sat) }: CarrierChoice,
): CarrierSeries & Result | string {
  const track = observations.tracks.get(sat);
  if (!track) return "was not observed";
  if (typeof bands !== "number" && !Array.isArray(bands)) {
    refuse("A count of bands, or a list such as [1, 5],", bands);
  }
  const digits = typeof bands === "number" ? USUAL_BANDS[sat[0]]?.slice(0, bands) ?? [] : bands;
  if (digits.length < Math.max(1, typeof bands === "number" ? bands : 0)) {
    return "has fewer bands than were asked for";
  }
  const signals: Pick<CarrierColumns, "names" | "frequency">[] = [];
  for (const band of digits) {
    const named = typeof band === "string";
    const code = fullest(track, named ? [band] : [`P${band}`, `C${band}`]);
    if (!code) return `has no code ${named ? band : `on band ${band}`}`;
    const phase = fullest(track, [`L${code.slice(1)}`]) ?? fullest(track, [`L${code[1]}`]);
    if (!phase) return `has no phase on band ${code[1]}`;
    const frequency = carrierFrequency(sat, band, channel);
    if (Number.isNaN(frequency)) {
      return `has no known frequency on band ${band}. For GLONASS, give the channel`;
    }
    signals.push({ names: [code, phase], frequency });
  }

  const columns = signals.flatMap(({ names }) => names.map((name) => track.values[name]));
  const flags = signals.map(({ names }) => track.lossOfLock[names[1]]);
  const rows: number[] = [], lostLock: number[] = [];
  let lost = false;
  track.epoch.forEach((epoch, row) => {
    lost ||= flags.some((flag) => (flag?.[row] & 1) === 1) ||
      observations.powerFailure.subarray(row ? track.epoch[row - 1] + 1 : epoch, epoch + 1)
        .includes(1);
    if (columns.some((column) => Number.isNaN(column[row]))) return;
    rows.push(row);
    lostLock.push(Number(lost));
    lost = false;
  });
  if (rows.length === 0) return `never has bands ${digits.join(" and ")} at one epoch`;

  const { origin, offsets } = observations.epochs;
  const pick = (name: string, unit: number): Float64Array =>
    Float64Array.from(rows, (row) => unit * track.values[name][row]);
  const series = {
    sat,
    epochs: new Grid(origin, Float64Array.from(rows, (row) => offsets[track.epoch[row]])),
    carriers: signals.map(({ names, frequency }) => ({
      names,
      frequency,
      code: pick(names[0], 1),
      phase: pick(names[1], SPEED_OF_LIGHT / frequency),
    })),
    lostLock: Uint8Array.from(lostLock),
    incomplete: track.epoch.length - rows.length,
  };
  const omitted = series.incomplete > 0
    ? [{ sat, reason: "lacks a code or a phase", epochs: series.incomplete }]
    : [];
  return asResult(series, omitted, () => carrierTable(series.epochs, [series]));
}

/** Of the observations with one of these prefixes, the fullest; the file's first among equals. */
function fullest(track: SatelliteTrack, prefixes: string[]): string | undefined {
  let best: string | undefined, most = 0;
  for (const [name, values] of Object.entries(track.values)) {
    if (!prefixes.some((prefix) => name.startsWith(prefix))) continue;
    const count = values.reduce((sum, value) => Number.isNaN(value) ? sum : sum + 1, 0);
    if (count > most) [best, most] = [name, count];
  }
  return best;
}

/** The argument, once it is known to be one satellite's series. */
export function checkSeries(series: CarrierSeries): CarrierSeries {
  if (series?.carriers) return series;
  return refuse("One satellite's series", series, 'Write carrierSeries(observations, "G07").');
}

/** The first `count` carriers of a series that must have as many. */
export function needCarriers(series: CarrierSeries, count: number): readonly CarrierColumns[] {
  if (checkSeries(series).carriers.length >= count) return series.carriers.slice(0, count);
  throw new DataError(
    `This needs ${count} frequencies, and the series of ${series.sat} has ${series.carriers.length}.`,
  );
}

type Formula = (p1: number, p2: number, c1: number, c2: number, f1: number, f2: number) => number;

const FORMULAS = {
  "ionosphere-free code": (_p1, _p2, c1, c2, f1, f2) => ionosphereFree(c1, c2, f1, f2),
  "ionosphere-free phase": (p1, p2, _c1, _c2, f1, f2) => ionosphereFree(p1, p2, f1, f2),
  "geometry-free code": (_p1, _p2, c1, c2) => geometryFreeCode(c1, c2),
  "geometry-free phase": geometryFreePhase,
  "wide-lane code": (_p1, _p2, c1, c2, f1, f2) => wideLane(c1, c2, f1, f2),
  "wide-lane phase": (p1, p2, _c1, _c2, f1, f2) => wideLane(p1, p2, f1, f2),
  "narrow-lane code": (_p1, _p2, c1, c2, f1, f2) => narrowLane(c1, c2, f1, f2),
  "narrow-lane phase": (p1, p2, _c1, _c2, f1, f2) => narrowLane(p1, p2, f1, f2),
  "melbourne-wubbena": melbourneWubbena,
  "divergence-free phase": (p1, p2, _c1, _c2, f1, f2) => divergenceFreePhase(p1, p2, f1, f2),
  "graphic": (p1, _p2, c1) => graphicCombination(c1, p1),
  "phase minus code": (p1, _p2, c1) => p1 - c1,
} satisfies Record<string, Formula>;

/** A combination that `combineCarriers` can form. */
export type CombinationName = keyof typeof FORMULAS;

/**
 * A combination (m) at each row.
 * @param pair Which of the series' carriers are the first and the second.
 */
export function combineCarriers(
  series: CarrierSeries,
  name: CombinationName,
  pair: readonly [number, number] = [0, 1],
): Float64Array {
  if (!Object.hasOwn(FORMULAS, name)) {
    throw new UsageError(
      `"${name}" is not a combination. Use ${Object.keys(FORMULAS).join(", ")}.`,
    );
  }
  const used = name === "graphic" || name === "phase minus code" ? [pair[0], pair[0]] : pair;
  const carriers = needCarriers(series, Math.max(...used) + 1), formula: Formula = FORMULAS[name];
  const [a, b] = used.map((k) => carriers[k]);
  return a.code.map((_, k) =>
    formula(a.phase[k], b.phase[k], a.code[k], b.code[k], a.frequency, b.frequency)
  );
}
