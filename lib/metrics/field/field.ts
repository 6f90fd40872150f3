import { checkOptions, refuse } from "../../errors/arguments.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { radians } from "../../math/mod.ts";
import { asResult, renamed, type Result } from "../../tables/result.ts";
import { type Table, tableOf } from "../../tables/table.ts";
import type { SignalErrors } from "../signal_in_space/errors.ts";
import { LONGEST_STRIP, QUANTITIES } from "./normal_equations.ts";
import { Receivers } from "./receivers.ts";
import { Strip } from "./strip.ts";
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
export type FieldQuantity = typeof QUANTITIES[number];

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
const ESTIMATORS = ["standard", "thesis", "thesis-listing", "thesis-geometry"];
const WORLD: FieldRegion = { south: -90, north: 90, west: -180, east: 180 };

/** The world at a quarter of a degree. More is a slip of units. */
const MAX_NODES = 1_036_800;

/** The most cells × epochs whose fixes are held at once, at 48 bytes for each receiver. */
const MAX_HELD = 2 ** 18;

/** The centres of cells that tile the region, as near to `spacing` in size as fits. */
function cellCentres({ south, north, west, east }: FieldRegion, spacing: number) {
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
  return { latitudes: centres(south, north), longitudes: centres(west, east) };
}

function checkCombinations(combinations: readonly string[], { sats }: SignalErrors): void {
  if (
    combinations.length === 0 || combinations.some((one) => !one || new Set(one).size < one.length)
  ) {
    throw new UsageError('Name each combination by distinct constellation letters, such as "GR".');
  }
  const absent = [...combinations.join("")].find((system) =>
    !sats.some((sat) => sat[0] === system)
  );
  if (!absent) return;
  const present = [...new Set(sats.map((sat) => sat[0]))].join(", ");
  throw new DataError(`There are no errors of the constellation "${absent}", only of ${present}.`);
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
  if (!ESTIMATORS.includes(estimator)) {
    throw new UsageError(
      `There is no estimator "${estimator}". There are ${ESTIMATORS.join(", ")}.`,
    );
  }
  if (!(maskDeg >= 0 && maskDeg < 90 && maxPdop > 0)) {
    throw new UsageError(
      `The mask must be from 0° to below 90° and the PDOP limit positive, not ${maskDeg}° and ${maxPdop}.`,
    );
  }
  const { latitudes, longitudes } = cellCentres(region, spacingDeg);
  checkCombinations(combinations, errors);
  const byCell = (of: (latitude: number, longitude: number) => number) =>
    Float64Array.from(latitudes.flatMap((north) => longitudes.map((east) => of(north, east))));
  const areas = byCell((latitude) => Math.cos(radians(latitude))), epochs = errors.epochs.length;
  const totalArea = areas.reduce((sum, area) => sum + area, 0);
  const sites = Math.min(longitudes.length, LONGEST_STRIP, Math.ceil(MAX_HELD / epochs));
  const receivers = new Receivers(errors, { combinations, estimator, maxPdop }, sites);
  const talliesByCombination = combinations.map(() =>
    QUANTITIES.map(() => new Tally(areas.length, epochs, totalArea))
  );

  let done = 0;
  // The largest cells go first, so that the tallies soon know which values are too small to matter.
  for (const [row, latitude] of [...latitudes.entries()].sort(([, a], [, b]) => a * a - b * b)) {
    for (let first = 0; first < longitudes.length; first += sites) {
      const strip = new Strip(latitude, longitudes.slice(first, first + sites), maskDeg);
      const node = row * longitudes.length + first;
      receivers.solve(strip);
      talliesByCombination.forEach((tallies, r) => {
        for (let site = 0; site < strip.length; site++) {
          tallies.forEach((tally, j) => {
            const squares = receivers.fixes[r].subarray(site * QUANTITIES.length + j);
            tally.add(node + site, areas[node], squares, receivers.stride);
          });
        }
      });
      done += strip.length;
      onProgress?.(done / areas.length);
    }
  }

  return talliesByCombination.map((tallies, r) => {
    const availability = Float64Array.from(
      tallies[QUANTITIES.indexOf("pdop")].counts,
      (count) => count / epochs,
    );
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
        latitude_deg: byCell((latitude) => latitude),
        longitude_deg: byCell((_, longitude) => longitude),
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
