import { DataError } from "../../errors/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { Adjustment } from "../../math/estimation/adjustment.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Time } from "../../time/mod.ts";
import { bancroft } from "../bancroft.ts";
import type { Link } from "../model/link.ts";
import type { RangeModel } from "../model/range_model.ts";
import { type Noise, noiseVariance } from "../model/strength.ts";
import type { TermLog } from "../model/term_log.ts";
import { elevationVariance } from "../options.ts";
import type { FixStatus } from "../solution.ts";
import { isConsistent, OVERBOUND, protectionLevel, suspects } from "./integrity.ts";

export interface PointSettings {
  /** rad. */
  mask: number;
  codeSigma: number;
  /** The codes' noise as learned from the data, which replaces `codeSigma`. */
  noise?: Noise;
  equalWeights: boolean;
  faultExclusion: boolean;
  /** How many receiver clocks the links have among them. */
  clockGroups: number;
  /** How many times worse than it claims the ionosphere's model is. Default: 1. */
  disturbance?: number;
  log?: TermLog;
}

/** After a step shorter than this (m), evaluating the model again changes it by millimetres. */
const SETTLED = 2;
/** While the steps are longer than this (m), elevations are not to be trusted for the mask. */
const LOST = 100e3;
const MOST_PASSES = 12;
const LARGEST_PDOP = 30;
/** A position is `good` only if no single hidden fault could move it further than this, m. */
export const ALERT_LIMIT = 200;
/** Zenith errors (m) of the troposphere's model, and of an ionosphere that nothing corrects. */
const TROPOSPHERE_SIGMA = 0.12, IONOSPHERE_SIGMA = 3;
/** Every range's standard deviation when the weights are equal, m. */
const EQUAL_SIGMA = 2;
/** Among many ranges some always agree by chance, so no more than this share may be excluded. */
const MOST_FAULTY = 1 / 3;
/** A misfit (m, or standard deviations) that no neglected term can explain. */
const WILD = 10e3;

/** Solves one epoch at a time by iterated weighted least squares. Results stay in its fields. */
export class PointSolver {
  readonly adjustment: Adjustment;
  /** The link of each row of the adjustment. */
  readonly rows: Link[] = [];
  /** The variance of each row's noise, as a multiple of one code's at the zenith. */
  readonly slants: Float64Array;
  /** The links that were excluded as faulty. Their rows have no weight. */
  readonly faulty: Link[] = [];
  position: Vec3 = [NaN, NaN, NaN];
  protection = NaN;
  pdop = NaN;
  /** The position to start from: the last epoch's, if it had one. */
  #start?: Vec3;
  /** The same rows with equal weights. */
  readonly #geometry: Adjustment;

  constructor(readonly model: RangeModel, readonly settings: PointSettings, links: number) {
    this.adjustment = new Adjustment(links, 3 + settings.clockGroups);
    this.slants = new Float64Array(links);
    this.#geometry = new Adjustment(links, 3 + settings.clockGroups);
  }

  /** A group's receiver clock (m) at the last epoch solved; NaN if none of its links was used. */
  clock(group: number): number {
    const { weights, solution } = this.adjustment;
    for (let row = 0; row < this.rows.length; row++) {
      if (this.rows[row].clockGroup === group && weights[row] > 0) return solution[3 + group];
    }
    return NaN;
  }

  /**
   * The expected squared 3D error of the last position, m². To the formal one it adds the shift from
   * an ionosphere that is misjudged alike for all satellites, which no number of them averages out.
   */
  expectedSquare(): number {
    const { adjustment, model, rows } = this, common = this.#geometry;
    common.clear();
    rows.forEach((link, row) => {
      model.sight(link);
      model.predict(link);
      const [x, y, z] = model.direction, error = this.#ionosphereSigma(link);
      common.add(x, y, z, 3 + link.clockGroup, error, adjustment.weights[row]);
    });
    common.solve();
    return [0, 1, 2].reduce((sum, k) => sum + common.variance(k) + common.solution[k] ** 2, 0);
  }

  /** @param links Those with a range at this epoch, each already located. */
  solve(time: Time, links: readonly Link[]): FixStatus {
    this.rows.length = this.faulty.length = 0;
    if (links.length < 4) return "too few satellites";
    let failure = this.#start ? this.#fit(time, links, this.#start) : "too few satellites";
    if (failure) {
      const guess = directSolution(links);
      failure = guess ? this.#fit(time, links, guess) : "weak geometry";
    }
    if (failure) return failure;
    this.#start = this.position;
    // Learned noise has its tails in it, so an epoch that passes without a margin needs none.
    const { adjustment, settings: { noise, faultExclusion } } = this;
    const margin = noise && isConsistent(adjustment, 1) ? 1 : OVERBOUND;
    this.protection = faultExclusion ? protectionLevel(adjustment, margin) : Infinity;
    return this.protection <= ALERT_LIMIT ? "good" : "unchecked";
  }

