// What the library adds to Arquero, as soon as that is loaded.
import { aq as original, onFirstUse } from "../packages/mod.ts";

type Arquero = typeof original;
type Operations = Arquero["op"];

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

function extended(): Arquero {
  for (const extend of waiting ?? []) extend(original);
  waiting = undefined;
  return original;
}

/**
 * Arquero's operations, and `op.rms("column")`, the root mean square. That skips missing values,
 * which `op.mean(d.x ** 2)` counts as zeros, because JavaScript's `null ** 2` is 0.
 *
 * @example
 * ```ts
 * const errors = aq.table({ dr: [1, null, 7] });
 * console.log(errors.rollup({ rms: op.rms("dr") }).get("rms")); // 5
 * ```
 */
export const op = onFirstUse(() => extended().op) as Operations & { rms: Operations["mean"] };

export const aq: Arquero = onFirstUse(() => ({ ...extended(), op }));
