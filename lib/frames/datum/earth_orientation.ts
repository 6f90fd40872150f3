import { UsageError } from "../../errors/mod.ts";
import { floorIndex, lagrangeWeights } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";

/** The pole (rad) and UT1 − UTC (s), without the sub-daily tidal terms. */
export interface OrientationValue {
  readonly xp: number;
  readonly yp: number;
  readonly ut1MinusUtc: number;
}

/** One row of an Earth orientation series. */
export interface OrientationRecord extends OrientationValue {
  /** Modified Julian date in UTC. */
  readonly mjd: number;
  /** How much longer than 86,400 s the day is, s. */
  readonly lengthOfDay?: number;
  /** rad a day. */
  readonly xpRate?: number;
  readonly ypRate?: number;
  readonly predicted?: boolean;
}

/** Earth orientation in order of time, as an ERP or an IERS file holds it. */
export interface OrientationSeries {
  readonly name: string;
  readonly orientation: readonly OrientationRecord[];
}

/** Days. Old IERS series have a value every five days. */
const LONGEST_STEP = 5;
/** Days. The rates of a daily solution, given at noon, must reach both ends of its day. */
const REACH = 1;

/** GPS − UTC, s. Taking it from UT1 − UTC leaves a quantity without leaps. */
function leapsAt(mjd: number): number {
  const day = Math.floor(mjd);
  return Time.fromMjd(day, "UTC").since(Time.fromMjd(day, "GPS"));
}

/**
 * Earth orientation at any time, from one or more series.
 * It interpolates across leap seconds, and has no sub-daily tidal terms.
 */
export class EarthOrientation {
  readonly #records: OrientationRecord[];
  readonly #days: Float64Array;
  readonly #points: number;

  /**
   * @param series Where they overlap, measured values are taken before predicted ones, and then
   *   the shorter series before the longer, since a product's own values suit its orbits best.
   * @param points Nodes of the Lagrange polynomial: 4 as the IERS advises, or 2 for a line.
   */
  constructor(series: readonly OrientationSeries[], { points = 4 }: { points?: number } = {}) {
    if (!Number.isInteger(points) || points < 2 || points > 12) {
      throw new UsageError(`Earth orientation is interpolated on 2 to 12 points, not ${points}.`);
    }
    const runs = [false, true].flatMap((wanted) =>
      series.map(({ orientation }) =>
        orientation.filter(({ predicted = false }) => predicted === wanted)
      )
        .filter((run) => run.length > 0).sort((a, b) => a.length - b.length)
    );
    let records: OrientationRecord[] = [];
    for (const run of runs) {
      // Nodes of different series that nearly coincide would make the polynomial swing.
      const taken = records.map(({ mjd }) => mjd);
      const free = run.filter(({ mjd }) => !(taken[floorIndex(taken, mjd + 0.74)] > mjd - 0.75));
      records = [...records, ...free].sort((a, b) => a.mjd - b.mjd);
    }
    this.#records = records.filter(({ mjd }, k) => mjd !== records[k + 1]?.mjd);
    this.#days = Float64Array.from(this.#records, ({ mjd }) => mjd);
    this.#points = points;
  }

  /** Undefined more than a day from the series. */
  at(time: TimeLike): OrientationValue | undefined {
    const mjd = Time.from(time).mjd("UTC"), days = this.#days, before = floorIndex(days, mjd);
    const joined = (k: number) => days[k + 1] - days[k] <= LONGEST_STEP;
    const inside = joined(before);
    const nearest = before < 0 || days[before + 1] - mjd < mjd - days[before] ? before + 1 : before;
    if (!inside && !(Math.abs(days[nearest] - mjd) <= REACH)) return undefined;

    let first = inside ? before : nearest, last = inside ? before + 1 : nearest;
    const hasRates = this.#records[nearest].xpRate !== undefined;
    const points = inside ? this.#points : hasRates ? 1 : 2;
    while (last - first + 1 < points && (joined(first - 1) || joined(last))) {
      const earlier = joined(first - 1) && (!joined(last) || before - first < last - before);
      if (earlier) first--;
      else last++;
    }
    const nodes = this.#records.slice(first, last + 1), leaps = leapsAt(mjd);
    const { value: weights } = lagrangeWeights(days.subarray(first, last + 1), mjd);
    const blend = (value: (node: OrientationRecord) => number, rate = 0) =>
      nodes.reduce((total, node, k) => total + weights[k] * value(node), 0) +
      (nodes.length === 1 ? rate * (mjd - nodes[0].mjd) : 0);
    return {
      xp: blend(({ xp }) => xp, nodes[0].xpRate),
      yp: blend(({ yp }) => yp, nodes[0].ypRate),
      ut1MinusUtc: blend(
        (node) => node.ut1MinusUtc + (leaps - leapsAt(node.mjd)),
        -(nodes[0].lengthOfDay ?? 0),
      ),
    };
  }
}
