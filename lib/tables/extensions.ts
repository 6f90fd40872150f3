// What the library adds to Arquero, as soon as that is loaded.
import { aq as original, onFirstUse } from "../packages/mod.ts";

type Arquero = typeof original;

function addRms({ addAggregateFunction }: Arquero): void {
  // From the mean and the scatter that Arquero keeps, so that it also works in a sliding window.
  addAggregateFunction("rms", {
    create: () => ({
      init() {},
      add() {},
      rem() {},
      value(tally) {
        const { valid, mean, dev } = tally as Record<string, number>;
        return valid > 0 ? Math.sqrt(mean * mean + Math.max(0, dev) / valid) : null;
      },
    }),
    param: [1],
    req: ["variance"],
  }, { override: true });
}

let waiting: ((arquero: Arquero) => void)[] | undefined = [addRms];

/** Calls `extend` when Arquero is first used, or now if it has been. */
export function extendArquero(extend: (arquero: Arquero) => void): void {
  if (waiting) waiting.push(extend);
  else extend(original);
}

export const aq: Arquero = onFirstUse(() => {
  for (const extend of waiting!) extend(original);
  waiting = undefined;
  return original;
});
