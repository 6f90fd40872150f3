import type { Omissions } from "../../gnss/omissions.ts";
import { SparseRow } from "../../math/estimation/sequential_filter.ts";
import type { Time } from "../../time/mod.ts";
import type { Link } from "../model/link.ts";
import type { RangeModel } from "../model/range_model.ts";
import type { TermLog } from "../model/term_log.ts";
import { elevationVariance } from "../options.ts";
import type { FixStatus } from "../solution.ts";
import type { PointSolver } from "../spp/point_solver.ts";
import { FitRecord } from "./fit_record.ts";
import {
  ambiguityWalk,
  type ClockWeight,
  CodeWeights,
  mayBeOffAttitude,
  PHASE_SIGMA,
  productVariance,
} from "./noise.ts";
import { commonStep, MILLISECOND, type PhaseArc } from "./phase_arc.ts";
import { CLOCK, LOOSE, type PppUnknowns } from "./unknowns.ts";

export interface FloatSettings {
  kinematic: boolean;
  /** rad. */
  mask: number;
  codeSigma: number;
  faultExclusion: boolean;
  /** A phase unseen for longer than this starts a new ambiguity, s. */
  longestGap: number;
  log?: TermLog;
}

/** One satellite's code and phase equations. They are refilled at each epoch. */
export class Equations {
  readonly code: SparseRow = new SparseRow();
  readonly phase: SparseRow = new SparseRow();
  useCode = false;
  usePhase = false;
  /** Whether the ambiguity was carried over from an earlier epoch. */
  carried = false;
  /** The variance of the code's noise, without its bias, m². */
  codeNoise = NaN;
  readonly codeWeights: CodeWeights;
  readonly productVariance: number;
  readonly ambiguityWalk: number;

  constructor(readonly arc: PhaseArc) {
    this.productVariance = productVariance(arc.link);
    this.ambiguityWalk = ambiguityWalk(arc.link);
    this.codeWeights = new CodeWeights(arc.link);
  }
}

/** A standardised residual above this is a fault. */
const FAULT = 5;
/** The code dates the emission. One that is out by more than this (m) spoils its phase too. */
const MISDATING = 1000;

/** Runs the Kalman filter of float PPP one epoch at a time. Results stay in its fields. */
export class FloatSolver {
  /** The satellites above the mask at the last epoch. */
  readonly visible: Equations[] = [];
  /** The epochs at which the filter had to start again. */
  readonly restarts: Time[] = [];
  /** How well the phases have fitted since then. */
  record: FitRecord = new FitRecord(false);
  readonly #equations: Map<Link, Equations>;
  #last?: Time;
  /** What is added to every phase to keep it in step with the codes, m. */
  #phaseSteps = 0;
  /** How far the codes have stepped without the moment of measurement stepping too, m. */
  #codeSteps = 0;

  constructor(
    readonly unknowns: PppUnknowns,
    readonly model: RangeModel,
    readonly firstGuess: PointSolver,
    arcs: readonly PhaseArc[],
    readonly settings: FloatSettings,
    readonly omissions: Omissions,
  ) {
    this.#equations = new Map(arcs.map((arc) => [arc.link, new Equations(arc)]));
  }

  /** Ends every arc, as after a power failure. */
  dropAmbiguities(olderThan = Infinity): void {
    for (const { arc } of this.#equations.values()) {
      if (arc.slot < 0 || arc.lastSeen >= olderThan) continue;
      this.unknowns.release(arc.slot);
      arc.slot = -1;
    }
  }

