import { onFirstUse } from "../packages/mod.ts";
import { aq as arquero } from "./extensions.ts";

// A constant cannot carry the package's types, such as `aq.ColumnTable`.
// @ts-types="../packages/all.ts"
export { aq } from "./extensions.ts";

type Operations = typeof arquero.op;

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
export const op = onFirstUse(() => arquero.op) as Operations & { rms: Operations["mean"] };
