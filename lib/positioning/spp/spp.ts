import { DataError, UsageError } from "../../errors/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { listSats, Omissions } from "../../gnss/omissions.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import { runSolver, type SolverInputs } from "../inputs/arguments.ts";
import { sppInputs } from "../inputs/inputs.ts";
import { EpochLinks, requireCoverage } from "../model/epoch_links.ts";
import type { Link } from "../model/link.ts";
import { groupClocks, LinkMaker } from "../model/links.ts";
import { RangeModel } from "../model/range_model.ts";
import {
  forEachStretch,
  ionosphereFreeSignal,
  type Signal,
  signalName,
  signalOf,
  singleSignals,
} from "../model/signals.ts";
import { USUAL_STRENGTH } from "../model/strength.ts";
import { TermLog } from "../model/term_log.ts";
import { parseRangeTerms } from "../model/terms.ts";
import {
  checkPositive,
  DEFAULT_CODE_SIGMA,
  elevationMask,
  type PositioningOptions,
} from "../options.ts";
import { PositionSeries } from "../solution.ts";
import { storeClocks } from "./clocks.ts";
import { DopplerSolver } from "./doppler.ts";
import { misfit } from "./integrity.ts";
import { type PointSettings, PointSolver } from "./point_solver.ts";
import { receiverNoise } from "./receiver_noise.ts";
import { refine } from "./refinement.ts";
import { TrackSmoother } from "./track_smoothing.ts";

/** The options of `singlePointPositions`. */
export interface SppOptions extends PositioningOptions {
  /**
   * `single` uses one code and the `ionosphere` correction, and `dual` the ionosphere-free
   * combination of two; both take each epoch's codes as they are. The default, `auto`, smooths them
   * by their phases, estimates the biases that no file gives, and takes a pair wherever that promises
   * more than one code does, unless the term `ionosphere` is off.
   */
  frequencies?: "auto" | "single" | "dual";
  /** Use only this observation code, such as `C1C` or `P1`. */
  code?: string;
  /** Default: `modelled`, from the elevation, the constellation and the corrections at hand. */
  weights?: "modelled" | "equal";
}

const SPP_COLUMNS = ["pdop", "protection", "vx", "vy", "vz", "drift"] as const;

/** What `singlePointPositions` gives: a position and a status for each epoch. */
export type SppSeries = PositionSeries<typeof SPP_COLUMNS[number]>;

/** The measurements to try for a satellite, the preferred first. */
function signalsFor(
  track: SatelliteTrack,
  channel: number,
  preferred: readonly number[],
  options: SppOptions,
) {
  const { frequencies = "auto", code, without } = options;
  const singles = singleSignals(track, channel, preferred), dual = ionosphereFreeSignal(singles);
  const choices: Record<string, (Signal | undefined)[]> = {
    single: [singles[0]],
    dual: [dual],
    auto: parseRangeTerms(without ?? []).includes("ionosphere") ? singles : [dual, ...singles],
  };
  if (!Object.hasOwn(choices, frequencies)) {
    throw new UsageError(`frequencies is auto, single or dual, not "${frequencies}".`);
  }
  return (code ? [signalOf(track, code, channel)] : choices[frequencies])
    .filter((signal) => signal !== undefined);
}

/** The signals up to the first single code, and any later one that fills a gap in those before it. */
function worthLinking({ values, epoch }: SatelliteTrack, signals: Signal[]): Signal[] {
  const covered = new Uint8Array(epoch.length),
    usual = signals.findIndex(({ length }) => length === 1);
  return signals.filter((signal, k) => {
    if (k < usual) return true;
    const own = values[signal[0].code];
    let fills = false;
    for (let row = 0; row < own.length; row++) {
      if (covered[row] || !own[row]) continue;
      covered[row] = 1;
      fills = true;
    }
    return fills;
  });
}

function makeLinks(maker: LinkMaker, options: SppOptions): Link[] {
  const tracks = maker.tracks(options.sats);
  const links = tracks.flatMap((track) => {
    // One channel's frequency is within 0.3% of another's, which is nothing to a correction.
    const channel = maker.channel(track.sat) ?? 0, preferred = maker.preferredBands(track);
    const signals = forEachStretch(
      track,
      (stretch) => signalsFor(stretch, channel, preferred, options),
    )
      .sort((a, b) => b.length - a.length);
    if (signals.length === 0) {
      maker.omissions.add(track.sat, "signal missing", track.epoch.length);
      return [];
    }
    const states = maker.states(track);
    return worthLinking(track, signals).map((signal) => maker.link(track, signal, states));
  });
  if (tracks.length > 0 && links.length === 0) {
    const wanted = options.code ?? (options.frequencies === "dual" ? "two codes" : "a code");
    const present = new Set(tracks.flatMap(({ values }) => Object.keys(values)));
    throw new DataError(`No satellite has ${wanted}. The file lists ${[...present].join(" ")}.`);
  }
  return links;
}

