import { described } from "../errors/errors.ts";
import { DataError, UsageError, warn } from "../errors/mod.ts";
import { EARTH_RATE } from "../gnss/mod.ts";
import { listSats, Omissions } from "../gnss/omissions.ts";
import { borrowColumns, peekColumns } from "../orbit/lending.ts";
import type { StateColumn, States } from "../orbit/mod.ts";
import { Numbers } from "../tables/columns.ts";
import type { ResultTable } from "../tables/result.ts";
import { type GridColumns, gridLabels, tableOf } from "../tables/table.ts";

type Columns = States["columns"];

/** One satellite's rows of the two sides. */
type Pair = readonly [ours: Columns, theirs: Columns];

/** A state without a position is missing, whatever its clock. */
function minus(name: StateColumn, [ours, theirs]: Pair, out: Float64Array): void {
  const a = ours[name], b = theirs[name], x1 = ours.x, x2 = theirs.x;
  for (let k = 0; k < out.length; k++) out[k] = a[k] - b[k] + 0 * (x1[k] - x2[k]);
}

function distance([x, y, z]: StateColumn[], [ours, theirs]: Pair, out: Float64Array): void {
  const x1 = ours[x], y1 = ours[y], z1 = ours[z], x2 = theirs[x], y2 = theirs[y], z2 = theirs[z];
  for (let k = 0; k < out.length; k++) {
    const dx = x1[k] - x2[k], dy = y1[k] - y2[k], dz = z1[k] - z2[k];
    out[k] = Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}

/** The position's difference on one of `orbitAxes`, written out so that no row allocates. */
function onAxis(axis: "radial" | "along" | "cross", [ours, theirs]: Pair, out: Float64Array): void {
  const { x, y, z, vx, vy, vz } = theirs, { x: x1, y: y1, z: z1 } = ours, earthRate = +EARTH_RATE;
  const isRadial = axis === "radial", isCross = axis === "cross";
  for (let k = 0; k < out.length; k++) {
    let px = x[k], py = y[k], pz = z[k], ux = vx[k], uy = vy[k], uz = vz[k];
    const ex = x1[k] - px, ey = y1[k] - py, ez = z1[k] - pz;
    // A reference arc too short to give a velocity still has positions; the other orbit lends axes.
    if (Number.isNaN(ux)) {
      px = x1[k], py = y1[k], pz = z1[k];
      ux = ours.vx[k], uy = ours.vy[k], uz = ours.vz[k];
    }
    const overR = 1 / Math.sqrt(px * px + py * py + pz * pz);
    if (isRadial) {
      out[k] = (ex * px + ey * py + ez * pz) * overR;
      continue;
    }
    ux -= earthRate * py;
    uy += earthRate * px;
    const hx = py * uz - pz * uy, hy = pz * ux - px * uz, hz = px * uy - py * ux;
    const overH = 1 / Math.sqrt(hx * hx + hy * hy + hz * hz);
    out[k] = isCross
      ? (ex * hx + ey * hy + ez * hz) * overH
      : (ex * (hy * pz - hz * py) + ey * (hz * px - hx * pz) + ez * (hx * py - hy * px)) * overR *
        overH;
  }
}

const FORMULAS = {
  dx: minus.bind(null, "x"),
  dy: minus.bind(null, "y"),
  dz: minus.bind(null, "z"),
  dr: distance.bind(null, ["x", "y", "z"]),
  radial: onAxis.bind(null, "radial"),
  along: onAxis.bind(null, "along"),
  cross: onAxis.bind(null, "cross"),
  dvx: minus.bind(null, "vx"),
  dvy: minus.bind(null, "vy"),
  dvz: minus.bind(null, "vz"),
  dv: distance.bind(null, ["vx", "vy", "vz"]),
  dclock: minus.bind(null, "clock"),
  ddrift: minus.bind(null, "drift"),
};

type DifferenceColumn = keyof typeof FORMULAS;

function mapColumns<Name extends string, From, To>(
  columns: Readonly<Record<Name, From>>,
  change: (column: From) => To,
): Record<Name, To> {
  const entries = Object.entries<From>(columns).map(([name, column]) => [name, change(column)]);
  return Object.fromEntries(entries);
}

/** Each column is computed when it is first read, from the arrays that the states hold now. */
function deferredColumns(
  states: States,
  reference: States,
): { sats: string[]; columns: Record<DifferenceColumn, Numbers> } {
  const wrong = [states, reference].findIndex((side) => !side?.sats || !peekColumns(side)?.vx);
  if (wrong >= 0) {
    throw new UsageError(
      `difference compares two sets of states, but was given ${
        described([states, reference][wrong])
      }. Write difference(a.states(epochs), b.states(epochs)).`,
    );
  }
  const { epochs } = states, count = epochs.length;
  if (!epochs.equals(reference.epochs)) {
    throw new UsageError("The two sets of states have different epochs. Compute both on one grid.");
  }
  const sats = states.sats.filter((sat) => reference.sats.includes(sat));
  if (sats.length === 0) {
    throw new DataError(
      `The two orbits share no satellite: one has ${
        listSats(states.sats) || "none"
      } and the other has ` +
        `${listSats(reference.sats) || "none"}. Use files of the same constellation.`,
    );
  }
  const rowsOf = (side: States, sat: string) => {
    const first = side.sats.indexOf(sat) * count;
    return mapColumns(peekColumns(side), (column) => column.subarray(first, first + count));
  };
  const pairs = sats.map((sat): Pair => [rowsOf(states, sat), rowsOf(reference, sat)]);
  const length = sats.length * count;
  const columns = mapColumns(FORMULAS, (formula) =>
    new Numbers(length, () => {
      const out = new Float64Array(length);
      pairs.forEach((pair, s) => formula(pair, out.subarray(s * count, (s + 1) * count)));
      return out;
    }));
  return { sats, columns };
}

const computed = (columns: Record<DifferenceColumn, Numbers>) =>
  mapColumns(columns, ({ content }) => content);

/** The columns of `difference`, for code that loops over them. */
export function differenceColumns(
  states: States,
  reference: States,
): GridColumns<DifferenceColumn> {
  const { sats, columns } = deferredColumns(states, reference);
  return { epochs: states.epochs, sats, columns: computed(columns) };
}

/** Why a comparison is empty, as far as the states can tell. */
function emptiness(sides: readonly States[], sats: readonly string[]): string {
  const causes = sides.flatMap((side, k) => {
    const reasons = new Set(
      side.omitted.filter(({ sat }) => sats.includes(sat)).map(({ reason }) => reason),
    );
    return reasons.size > 0 ? `the ${k ? "second" : "first"}: ${[...reasons].join(", ")}` : [];
  });
  const { epochs } = sides[0];
  const span = epochs.length > 0 ? ` from ${epochs.at(0)} to ${epochs.at(-1)}` : "";
  return `The comparison has no value at all: the two orbits have no state in common${span} (${
    causes.join("; ") || "no epochs"
  }). Check that the files cover these dates.`;
}

/**
 * `states` minus `reference`, for the satellites that both have; null where either is missing.
 * Position (m): `dx`, `dy`, `dz`, their length `dr`, and `radial`, `along`, `cross` on the
 * reference orbit. Velocity (m/s): `dvx`, `dvy`, `dvz`, `dv`. Clock: `dclock` (s), `ddrift` (s/s).
 * The table's `omitted` says what each side lacks; a row that both lack counts for each.
 * A column takes time and memory when it is first read, and no later change to the states reaches it.
 *
 * @example
 * ```ts
 * const epochs = grid({ from: "2025-04-07", days: 1, step: 900 });
 * const almanac = orbitsFrom(load("data/sample/synthetic-almanac-gps.alm.gz"));
 * const precise = orbitsFrom(load("data/sample/synthetic-orbits-2025-04-07.sp3.gz"));
 * const errors = difference(almanac.states(epochs), precise.states(epochs));
 * console.log(statistics(errors, { of: "dr" }).get("dr_mean").toFixed(0)); // 1258
 * ```
 */
export function difference(states: States, reference: States): ResultTable {
  const { sats: shared, columns } = deferredColumns(states, reference);
  if (columns.dr.content.every(Number.isNaN)) warn(emptiness([states, reference], shared));
  const omissions = new Omissions(), all = new Set([...states.sats, ...reference.sats]);
  for (const [side, { sats, omitted = [] }] of Object.entries({ states, reference })) {
    omissions.addAll(omitted.filter(({ sat }) => shared.includes(sat)), `${side}: `);
    for (const sat of all.difference(new Set(sats))) {
      omissions.add(sat, `${side}: not listed`, states.epochs.length);
    }
  }
  const table = tableOf({
    ...gridLabels({ epochs: states.epochs, sats: shared }),
    ...borrowColumns(states, reference) ? columns : computed(columns),
  });
  return Object.assign(table, { omitted: omissions.list() });
}
