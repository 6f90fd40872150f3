import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { listSats, Omissions } from "../../gnss/omissions.ts";
import type { Observations } from "../../observables/observations.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import type { Grid } from "../../time/mod.ts";
import { runSolver, type SolverInputs } from "../inputs/arguments.ts";
import { pppInputs } from "../inputs/inputs.ts";
import { EpochLinks, requireCoverage } from "../model/epoch_links.ts";
import { groupClocks, LinkMaker } from "../model/links.ts";
import { RangeModel } from "../model/range_model.ts";
import { signalName } from "../model/signals.ts";
import { TermLog } from "../model/term_log.ts";
import { parseRangeTerms } from "../model/terms.ts";
import {
  checkPositive,
  DEFAULT_CODE_SIGMA,
  elevationMask,
  type PositioningOptions,
} from "../options.ts";
import { PositionSeries } from "../solution.ts";
import { PointSolver } from "../spp/point_solver.ts";
import { FloatSolver } from "./float_solver.ts";
import { clockWeight, tabulatedClocks } from "./noise.ts";
import { PhaseArc } from "./phase_arc.ts";
import { beidouRemedy, selectLinks } from "./selection.ts";
import { biasIndex, CLOCK, CONVERGED, PppUnknowns, WET } from "./unknowns.ts";

/** The options of `precisePointPositions`. */
export interface PppOptions extends PositioningOptions {
  /** Estimates a new position at each epoch. Default: false, one position for the whole file. */
  kinematic?: boolean;
}

/** `zenith_delay` is the whole troposphere's, m. */
export type PppSeries = PositionSeries<"zenith_delay">;

/** Gaps in a phase up to this long (s) are left to the slip detectors. */
const BRIDGED_GAP = 120;
/** A position is `good` only if this share of the satellites have their antennas calibrated. */
const CALIBRATED_SHARE = 0.25;
/** Residuals this many times larger than their weights allow are worth a warning. */
const POOR_FIT = 1.5;

function usualStep({ offsets }: Grid): number {
  const steps = offsets.slice(1).map((offset, k) => offset - offsets[k]).sort();
  return steps[steps.length >> 1] ?? 30;
}

/**
 * Float precise point positioning: a forward Kalman filter on ionosphere-free codes and phases that
 * estimates the marker, the receiver's clocks, the wet troposphere and one ambiguity for each arc.
 * Sanz Subirana et al. (2013), section 6.2.
 *
 * The codes of an arc are together trusted no further than their common bias allows, and
 * ambiguities drift by 5 mm in an hour, as the errors of orbits do. Formal errors are raised where
 * the phases fit worse than their weights allow. The filter answers events as follows.
 *
 * - A cycle slip, found by the loss-of-lock flag, the geometry-free and Melbourne–Wübbena detectors
 *   or a 5σ residual: a new ambiguity.
 * - A gap over 120 s, or a power failure: new ambiguities. A kinematic position converges again.
 * - A receiver clock step of whole milliseconds, in the codes alone or the phases too: no restart.
 * - Clocks sparser than the observations: the epochs between two values together count as one.
 * - Other bands than the clocks' own: a warning, and an ambiguity that drifts faster (2 cm in an
 *   hour on GPS L5) for the inter-frequency clock bias.
 * - Over a third of the phases disagree: a restart, with a warning. A static solution takes the
 *   earlier one back in if the two agree.
 *
 * To the terms of `singlePointPositions` it adds the tides, wind-up and Niell's mapping, and it
 * estimates the wet delay's gradients too. It leaves out phases in eclipses and noon turns, and
 * BeiDou's geostationary satellites. It also leaves out a constellation without antenna
 * calibrations, unless that is named or fewer than seven satellites would remain on the clocks' own
 * bands.
 *
 * @example
 * ```ts
 * const solution = precisePointPositions(loadAll("data/sample/*{syn1,orbits,clocks,antennas}*"));
 * console.log(solution.table(SAMPLE_STATIONS[0]).get("error", 479) < 0.02); // true
 * ```
 */
export function precisePointPositions(
  observations: Observations,
  orbits: OrbitSource,
  options?: PppOptions,
): PppSeries;
/** The same from loaded files, or from `pppInputs`, with every correction that they give. */
export function precisePointPositions(inputs: SolverInputs, options?: PppOptions): PppSeries;
export function precisePointPositions(...given: unknown[]): PppSeries {
  return runSolver(
    { name: "precisePointPositions", options: "kinematic", pick: pppInputs, solve },
    given,
  );
}

