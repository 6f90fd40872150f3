import { checkOptions, refuse } from "../../errors/arguments.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import {
  beidouGeneration,
  type Omission,
  SatelliteMetadata,
  type SatSelection,
  selectSats,
  sortSats,
} from "../../gnss/mod.ts";
import type { AntennaCatalogue, BiasCatalogue } from "../../models/mod.ts";
import { checkSource } from "../../orbit/checks.ts";
import {
  type BroadcastOrbits,
  type OrbitSource,
  type StateColumn,
  States,
} from "../../orbit/mod.ts";
import type { GridColumns } from "../../tables/mod.ts";
import { asResult, renamed, type Result } from "../../tables/result.ts";
import { gridTable } from "../../tables/table.ts";
import { Grid, type GridLike } from "../../time/mod.ts";
import { differenceVelocities } from "../rates.ts";
import { type AntennaUse, moveToAntennas, removeRelativity } from "./alignment.ts";
import { averageOverUsers } from "./formulas.ts";
import { SISRE_METHODS, type SisreGates, type SisreMethod } from "./method.ts";
import { applyGates, removeDatum, removeSatelliteBiases } from "./screening.ts";
import { type ErrorColumn, ErrorSheet } from "./sheet.ts";
import { preciseBands, referToPreciseSignals } from "./signals.ts";

const TABLE_NAMES: Readonly<Record<string, string>> = { clock: "dclock_m", drift: "ddrift_mps" };

/**
 * Broadcast minus precise, in metres and metres a second: Earth-fixed, then on the orbit's axes.
 * `clock` and `drift` are multiplied by c, and have the datum removed. `table()` calls them
 * `dclock_m` and `ddrift_mps`.
 */
export interface SignalErrors extends GridColumns<ErrorColumn> {
  /** The precise states that the errors are counted from, for the same satellites and epochs. */
  readonly reference: States;
  /** Every empty row, by satellite and reason. A row that both sources lack counts for each. */
  readonly omitted?: readonly Omission[];
  /** @deprecated The older name of `omitted`. */
  readonly screened: readonly { sat: string; reason: string; epochs: number }[];
  readonly antennas: readonly AntennaUse[];
}

/** The inputs of `signalErrors`, and its departures from the standard method. */
export interface SignalErrorOptions extends Partial<Omit<SisreMethod, "gates">> {
  gates?: Partial<SisreGates>;
  sats?: SatSelection;
  /** Without it, every satellite is marked as having no offset. */
  antennas?: AntennaCatalogue;
  /** For BeiDou-3's B1C and B2a, where the broadcast records have no B-CNAV message. */
  biases?: BiasCatalogue;
  /** Tells BeiDou's generations apart; see `beidouGeneration`. */
  metadata?: SatelliteMetadata;
}

type MethodChanges = Omit<SignalErrorOptions, "sats" | "antennas" | "biases" | "metadata">;

const METHOD_OPTIONS = Object.keys(SISRE_METHODS.standard).join(" ");

function methodOf(options: SignalErrorOptions): SisreMethod {
  const { standard } = SISRE_METHODS;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const gates = { ...standard.gates, ...options.gates };
  for (const [name, limit] of Object.entries(gates)) {
    if (!(limit > 0)) throw new UsageError(`The ${name} gate must be positive, not ${limit}.`);
  }
  return { ...standard, ...Object.fromEntries(given), gates };
}

/** The function, keeping its result for each list of arguments. */
function remembered<Arguments extends (string | number | boolean)[], Value>(
  compute: (...given: Arguments) => Value,
): (...given: Arguments) => Value {
  const known = new Map<string, Value>();
  return (...given) => {
    const key = given.join();
    return known.get(key) ?? known.set(key, compute(...given)).get(key)!;
  };
}

/** The selected satellites that both sources have, and those that one of them lacks. */
function sharedSats(broadcast: OrbitSource, precise: OrbitSource, selection?: SatSelection) {
  const wanted = selectSats(sortSats([...broadcast.sats, ...precise.sats]), selection);
  const sats = wanted.filter((sat) => broadcast.sats.includes(sat) && precise.sats.includes(sat));
  if (sats.length > 0) return { sats, unlisted: wanted.filter((sat) => !sats.includes(sat)) };
  throw new DataError(
    `The broadcast and precise orbits share no satellite${selection ? ` of ${selection}` : ""}. ` +
      "Use files of the same constellations.",
  );
}

/** Apart from the rest, so that `table` keeps no other states alive. */
function resultOf({ columns, omitted }: ErrorSheet, reference: States, antennas: AntennaUse[]) {
  const { epochs, sats } = reference;
  return asResult(
    { epochs, sats, columns, reference, screened: omitted, antennas },
    omitted,
    () => gridTable({ epochs, sats, columns: renamed(columns, (name) => TABLE_NAMES[name]) }),
  );
}