/**
 * A position for each epoch from pseudoranges, with a receiver clock for each constellation,
 * a velocity from Doppler shifts, and faulty ranges excluded. It needs no approximate position.
 * Sanz Subirana et al. (2013), section 6.1.
 *
 * Each epoch starts from the one before, or from Bancroft's solution. Weights combine the
 * constellation's orbit error, the record's age and stated accuracy, unknown code biases,
 * elevation-dependent noise and what the atmosphere models leave. A χ² test at 0.1%, on standard
 * deviations inflated 2.5 times, detects faults. The largest normalised residual is then excluded,
 * with any that cannot be told from it, up to a third of the satellites. Doppler shifts get the
 * same test.
 *
 * It models light time, Earth rotation, the satellite's clock, relativity, group delays, antennas,
 * the ionosphere, and MOPS zenith delays with Black and Eisner's mapping. Having no geoid costs it
 * centimetres.
 *
 * **The codes.** A pair of codes removes the ionosphere, but triples the noise and any bias. So the
 * default, `frequencies: "auto"`, prepares them in three steps. The receiver may move.
 *
 * 1. A pair's difference is replaced by that of the phases, levelled over each arc. Without phases
 *    it is averaged over ten minutes, as is a single code against its phase.
 * 2. A bias that no file gives is estimated from a sample of epochs, with a thin shell for the
 *    ionosphere. That needs hours of data to work well, and a warning names the file that would
 *    give it.
 * 3. Pairs with an estimated bias are used if they promise better positions than their single
 *    codes.
 *
 * **Noisy receivers.** It first compares residuals 30 s apart, in which the errors of the orbits
 * and the atmosphere cancel. If a quarter of the comparisons show over 2.5 times a geodetic
 * receiver's noise, it warns, and goes on as follows.
 *
 * 1. It learns the noise of the codes and of the Doppler shifts from the residuals, with how fast
 *    each grows as C/N₀ falls. One law serves the whole file and all its bands, and its sigmas err
 *    on the large side.
 * 2. It uses pairs only if they promise better positions than single codes, given that noise.
 * 3. It carries the positions within a minute of each epoch to it along the Doppler velocities, and
 *    takes their weighted mean. Clocks and logged terms remain those of the epoch's own ranges.
 * 4. It shrinks the sigmas and the protection level only as far as the same mean shrinks each
 *    satellite's residuals, since noise averages out and a steady reflection does not.
 *
 * Learning takes about ten epochs with a satellite to spare, at most a minute apart. Other files
 * get the geodetic weights, as does one that is noisy for under a quarter of its time; give those a
 * `codeSigma`. That, `code`, `without`, equal `weights`, `single` and `dual` each turn the learning
 * off.
 *
 * @example
 * ```ts
 * const files = loadAll("data/sample/*{syn1,navigation}*");
 * const solution = singlePointPositions(files, { sats: "G", maskDeg: 15 });
 * console.log(solution.statusCounts.get("good")); // 480
 * display(timeSeries(solution.table(SAMPLE_STATIONS[0]), { value: ["east", "north", "up"] }));
 * ```
 */
export function singlePointPositions(
  observations: Observations,
  orbits: OrbitSource,
  options?: SppOptions,
): SppSeries;
/** The same from loaded files, or from `sppInputs`, with every correction that they give. */
export function singlePointPositions(inputs: SolverInputs, options?: SppOptions): SppSeries;
export function singlePointPositions(...given: unknown[]): SppSeries {
  const options = "frequencies code weights";
  return runSolver({ name: "singlePointPositions", options, pick: sppInputs, solve }, given);
}

