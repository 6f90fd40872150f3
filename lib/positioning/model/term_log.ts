import type { Omission } from "../../gnss/mod.ts";
import { degrees } from "../../math/mod.ts";
import { renamed, type Result } from "../../tables/result.ts";
import { type GridColumns, gridTable, type Table } from "../../tables/table.ts";
import type { Grid } from "../../time/mod.ts";
import type { Link } from "./link.ts";
import type { RangeModel } from "./range_model.ts";
import { RANGE_TERMS, type RangeTerm } from "./terms.ts";

const MEASURES = [
  "azimuth",
  "elevation",
  "pseudorange",
  "distance",
  "modelled",
  "sigma",
  "residual",
  "used",
  "phaseResidual",
  "ambiguity",
] as const;

const FILTER_INPUTS = ["phase", "phaseSigma", "newArc", "wetMapping"] as const;

/**
 * The range model for each satellite and epoch, in metres and radians.
 * `modelled` is `distance` plus every term but `windUp`, without the receiver's clock. Residuals
 * are post-fit, and `used` is 0 for a range that was excluded as faulty.
 */
export type RangeTermColumns = GridColumns<RangeTerm | typeof MEASURES[number]>;

/** Those, and what a filter on phases needs. `newArc` is 1 where the `phase` starts a new ambiguity. */
export type LoggedTerms = RangeTermColumns & GridColumns<typeof FILTER_INPUTS[number]>;

const TABLE_NAMES: Readonly<Record<string, string>> = {
  distance: "range",
  sigma: "sigma_range",
  phaseSigma: "sigma_phase",
};

/** Collects `RangeTermColumns` while a solver runs. */
export class TermLog implements Result {
  /** The solution's own list. */
  omitted: readonly Omission[] = [];
  readonly columns: LoggedTerms["columns"];
  readonly #firstRow: Map<string, number>;

  constructor(readonly epochs: Grid, readonly sats: readonly string[]) {
    const empty = () => new Float64Array(epochs.length * sats.length).fill(NaN);
    this.columns = Object.fromEntries(
      [...MEASURES, ...FILTER_INPUTS, ...RANGE_TERMS].map((name) => [name, empty()]),
    ) as LoggedTerms["columns"];
    this.#firstRow = new Map(sats.map((sat, s) => [sat, s * epochs.length]));
  }

  /** A row for each satellite and epoch, with angles in degrees and names such as `solid_tide`. */
  table(): Table {
    const { azimuth, elevation, ...metres } = this.columns;
    const columns = {
      azimuth_deg: azimuth.map(degrees),
      elevation_deg: elevation.map(degrees),
      ...renamed(
        metres,
        (name) =>
          TABLE_NAMES[name] ?? name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
      ),
    };
    return gridTable({ epochs: this.epochs, sats: this.sats, columns });
  }

  /** The row of a link's current epoch. */
  rowOf({ sat, track, row }: Link): number {
    return this.#firstRow.get(sat)! + track.epoch[row];
  }

  /** Keeps the model's last prediction. */
  record(link: Link, model: RangeModel, modelled: number, sigma: number): void {
    const { columns } = this, row = this.rowOf(link);
    for (const term of RANGE_TERMS) columns[term][row] = model.terms[term];
    columns.azimuth[row] = model.azimuth;
    columns.elevation[row] = model.elevation;
    columns.pseudorange[row] = link.code[link.row];
    columns.distance[row] = model.distance;
    columns.modelled[row] = modelled;
    columns.sigma[row] = sigma;
    columns.wetMapping[row] = model.wetMapping;
  }
}
