// Real-time detectors for one satellite. Sections and equations are those of
// Sanz Subirana et al. (2013).
import { UsageError } from "../../errors/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { fitPolynomial } from "../../math/mod.ts";
import { wideLaneWavelength } from "../combinations.ts";

/** Watches one combination for jumps. It starts afresh after each. */
export interface SlipDetector {
  /** Takes the next value (m) at a later time (s), and says whether it has jumped. */
  test(time: number, value: number): boolean;
  /** Forgets the past, as after a gap or a slip found by other means. */
  reset(): void;
  /** The last value less its prediction, m; NaN at the start of an arc. */
  readonly residual: number;
  /** The largest residual that would have passed, m. */
  readonly limit: number;
}

/** The settings of a `PolynomialSlipDetector`. */
export interface PolynomialSlipOptions {
  degree: number;
  /** Samples in the fit. */
  window: number;
  /** m, or a function of the seconds since the last sample and the samples held. */
  threshold: number | ((step: number, held: number) => number);
}

/**
 * Compares each value with a polynomial fitted to those before it (4.3.1.1; 4.3.2, example 1).
 * On code less phase at 30 s it sees only slips of metres, and takes a receiver clock's jump in the
 * code alone for one.
 */
export class PolynomialSlipDetector implements SlipDetector {
  residual = NaN;
  limit = NaN;
  #times: number[] = [];
  #values: number[] = [];

  constructor(readonly options: PolynomialSlipOptions) {
    if (!(options.degree >= 0 && options.window > options.degree)) {
      throw new UsageError(
        `A window of ${options.window} samples cannot fit a polynomial of degree ${options.degree}.`,
      );
    }
  }

  test(time: number, value: number): boolean {
    const { degree, window, threshold } = this.options, held = this.#times.length;
    this.residual = this.limit = NaN;
    if (held > 0) {
      // A high degree through few points would amplify their noise.
      const safeDegree = held === window
        ? degree
        : Math.min(degree, Math.floor(Math.sqrt(held - 1)));
      this.residual = value - fitPolynomial(this.#times, this.#values, safeDegree, time)[0];
      this.limit = typeof threshold === "number"
        ? threshold
        : threshold(time - this.#times[held - 1], held);
    }
    const slipped = Math.abs(this.residual) > this.limit;
    if (slipped) this.reset();
    this.#values.push(value);
    if (this.#times.push(time) > window) {
      this.#times.shift();
      this.#values.shift();
    }
    return slipped;
  }

  reset(): void {
    this.#times = [];
    this.#values = [];
  }
}

/** The settings of a `MeanSlipDetector`. */
export interface MeanSlipOptions {
  /** How many standard deviations make a slip. */
  factor: number;
  /** The standard deviation (m) assumed at first. It weighs as one sample. */
  initialSigma: number;
  /** The memory of the mean and the deviation, in samples (eq. 4.44). Default: the whole arc. */
  window?: number;
  /** The least and the greatest threshold, m. */
  bounds?: readonly [number, number];
}

/**
 * Compares each value with the running mean and deviation (eq. 4.39; 4.3.2, example 2).
 * The mean is the recursive one of eq. 4.44. On one frequency it has the limits of
 * `PolynomialSlipDetector`.
 */
export class MeanSlipDetector implements SlipDetector {
  residual = NaN;
  limit = NaN;
  #count = 0;
  #mean = 0;
  #variance = 0;

  constructor(readonly options: MeanSlipOptions) {}

  test(_time: number, value: number): boolean {
    const { factor, initialSigma, window = Infinity, bounds = [0, Infinity] } = this.options;
    this.residual = this.limit = NaN;
    if (this.#count > 0) {
      this.residual = value - this.#mean;
      this.limit = Math.min(bounds[1], Math.max(bounds[0], factor * Math.sqrt(this.#variance)));
    }
    const slipped = Math.abs(this.residual) > this.limit;
    if (slipped) this.reset();
    const weight = 1 / Math.min(++this.#count, window);
    if (this.#count === 1) [this.#mean, this.#variance] = [value, initialSigma ** 2];
    else {
      this.#mean += weight * this.residual;
      this.#variance += weight * (this.residual ** 2 - this.#variance);
    }
    return slipped;
  }

  reset(): void {
    this.#count = 0;
  }
}

/** m/s. Until two samples give the ionosphere's rate, this much of it is allowed for. */
const UNKNOWN_DRIFT = 0.003;

/**
 * The detector for the geometry-free phase (4.3.1.1). Its threshold grows with the sampling step
 * from half of `scale`·|λ2 − λ1| to all of it. The book's scale, 1.5, misses a slip of one cycle on
 * both carriers at 30 s.
 * It is blind to slips of (9, 7) and (77, 60) cycles on L1 and L2, and at 30 s to most of (5, 4)
 * and (4, 3).
 */
export function geometryFreeDetector(f1: number, f2: number, scale = 1): SlipDetector {
  const largest = scale * Math.abs(SPEED_OF_LIGHT / f2 - SPEED_OF_LIGHT / f1);
  return new PolynomialSlipDetector({
    degree: 2,
    window: 10,
    threshold: (step, held) =>
      largest * (1 - Math.exp(-step / 60) / 2) + (held === 1 ? UNKNOWN_DRIFT * step : 0),
  });
}

/**
 * The detector for the Melbourne–Wübbena combination (4.3.1.2).
 * It is blind to equal slips on both carriers, and at 30 s misses most of one or two wide-lane
 * cycles.
 */
export function melbourneWubbenaDetector(f1: number, f2: number, factor = 6): SlipDetector {
  const wavelength = Math.abs(wideLaneWavelength(f1, f2));
  return new MeanSlipDetector({
    factor,
    initialSigma: wavelength / 2,
    // Noise grows as a satellite sets, and a deviation over the whole pass would not follow it.
    window: 60,
    bounds: [0.8 * wavelength, Infinity],
  });
}

/** The differences of that order between successive values; the first `order` are NaN (table 4.3). */
export function timeDifferences(values: ArrayLike<number>, order = 1): Float64Array {
  const result = Float64Array.from(values);
  for (let pass = 0; pass < order; pass++) {
    for (let k = result.length - 1; k >= 0; k--) result[k] -= result[k - 1] ?? NaN;
  }
  return result;
}

/** Tests the difference of that order in time, once it has `order` samples, against a threshold (m). */
export function timeDifferenceDetector(order: number, threshold: number): SlipDetector {
  return new PolynomialSlipDetector({
    degree: order - 1,
    window: order,
    threshold: (_step, held) => held < order ? Infinity : threshold,
  });
}
