// Estimates the satellites' code delays that no file gives. The difference of two codes is the
// ionosphere, which is smooth across the sky and grows as a ray slants, plus a delay, which does
// neither. With little data or a wild ionosphere the estimates stay near zero, where they start.
// `separateCodeBiases` is the readable form of the idea.
import { carrierFrequency } from "../../gnss/mod.ts";
import { SequentialFilter, SparseRow } from "../../math/estimation/sequential_filter.ts";
import { piercePoint } from "../../models/ionosphere/shell.ts";
import type { Link } from "../model/link.ts";
import type { RangeModel } from "../model/range_model.ts";
import { elevationVariance } from "../options.ts";

const L1 = carrierFrequency("G", 1);

/** The error (m) at the zenith that is expected of an ionosphere which nothing models. */
const UNMODELLED = 2;
/**
 * What a model misses is a thin shell: its value overhead, then its slopes to the north and the
 * east and its northward curvature, at the horizon. Each is given as a share of the model's expected
 * error at the zenith, and wanders by as much again in `WANDER` seconds.
 */
const SHELL = [1.5, 0.4, 0.4, 0.2], WANDER = 3 * 3600;
/** The share of the model's expected error that no shell describes. It lasts `LASTING` seconds. */
const ROUGHNESS = 0.25, LASTING = 3600;
/** The model's error may be this many times the expected one. The likeliest is taken. */
const DISTURBANCES = [1, 2, 4, 8];
/** The error (m) of a broadcast delay between two bands. It cancels in their combination. */
const BROADCAST_SIGMA = 0.15;
/** The spread (m) of receivers' own delays between two bands. */
const RECEIVER_SIGMA = 100;
/** A sample further than this many standard deviations from its prediction is a fault. */
const FAULT = 5;

/** What the pairs of one epoch say of the ionosphere. */
export interface SkySample {
  /** s, from any origin. */
  readonly time: number;
  /** The model's expected error at the zenith, m. */
  readonly expected: number;
  readonly rays: readonly {
    readonly link: Link;
    /** The second code less the first, less what is modelled of that, m. */
    readonly misfit: number;
    /** Of the codes' noise in it, m². */
    readonly variance: number;
    /** What each term of the shell adds to it. */
    readonly terms: readonly number[];
  }[];
}

/**
 * @param model Placed at the receiver.
 * @param pairs Each located, with its second code less its first, m.
 * @param codeSigma One code's noise at the zenith, m.
 */
export function sampleSky(
  model: RangeModel,
  pairs: readonly (readonly [Link, number])[],
  codeSigma: number,
): SkySample {
  const { time, site: { geodetic }, corrections: { ionosphere } } = model;
  const overhead = ionosphere?.delay(time, geodetic, { azimuth: 0, elevation: Math.PI / 2 });
  const rays = pairs.map(([link, difference]) => {
    model.sight(link);
    const { azimuth, sinElevation } = model, [first, second] = link.delays;
    const [a, b] = link.signal.map(({ frequency }) => (L1 / frequency) ** 2);
    const slant = (b - a) * piercePoint(geodetic, model).obliquity;
    // From 0 overhead to 1 at the horizon, nearly as the pierce point's distance grows.
    const reach = (1 - sinElevation) ** 2;
    const north = reach * Math.cos(azimuth), east = reach * Math.sin(azimuth);
    const modelled = (b - a) * (overhead && ionosphere!.delay(time, geodetic, model) || 0);
    const noiseLeft = (link.codeNoise[link.row] ** 2 - 1) / (link.noiseFactor ** 2 - 1);
    return {
      link,
      misfit: difference - modelled - (second.metres - first.metres),
      variance: 2 * noiseLeft * codeSigma ** 2 * elevationVariance(sinElevation),
      terms: [1, north, east, north * north].map((term) => slant * term),
    };
  });
  const expected = overhead ? overhead * ionosphere!.uncertainty : UNMODELLED;
  return { time: time.seconds, expected, rays };
}

/** Of a satellite's second delay less its first, m². */
function priorVariance({ delays: [first, second] }: Link): number {
  return first.sigma ** 2 + second.sigma ** 2 + BROADCAST_SIGMA ** 2;
}

/** Filters the samples. `cost` is twice the negative log-likelihood, but for a constant. */
function fit(samples: readonly SkySample[], links: readonly Link[], disturbance: number) {
  const filter = new SequentialFilter(SHELL.length + 2 * links.length), row = new SparseRow();
  SHELL.forEach(() => filter.allocate());
  const unknown = (variance: number) => {
    const index = filter.allocate();
    filter.reset(index, 0, variance);
    return index;
  };
  const groups = new Set(links.map(({ clockGroup }) => clockGroup));
  const receiver = new Map([...groups].map((group) => [group, unknown(RECEIVER_SIGMA ** 2)]));
  const satellite = new Map(links.map((link) => [link, unknown(priorVariance(link))]));
  let cost = 0, last = -Infinity;
  for (const { time, expected, rays } of samples) {
    const size = disturbance * expected, wandered = Math.min(1, (time - last) / WANDER);
    SHELL.forEach((share, k) => filter.diffuse(k, (share * size) ** 2 * wandered));
    last = time;
    // Samples that share their errors count as one.
    const shared = samples.filter((other) => Math.abs(other.time - time) < LASTING / 2).length;
    for (const { link, misfit, variance, terms } of rays) {
      row.length = 0;
      terms.forEach((term, k) => row.push(k, term));
      row.push(receiver.get(link.clockGroup)!, 1);
      row.push(satellite.get(link)!, 1);
      row.innovation = misfit;
      row.variance = shared * (variance + (ROUGHNESS * size * terms[0]) ** 2);
      const spread = row.variance + filter.predictionVariance(row);
      const surprise = filter.residual(row) ** 2 / spread;
      cost += Math.log(spread) + Math.min(FAULT ** 2, shared * surprise);
      if (surprise < FAULT ** 2) filter.update(row);
    }
  }
  return { filter, satellite, cost, disturbance };
}

/**
 * Corrects each pair for the delay that the samples show, and leaves it the variance that remains.
 * @returns How many times worse than expected the ionosphere's model proved.
 */
export function estimateDelays(samples: readonly SkySample[]): number {
  const links = [...new Set(samples.flatMap(({ rays }) => rays.map(({ link }) => link)))];
  let best = fit(samples, links, DISTURBANCES[0]);
  for (const disturbance of DISTURBANCES.slice(1)) {
    const next = fit(samples, links, disturbance);
    if (next.cost >= best.cost) break;
    best = next;
  }
  const { filter, satellite } = best;
  for (const [link, index] of satellite) {
    const [first, second] = link.signal.map(({ factor }, k) => factor * link.delays[k].sigma ** 2);
    const prior = priorVariance(link), gain = (second - first) / prior;
    link.groupDelay.set(link.groupDelay.map((delay) => delay + gain * filter.correction[index]));
    link.delayVariance -= gain ** 2 * (prior - filter.covariance(index, index));
  }
  return best.disturbance;
}