  /** Takes in one epoch, and gives the reason if it ends with no position. */
  solve(time: Time, links: readonly Link[], clocks: ClockWeight): FixStatus | undefined {
    const { unknowns, settings } = this, seconds = time.seconds + time.fraction;
    if (links.length < 4) return "too few satellites";
    if (settings.kinematic || !this.#last) {
      const status = this.firstGuess.solve(time, links);
      if (status !== "good" && status !== "unchecked") return status;
      if (this.#last) unknowns.move(this.firstGuess.position);
      else {
        unknowns.start(this.firstGuess.position);
        this.record = new FitRecord(settings.kinematic);
      }
    }
    const elapsed = this.#last ? time.since(this.#last) : Infinity;
    if (this.#last) unknowns.wait(elapsed);
    this.#last = time;
    if (!settings.kinematic) unknowns.rejoin();
    this.dropAmbiguities(seconds - settings.longestGap);

    this.model.place(time, unknowns.position);
    const lastClock = unknowns.state[CLOCK];
    this.#selectVisible(links);
    // An arc may start only at an epoch that is solved, which is what sets its ambiguity.
    if (this.visible.length < 4) return "too few satellites";
    this.#followArcs(seconds);
    this.#linearise(clocks);
    const step = Math.round((unknowns.state[CLOCK] - lastClock) / MILLISECOND) * MILLISECOND;
    if (step !== 0 && elapsed <= settings.longestGap) this.#followClockStep(step, clocks);
    if (this.#update()) return undefined;

    this.restarts.push(time);
    if (!settings.kinematic) unknowns.setAside();
    this.dropAmbiguities();
    this.#last = undefined;
    return "inconsistent";
  }

  #selectVisible(links: readonly Link[]): void {
    const { model, visible } = this;
    visible.length = 0;
    for (const link of links) {
      model.sight(link);
      if (model.elevation >= this.settings.mask) visible.push(this.#equations.get(link)!);
    }
  }

  /** Finds for each visible satellite whether its phase continues an arc. */
  #followArcs(seconds: number): void {
    const { model, visible, unknowns, omissions } = this;
    const arcs = visible.map(({ arc }) => arc);
    for (const arc of arcs) arc.read(this.#phaseSteps);
    this.#phaseSteps += commonStep(arcs);
    for (const own of visible) {
      const { arc } = own, { sat, position } = arc.link, unseen = seconds - arc.lastSeen;
      arc.read(this.#phaseSteps);
      own.useCode = true;
      own.usePhase = own.carried = false;
      if (Number.isNaN(arc.phase)) omissions.add(sat, "phase missing");
      else if (mayBeOffAttitude(position, model.sun)) omissions.add(sat, "eclipse or noon turn");
      else {
        const slipped = arc.slipped(seconds, arc.slot >= 0);
        if (slipped) omissions.add(sat, "cycle slip");
        own.usePhase = true;
        own.carried = arc.slot >= 0 && !slipped;
        if (arc.slot < 0) arc.slot = unknowns.allocate();
      }
      if (own.carried) unknowns.diffuse(arc.slot, own.ambiguityWalk * unseen);
      else own.codeWeights.restart();
    }
  }

  /** Fills the equations, and starts the clock and the new ambiguities from the codes. */
  #linearise(clocks: ClockWeight): void {
    const { model, unknowns, visible, settings } = this;
    for (const own of visible) {
      const { arc, code, phase, usePhase, carried, productVariance } = own;
      const { link } = arc, range = link.code[link.row];
      link.locate(this.#codeSteps);
      model.sight(link);
      const modelled = model.predict(link), added = unknowns.describe(code, model, link.clockGroup);
      const noise = link.noiseFactor ** 2 * elevationVariance(model.sinElevation);
      code.innovation = range - modelled - added;
      own.codeNoise = clocks.shared * (settings.codeSigma ** 2 * noise + clocks.variance);
      code.variance = own.codeWeights.variance(own.codeNoise);
      settings.log?.record(link, model, modelled, Math.sqrt(code.variance));
      if (!usePhase) continue;
      const { windUp, groupDelay } = model.terms,
        excess = arc.phase - windUp - (range - groupDelay);
      if (!carried) unknowns.reset(arc.slot, excess, LOOSE);
      phase.copy(code);
      phase.push(arc.slot, 1);
      phase.innovation += excess - unknowns.state[arc.slot];
      phase.variance = clocks.shared *
        (PHASE_SIGMA ** 2 * noise + productVariance + clocks.variance);
    }
    const clock =
      visible.map(({ code }) => code.innovation).sort((a, b) => a - b)[visible.length >> 1];
    unknowns.reset(CLOCK, clock, LOOSE);
    for (const { code, phase } of visible) {
      code.innovation -= clock;
      phase.innovation -= clock;
    }
  }

  /**
   * A clock that steps moves the moment of measurement, and each range by up to 0.9 m a millisecond.
   * Some converters step the values alone. The phases tell which of the two has happened.
   */
  #followClockStep(step: number, clocks: ClockWeight): void {
    const misfit = (codeSteps: number) => {
      this.#codeSteps = codeSteps;
      this.#linearise(clocks);
      this.unknowns.begin();
      const squares = this.#takeIn();
      this.unknowns.undo();
      return squares;
    };
    const before = this.#codeSteps, valuesAlone = misfit(before + step);
    if (valuesAlone + FAULT ** 2 < misfit(before)) misfit(before + step);
  }

  #takeIn(): number {
    let squares = 0;
    for (const { code, useCode } of this.visible) {
      if (useCode) squares += this.unknowns.update(code);
    }
    for (const own of this.visible) if (own.usePhase) squares += this.unknowns.update(own.phase);
    return squares;
  }

  /** Updates the filter, dropping the worst fault and trying again. False if faults are the rule. */
  #update(): boolean {
    const { unknowns, visible, omissions } = this;
    let codesLeft = visible.length / 2, phasesLeft = Math.max(2, visible.length / 3);
    for (unknowns.begin();; unknowns.begin()) {
      this.#takeIn();
      const fault = this.settings.faultExclusion ? this.#worst() : undefined;
      if (!fault) break;
      unknowns.undo();
      const [own, row] = fault, { arc } = own;
      if (row === own.code) {
        own.useCode = false;
        if (Math.abs(row.innovation) > MISDATING) own.usePhase = own.carried = false;
      } else {
        unknowns.reset(arc.slot, unknowns.state[arc.slot] + row.innovation, LOOSE);
        row.innovation = 0;
        own.carried = false;
      }
      omissions.add(arc.link.sat, row === own.code ? "faulty code" : "faulty phase");
      if ((row === own.code ? --codesLeft : --phasesLeft) < 0) return false;
    }
    this.#account();
    unknowns.commit();
    return true;
  }

  /** Books an update that is about to be kept. */
  #account(): void {
    const { unknowns, visible } = this, groups = new Set<number>();
    let phases = 0;
    for (const own of visible) {
      if (own.useCode) own.codeWeights.count(own.codeNoise);
      if (!own.carried) continue;
      phases++;
      groups.add(own.arc.link.clockGroup);
      const misfit = unknowns.standardisedResidual(own.phase);
      if (misfit) this.record.addResidual(misfit);
    }
    this.record.endEpoch(phases > 3 + groups.size);
  }

  #worst(): [Equations, SparseRow] | undefined {
    let worst: [Equations, SparseRow] | undefined, largest = FAULT;
    for (const own of this.visible) {
      const code = own.useCode ? Math.abs(this.unknowns.standardisedResidual(own.code)) : 0;
      const phase = own.carried ? Math.abs(this.unknowns.standardisedResidual(own.phase)) : 0;
      if (Math.max(code, phase) <= largest) continue;
      largest = Math.max(code, phase);
      worst = [own, code > phase ? own.code : own.phase];
    }
    return worst;
  }
}