function solve(observations: Observations, orbits: OrbitSource, options: PppOptions): PppSeries {
  const { epochs, station, powerFailure } = observations, { kinematic = false } = options;
  const without = parseRangeTerms(options.without ?? []), omissions = new Omissions();
  const maker = new LinkMaker(observations, orbits, options, omissions), coarse = !maker.precise;
  const links = selectLinks(maker, options.sats);
  const arcs = links.map((link) => new PhaseArc(link)), clockNames = groupClocks(links);
  requireCoverage(links, epochs);

  const series: PppSeries = new PositionSeries(epochs, ["zenith_delay"]), { columns } = series;
  const sats = [...new Set(links.map(({ sat }) => sat))], step = usualStep(epochs);
  const log = series.terms = options.terms ? new TermLog(epochs, sats) : undefined;
  const shared = {
    mask: elevationMask(options.maskDeg ?? 7),
    codeSigma: checkPositive("codeSigma", options.codeSigma ?? DEFAULT_CODE_SIGMA),
    faultExclusion: options.faultExclusion ?? (without.length === 0 && !coarse),
  };
  const model = (precise: boolean) =>
    new RangeModel(station.antennaOffset, options, without, precise);
  const unknowns = new PppUnknowns(
    clockNames.length,
    arcs.length,
    !without.includes("troposphere"),
  );
  const firstGuess = new PointSolver(
    model(false),
    { ...shared, equalWeights: false, clockGroups: clockNames.length },
    links.length,
  );
  const solver = new FloatSolver(unknowns, model(true), firstGuess, arcs, {
    ...shared,
    kinematic,
    longestGap: Math.max(BRIDGED_GAP, 1.5 * step),
    log,
  }, omissions);
  const clockEpochs = tabulatedClocks(orbits);
  // An uncalibrated antenna shifts the position by centimetres that no residual shows.
  const calibrated = links.filter((link) => link.receiverAntenna && link.satelliteAntenna).length >=
    CALIBRATED_SHARE * links.length;
  const trusted = shared.faultExclusion && calibrated && !coarse;
  const located = new EpochLinks(links, omissions);
  for (const name of clockNames.slice(1)) series.interSystemBiases[name] = series.emptyColumn();

  for (let k = 0; k < epochs.length; k++) {
    options.onProgress?.(k);
    const time = epochs.at(k);
    located.seek(k);
    if (powerFailure[k]) solver.dropAmbiguities();
    const failure = solver.solve(time, located.current, clockWeight(clockEpochs, time, step));
    if (failure) {
      series.status[k] = located.explain(failure);
      continue;
    }
    const { state } = unknowns, { dry, wet } = solver.model.zenith;
    const { inflation, checked } = solver.record;
    [columns.x[k], columns.y[k], columns.z[k]] = state;
    columns.sigma_x[k] = inflation * Math.sqrt(unknowns.covariance(0, 0));
    columns.sigma_y[k] = inflation * Math.sqrt(unknowns.covariance(1, 1));
    columns.sigma_z[k] = inflation * Math.sqrt(unknowns.covariance(2, 2));
    columns.satellites[k] = solver.visible.length;
    columns.clock[k] = state[CLOCK] / SPEED_OF_LIGHT;
    columns.zenith_delay[k] = dry + wet + state[WET];
    for (let group = 1; group < clockNames.length; group++) {
      if (!solver.visible.some(({ arc }) => arc.link.clockGroup === group)) continue;
      series.interSystemBiases[clockNames[group]][k] = state[biasIndex(group)];
    }
    const converged = inflation * unknowns.sigma < CONVERGED[kinematic ? "kinematic" : "static"];
    series.status[k] = !converged ? "converging" : trusted && checked ? "good" : "unchecked";
    if (log) logResiduals(log, solver);
  }

  for (const { link, lastSeen } of arcs) {
    if (lastSeen > -Infinity) series.signals[link.sat] ??= signalName(link.signal);
  }
  series.omitted = omissions.list();
  if (log) log.omitted = series.omitted;
  series.warnings.push(...shortcomings(arcs, solver, maker));
  return series;
}

function logResiduals(log: TermLog, { visible, unknowns }: FloatSolver): void {
  for (const { arc, code, phase, useCode, usePhase, carried } of visible) {
    const row = log.rowOf(arc.link);
    log.columns.residual[row] = unknowns.residual(code);
    log.columns.used[row] = Number(useCode);
    if (!usePhase) continue;
    log.columns.phase[row] = arc.phase;
    log.columns.phaseSigma[row] = Math.sqrt(phase.variance);
    log.columns.newArc[row] = Number(!carried);
    log.columns.phaseResidual[row] = unknowns.residual(phase);
    log.columns.ambiguity[row] = unknowns.state[arc.slot];
  }
}

function shortcomings(arcs: PhaseArc[], solver: FloatSolver, maker: LinkMaker): string[] {
  const { restarts, model: { on } } = solver, coarse = !maker.precise;
  const used = arcs.filter(({ lastSeen }) => lastSeen > -Infinity).map(({ link }) => link);
  const uncalibrated = used.filter((link) => !link.satelliteAntenna);
  const usual = used.filter(({ sat }, k) => sat !== used[k - 1]?.sat);
  const otherBands = usual.filter((link) => !link.matchesClock), { inflation } = solver.record;
  return [
    beidouRemedy(maker),
    !coarse && otherBands.length > 0 &&
    `The clocks refer to other bands than those tracked of ${listSats(otherBands)}. Their phases ` +
      "can drift from the clocks by centimetres an hour, so the position converges more slowly.",
    inflation > POOR_FIT && !coarse &&
    `The phases fit ${inflation.toFixed(1)} times worse than their weights allow, and the formal ` +
      "errors are raised to match. Check the antenna calibrations and the products.",
    coarse && "The orbits are not precise ones, so expect errors of decimetres or more.",
    on.receiverAntenna && used.some((link) => !link.receiverAntenna) &&
    "The receiver's antenna has no calibration, so the height can be wrong by a decimetre. " +
      "Give an ANTEX file that lists it.",
    on.satelliteAntenna && !coarse && uncalibrated.length > 0 &&
    `There is no antenna calibration for ${listSats(uncalibrated)}, so they get less weight. ` +
      "Give the ANTEX file of the products' frame.",
    restarts.length > 0 &&
    `The filter started again ${restarts.length} times, first at ${
        restarts[0]
      }, because too many ` +
      "measurements disagreed with it. " +
      (solver.settings.kinematic ? "" : "If the antenna moved, use kinematic mode. ") +
      "Check that the orbits and clocks belong together.",
  ].filter((warning): warning is string => Boolean(warning));
}
