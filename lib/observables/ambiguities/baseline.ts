import { checkOptions, refuse } from "../../errors/arguments.ts";
import { DataError } from "../../errors/mod.ts";
import { localColumns } from "../../frames/local.ts";
import { type Place, Site } from "../../frames/mod.ts";
import { selectSats } from "../../gnss/mod.ts";
import { type Omission, Omissions } from "../../gnss/omissions.ts";
import { add, radians, scale, type Vec3 } from "../../math/mod.ts";
import { checkSource } from "../../orbit/checks.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import type { Result } from "../../tables/result.ts";
import { type Table, tableOf } from "../../tables/table.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { checkObservations } from "../checks.ts";
import type { Observations } from "../observations.ts";
import type { CarrierChoice } from "../series.ts";
import { rowAt } from "./differences.ts";
import { fixAmbiguities, freeDirections, LEAST_DIFFERENCES } from "./rtk/fixing.ts";
import { FloatFilter, MOST_SATELLITES, type Sighting } from "./rtk/float_filter.ts";
import { SharedSignals } from "./rtk/shared_signals.ts";

/** The options of `ShortBaseline`. */
export interface BaselineOptions extends Pick<CarrierChoice, "bands"> {
  /** Default: `G,E`. GLONASS's satellites share no frequency, so they cannot be used. */
  sats?: string;
  /** Default: 15. */
  maskDeg?: number;
  /** At the zenith, m. Defaults: 0.3 and 0.003. */
  codeSigma?: number;
  phaseSigma?: number;
  /** The least ratio at which a fix is accepted; 1 accepts it without any test. Default: 3. */
  minRatio?: number;
  /**
   * Carries the real-valued ambiguities from epoch to epoch, until a slip. It fixes more epochs where
   * satellites or frequencies are few. `solve` never does. Default: false.
   */
  carry?: boolean;
}

/** The rover's marker at one epoch: Earth-fixed, m. */
export interface BaselineFix {
  time: Time;
  /** With real-valued ambiguities, which in one epoch is only as good as the codes. */
  float: Vec3;
  /** With integer ambiguities; null if they fail a test. */
  fixed: Vec3 | null;
  ratio: number;
  satellites: number;
}

/** Of so many epochs in a row that are not fixed, one is tried alone. */
const RETRY = 10;

/**
 * Real-time kinematic positioning over a baseline of up to about 20 km. The rover may move, and the
 * receivers may be of different makes: each satellite takes as many of the `bands` as both track.
 * The antennas' phase centres are taken to be alike.
 *
 * 1. Only epochs that both receivers have, to 25 ms, are solved, with the 20 highest satellites.
 *    Signals are paired band by band, and satellites are differenced only within one pair of
 *    tracking modes.
 * 2. The codes place the rover anew at each epoch. Faulty ones are dropped, and the rest are
 *    weighed by their own scatter, their elevation, and any fading at one receiver. The troposphere
 *    is modelled, and the ionosphere may differ by 1.5 mm for each kilometre.
 * 3. With `carry`, a filter carries the real-valued ambiguities. It learns from one epoch in 20 s,
 *    since multipath is slow. A loss of lock, a step between two bands, or a residual beyond 4.5σ
 *    restarts an ambiguity.
 * 4. LAMBDA searches at every epoch, and no integer is held. If the whole set fails, up to three
 *    smaller ones are tried, more strictly.
 * 5. An epoch is `fixed` if the ratio is at least 3, the position is good to 5 cm, and rounding
 *    would fail under 5% of the time. Failing the last, it needs twice that ratio, and a runner-up
 *    that is a thousand times less likely.
 *
 * An error of 10 m in the base's position moves a vector of 5 km by a few millimetres.
 */
export class ShortBaseline implements Result {
  readonly rover: Observations;
  readonly #base: Site;
  readonly #baseAntenna: Site;
  readonly #sats: string[];
  readonly #shared: SharedSignals;
  readonly #omissions = new Omissions();
  readonly #groups = new Map<string, Set<string>>();
  #fixes?: (BaselineFix | null)[];

  /** @param basePosition The base's marker. */
  constructor(
    rover: Observations,
    base: Observations,
    basePosition: Place,
    readonly orbits: OrbitSource,
    readonly options: BaselineOptions = {},
  ) {
    checkOptions(
      "ShortBaseline",
      options,
      "sats bands maskDeg codeSigma phaseSigma minRatio carry",
    );
    checkSource(orbits);
    this.rover = rover = checkObservations(rover);
    base = checkObservations(base);
    const { sats = "G,E", bands = 2 } = options;
    if (typeof bands !== "number" && !Array.isArray(bands)) {
      refuse("A count of bands, or a list such as [1, 5],", bands);
    }
    this.#sats = selectSats(rover.sats, sats);
    this.#shared = new SharedSignals(rover, base, orbits, this.#sats, bands);
    if (this.#shared.baseEpoch.every((k) => k < 0)) {
      throw new DataError("The two receivers share no epoch.");
    }
    if (this.#shared.tracks.size === 0) {
      throw new DataError(
        `The two receivers share no satellite of ${sats} with a code and a phase on one band.`,
      );
    }
    this.#base = Site.from(basePosition);
    this.#baseAntenna = new Site(this.#base.fromLocal(base.station.antennaOffset));
  }

