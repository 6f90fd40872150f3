import { shareOut } from "../../threads/pool.ts";
import { outerScheme } from "./schemes.ts";
import { type CedExperiment, completeExperiment, runTrials, type TrialResults } from "./trial.ts";

/** The result of one experiment of `simulateCed`. */
export interface CedOutcome {
  /** For each trial, the time until the receiver had the right CED; Infinity if it gave up. */
  seconds: Float64Array;
  /** The trials in which a decoder, on the way, accepted a wrong CED. */
  misled: number;
}

/** How `simulateCed` shares out and reports its work. */
export interface CedRunOptions {
  /** Web Workers to share the trials among. Default: 0, this thread. The results are the same. */
  workers?: number;
  /** Called with the number of trials done, over all the experiments. */
  onProgress?: (done: number) => void;
}

const BATCH_TRIALS = 100;

/**
 * Monte Carlo trials of Galileo E1-B reception, through the encoders and decoders themselves.
 * Carrier tracking and page synchronisation are taken as perfect.
 */
export async function simulateCed(
  experiments: readonly CedExperiment[],
  { workers = 0, onProgress }: CedRunOptions = {},
): Promise<CedOutcome[]> {
  const complete = experiments.map(completeExperiment);
  // A code that cannot be built is refused here, where the error keeps its kind.
  for (const { scheme, split } of complete) outerScheme(scheme, split);
  const outcomes = complete.map(({ trials }) => ({ seconds: new Float64Array(trials), misled: 0 }));
  const batches = complete.flatMap((experiment, index) =>
    Array.from({ length: Math.ceil(experiment.trials / BATCH_TRIALS) }, (_, k) => {
      const offset = BATCH_TRIALS * k, trials = Math.min(BATCH_TRIALS, experiment.trials - offset);
      const batch = { ...experiment, firstTrial: experiment.firstTrial + offset, trials };
      return { batch, offset, outcome: outcomes[index] };
    })
  );

  let done = 0;
  const record = ({ seconds, wrong }: TrialResults, batch: CedExperiment, index: number) => {
    const { offset, outcome } = batches[index];
    outcome.seconds.set(seconds, offset);
    outcome.misled += wrong.filter((count) => count > 0).length;
    done += batch.trials;
    onProgress?.(done);
  };
  if (workers >= 1) {
    await shareOut(batches.map(({ batch }) => batch), {
      size: workers,
      start: () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
      onAnswer: record,
      nameOf: () => "A simulation worker",
    });
  } else batches.forEach(({ batch }, index) => record(runTrials(batch), batch, index));
  return outcomes;
}
