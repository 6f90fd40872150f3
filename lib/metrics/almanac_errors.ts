import { refuse } from "../errors/arguments.ts";
import { DataError } from "../errors/mod.ts";
import { type Place, Site } from "../frames/mod.ts";
import { Omissions } from "../gnss/omissions.ts";
import { degrees, radians } from "../math/mod.ts";
import type { AlmanacOrbits, GlonassAlmanacOrbits, States } from "../orbit/mod.ts";
import { Labels } from "../tables/columns.ts";
import type { ResultTable } from "../tables/result.ts";
import { gridLabels, tableOf } from "../tables/table.ts";
import { type Grid, SECONDS_PER_DAY } from "../time/mod.ts";
import { differenceColumns } from "./difference.ts";

/** An almanac under the name that its rows will have. `StudyData.almanacs` gives such. */
export interface NamedAlmanac {
  readonly name: string;
  readonly orbits: AlmanacOrbits | GlonassAlmanacOrbits;
}

/** The receiver of `almanacErrors`, which is at rest. */
export interface AlmanacErrorOptions {
  site?: Place;
  /** The lowest true elevation in view (°). Default: 0. */
  maskDeg?: number;
}

type Columns = Record<string, Float64Array>;

/** Days since the reference time of the record in use. */
function ages({ orbits }: NamedAlmanac, sats: readonly string[], epochs: Grid): Float64Array {
  const days = new Float64Array(sats.length * epochs.length), { origin, offsets } = epochs;
  sats.forEach((sat, s) => {
    const ageOfOrigin = (k: number) => {
      const record = orbits.record(sat, epochs.at(k));
      return record ? origin.since(record.toe) : NaN;
    };
    const first = ageOfOrigin(0), oneRecord = first === ageOfOrigin(epochs.length - 1);
    offsets.forEach((offset, k) =>
      days[s * epochs.length + k] = (offset + (oneRecord ? first : ageOfOrigin(k))) /
        SECONDS_PER_DAY
    );
  });
  return days;
}

/** What the errors of position and velocity do to the line of sight, while it is above the mask. */
function sightErrors(
  errors: Columns,
  sats: readonly string[],
  truth: States,
  site: Site,
  maskDeg: number,
): Columns {
  const { dx, dy, dz, dvx, dvy, dvz } = errors, { x, y, z, vx, vy, vz } = truth.columns;
  const [pointing_deg, drange, drange_rate] = [0, 1, 2].map(() =>
    new Float64Array(dx.length).fill(NaN)
  );
  const [x0, y0, z0] = site.position, [ux, uy, uz] = site.axes[2];
  const lowest = Math.sin(radians(maskDeg)), count = truth.epochs.length;
  sats.forEach((sat, s) => {
    for (
      let row = s * count, k = truth.sats.indexOf(sat) * count;
      row < (s + 1) * count;
      row++, k++
    ) {
      const tx = x[k] - x0,
        ty = y[k] - y0,
        tz = z[k] - z0,
        range = Math.sqrt(tx * tx + ty * ty + tz * tz);
      if (!(tx * ux + ty * uy + tz * uz >= lowest * range)) continue;
      const px = tx + dx[row], py = ty + dy[row], pz = tz + dz[row];
      const predicted = Math.sqrt(px * px + py * py + pz * pz);
      const chord = Math.hypot(
        px / predicted - tx / range,
        py / predicted - ty / range,
        pz / predicted - tz / range,
      );
      pointing_deg[row] = degrees(2 * Math.asin(chord / 2));
      drange[row] = predicted - range;
      drange_rate[row] =
        (px * (vx[k] + dvx[row]) + py * (vy[k] + dvy[row]) + pz * (vz[k] + dvz[row])) / predicted -
        (tx * vx[k] + ty * vy[k] + tz * vz[k]) / range;
    }
  });
  return { pointing_deg, drange, drange_rate };
}

function joined(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/**
 * Each almanac minus the truth, in one table: the columns of `difference`, the `almanac`'s name and
 * its `age_days`, which is negative before its reference time. With a `site` it also has the errors of
 * the line of sight, `pointing_deg`, `drange` (m) and `drange_rate` (m/s), which are null below the mask.
 * Its `omitted` names the almanac, or the `truth`, in each reason.
 *
 * @example
 * ```ts
 * const orbits = new AlmanacOrbits(load("data/sample/*almanac-gps*"));
 * const truth = orbitsFrom(load("data/sample/*orbits-2025-04-07*"))
 *   .states({ from: "2025-04-07", days: 1, step: 900 }, "G");
 * const errors = almanacErrors([{ name: "GPS", orbits }], truth, { site: Site.fromDegrees(40, 116) });
 * display(statistics(errors, { of: ["age_days", "dr", "pointing_deg"], measures: "mean" }));
 * ```
 */
export function almanacErrors(
  almanacs: readonly NamedAlmanac[],
  truth: States,
  { site, maskDeg = 0 }: AlmanacErrorOptions = {},
): ResultTable {
  if (!Array.isArray(almanacs) || !almanacs.every((one) => one?.orbits?.record)) {
    refuse(
      "A list of { name, orbits }",
      almanacs,
      "The orbits are AlmanacOrbits or GlonassAlmanacOrbits.",
    );
  }
  if (almanacs.length === 0) throw new DataError("There is no almanac to compare.");
  const { epochs } = truth, omissions = new Omissions();
  omissions.addAll(truth.omitted, "truth: ");
  for (const sat of new Set(almanacs.flatMap(({ orbits }) => orbits.sats))) {
    if (!truth.sats.includes(sat)) omissions.add(sat, "truth: not listed", epochs.length);
  }
  const parts = almanacs.map((almanac) => {
    const states = almanac.orbits.states(epochs),
      { sats, columns } = differenceColumns(states, truth);
    omissions.addAll(states.omitted, `${almanac.name}: `);
    for (const sat of truth.sats) {
      if (!sats.includes(sat)) omissions.add(sat, `${almanac.name}: not listed`, epochs.length);
    }
    const sight = site && sightErrors(columns, sats, truth, Site.from(site), maskDeg);
    return {
      sats,
      columns: { age_days: ages(almanac, sats, epochs), ...columns, ...sight } as Columns,
    };
  });
  const columns = Object.fromEntries(
    Object.keys(parts[0].columns).map((
      name,
    ) => [name, joined(parts.map((part) => part.columns[name]))]),
  );
  const values = [...new Set(almanacs.map(({ name }) => name))];
  const codes = new Int32Array(columns.dr.length);
  parts.reduce((start, part, k) => {
    codes.fill(values.indexOf(almanacs[k].name), start);
    return start + part.columns.dr.length;
  }, 0);
  const table = tableOf({
    almanac: new Labels(codes.length, () => ({ codes, values })),
    ...gridLabels({ epochs, sats: parts.flatMap(({ sats }) => sats) }),
    ...columns,
  });
  return Object.assign(table, { omitted: omissions.list() });
}
