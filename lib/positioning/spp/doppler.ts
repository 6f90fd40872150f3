import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { Adjustment } from "../../math/estimation/adjustment.ts";
import { distance, dot, unit, type Vec3 } from "../../math/mod.ts";
import { sagnacRange } from "../../models/signal/emission.ts";
import { type Link, scratch3 } from "../model/link.ts";
import { chooseCode } from "../model/signals.ts";
import { type Noise, noiseVariance } from "../model/strength.ts";
import { elevationVariance } from "../options.ts";
import { isConsistent, misfit, suspects } from "./integrity.ts";

/** A range rate's standard deviation at the zenith, m/s. */
export const RATE_SIGMA = 0.03;

/** The receiver's velocity and clock drift from Doppler shifts, one epoch at a time. */
export class DopplerSolver {
  readonly adjustment: Adjustment;
  /** The link of each row of the adjustment, and its variance as a multiple of the zenith's. */
  readonly rows: Link[] = [];
  readonly slants: Float64Array;
  readonly #shifts = new Map<Link, Float64Array>();
  readonly #direction = scratch3();

  /** @param noise As learned from the data. Default: a geodetic receiver's. */
  constructor(links: readonly Link[], public noise?: Noise) {
    this.slants = new Float64Array(links.length);
    this.adjustment = new Adjustment(links.length, 4);
    for (const link of links) {
      const code = chooseCode(link.track, "D", link.signal[0].band);
      if (code) this.#shifts.set(link, link.track.values[code]);
    }
  }

  get hasDoppler(): boolean {
    return this.#shifts.size > 0;
  }

  /** Of the last velocity, summed over the axes, m²/s²; larger if its residuals were. */
  get variance(): number {
    const { adjustment } = this;
    return Math.max(1, misfit(adjustment)) ** 2 *
      (adjustment.variance(0) + adjustment.variance(1) + adjustment.variance(2));
  }

  /** vx, vy, vz and the clock's drift, all m/s, until the next call; none if the shifts disagree. */
  solve(links: readonly Link[], receiver: Vec3): Float64Array | undefined {
    const { adjustment, rows, noise } = this, direction = this.#direction, up = unit(receiver);
    adjustment.clear();
    rows.length = 0;
    for (const link of links) {
      const shift = this.#shifts.get(link)?.[link.row];
      if (!shift) continue;
      const { position, velocity } = link, range = distance(position, receiver);
      for (let k = 0; k < 3; k++) direction[k] = (position[k] - receiver[k]) / range;
      const receding = dot(direction, velocity);
      // The light time changes as the satellite recedes, which slows the rate that is seen.
      const modelled = receding * (1 - receding / SPEED_OF_LIGHT) +
        sagnacRange(velocity, receiver) -
        SPEED_OF_LIGHT * (link.states.columns.drift[link.row] || 0);
      const measured = -shift * SPEED_OF_LIGHT / link.signal[0].frequency;
      const slant = this.slants[rows.length] = elevationVariance(dot(direction, up));
      const weight = 1 / ((noise ? noiseVariance(noise, link.fade) : RATE_SIGMA ** 2) * slant);
      rows.push(link);
      adjustment.add(-direction[0], -direction[1], -direction[2], 3, measured - modelled, weight);
    }
    for (let dropped = 0; dropped <= adjustment.rows / 3 && adjustment.solve();) {
      if (isConsistent(adjustment)) return adjustment.solution;
      const faulty = suspects(adjustment);
      if (faulty.length === 0 || faulty.length >= adjustment.redundancy) break;
      for (const row of faulty) adjustment.weights[row] = 0;
      dropped += faulty.length;
    }
  }
}