  /** Which of the rover's codes was set against which of the base's, and for how many satellites. */
  get signals(): { system: string; rover: string; base: string; satellites: number }[] {
    this.#solveAll();
    return [...this.#groups].sort(([a], [b]) => a < b ? -1 : 1).map(([group, { size }]) => {
      const [system, rover, base] = group.split(" ");
      return { system, rover, base, satellites: size };
    });
  }

  /** The rover's measurements that were left out, over all its epochs. */
  get omitted(): Omission[] {
    this.#solveAll();
    return this.#omissions.list();
  }

  /**
   * A row for each of the rover's epochs: its `status` (`fixed`, `float`, `no base epoch` or
   * `too few satellites`), `x`, `y` and `z`, the `east`, `north` and `up` from a reference, `satellites` and `ratio`.
   * @param reference Default: the base's marker. Given one, there are `horizontal` and `error` too.
   */
  table(reference?: Place): Table {
    const fixes = this.#solveAll(), { epochs } = this.rover, { positions } = this;
    const local = localColumns(positions, Site.from(reference ?? this.#base));
    const [x, y, z] = [0, 1, 2].map((k) => Float64Array.from(positions, (one) => one?.[k] ?? NaN));
    return tableOf({
      time: epochs.iso(),
      date: epochs.dates(),
      status: fixes.map((fix, k) =>
        fix
          ? fix.fixed ? "fixed" : "float"
          : this.#shared.baseEpoch[k] < 0
          ? "no base epoch"
          : "too few satellites"
      ),
      ...{ x, y, z },
      ...reference ? local : { east: local.east, north: local.north, up: local.up },
      satellites: Float64Array.from(fixes, (fix) => fix?.satellites ?? NaN),
      ratio: Float64Array.from(fixes, (fix) => fix?.ratio ?? NaN),
    });
  }

  /** The rover's marker at each of its epochs, fixed where it can be. */
  get positions(): (Vec3 | null)[] {
    return this.#solveAll().map((fix) => fix && (fix.fixed ?? fix.float));
  }

  /** From that epoch alone. Null if fewer than four double differences can be formed. */
  solve(time: TimeLike): BaselineFix | null {
    const k = rowAt(this.rover.epochs, Time.from(time));
    return k < 0 ? null : this.#solve(k, this.#sightings(k), this.#newFilter());
  }

  #newFilter(): FloatFilter {
    const { codeSigma = 0.3, phaseSigma = 0.003 } = this.options;
    return new FloatFilter(this.#baseAntenna, codeSigma, phaseSigma);
  }

  #solveAll(): (BaselineFix | null)[] {
    if (this.#fixes) return this.#fixes;
    const filter = this.#newFilter(), { carry } = this.options;
    let unfixed = 0;
    return this.#fixes = Array.from(this.rover.epochs.offsets, (_, k) => {
      if (!carry) filter.forgetAll();
      const sightings = this.#sightings(k, this.#omissions);
      let fix = this.#solve(k, sightings, filter);
      unfixed = fix?.fixed ? 0 : unfixed + 1;
      // An epoch that fixes alone, and not with the past, shows that the past hides a slip.
      const alone = carry && fix && unfixed % RETRY === 1 &&
        this.#solve(k, sightings, this.#newFilter());
      if (alone && alone.fixed) {
        filter.forgetAll();
        [fix, unfixed] = [alone, 0];
      }
      for (const { sat, signals } of sightings) {
        if (!fix) this.#omissions.add(sat, "too few satellites");
        for (const { group } of fix ? signals : []) {
          this.#groups.set(group, (this.#groups.get(group) ?? new Set<string>()).add(sat));
        }
      }
      return fix;
    });
  }

  #solve(k: number, sightings: Sighting[], filter: FloatFilter): BaselineFix | null {
    if (freeDirections(sightings.map(({ sat }) => sat)) < LEAST_DIFFERENCES) return null;
    const time = this.rover.epochs.at(k);
    return filter.solve(time, sightings, (solution) => {
      const { antenna, value } = solution;
      const float = new Site(add(antenna, [value(0), value(1), value(2)]))
        .fromLocal(scale(this.rover.station.antennaOffset, -1));
      const { shift, ratio } = fixAmbiguities(solution, this.options.minRatio ?? 3);
      return {
        time,
        float,
        fixed: shift && add(float, shift),
        ratio,
        satellites: sightings.length,
      };
    });
  }

  /** The satellites to use at one of the rover's epochs, the highest first. */
  #sightings(k: number, omissions?: Omissions): Sighting[] {
    const seen = this.#sats.flatMap((sat) => {
      const found = this.#shared.at(sat, k);
      if (typeof found === "string") omissions?.add(sat, found);
      if (typeof found !== "object") return [];
      return { elevation: this.#baseAntenna.lookAt(found.emitters[1]).elevation, ...found };
    }).sort((a, b) => b.elevation - a.elevation);
    const mask = radians(this.options.maskDeg ?? 15);
    const high = seen.filter(({ elevation }) => elevation >= mask).slice(0, MOST_SATELLITES);
    return seen.filter((one) => {
      const reason = one.elevation < mask
        ? "below the mask"
        : !high.includes(one)
        ? "enough higher satellites"
        : !high.some((other) => other !== one && other.sat[0] === one.sat[0]) &&
          "alone in its constellation";
      if (reason) omissions?.add(one.sat, reason);
      return !reason;
    });
  }
}
