import { described } from "../errors/errors.ts";
import { DataError, UsageError, warn } from "../errors/mod.ts";
import { EARTH_RATE } from "../gnss/mod.ts";
import { listSats, Omissions } from "../gnss/omissions.ts";
import type { States } from "../orbit/mod.ts";
import type { ResultTable } from "../tables/result.ts";
import { type GridColumns, gridTable } from "../tables/table.ts";

const NAMES = [
  ...["dx", "dy", "dz", "dr", "radial", "along", "cross"],
  ...["dvx", "dvy", "dvz", "dv", "dclock", "ddrift"],
] as const;

type DifferenceColumn = typeof NAMES[number];

/**
 * Fills `count` rows of `out` from row `first`, comparing those of `ours` and `theirs` from `a` and
 * `b`. The axes are those of `orbitAxes`, written out so that no row allocates.
 */
function compare(
  ours: States["columns"],
  theirs: States["columns"],
  out: Record<DifferenceColumn, Float64Array>,
  [a, b, first, count]: number[],
): void {
  const { x, y, z, vx, vy, vz, clock, drift } = theirs;
  const { x: x1, y: y1, z: z1, vx: vx1, vy: vy1, vz: vz1, clock: clock1, drift: drift1 } = ours;
  const { dx, dy, dz, dr, radial, along, cross, dvx, dvy, dvz, dv, dclock, ddrift } = out;
  for (let row = first; row < first + count; row++, a++, b++) {
    let px = x[b], py = y[b], pz = z[b], ux = vx[b], uy = vy[b], uz = vz[b];
    const ex = dx[row] = x1[a] - px, ey = dy[row] = y1[a] - py, ez = dz[row] = z1[a] - pz;
    const wx = dvx[row] = vx1[a] - ux, wy = dvy[row] = vy1[a] - uy, wz = dvz[row] = vz1[a] - uz;
    dr[row] = Math.sqrt(ex * ex + ey * ey + ez * ez);
    dv[row] = Math.sqrt(wx * wx + wy * wy + wz * wz);
    // A state without a position is missing, whatever its clock.
    dclock[row] = clock1[a] - clock[b] + 0 * ex;
    ddrift[row] = drift1[a] - drift[b] + 0 * ex;
    // A reference arc too short to give a velocity still has positions; the other orbit lends axes.
    if (Number.isNaN(ux)) {
      px = x1[a], py = y1[a], pz = z1[a];
      ux = vx1[a], uy = vy1[a], uz = vz1[a];
    }
    ux -= EARTH_RATE * py;
    uy += EARTH_RATE * px;
    const hx = py * uz - pz * uy, hy = pz * ux - px * uz, hz = px * uy - py * ux;
    const overR = 1 / Math.sqrt(px * px + py * py + pz * pz);
    const overH = 1 / Math.sqrt(hx * hx + hy * hy + hz * hz);
    radial[row] = (ex * px + ey * py + ez * pz) * overR;
    cross[row] = (ex * hx + ey * hy + ez * hz) * overH;
    along[row] = (ex * (hy * pz - hz * py) + ey * (hz * px - hx * pz) + ez * (hx * py - hy * px)) *
      overR * overH;
  }
}

/** The columns of `difference`, for code that loops over them. */
export function differenceColumns(
  states: States,
  reference: States,
): GridColumns<DifferenceColumn> {
  const wrong = [states, reference].findIndex((side) => !side?.columns?.vx || !side.sats);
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
  const columns = Object.fromEntries(
    NAMES.map((name) => [name, new Float64Array(sats.length * count)]),
  ) as Record<DifferenceColumn, Float64Array>;
  sats.forEach((sat, s) => {
    const starts = [states.sats.indexOf(sat), reference.sats.indexOf(sat), s, 1];
    compare(states.columns, reference.columns, columns, starts.map((index) => index * count));
  });
  return { epochs, sats, columns };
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
  const errors = differenceColumns(states, reference);
  if (errors.columns.dr.every(Number.isNaN)) warn(emptiness([states, reference], errors.sats));
  const omissions = new Omissions(), all = new Set([...states.sats, ...reference.sats]);
  for (const [side, { sats, omitted = [] }] of Object.entries({ states, reference })) {
    omissions.addAll(omitted.filter(({ sat }) => errors.sats.includes(sat)), `${side}: `);
    for (const sat of all.difference(new Set(sats))) {
      omissions.add(sat, `${side}: not listed`, states.epochs.length);
    }
  }
  return Object.assign(gridTable(errors), { omitted: omissions.list() });
}
