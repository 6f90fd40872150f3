import { checkOptions } from "../errors/arguments.ts";
import { DataError } from "../errors/mod.ts";
import { estimateHelmert, type HelmertFit } from "../frames/mod.ts";
import { clockGroupOf, SatelliteMetadata, selectSats, SPEED_OF_LIGHT } from "../gnss/mod.ts";
import { checkSource } from "../orbit/checks.ts";
import {
  BroadcastOrbits,
  type OrbitSource,
  OrbitsWithClocks,
  PreciseOrbits,
  type States,
} from "../orbit/mod.ts";
import type { Result } from "../tables/result.ts";
import { gridTable, numbers, type Table } from "../tables/table.ts";
import { Grid, type GridLike } from "../time/mod.ts";
import { difference } from "./difference.ts";
import { type AntennaUse, moveToAntennas, removeRelativity } from "./signal_in_space/alignment.ts";
import type { SignalErrorOptions } from "./signal_in_space/errors.ts";
import { preciseBands, referToPreciseSignals } from "./signal_in_space/signals.ts";
import { quantile } from "./statistics.ts";

/** What `compareOrbits` takes besides the orbits. */
export type ComparisonOptions = Pick<
  SignalErrorOptions,
  "sats" | "antennas" | "biases" | "metadata"
>;

/** Two sources of orbits, set side by side by `compareOrbits`. */
export interface OrbitComparison extends Result {
  /** Both sources' states as they were compared. Their clocks lack the periodic relativistic term. */
  readonly states: readonly [first: States, reference: States];
  /** The offsets that moved a precise orbit to the antenna. Empty where none apply. */
  readonly antennas: readonly AntennaUse[];
  /**
   * The transformation from the reference to the first source, fitted to some satellites but for
   * their gross errors; undefined with fewer than four satellites.
   */
  helmert(sats?: ComparisonOptions["sats"]): HelmertFit | undefined;
}

/** With fewer clocks than this at an epoch, their common offset cannot be told from their errors. */
const LEAST_CLOCKS = 3;
/** A point further off than this many times the median stays out of a Helmert fit. */
const GROSS = 5;
/** About as many points as a Helmert fit takes. */
const FIT_POINTS = 10_000;

const isPrecise = (source: OrbitSource) =>
  source instanceof PreciseOrbits || source instanceof OrbitsWithClocks;

/** Each clock less the median of its group at that epoch, in metres. */
function withoutCommonOffset(clocks: Float64Array, groups: readonly string[]): Float64Array {
  const metres = new Float64Array(clocks.length).fill(NaN), count = clocks.length / groups.length;
  for (const members of Map.groupBy(groups.keys(), (s) => groups[s]).values()) {
    for (let k = 0; k < count; k++) {
      const rows = members.map((s) => s * count + k).filter((row) => !Number.isNaN(clocks[row]));
      if (rows.length < LEAST_CLOCKS) continue;
      const common = quantile(rows.map((row) => clocks[row]), 0.5);
      for (const row of rows) metres[row] = SPEED_OF_LIGHT * (clocks[row] - common);
    }
  }
  return metres;
}

/**
 * Any two sources of orbits, like with like. The table is that of `difference`, with `dclock_m`:
 * the clocks' difference less its constellation's median at that epoch. Between broadcast and
 * precise orbits, the precise ones are moved to the `antennas`, and the broadcast clocks referred to
 * the precise clocks' signals. Nothing is screened out.
 *
 * BeiDou-2 has a median of its own. A Helmert fit leaves out points that are more than five times
 * as far off as the median.
 *
 * @example
 * ```ts
 * const [a, b] = ["navigation", "orbits-2025-04-07"].map((name) => orbitsFrom(load(`data/sample/*${name}*`)));
 * const antennas = new AntennaCatalogue(load("data/sample/*antennas*"));
 * const errors = compareOrbits(a, b, { from: "2025-04-07", days: 1, step: 900 }, { antennas });
 * display(statistics(errors, { of: ["radial", "dclock_m"], by: "system", measures: "rms" }));
 * ```
 */
export function compareOrbits(
  first: OrbitSource,
  reference: OrbitSource,
  when: GridLike,
  options: ComparisonOptions = {},
): OrbitComparison {
  checkOptions("compareOrbits", options, "sats antennas biases metadata");
  const sources = [first, reference].map((source) => checkSource(source)), epochs = Grid.from(when);
  const [ours, theirs] = sources.map((one) =>
    one.states(epochs, selectSats(one.sats, options.sats))
  );
  const states = [ours, theirs] as const, precise = sources.findIndex(isPrecise);
  const broadcast = sources.find((source) => source instanceof BroadcastOrbits);
  const { metadata = new SatelliteMetadata([], broadcast?.records ?? []) } = options;
  // Before the antennas move, since the term is that of the centre of mass.
  states.forEach(removeRelativity);
  let antennas: AntennaUse[] = [];
  if (broadcast && precise >= 0) {
    const bandsOf = preciseBands("auto", metadata);
    referToPreciseSignals(states[1 - precise], broadcast, bandsOf, options.biases);
    antennas = moveToAntennas(states[precise], options.antennas, "ionosphere-free", bandsOf);
  }
  const errors = difference(ours, theirs), dr = numbers(errors, "dr");
  const sats = ours.sats.filter((sat) => theirs.sats.includes(sat));
  if (dr.every(Number.isNaN)) {
    throw new DataError("The two sources have no usable state of one satellite at the same epoch.");
  }
  const groups = sats.map((sat) => clockGroupOf(sat, epochs.at(0), metadata));
  const dclock_m = withoutCommonOffset(numbers(errors, "dclock"), groups);
  const table: Table = errors.assign(
    gridTable({ epochs, sats, columns: { dclock_m } }).select("dclock_m"),
  );

  const helmert = (selection?: ComparisonOptions["sats"]) => {
    const chosen = selectSats(sats, selection), { length } = epochs;
    const stride = Math.ceil(chosen.length * length / FIT_POINTS);
    const points = chosen.flatMap((sat) =>
      [...epochs.offsets.keys()].filter((k) => k % stride === 0)
        .map((k) => ({ sat, k, size: dr[sats.indexOf(sat) * length + k] }))
    );
    const limit = GROSS * quantile(points.map(({ size }) => size), 0.5);
    const sound = points.filter(({ size }) => size <= limit);
    if (new Set(sound.map(({ sat }) => sat)).size < 4) return undefined;
    const [to, from] = states.map((side) =>
      sound.map(({ sat, k }) => side.row(side.sats.indexOf(sat) * length + k)!.position)
    );
    return estimateHelmert(from, to);
  };
  return { states, antennas, helmert, omitted: errors.omitted, table: () => table };
}
