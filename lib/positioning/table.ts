import { refuse } from "../errors/arguments.ts";
import type { Place } from "../frames/mod.ts";
import { aq, type Table } from "../tables/mod.ts";
import { PositionSeries } from "./solution.ts";

const NEWER = ["date", "latitude_deg", "longitude_deg", "height", "horizontal"];

/**
 * A solution's table, in fewer columns.
 * @deprecated Use `series.table(reference)`.
 */
export function positionTable(series: PositionSeries, reference?: Place): Table {
  if (!(series instanceof PositionSeries)) refuse("A solution", series);
  return series.table(reference).select(aq.not(NEWER));
}
