import { addAggregateFunction, op as arqueroOp } from "arquero";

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
export const op = arqueroOp as typeof arqueroOp & { rms: typeof arqueroOp.mean };
