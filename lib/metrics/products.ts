import { SPEED_OF_LIGHT } from "../gnss/mod.ts";
import type { States } from "../orbit/mod.ts";
import { aq, type Table } from "../tables/mod.ts";
import { difference } from "./difference.ts";
import { sisreWeights } from "./signal_in_space/footprint.ts";

/**
 * One product less another, for one constellation whose orbits have this `radius` (m): the rows of
 * `difference` that both have, with four more columns. `clock_ns` is the clock less its mean over the
 * satellites at that epoch, since each product has its own datum, and `range` (m) is what users see of
 * it and of the orbit. `clock_varying_ns` and `range_varying` also lose each satellite's daily mean clock.
 *
 * @example
 * ```ts
 * const day = { from: "2025-04-07", days: 1, step: 900 };
 * const [sent, precise] = ["navigation", "orbits-2025-04-07"]
 *   .map((name) => orbitsFrom(load(`data/sample/*${name}*`)).states(day, "R"));
 * display(statistics(productDifference(sent, precise, 25_510e3), { of: "range" }));
 * ```
 */
export function productDifference(states: States, reference: States, radius: number): Table {
  const { radial, transverse } = sisreWeights(radius);
  const range = (clock: string) =>
    aq.escape((d: Record<string, number>) =>
      d[clock] === null ? null : Math.hypot(
        radial * d.radial - 1e-9 * SPEED_OF_LIGHT * d[clock],
        transverse * Math.hypot(d.along, d.cross),
      )
    );
  // Arquero reads these from their text, which a bundler would change.
  const clock_ns = "d => d.dclock === null ? null : 1e9 * (d.dclock - op.mean(d.dclock))";
  const clock_varying_ns = "d => d.clock_ns === null ? null : d.clock_ns - op.mean(d.clock_ns)";
  return difference(states, reference).filter("d => d.dr !== null")
    .groupby("time").derive({ clock_ns }).groupby("date", "sat").derive({ clock_varying_ns })
    .ungroup().derive({ range: range("clock_ns"), range_varying: range("clock_varying_ns") });
}
