import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { melbourneWubbena } from "../../observables/combinations.ts";
import {
  geometryFreeDetector,
  melbourneWubbenaDetector,
  type SlipDetector,
} from "../../observables/slips/detectors.ts";
import type { Link } from "../model/link.ts";

/** How far light goes in the millisecond by which receivers step their clocks, m. */
export const MILLISECOND = SPEED_OF_LIGHT / 1000;

/** One satellite's two carrier phases, watched for slips from one epoch to the next. */
export class PhaseArc {
  /** The ionosphere-free phase at the current epoch, m; NaN if a carrier is missing. */
  phase = NaN;
  /** The index of its ambiguity in the filter, or −1. */
  slot = -1;
  /** When the phase was last used, s. */
  lastSeen = -Infinity;
  readonly #cycles: Float64Array[];
  readonly #flags: (Uint8Array | undefined)[];
  readonly #geometryFree: SlipDetector;
  readonly #wideLane: SlipDetector;
  #first = NaN;
  #second = NaN;
  #lastRow = -1;
  #lastDivergence = NaN;

  /** @param link One whose signal has a phase on each band. */
  constructor(readonly link: Link) {
    const codes = link.signal.map(({ phase }) => phase!);
    const [f1, f2] = link.signal.map(({ frequency }) => frequency);
    this.#cycles = codes.map((code) => link.track.values[code]);
    this.#flags = codes.map((code) => link.track.lossOfLock[code]);
    this.#geometryFree = geometryFreeDetector(f1, f2);
    this.#wideLane = melbourneWubbenaDetector(f1, f2);
  }

  /** Reads the link's current row. `steps` (m) is added to both phases. */
  read(steps: number): void {
    const { row, signal } = this.link, a = signal[0], b = signal[1];
    this.#first = (this.#cycles[0][row] || NaN) * SPEED_OF_LIGHT / a.frequency + steps;
    this.#second = (this.#cycles[1][row] || NaN) * SPEED_OF_LIGHT / b.frequency + steps;
    this.phase = a.factor * this.#first + b.factor * this.#second;
  }

  /** How much code minus phase has changed since the last epoch tested, m. */
  get divergence(): number {
    return this.link.code[this.link.row] - this.phase - this.#lastDivergence;
  }

  /** Whether the receiver's flags or either detector show a slip. Call it once for each epoch. */
  slipped(seconds: number, continuing: boolean): boolean {
    const { row, signal, track, code } = this.link, a = signal[0], b = signal[1];
    let flagged = 0;
    for (let k = this.#lastRow + 1; k <= row; k++) {
      flagged |= (this.#flags[0]?.[k] ?? 0) | (this.#flags[1]?.[k] ?? 0);
    }
    if (!continuing || flagged & 1) {
      this.#geometryFree.reset();
      this.#wideLane.reset();
    }
    const p1 = track.values[a.code][row], p2 = track.values[b.code][row];
    const wideLane = melbourneWubbena(this.#first, this.#second, p1, p2, a.frequency, b.frequency);
    const inWideLane = this.#wideLane.test(seconds, wideLane);
    if (inWideLane) this.#geometryFree.reset();
    const inGeometryFree = this.#geometryFree.test(seconds, this.#first - this.#second);
    this.#lastRow = row;
    this.#lastDivergence = code[row] - this.phase;
    this.lastSeen = seconds;
    return continuing && (Boolean(flagged & 1) || inWideLane || inGeometryFree);
  }
}

/**
 * The whole milliseconds (as metres) by which the codes of most arcs have just stepped against their
 * phases. Many receivers reset their clock in the one and not in the other.
 */
export function commonStep(arcs: readonly PhaseArc[]): number {
  let count = 0, stepped = 0, step = 0;
  for (const { slot, divergence } of arcs) {
    if (slot < 0 || Number.isNaN(divergence)) continue;
    count++;
    const whole = MILLISECOND * Math.round(divergence / MILLISECOND);
    if (whole === 0 || Math.abs(divergence - whole) > 100) continue;
    stepped = whole === step ? stepped + 1 : 1;
    step = whole;
  }
  return stepped >= 2 && stepped > count / 2 ? step : 0;
}
