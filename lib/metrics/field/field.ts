import { checkOptions, refuse } from "../../errors/arguments.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { Site } from "../../frames/mod.ts";
import { radians } from "../../math/mod.ts";
import { asResult, renamed, type Result } from "../../tables/result.ts";
import { type Table, tableOf } from "../../tables/table.ts";
import type { SignalErrors } from "../signal_in_space/errors.ts";
import { PackedSky, patchOf } from "./sky.ts";
import { FIX, formalFix, solveFix, SUMS_PER_SYSTEM } from "./solver.ts";
import { Tally } from "./tally.ts";

/** Degrees. `east` may pass 180 for a region that crosses that meridian. */
export interface FieldRegion {
  south: number;
  north: number;
  west: number;
  east: number;
}

/** The receivers, grid and estimator of `navigationField`. */
export interface FieldOptions {
  /** The constellations of each receiver, such as `["G", "R", "GR"]`. */
  combinations: readonly string[];
  /** The size of a cell. Default: 2. */
  spacingDeg?: number;
  /** Default: the world. */
  region?: FieldRegion;
  /** Default: 5. */
  maskDeg?: number;
  /** A fix with a larger PDOP counts as unavailable. Default: 6. */
  maxPdop?: number;
  /**
   * `standard` (the default) has a receiver clock for each constellation, and `thesis` one for all.
   * `thesis-listing` is the formal sigma that the thesis's program reports, and `thesis-geometry` the
   * same with every range good to 1 m; neither has a clock, a velocity or a time.
   */
  estimator?: "standard" | "thesis" | "thesis-listing" | "thesis-geometry";
  /** Called as the work goes on, with the share of it that is done. */
  onProgress?: (share: number) => void;
}

/** Errors in 3D, horizontal and vertical position (m), velocity (m/s) and time (s), and PDOP. */
export type FieldQuantity = keyof typeof FIX;

/** Statistics of the available fixes, and the share of epochs that have one. */
export type FieldStatistic = `${FieldQuantity}_${"rms" | "p95"}` | "availability";

/** The errors of one kind of receiver's fixes, over the globe. */
export interface NavigationField {
  combination: string;
  /** One value for each cell, west to east and then south to north. NaN where there was no fix. */
  nodes: Record<"latitude_deg" | "longitude_deg" | FieldStatistic, Float64Array>;
  /** Over all cells and epochs together, weighted by area. */
  overall: Record<FieldStatistic, number>;
}

const OPTIONS = "combinations spacingDeg region maskDeg maxPdop estimator onProgress";
const TABLE_NAMES: Record<string, string> = { position: "error", velocity: "dv", time: "dclock" };
const WORLD: FieldRegion = { south: -90, north: 90, west: -180, east: 180 };
const QUANTITIES = Object.keys(FIX) as FieldQuantity[];

/** The world at a quarter of a degree. More is a slip of units. */
const MAX_NODES = 1_036_800;

/** Neighbouring cells that go through the epochs together, while each epoch's sky is in the cache. */
const PATCH = 12;

/** The centres of cells that tile the region, as near to `spacing` in size as fits. */
function cellCentres({ south, north, west, east }: FieldRegion, spacing: number): number[][] {
  if (!(south >= -90 && south < north && north <= 90 && west < east && east - west <= 360)) {
    throw new UsageError(
      `A region runs south to north within ±90° and west to east over at most 360°, not ${south}° ` +
        `to ${north}° and ${west}° to ${east}°. To cross the 180° meridian, let east exceed 180.`,
    );
  }
  if (!(spacing > 0 && (north - south) * (east - west) / spacing ** 2 <= MAX_NODES)) {
    throw new UsageError(`A spacing of ${spacing}° does not give 1 to ${MAX_NODES} cells.`);
  }
  const centres = (low: number, high: number) => {
    const length = Math.max(1, Math.round((high - low) / spacing));
    return Array.from({ length }, (_, k) => low + (k + 0.5) * (high - low) / length);
  };
  return centres(south, north).flatMap((latitude) =>
    centres(west, east).map((longitude) => [latitude, longitude])
  );
}

function systemsOf(combinations: readonly string[], { sats }: SignalErrors): string[] {
  if (
    combinations.length === 0 || combinations.some((one) => !one || new Set(one).size < one.length)
  ) {
    throw new UsageError('Name each combination by distinct constellation letters, such as "GR".');
  }
  const systems = [...new Set(combinations.join(""))];
  const absent = systems.find((system) => !sats.some((sat) => sat[0] === system));
  if (!absent) return systems;
  const present = [...new Set(sats.map((sat) => sat[0]))].join(", ");
  throw new DataError(`There are no errors of the constellation "${absent}", only of ${present}.`);
}

/** Adds the blocks of sums into the one at `target`, as for a receiver with a single clock. */
function merge(sums: Float64Array, blocks: Int32Array, target: number): void {
  for (let j = 0; j < SUMS_PER_SYSTEM; j++) {
    let total = 0;
    for (let b = 0; b < blocks.length; b++) total += sums[blocks[b] + j];
    sums[target + j] = total;
  }
}

