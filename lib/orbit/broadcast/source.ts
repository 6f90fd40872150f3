import { checkOptions, itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import {
  type OrbitConstants,
  orbitConstants,
  type SatSelection,
  selectSats,
  sortSats,
  type System,
  systemOf,
} from "../../gnss/mod.ts";
import { satNamed } from "../../gnss/sat_name.ts";
import { add, RK4, scale } from "../../math/mod.ts";
import { Grid, type GridLike, Time, type TimeLike } from "../../time/mod.ts";
import { type GlonassIntegration, glonassState } from "./glonass.ts";
import { keplerianState } from "./kepler.ts";
import { GlonassKernel } from "../kernels/glonass.ts";
import { fillKeplerian } from "../kernels/keplerian.ts";
import type { Ephemeris, SbasEphemeris } from "./records.ts";
import { ColumnSource } from "../source.ts";
import { type MissingReason, type State, States } from "../states.ts";
import { isHealthy, isHealthyOn, predictsAccuracy } from "./health.ts";
import { straysAmong } from "./strays.ts";
import { type HealthPolicy, Timeline } from "./timeline.ts";
import { reachOf, type ValidityOptions } from "./validity.ts";

/** How `BroadcastOrbits` chooses a record and computes a state from it. */
export interface BroadcastOptions extends ValidityOptions {
  /** Default: `block`. A record with no accuracy prediction is treated as an unhealthy one is. */
  unhealthy?: HealthPolicy;
  /** Use records with no accuracy prediction, such as Galileo's SISA of −1 or a URA index of 15. */
  withoutAccuracy?: boolean;
  /** RINEX bands in use, by constellation. Their health flags count beside the message's own. */
  bands?: Partial<Record<System, readonly number[]>>;
  /**
   * Among the records in reach: the `nearest` in reference time (the default), or the last one
   * `received` by then. That is a receiver's choice, but is only as good as the file's times.
   */
  selection?: "nearest" | "received";
  /**
   * Use only these messages. By default a satellite's legacy messages are used if it has any, and
   * Galileo's I/NAV is preferred to an F/NAV record of the same reference time.
   */
  messages?: readonly Ephemeris["message"][];
  /** Replaces constants of the Keplerian constellations. */
  constants?: Partial<Record<System, Partial<OrbitConstants>>>;
  glonass?: GlonassIntegration;
}

/** The nearest healthy record, on either side of its reference time and whatever its accuracy. */
export const NEAREST_HEALTHY: Readonly<BroadcastOptions> = {
  unhealthy: "skip",
  beforeToe: true,
  withoutAccuracy: true,
  maxAge: { C: 21_601 },
};

const OPTIONS =
  "unhealthy withoutAccuracy bands selection messages constants glonass span maxAge beforeToe";

const LEGACY_MESSAGES = ["LNAV", "INAV", "FNAV", "D1", "D2", "FDMA", "SBAS"];

/**
 * Orbits and clocks from broadcast ephemerides of any mix of constellations.
 *
 * One rule chooses the record here, in the metrics and in the solvers: of those in reach, the one
 * with the nearest reference time, and halfway between two, the later. Legacy messages are
 * preferred to civil ones, and I/NAV to F/NAV. There is no state while that record is unhealthy or
 * has no accuracy prediction, and `omitted` counts both. `BroadcastOptions` changes each of these.
 *
 * | System  | Reach                           | With `span: "fitted"` | Health flags that do not count       |
 * | ------- | ------------------------------- | --------------------- | ------------------------------------ |
 * | GPS     | ±2 h, whatever the fit interval | ±2 h                  | CNAV's for L5                        |
 * | GLONASS | ±30 min                         | ±15 min               | Bn's middle bit; ln and Cn do count  |
 * | Galileo | 4 h after, never before         | 3 h after             | Those of signals without the message |
 * | BeiDou  | ±2 h                            | ±1 h                  |                                      |
 * | QZSS    | ±2 h                            | ±1 h                  | L1C/A's or L1C/B's, as one is unsent |
 * | NavIC   | ±2 h                            | ±2 h                  |                                      |
 * | SBAS    | ±6 min                          | ±6 min                | Those of corrections and integrity   |
 *
 * A healthy record between two unhealthy ones, and over 1000 km from their orbit, is another
 * satellite's and counts as unhealthy. GLONASS is integrated by RK4 in steps of 60 s.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-navigation-2025-04-07.rnx.gz", "rinex-nav");
 * const orbits = new BroadcastOrbits(file.records, { span: "fitted" });
 * console.log(orbits.at("R09", "2025-04-07T12:00:00")!.clock.toExponential(3)); // 1.913e-4
 * ```
 */
export class BroadcastOrbits extends ColumnSource {
  readonly sats: readonly string[];
  readonly records: readonly Ephemeris[];
  readonly #bySat: Map<string, Ephemeris[]>;
  readonly #timelines = new Map<string, Timeline<Ephemeris>>();
  readonly #options: BroadcastOptions;
  #glonass?: GlonassKernel;

  /** @param given Records, or the files that hold them. */
  constructor(given: OneOrMany<Ephemeris | LoadedFile>, options: BroadcastOptions = {}) {
    super();
    checkOptions("BroadcastOrbits", options, OPTIONS);
    const records = this.records = itemsOf<Ephemeris>(given, "Navigation data", "toe", "records");
    this.#options = options;
    const { messages } = options;
    const allowed = messages
      ? records.filter(({ message }) => messages.includes(message))
      : records;
    this.#bySat = Map.groupBy(allowed, (record) => record.sat);
    this.sats = sortSats(this.#bySat.keys());
  }

  /** The record that gives the satellite's state at `time`, or null if there is none. */
  record(sat: string, time: TimeLike): Ephemeris | null {
    const choice = this.#timeline(satNamed(sat)).choose(Time.from(time));
    return typeof choice === "object" ? choice : null;
  }

  /** As `record`, for each of many epochs. */
  recordsAt(sat: string, epochs: GridLike): (Ephemeris | null)[] {
    return this.#timeline(satNamed(sat)).chooseEach(Grid.from(epochs));
  }

  /** The state that one record gives at any time, in the textbook form, with this source's options. */
  evaluate(record: Ephemeris, time: Time): State {
    if (record.message === "FDMA") return glonassState(record, time, this.#options.glonass);
    if (record.message === "SBAS") return sbasState(record, time);
    return keplerianState(record, time, this.#constants(record.sat));
  }

  /**
   * The states `lead` seconds after each epoch, each from the record of the epoch itself. GLONASS is
   * integrated all the way, so that differences of these hold no error of interpolation.
   */
  statesAhead(given: GridLike, lead: number, sats?: SatSelection): States {
    const out = new States(Grid.from(given), selectSats(this.sats, sats));
    const { tableau = RK4, ...rest } = this.#options.glonass ?? {};
    const glonass = new GlonassKernel({ ...rest, tableau: { ...tableau } });
    const origin = out.epochs.origin.plus(lead);
    out.sats.forEach((sat, s) =>
      this.#fill(sat, out, s * out.epochs.length, origin, () => glonass)
    );
    return out;
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    const glonass = () => this.#glonass ??= new GlonassKernel(this.#options.glonass);
    this.#fill(sat, out, firstRow, out.epochs.origin, glonass);
  }

  /** Records are chosen at the epochs, and evaluated at the same offsets from `origin`. */
  #fill(
    sat: string,
    out: States,
    firstRow: number,
    origin: Time,
    glonass: () => GlonassKernel,
  ): void {
    const constants = this.#constants(sat);
    this.#timeline(sat).fill(out, firstRow, (record, { firstRow, offsets }) => {
      const rows = { out, firstRow, origin, offsets };
      if (record.message === "FDMA") glonass().fill(record, rows);
      else if (record.message === "SBAS") {
        offsets.forEach((offset, k) =>
          out.set(firstRow + k, sbasState(record, origin.plus(offset)))
        );
      } else fillKeplerian(record, constants, rows);
    });
  }

  #constants(sat: string): OrbitConstants {
    const overrides = this.#options.constants?.[systemOf(sat)];
    return overrides ? { ...orbitConstants(sat), ...overrides } : orbitConstants(sat);
  }

  #timeline(sat: string): Timeline<Ephemeris> {
    if (!this.#timelines.has(sat)) {
      const { messages, unhealthy, selection } = this.#options,
        own = this.#bySat.get(sat) ?? [];
      const legacy = messages ? [] : own.filter(({ message }) => LEGACY_MESSAGES.includes(message));
      const reach = reachOf(systemOf(sat), this.#options);
      const ranked = (legacy.length > 0 ? legacy : own).sort(preferredLast);
      const strays = unhealthy === "skip" ? undefined : straysAmong(ranked);
      const faultOf = (record: Ephemeris) =>
        strays?.has(record) ? "unhealthy" : faultUnder(this.#options, record);
      this.#timelines.set(sat, new Timeline(ranked, { reach, unhealthy, selection, faultOf }));
    }
    return this.#timelines.get(sat)!;
  }
}

function faultUnder(
  { bands, withoutAccuracy }: BroadcastOptions,
  record: Ephemeris,
): MissingReason | undefined {
  const flagged = bands?.[systemOf(record.sat)]?.some((band) => !isHealthyOn(record, band));
  if (flagged || !isHealthy(record)) return "unhealthy";
  return withoutAccuracy || predictsAccuracy(record) ? undefined : "no accuracy prediction";
}

/** Orders F/NAV before the rest, then older uploads before newer ones. */
function preferredLast(a: Ephemeris, b: Ephemeris): number {
  return Number(b.message === "FNAV") - Number(a.message === "FNAV") ||
    (a.transmitted ?? a.toe).since(b.transmitted ?? b.toe);
}

/** Constant acceleration from the reference time (RTCA DO-229, A.4.4.11). */
function sbasState(record: SbasEphemeris, time: Time): State {
  const age = time.since(record.toe), gained = scale(record.acceleration, age);
  return {
    position: add(record.position, scale(add(record.velocity, scale(gained, 0.5)), age)),
    velocity: add(record.velocity, gained),
    clock: record.af0 + record.af1 * age,
    drift: record.af1,
  };
}