  /** Iterates from a position, excluding faults. Gives the reason if that ends with no solution. */
  #fit(time: Time, links: readonly Link[], start: Vec3): FixStatus | undefined {
    const { adjustment, faulty, settings } = this, { solution } = adjustment;
    this.position = start;
    faulty.length = 0;
    for (let pass = 0, step = 0; pass < MOST_PASSES; pass++) {
      const mask = step > LOST ? -Infinity : settings.mask;
      this.#linearise(time, links, mask);
      if (!adjustment.solve()) {
        if (faulty.length > 0) return "inconsistent";
        return adjustment.redundancy < 0 ? "too few satellites" : "weak geometry";
      }
      // A gross fault is plainest at the start, before it has dragged the position away.
      const gross = settings.faultExclusion && pass === 0 && adjustment.squares > WILD ** 2;
      if (!gross) {
        const [x, y, z] = this.position;
        this.position = [x + solution[0], y + solution[1], z + solution[2]];
        step = Math.hypot(solution[0], solution[1], solution[2]);
        // A fault can keep the iteration from settling, so it is sought halfway through too.
        if ((step > SETTLED || mask !== settings.mask) && pass < MOST_PASSES / 2) continue;
      }
      if (settings.faultExclusion && !isConsistent(adjustment)) {
        const rows = suspects(adjustment);
        if (rows.length === 0 || rows.length >= adjustment.redundancy) return "inconsistent";
        faulty.push(...rows.map((row) => this.rows[row]));
        if (faulty.length > MOST_FAULTY * this.rows.length) return "inconsistent";
        pass = -1;
      } else if (step <= SETTLED && mask === settings.mask) {
        if (faulty.length > 0 && adjustment.redundancy === 0) return "inconsistent";
        return this.#judgeGeometry();
      }
    }
    return "inconsistent";
  }

  #linearise(time: Time, links: readonly Link[], mask: number): void {
    const { model, adjustment, rows, faulty } = this, { direction } = model;
    model.place(time, this.position);
    adjustment.clear();
    this.#geometry.clear();
    rows.length = 0;
    for (const link of links) {
      model.sight(link);
      if (model.elevation < mask) continue;
      const modelled = model.predict(link), variance = this.#variance(link);
      const used = faulty.includes(link) ? 0 : 1, clock = 3 + link.clockGroup;
      const x = -direction[0], y = -direction[1], z = -direction[2];
      adjustment.add(x, y, z, clock, link.code[link.row] - modelled, used / variance);
      this.#geometry.add(x, y, z, clock, 0, used);
      this.slants[rows.length] = link.codeNoise[link.row] ** 2 *
        elevationVariance(model.sinElevation);
      rows.push(link);
      this.settings.log?.record(link, model, modelled, Math.sqrt(variance));
    }
  }

  /** The squared user equivalent range error of the range last predicted, m². */
  #variance(link: Link): number {
    const { model, settings } = this;
    if (settings.equalWeights) return EQUAL_SIGMA ** 2;
    const sigma = settings.noise
      ? Math.sqrt(noiseVariance(settings.noise, link.fade))
      : settings.codeSigma;
    const orbit = link.orbitSigma[link.row], noise = sigma * link.codeNoise[link.row];
    const troposphere = TROPOSPHERE_SIGMA * model.wetMapping;
    const ionosphere = this.#ionosphereSigma(link);
    return orbit * orbit + link.delayVariance +
      noise * noise * elevationVariance(model.sinElevation) +
      troposphere * troposphere + ionosphere * ionosphere;
  }

  #ionosphereSigma({ ionosphereFactor }: Link): number {
    const { uncorrected, wetMapping, corrections, terms } = this.model;
    return (this.settings.disturbance ?? 1) *
      (uncorrected
        ? IONOSPHERE_SIGMA * ionosphereFactor * Math.min(3, wetMapping)
        : (corrections.ionosphere?.uncertainty ?? 0) * terms.ionosphere);
  }

  #judgeGeometry(): FixStatus | undefined {
    const geometry = this.#geometry;
    this.pdop = geometry.solve()
      ? Math.sqrt(geometry.variance(0) + geometry.variance(1) + geometry.variance(2))
      : Infinity;
    return this.pdop <= LARGEST_PDOP ? undefined : "weak geometry";
  }
}

/** Bancroft's position, with one clock for all: inter-system biases are small beside its needs. */
function directSolution(links: readonly Link[]): Vec3 | undefined {
  const solve = (some: readonly Link[]) => {
    try {
      const ranges = some.map(({ code, row, clock }) => code[row] + SPEED_OF_LIGHT * clock);
      return [bancroft(some.map(({ position }) => position), ranges)];
    } catch (error) {
      if (error instanceof DataError) return [];
      throw error;
    }
  };
  const fixes = solve(links);
  // One wild range would put the first guess, and so the mask, on the wrong side of the Earth.
  if (links.length > 5 && !(fixes[0]?.misfit < WILD)) {
    fixes.push(...links.flatMap((left) => solve(links.filter((link) => link !== left))));
  }
  return fixes.sort((a, b) => a.misfit - b.misfit)[0]?.position;
}