/**
 * The accuracy and availability that broadcast orbit and clock errors alone allow a receiver at rest
 * on the ellipsoid, at the centre of each cell of a grid: one field for each combination.
 *
 * The errors of the satellites above the mask go through unweighted least squares. Global figures
 * weigh the cells by cos(latitude). A satellite without a precise orbit or clock is absent, and
 * there is no integrity monitoring. Use a merged navigation file, since a station's holds only what
 * it saw.
 */
export function navigationField(
  errors: SignalErrors,
  options: FieldOptions,
): (NavigationField & Result)[] {
  if (!errors?.columns?.sisre) refuse("The result of signalErrors", errors);
  checkOptions("navigationField", options, OPTIONS);
  if (!options.combinations?.map) {
    refuse('combinations: ["G", "GE"]', options.combinations);
  }
  const { combinations, spacingDeg = 2, region = WORLD, maskDeg = 5, maxPdop = 6 } = options;
  const { estimator = "standard", onProgress } = options;
  if (!(maskDeg >= 0 && maskDeg < 90 && maxPdop > 0)) {
    throw new UsageError(
      `The mask must be from 0° to below 90° and the PDOP limit positive, not ${maskDeg}° and ${maxPdop}.`,
    );
  }
  const cells = cellCentres(region, spacingDeg), epochs = errors.epochs.length;
  const systems = systemsOf(combinations, errors);
  const weighted = estimator === "thesis-listing"
    ? "actual"
    : estimator === "thesis-geometry"
    ? "unit"
    : null;
  const sky = new PackedSky(errors, systems, radians(maskDeg), weighted);
  const merged = Int32Array.of(systems.length * SUMS_PER_SYSTEM),
    oneClock = estimator !== "standard";
  const sums = new Float64Array(merged[0] + SUMS_PER_SYSTEM), width = QUANTITIES.length;
  const receivers = combinations.map((combination) => ({
    blocks: Int32Array.from(combination, (system) => systems.indexOf(system) * SUMS_PER_SYSTEM),
    tallies: QUANTITIES.map(() => new Tally(cells.length, epochs)),
    fixes: new Int32Array(cells.length),
    /** The available fixes of each cell of the patch, one after another. */
    solutions: new Float64Array(PATCH * epochs * width),
  }));
  const areas = cells.map(([latitude]) => Math.cos(radians(latitude)));

  /** Solves each receiver at the epoch that the sky is turned to. */
  const solve = (site: Site, node: number) => {
    const up = site.axes[2];
    sky.accumulate(site, sums);
    for (const { blocks, fixes, solutions } of receivers) {
      const to = ((node % PATCH) * epochs + fixes[node]) * width;
      const own = oneClock && blocks.length > 1 ? merged : blocks;
      if (own === merged) merge(sums, blocks, merged[0]);
      const solved = weighted
        ? formalFix(sums, own[0], up, solutions, to)
        : solveFix(sums, own, up, solutions, to);
      if (solved && solutions[to + FIX.pdop] <= maxPdop) fixes[node]++;
    }
  };
  for (let first = 0; first < cells.length; first += PATCH) {
    const sites = cells.slice(first, first + PATCH).map(([latitude, longitude]) =>
      Site.fromDegrees(latitude, longitude)
    );
    const patch = patchOf(sites);
    for (let k = 0; k < epochs; k++) {
      sky.pick(patch, k);
      for (let s = 0; s < sites.length; s++) solve(sites[s], first + s);
    }
    for (const { tallies, fixes, solutions } of receivers) {
      sites.forEach((_, s) => {
        const node = first + s, from = s * epochs * width, to = from + fixes[node] * width;
        tallies.forEach((tally, j) =>
          tally.add(node, areas[node], solutions.subarray(from + j, to), width)
        );
      });
    }
    onProgress?.((first + sites.length) / cells.length);
  }

  const totalArea = areas.reduce((sum, area) => sum + area, 0);
  return receivers.map(({ tallies, fixes }, r) => {
    const availability = Float64Array.from(fixes, (count) => count / epochs);
    const named = <T>(of: (tally: Tally) => Record<"rms" | "p95", T>) =>
      Object.fromEntries(
        tallies.map(of).flatMap(({ rms, p95 }, j) => [
          [`${QUANTITIES[j]}_rms`, rms],
          [`${QUANTITIES[j]}_p95`, p95],
        ]),
      ) as Record<Exclude<FieldStatistic, "availability">, T>;
    const field = {
      combination: combinations[r],
      nodes: {
        latitude_deg: Float64Array.from(cells, (cell) => cell[0]),
        longitude_deg: Float64Array.from(cells, (cell) => cell[1]),
        ...named((tally) => tally),
        availability,
      },
      overall: {
        ...named((tally) => tally.overall()),
        availability: availability.reduce((sum, share, node) => sum + share * areas[node], 0) /
          totalArea,
      },
    };
    const omitted = errors.omitted?.filter(({ sat }) => field.combination.includes(sat[0])) ?? [];
    return asResult(field, omitted, () => fieldTable(field));
  });
}

/** A row for each cell, in the glossary's names. */
function fieldTable({ combination, nodes }: NavigationField): Table {
  return tableOf({
    combination: Array(nodes.availability.length).fill(combination),
    ...renamed(nodes, (name) => name.replace(/^[a-z]+/, (word) => TABLE_NAMES[word] ?? word)),
  });
}
