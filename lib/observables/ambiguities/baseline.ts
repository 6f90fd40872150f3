import { checkOptions } from "../../errors/arguments.ts";
import { DataError } from "../../errors/mod.ts";
import { localColumns } from "../../frames/local.ts";
import { type Place, Site } from "../../frames/mod.ts";
import { selectSats, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { type Omission, Omissions } from "../../gnss/omissions.ts";
import {
  add,
  applyMatrix,
  distance,
  invertPositiveDefinite,
  leastSquares,
  type LeastSquaresFit,
  type LinearModel,
  norm,
  radians,
  scale,
  subtract,
  unit,
  type Vec3,
} from "../../math/mod.ts";
import { atReception, emissionFromPseudorange } from "../../models/signal/emission.ts";
import { saastamoinenDelay } from "../../models/troposphere/slant.ts";
import { checkSource } from "../../orbit/checks.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import type { Result } from "../../tables/result.ts";
import { type Table, tableOf } from "../../tables/table.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { checkObservations } from "../checks.ts";
import type { Observations } from "../observations.ts";
import { allCarrierSeries, type CarrierChoice, type CarrierSeries } from "../series.ts";
import { commonRows, doubleDifferenceCovariance, rowAt } from "./differences.ts";
import { integerLeastSquares } from "./lambda.ts";

/** The options of `ShortBaseline`. */
export interface BaselineOptions extends Pick<CarrierChoice, "bands"> {
  /** Default: `G,E`. GLONASS's satellites share no frequency, so they cannot be used. */
  sats?: string;
  /** Default: 15. */
  maskDeg?: number;
  /** At the zenith, m. Defaults: 0.3 and 0.003. */
  codeSigma?: number;
  phaseSigma?: number;
  /** The least ratio at which a fix is accepted. Default: 3. */
  minRatio?: number;
}

/** The rover's marker from one epoch alone: Earth-fixed, m. */
export interface BaselineFix {
  time: Time;
  /** With real-valued ambiguities, so only as good as the codes. */
  float: Vec3;
  /** With integer ambiguities; null if the ratio test fails. */
  fixed: Vec3 | null;
  ratio: number;
  satellites: number;
}

/** A satellite's measurements at one receiver and epoch. */
interface Sighting {
  series: CarrierSeries;
  row: number;
  time: Time;
  emitter: Vec3;
}

/** One more than the coordinates, so that wrong integers can show in the phases. */
const LEAST_DIFFERENCES = 4;

/**
 * Real-time kinematic positioning over a baseline short enough for the ionosphere to cancel, with
 * like antennas. Each epoch stands alone, so slips do no harm.
 * It has been tested on synthetic data only.
 */
export class ShortBaseline implements Result {
  readonly rover: Observations;
  readonly #base: Site;
  readonly #omissions = new Omissions();
  #fixes?: (BaselineFix | null)[];
  readonly #shared: [rover: CarrierSeries, base: CarrierSeries][];
  readonly #baseAntenna: Site;

  /** @param basePosition The base's marker. */
  constructor(
    rover: Observations,
    base: Observations,
    basePosition: Place,
    readonly orbits: OrbitSource,
    readonly options: BaselineOptions = {},
  ) {
    checkOptions("ShortBaseline", options, "sats bands maskDeg codeSigma phaseSigma minRatio");
    checkSource(orbits);
    this.rover = rover = checkObservations(rover);
    base = checkObservations(base);
    const { sats = "G,E", bands } = options;
    const [here, there] = [rover, base].map((receiver) =>
      allCarrierSeries(receiver, { sats: selectSats(receiver.sats, sats), bands }).series
    );
    this.#shared = here.flatMap((series) =>
      there.filter(({ sat }) => sat === series.sat && sat[0] !== "R")
        .map((other): [CarrierSeries, CarrierSeries] => [series, other])
    );
    if (this.#shared.length === 0 || commonRows(rover.epochs, base.epochs).length === 0) {
      throw new DataError(`The two receivers share no epoch, or no satellite of ${sats}.`);
    }
    this.#base = Site.from(basePosition);
    this.#baseAntenna = new Site(this.#base.fromLocal(base.station.antennaOffset));
    for (const sat of selectSats(rover.sats, sats)) {
      const tracked = rover.tracks.get(sat)!.epoch.length;
      const whole = here.find((series) => series.sat === sat)?.epochs.length ?? 0;
      this.#omissions.add(sat, "signal missing", tracked - whole);
      if (this.#shared.some(([series]) => series.sat === sat)) continue;
      this.#omissions.add(sat, sat[0] === "R" ? "no shared frequency" : "not at the base", whole);
    }
  }

  /** The rover's measurements that were left out, over all its epochs. */
  get omitted(): Omission[] {
    this.#solveAll();
    return this.#omissions.list();
  }

  /**
   * A row for each of the rover's epochs: its `status` (`fixed`, `float` or `too few satellites`),
   * `x`, `y` and `z`, the `east`, `north` and `up` from a reference, `satellites` and `ratio`.
   * @param reference Default: the base's marker. Given one, there are `horizontal` and `error` too.
   */
  table(reference?: Place): Table {
    const fixes = this.#solveAll(), { epochs } = this.rover, { positions } = this;
    const local = localColumns(positions, Site.from(reference ?? this.#base));
    const [x, y, z] = [0, 1, 2].map((k) => Float64Array.from(positions, (one) => one?.[k] ?? NaN));
    return tableOf({
      time: epochs.iso(),
      date: epochs.dates(),
      status: fixes.map((fix) => fix ? fix.fixed ? "fixed" : "float" : "too few satellites"),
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

  /** Null if fewer than four double differences can be formed. */
  solve(time: TimeLike): BaselineFix | null {
    return this.#solve(Time.from(time));
  }

  #solveAll(): (BaselineFix | null)[] {
    return this.#fixes ??= Array.from(
      this.rover.epochs,
      (time) => this.#solve(time, this.#omissions),
    );
  }

  #solve(time: Time, omissions?: Omissions): BaselineFix | null {
    const groups = this.#groups(time, omissions);
    const differences = groups.reduce((sum, group) => sum + group.length - 1, 0);
    if (differences < LEAST_DIFFERENCES) return null;
    let antenna = this.#baseAntenna.position, fit: LeastSquaresFit, pass = 0;
    do {
      fit = leastSquares(...this.#equations(groups, new Site(antenna)));
      antenna = add(antenna, vectorOf(fit.state));
    } while (norm(vectorOf(fit.state)) > 0.01 && ++pass < 5);

    const float = fit.state.slice(3), spread = fit.covariance.slice(3).map((row) => row.slice(3));
    const { fixed, ratio } = integerLeastSquares(float, spread);
    const pull = applyMatrix(
      invertPositiveDefinite(spread, "The ambiguities cannot be told apart."),
      fixed.map((cycles, k) => cycles - float[k]),
    );
    const shift = applyMatrix(fit.covariance.slice(0, 3).map((row) => row.slice(3)), pull);
    const marker = new Site(antenna).fromLocal(scale(this.rover.station.antennaOffset, -1));
    return {
      time,
      float: marker,
      fixed: ratio >= (this.options.minRatio ?? 3) ? add(marker, vectorOf(shift)) : null,
      ratio,
      satellites: differences + groups.length,
    };
  }

  /** Each constellation's rover and base sightings, with the highest satellite first. */
  #groups(time: Time, omissions?: Omissions): Sighting[][][] {
    const sight = (series: CarrierSeries): Sighting[] => {
      const row = rowAt(series.epochs, time);
      if (row < 0) return [];
      const tag = series.epochs.at(row), range = series.carriers[0].code[row];
      const emission = emissionFromPseudorange(this.orbits, series.sat, tag, range);
      return emission ? [{ series, row, time: tag, emitter: emission.state.position }] : [];
    };
    const elevation = (pair: Sighting[]): number =>
      this.#baseAntenna.lookAt(pair[1].emitter).elevation;
    const pairs = this.#shared.flatMap(([here, there]) => {
      if (rowAt(here.epochs, time) < 0) return [];
      const pair = [here, there].flatMap(sight);
      if (pair.length === 2 && elevation(pair) >= radians(this.options.maskDeg ?? 15)) {
        return [pair];
      }
      const lack = rowAt(there.epochs, time) < 0 ? "not at the base" : "no orbit";
      omissions?.add(here.sat, pair.length === 2 ? "below the mask" : lack);
      return [];
    }).sort((a, b) => elevation(b) - elevation(a));
    return [...Map.groupBy(pairs, ([{ series }]) => series.sat[0]).values()].filter((group) => {
      if (group.length === 1) omissions?.add(group[0][0].series.sat, "alone in its constellation");
      return group.length > 1;
    });
  }

  /** A block for each constellation, carrier and kind. The unknowns: 3 of position, then cycles. */
  #equations(groups: Sighting[][][], rover: Site): LinearModel[] {
    const { codeSigma = 0.3, phaseSigma = 0.003 } = this.options, blocks: LinearModel[] = [];
    const carriersOf = (group: Sighting[][]) => group[0][0].series.carriers;
    const count = groups.reduce((sum, g) => sum + (g.length - 1) * carriersOf(g).length, 0);
    let firstAmbiguity = 0;
    for (const group of groups) {
      const [reference, ...others] = group.map(([here, there]) => ({
        direction: unit(subtract(here.emitter, rover.position)),
        variance: 1 + 1 / Math.sin(this.#baseAntenna.lookAt(there.emitter).elevation) ** 2,
        modelled: pathLength(here, rover) - pathLength(there, this.#baseAntenna),
        measured: (kind: "code" | "phase", band: number): number =>
          here.series.carriers[band][kind][here.row] - there.series.carriers[band][kind][there.row],
      }));
      carriersOf(group).forEach(({ frequency }, band) => {
        for (const [kind, sigma] of [["code", codeSigma], ["phase", phaseSigma]] as const) {
          const wavelength = kind === "phase" ? SPEED_OF_LIGHT / frequency : 0;
          blocks.push({
            design: others.map(({ direction }, k) => [
              ...subtract(reference.direction, direction),
              ...Array.from({ length: count }, (_, j) => j === firstAmbiguity + k ? wavelength : 0),
            ]),
            observed: others.map(({ measured, modelled }) => {
              const misfit = measured(kind, band) - reference.measured(kind, band) -
                (modelled - reference.modelled);
              // Whole cycles do not move the solution, and millions of them would cost precision.
              return wavelength ? misfit - wavelength * Math.round(misfit / wavelength) : misfit;
            }),
            noise: doubleDifferenceCovariance(
              others.map(({ variance }) => variance * sigma ** 2),
              reference.variance * sigma ** 2,
            ),
          });
        }
        firstAmbiguity += others.length;
      });
    }
    return blocks;
  }
}

function pathLength({ emitter, time }: Sighting, site: Site): number {
  return distance(atReception(emitter, site.position), site.position) +
    saastamoinenDelay(site.geodetic, time, site.lookAt(emitter).elevation);
}

function vectorOf([x, y, z]: readonly number[]): Vec3 {
  return [x, y, z];
}
