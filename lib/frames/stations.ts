import { Site } from "./local.ts";
import { stationCode } from "../gnss/station_code.ts";
import { add, scale, type Vec3 } from "../math/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../time/mod.ts";

/** A marker's coordinates from one solution. */
export interface StationSolution {
  /** Four characters, in upper case. */
  readonly code: string;
  readonly domes: string;
  /** The solution's number, which changes at each discontinuity. */
  readonly solution: string;
  /** When the marker was at `position`. */
  readonly epoch: Time;
  /** Earth-fixed, m. */
  readonly position: Vec3;
  readonly sigma: Vec3;
  /** m/s, where it was estimated. */
  readonly velocity?: Vec3;
  /** The span of the data behind it. */
  readonly from?: Time;
  readonly until?: Time;
}

/** One term of the ITRF's model of the motion after an earthquake (Altamimi et al., 2016). */
export interface PostSeismicTerm {
  readonly code: string;
  readonly earthquake: Time;
  readonly shape: "exponential" | "logarithmic";
  /** East, north and up, m. */
  readonly amplitude: Vec3;
  /** s. */
  readonly relaxation: number;
}

/** The station solutions of one file. */
export interface StationSet {
  readonly name: string;
  readonly stations: readonly StationSolution[];
  readonly postSeismic?: readonly PostSeismicTerm[];
}

/** The solution that `stationCoordinates` chose. */
export interface StationMatch {
  /** At the time asked for if the solution has a velocity, and otherwise at its own epoch, m. */
  readonly position: Vec3;
  /** Days of plate motion that `position` lacks: zero if the solution has a velocity. */
  readonly ageDays: number;
  readonly solution: StationSolution;
  readonly source: string;
}

/** East, north and up (m) by which earthquakes before `time` have moved a station since. */
function postSeismicMotion(
  terms: readonly PostSeismicTerm[],
  station: string,
  time: TimeLike,
): Vec3 {
  const code = stationCode(station), instant = Time.from(time);
  return terms.filter((term) => term.code === code).reduce<Vec3>((sum, term) => {
    const ratio = Math.max(0, instant.since(term.earthquake)) / term.relaxation;
    const growth = term.shape === "exponential" ? -Math.expm1(-ratio) : Math.log1p(ratio);
    return add(sum, scale(term.amplitude, growth));
  }, [0, 0, 0]);
}

/**
 * A station's marker from the solution nearest in time; undefined if no set has it. A solution with
 * a velocity is moved to `time`, with the post-seismic terms of all the sets.
 */
export function stationCoordinates(
  sets: readonly StationSet[],
  station: string,
  time: TimeLike,
): StationMatch | undefined {
  const code = stationCode(station), instant = Time.from(time);
  const gap = ({ epoch, from = epoch, until = epoch }: StationSolution) =>
    Math.max(0, from.since(instant), instant.since(until));
  const [nearest] = sets.flatMap(({ name, stations }) =>
    stations.filter((found) => found.code === code).map((solution) => ({ solution, source: name }))
  ).sort((a, b) => gap(a.solution) - gap(b.solution));
  if (!nearest) return undefined;
  const { position, velocity, epoch } = nearest.solution, elapsed = instant.since(epoch);
  if (!velocity) return { ...nearest, position, ageDays: elapsed / SECONDS_PER_DAY };
  const terms = sets.flatMap(({ postSeismic }) => postSeismic ?? []);
  const linear = new Site(add(position, scale(velocity, elapsed)));
  const moved = linear.fromLocal(postSeismicMotion(terms, code, instant));
  return { ...nearest, position: moved, ageDays: 0 };
}