function solve(observations: Observations, orbits: OrbitSource, options: SppOptions): SppSeries {
  const { epochs, station } = observations, without = parseRangeTerms(options.without ?? []);
  const omissions = new Omissions(),
    maker = new LinkMaker(observations, orbits, options, omissions);
  const offered = makeLinks(maker, options), clockNames = groupClocks(offered);
  requireCoverage(offered, epochs);

  const series: SppSeries = new PositionSeries(epochs, SPP_COLUMNS), { columns } = series;
  const sats = [...new Set(offered.map(({ sat }) => sat))];
  const log = series.terms = options.terms ? new TermLog(epochs, sats) : undefined;
  const model = new RangeModel(station.antennaOffset, options, without, false);
  const settings: PointSettings = {
    mask: elevationMask(options.maskDeg ?? 10),
    codeSigma: checkPositive("codeSigma", options.codeSigma ?? DEFAULT_CODE_SIGMA),
    equalWeights: options.weights === "equal",
    faultExclusion: options.faultExclusion ?? without.length === 0,
    clockGroups: clockNames.length,
  };
  const automatic = (options.frequencies ?? "auto") === "auto" && !options.code;
  const learns = automatic && options.codeSigma === undefined && !settings.equalWeights &&
    without.length === 0;
  const noise = learns ? receiverNoise(offered, epochs, model, settings) : undefined;
  settings.noise = noise?.code;
  const links = automatic
    ? refine(offered, epochs, new PointSolver(model, settings, sats.length))
    : offered;
  const solver = new PointSolver(model, { ...settings, log }, sats.length);
  const doppler = new DopplerSolver(links, noise?.rate), visible = new EpochLinks(links, omissions);
  const clocks = clockNames.map(() => series.emptyColumn()), used = new Set<Link>();
  const track = noise && new TrackSmoother(series, sats);

  for (let k = 0; k < epochs.length; k++) {
    options.onProgress?.(k);
    visible.seek(k);
    const time = epochs.at(k);
    let status = solver.solve(time, visible.current);
    // A mix of signals spends satellites on clocks, and a thin sky may have none to spare.
    const thin = status === "too few satellites" || status === "weak geometry";
    if (thin && options.frequencies !== "dual") status = solver.solve(time, visible.singles(k));
    series.status[k] = visible.explain(status);
    if (status !== "good" && status !== "unchecked") continue;

    const { adjustment, rows, faulty, position } = solver;
    [columns.x[k], columns.y[k], columns.z[k]] = position;
    // A noisy receiver's surroundings change, and an epoch's own residuals show when they are worse.
    const scale = noise ? Math.max(1, misfit(adjustment)) : 1;
    columns.sigma_x[k] = scale * Math.sqrt(adjustment.variance(0));
    columns.sigma_y[k] = scale * Math.sqrt(adjustment.variance(1));
    columns.sigma_z[k] = scale * Math.sqrt(adjustment.variance(2));
    columns.satellites[k] = 0;
    columns.pdop[k] = solver.pdop;
    columns.protection[k] = Number.isFinite(solver.protection) ? solver.protection : NaN;
    clocks.forEach((column, group) => column[k] = solver.clock(group));
    for (const { sat } of faulty) omissions.add(sat, "faulty");
    rows.forEach((link, row) => {
      const weighted = Number(adjustment.weights[row] > 0);
      columns.satellites[k] += weighted;
      used.add(link);
      if (!log) return;
      log.columns.residual[log.rowOf(link)] = adjustment.residuals[row];
      log.columns.used[log.rowOf(link)] = weighted;
    });
    const rates = doppler.hasDoppler ? doppler.solve(rows, position) : undefined;
    if (!rates) continue;
    [columns.vx[k], columns.vy[k], columns.vz[k]] = rates;
    columns.drift[k] = rates[3] / SPEED_OF_LIGHT;
    track?.add(k, solver, doppler.variance);
  }
  track?.smooth();

  storeClocks(series, clockNames, clocks);
  const usedLinks = links.filter((link) => used.has(link));
  for (const { sat, signal } of usedLinks) series.signals[sat] ??= signalName(signal);
  series.omitted = omissions.list();
  if (log) log.omitted = series.omitted;
  if (noise) {
    series.warnings.push(
      `These codes are noisier than a geodetic receiver's: ${
        noise.code.sigma.toFixed(1)
      } m at the ` +
        `zenith and ${USUAL_STRENGTH} dB-Hz. They are weighed by that noise and by signal strength, ` +
        "and positions that have a Doppler velocity are smoothed along it.",
    );
  }
  series.warnings.push(...shortcomings(usedLinks, maker, options));
  return series;
}

function shortcomings(used: Link[], maker: LinkMaker, { ionosphere, code }: SppOptions): string[] {
  const single = listSats(used.filter(({ signal }) => signal.length === 1));
  // A signal that only fills a satellite's gaps is not worth a file.
  const usual = used.filter(({ sat }, k) => sat !== used[k - 1]?.sat);
  const lacking = (kind: string) => listSats(usual.filter(({ lacks }) => lacks === kind));
  const [undelayed, civil] = [lacking("delay"), lacking("bias")];
  const date = maker.observations.epochs.at(0).date();
  const uncalibrated = maker.precise && listSats(usual.filter((link) => !link.satelliteAntenna));
  return [
    !ionosphere && single &&
    `Nothing corrects the ionosphere where a satellite has one frequency (${single}), which can ` +
      "cost ten metres or more. Give an IONEX file, or a navigation file with Klobuchar's coefficients.",
    undelayed &&
    `No group delay is known for a code of ${undelayed}; those ranges get less weight. ` +
      `A Bias-SINEX file for ${date} would help.`,
    civil && !code &&
    `The clocks refer to P1 and P2, and no file gives the bias of a civil code used for ${civil}. ` +
      `CODE's P1C1${date.slice(2, 4)}${
        date.slice(5, 7)
      }.DCB or a Bias-SINEX file for ${date} would help.`,
    uncalibrated &&
    `There is no antenna calibration for ${uncalibrated}. Precise orbits are those of the centre ` +
      "of mass, a metre or two from the antenna. Give the ANTEX file of the products' frame.",
  ].filter((warning): warning is string => Boolean(warning));
}
