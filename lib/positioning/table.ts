import type { Site } from "../frames/mod.ts";
import type { Vec3 } from "../math/mod.ts";
import { aq, nullable, type Table } from "../tables/mod.ts";
import type { Grid } from "../time/mod.ts";

/** What the table needs of a `PositionSeries`. */
interface Solution {
  readonly epochs: Grid;
  readonly status: string[];
  readonly columns: Readonly<Record<string, Float64Array>>;
  readonly interSystemBiases: Readonly<Record<string, Float64Array>>;
  readonly positions: readonly (Vec3 | null)[];
}

/**
 * A row for each epoch: `time`, `status`, the solver's columns and an `isb_` column for each
 * inter-system bias. Given a reference, it adds the `east`, `north`, `up` and 3D `error` (m).
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * const orbits = orbitsFrom([load("data/sample/synthetic-navigation-2025-04-07.rnx.gz")]);
 * const truth = new Site(SAMPLE_STATIONS[0].position);
 * const table = positionTable(singlePointPositions(file, orbits), truth);
 * display(timeSeries(table, { value: ["east", "north", "up"], label: "Error (m)" }));
 * ```
 */
export function positionTable(series: Solution, reference?: Site): Table {
  const columns: Record<string, Float64Array> = { ...series.columns };
  for (const [system, bias] of Object.entries(series.interSystemBiases)) {
    columns[`isb_${system}`] = bias;
  }
  if (reference) {
    const errors = series.positions.map((position) =>
      reference.toLocal(position ?? [NaN, NaN, NaN])
    );
    ["east", "north", "up"].forEach((name, k) => {
      columns[name] = Float64Array.from(errors, (error) => error[k]);
    });
    columns.error = Float64Array.from(errors, (error) => Math.hypot(...error));
  }
  return aq.table({
    time: Array.from(series.epochs, (time) => time.iso()),
    status: series.status,
    ...Object.fromEntries(Object.entries(columns).map(([name, data]) => [name, nullable(data)])),
  });
}