/** @param changeable Gives states that a step or the caller may change: a copy, if others need them. */
function errorsByMethod(
  broadcast: BroadcastOrbits,
  precise: OrbitSource,
  when: GridLike,
  options: SignalErrorOptions,
  changeable: (states: States) => States,
): (changes?: MethodChanges) => SignalErrors & Result {
  if (!broadcast?.record) {
    refuse("A BroadcastOrbits", broadcast, "Write new BroadcastOrbits(file).");
  }
  checkSource(precise);
  checkOptions("signalErrors", options, `sats antennas biases metadata ${METHOD_OPTIONS}`);
  const epochs = Grid.from(when), times = [...epochs];
  const { sats, unlisted } = sharedSats(broadcast, precise, options.sats);
  const { metadata = new SatelliteMetadata([], broadcast.records) } = options;
  const sent = broadcast.states(epochs, sats), truth = precise.states(epochs, sats);

  type Signals = SisreMethod["beidouSignals"];
  const differenced = remembered((halfStep: number) =>
    halfStep === 0 ? sent : differenceVelocities(changeable(sent), broadcast, halfStep)
  );
  const referred = remembered((halfStep: number, signals: Signals) => {
    const states = changeable(differenced(halfStep));
    referToPreciseSignals(states, broadcast, preciseBands(signals, metadata), options.biases);
    return states;
  });
  const moved = remembered(
    (offsets: SisreMethod["antennaOffsets"], signals: Signals, relativity: boolean) => {
      const reference = changeable(truth), bandsOf = preciseBands(signals, metadata);
      if (!relativity) removeRelativity(reference);
      return { reference, antennas: moveToAntennas(reference, options.antennas, offsets, bandsOf) };
    },
  );

  return (changes = {}) => {
    checkOptions("A change of method", changes, METHOD_OPTIONS);
    const method = methodOf({
      ...options,
      ...changes,
      gates: { ...options.gates, ...changes.gates },
    });
    const { differenceStep, beidouSignals, antennaOffsets, relativity } = method;
    const ours = method.signalReference
      ? referred(differenceStep, beidouSignals)
      : differenced(differenceStep);
    const withRelativity = relativity !== "broadcast-only";
    const { reference, antennas } = moved(antennaOffsets, beidouSignals, withRelativity);
    const sheet = new ErrorSheet(ours, reference, method.axes);
    for (const sat of unlisted) {
      const side = precise.sats.includes(sat) ? "broadcast" : "precise";
      sheet.count(sat, `${side}: not listed`, epochs.length);
    }
    applyGates(sheet, method);
    // Receivers delay each generation and pair of signals differently, and precise clocks take that up.
    const bandsOf = preciseBands(beidouSignals, metadata);
    removeDatum(
      sheet,
      method,
      (sat, k) => 10 * beidouGeneration(sat, times[k], metadata) + bandsOf(sat, times[k])[0],
    );
    if (method.removeSatelliteBias) removeSatelliteBiases(sheet, method);
    averageOverUsers(sheet, method);
    return resultOf(sheet, changeable(reference), [...antennas]);
  };
}

/**
 * The errors of broadcast orbits and clocks, with the signal-in-space range and range-rate errors
 * (SISRE, SISVE) that they cause. Options depart from `SISRE_METHODS.standard`.
 *
 * The errors are broadcast minus precise, from records within their fitted span.
 *
 * 1. **Antennas.** The precise orbit is moved to the ionosphere-free phase centre, under nominal
 *    attitude. A satellite without an offset borrows its constellation's median z;
 *    `antenna_offsets` says how many had their own. The control segment's offsets differ from the
 *    IGS's, which shows in the radial and clock errors and in `sisre_orbit`, but cancels in SISRE.
 * 2. **Clocks.** Both include the relativistic term. Group delays refer Galileo I/NAV to E1/E5a,
 *    and BeiDou to B1I/B3I. From 2026-02-08, BeiDou-3's reference is B1C/B2a, but for its
 *    geostationary satellites. That needs RINEX 4's B-CNAV records or a bias file up to 7 days old,
 *    or the satellites are left out. The change is certain only for GFZ; `beidouSignals` overrides
 *    it.
 * 3. **Gates** remove and count gross errors: 1000 m of position, 299.8 m of clock from the median,
 *    a 30 m clock jump, and rates of 0.1 m/s.
 * 4. **Datum.** Each epoch loses the constellation's mean of w_R·radial − clock, and its mean
 *    frequency error. Each BeiDou generation and pair of signals has its own. A satellite over 10 m
 *    from the median stays out of the mean, and a group of under three is left out.
 * 5. **SISRE** = √((w_R·radial − clock)² + w_T²·(along² + cross²)), with weights from the
 *    satellite's radius: 0.979 and 0.143 for GPS. **SISVE** is the RMS of the range error's
 *    derivative over the same users, the turning of the line of sight included.
 * @param precise One producer's orbits and clocks: see `productSeries`.
 */
export function signalErrors(
  broadcast: BroadcastOrbits,
  precise: OrbitSource,
  when: GridLike,
  options: SignalErrorOptions = {},
): SignalErrors & Result {
  return errorsByMethod(broadcast, precise, when, options, (states) => states)();
}

function copyOf({ epochs, sats, columns, omitted }: States): States {
  const copy = new States(epochs, sats);
  for (const [name, column] of Object.entries(columns)) {
    copy.columns[name as StateColumn].set(column);
  }
  copy.omitted.push(...omitted);
  return copy;
}

/**
 * For trying several methods on the same orbits, whose states it computes only once. It gives a
 * function that returns `signalErrors` with some changes to the method of `options`.
 *
 * @example
 * ```ts
 * const broadcast = new BroadcastOrbits(load("data/sample/*navigation*"));
 * const precise = new PreciseOrbits(load("data/sample/*orbits-2025-04-07*"));
 * const errorsBy = signalErrorsByMethod(broadcast, precise, "2025-04-07T12:00:00", { sats: "G" });
 * display(sisreStatistics(errorsBy({ datum: "clock" }), "system"));
 * ```
 */
export function signalErrorsByMethod(
  broadcast: BroadcastOrbits,
  precise: OrbitSource,
  when: GridLike,
  options: SignalErrorOptions = {},
): (changes?: MethodChanges) => SignalErrors & Result {
  return errorsByMethod(broadcast, precise, when, options, copyOf);
}
