import type { Grid } from "../../time/mod.ts";
import type { Link } from "../model/link.ts";
import { estimateDelays, sampleSky } from "./delay_estimation.ts";
import type { PointSolver } from "./point_solver.ts";
import { levelPair, smoothSingle } from "./smoothing.ts";
import { spreadEpochs, trialRun } from "./trial.ts";

/** Seconds between the epochs of a trial run. A long file gets no more than `MOST_SAMPLES`. */
const SAMPLING = 900, MOST_SAMPLES = 400;
/** A noisy receiver's signals come and go, so even a short file gets this many. */
const NOISY_SAMPLES = 30;

/**
 * What `frequencies: "auto"` does. It smooths the codes, and estimates the delays that no file gives.
 * Pairs amplify what is left of those, so such pairs are then tried against their single codes.
 * So are all the pairs of a noisy receiver.
 * @param solver For trial runs. The `disturbance` of its settings is set from what the pairs show.
 * @returns The links to use.
 */
export function refine(links: readonly Link[], epochs: Grid, solver: PointSolver): readonly Link[] {
  const differences = new Map<Link, Float64Array>();
  for (const link of links) {
    if (link.signal.length === 1) smoothSingle(link);
    else differences.set(link, levelPair(link));
  }
  if (differences.size === 0) return links;

  const { noise, codeSigma } = solver.settings;
  const samples = sample(links, epochs, solver, () => {
    // Receivers delay each of GLONASS's channels differently, and both codes of it.
    const sound = solver.rows.filter((link) =>
      differences.has(link) && link.sat[0] !== "R" && !solver.faulty.includes(link)
    );
    const pairs = sound.map((link) => [link, differences.get(link)![link.row]] as const);
    return sampleSky(solver.model, pairs, noise?.sigma ?? codeSigma);
  });
  solver.settings.disturbance = estimateDelays(samples.filter((sky) => sky !== undefined));

  const certain = links.filter((link) => !differences.has(link) || !(noise || link.lacks));
  if (certain.length === links.length) return links;
  const [withPairs, without] = [links, certain].map((some) =>
    sample(some, epochs, solver, () => Math.log(solver.expectedSquare()))
  );
  const gain = withPairs.reduce((sum: number, own = NaN, k) => sum + (without[k]! - own || 0), 0);
  return gain >= 0 ? links : certain;
}

/** Solves a sample of the epochs, and gives what `read` finds after each that has a position. */
function sample<Finding>(
  links: readonly Link[],
  epochs: Grid,
  solver: PointSolver,
  read: () => Finding,
): (Finding | undefined)[] {
  const { offsets, length } = epochs, fewest = solver.settings.noise ? NOISY_SAMPLES : 1;
  const wanted = Math.max(fewest, Math.ceil((offsets[length - 1] - offsets[0]) / SAMPLING));
  const chosen = spreadEpochs(epochs, Math.min(wanted, MOST_SAMPLES));
  return trialRun(links, epochs, chosen, solver, (solved) => solved ? read() : undefined);
}
