// Learns the noise of a receiver that the geodetic weights do not describe, from its own residuals.
import type { Adjustment } from "../../math/estimation/adjustment.ts";
import type { Grid } from "../../time/mod.ts";
import type { Link } from "../model/link.ts";
import type { RangeModel } from "../model/range_model.ts";
import { type Noise, noiseVariance } from "../model/strength.ts";
import { DopplerSolver, RATE_SIGMA } from "./doppler.ts";
import { OVERBOUND } from "./integrity.ts";
import { type PointSettings, PointSolver } from "./point_solver.ts";
import { spreadEpochs, trialRun } from "./trial.ts";

/** Pairs of epochs that decide whether the geodetic weights hold, and the fewest that can. */
const TESTED = 24, FEWEST = 8;
/** A pair is this far apart (s), which outlasts a receiver's own smoothing, but not the ionosphere. */
const LAG = 30;
/** The geodetic weights are wrong if this share of the pairs jitter beyond the tests' margin. */
const JITTERING = 0.25;
/** The epochs that the noise is learned from. */
const STUDIED = 150;
/** A typical code that errs by more (m) is not noisy but wrong: its date, say, or its orbit. */
const NOISIEST = 50;
const POWERS = [0, 0.5, 1, 1.5, 2], ROUNDS = 3;
/** The degrees of freedom of Student's t, by which a few wild residuals do not set the noise. */
const TAILS = 4;

/** Where the learning starts: wide enough to let any working receiver's epochs pass the tests. */
const WIDE_CODE = { sigma: 10, power: 1 }, WIDE_RATE = { sigma: 0.5, power: 1 };

/** What a residual shows of a measurement's error. */
interface Sample {
  readonly link: Link;
  readonly error: number;
  /** See `Link.fade`. */
  readonly fade: number;
  /** The variance of the receiver's noise, as a multiple of that at the zenith. */
  readonly slant: number;
  /** The variance of all other errors. */
  readonly rest: number;
}

/**
 * The noise of the codes and of the Doppler shifts, unless `settings.codeSigma` describes the
 * receiver, or the ranges fit no position at all.
 */
export function receiverNoise(
  offered: readonly Link[],
  epochs: Grid,
  model: RangeModel,
  settings: PointSettings,
): { code: Noise; rate: Noise } | undefined {
  const links = offered.filter(({ signal }) => signal.length === 1);
  const wide = { ...settings, codeSigma: WIDE_CODE.sigma, faultExclusion: true };
  const solver = new PointSolver(model, wide, links.length);
  const found = jitters(links, epochs, solver);
  const beyond = found.filter((jitter) => jitter > OVERBOUND * settings.codeSigma).length;
  const noisy = found.length >= FEWEST && beyond > JITTERING * found.length;
  return noisy ? learn(links, epochs, solver, settings.codeSigma) : undefined;
}

/**
 * For some pairs of epochs, a code's noise at the zenith (m) by how the residuals changed between
 * them. Errors of the orbits and the atmosphere hardly change, and so are not blamed on the receiver.
 */
function jitters(links: readonly Link[], epochs: Grid, solver: PointSolver): number[] {
  const { offsets, length } = epochs, lag = Math.min(LAG, (offsets[length - 1] - offsets[0]) / 2);
  const pairs = spreadEpochs(epochs, TESTED).flatMap((first) => {
    let second = first + 1;
    while (offsets[second] < offsets[first] + 0.9 * lag) second++;
    return offsets[second] <= offsets[first] + 2 * LAG ? [[first, second]] : [];
  });
  const [before, after] = [0, 1].map((side) =>
    trialRun(links, epochs, pairs.map((pair) => pair[side]), solver, (solved) => {
      return solved ? samplesOf(solver, WIDE_CODE) : [];
    })
  );
  return before.flatMap((samples, k) => {
    const changes = samples.flatMap(({ link, error, slant }) => {
      const later = after[k].find((sample) => sample.link === link);
      return later ? [Math.abs(later.error - error) / Math.sqrt(2 * slant)] : [];
    }).sort((a, b) => a - b);
    // A normal deviate's median size is 0.674 σ.
    return changes.length > 0 ? [changes[changes.length >> 1] / 0.674] : [];
  });
}

/** Residuals depend on the weights, so each is found from the other a few times over. */
function learn(links: readonly Link[], epochs: Grid, solver: PointSolver, codeSigma: number) {
  const chosen = spreadEpochs(epochs, STUDIED);
  const doppler = new DopplerSolver(links);
  let code: Noise = WIDE_CODE, rate: Noise = WIDE_RATE;
  for (let round = 0; round < ROUNDS; round++) {
    solver.settings.noise = code;
    doppler.noise = rate;
    const codes: Sample[] = [], rates: Sample[] = [];
    const checked = trialRun(links, epochs, chosen, solver, (solved, status) => {
      if (!solved) return status === "inconsistent" ? [false] : [];
      codes.push(...samplesOf(solver, code));
      if (doppler.solve(solver.rows, solver.position)) rates.push(...samplesOf(doppler, rate));
      return solver.adjustment.redundancy > 0 ? [true] : [];
    }).flat();
    if (checked.filter(Boolean).length <= checked.length / 2) return undefined;
    code = likeliest(codes, code, codeSigma);
    rate = likeliest(rates, rate, RATE_SIGMA);
    const noisiest = codes.filter(({ fade }) => noiseVariance(code, fade) > NOISIEST ** 2);
    if (noisiest.length > codes.length / 2) return undefined;
  }
  return { code, rate };
}

/** The residuals of a solver's last epoch, which it weighed by `noise`. */
function samplesOf(
  { adjustment, rows, slants }: { adjustment: Adjustment; rows: Link[]; slants: Float64Array },
  noise: Noise,
): Sample[] {
  return rows.flatMap((link, row) => {
    adjustment.examine(row);
    const { visibility, residuals, weights } = adjustment, { fade } = link, slant = slants[row];
    if (weights[row] === 0 || visibility < 0.01) return [];
    const rest = Math.max(0, 1 / weights[row] - slant * noiseVariance(noise, fade));
    return [{ link, error: residuals[row] / Math.sqrt(visibility), fade, slant, rest }];
  });
}

/**
 * The noise that makes the samples likeliest, from a sixteenth of the last one to four times it.
 * @param geodetic The least sigma, since a quiet spell says little of the rest of a drive.
 */
function likeliest(samples: readonly Sample[], last: Noise, geodetic: number): Noise {
  let best = last, least = Infinity;
  for (const power of samples.length > 0 ? POWERS : []) {
    const shapes = samples.map(({ fade, slant }) =>
      slant * noiseVariance({ sigma: 1, power }, fade)
    );
    for (let step = -16; step <= 8; step++) {
      const sigma = Math.max(geodetic, last.sigma * 2 ** (step / 4));
      const cost = samples.reduce((sum, { error, rest }, k) => {
        const variance = rest + sigma * sigma * shapes[k];
        return sum + Math.log(variance) +
          (TAILS + 1) * Math.log1p(error * error / variance / (TAILS - 2));
      }, 0);
      if (cost < least) [best, least] = [{ sigma, power }, cost];
    }
  }
  return best;
}
