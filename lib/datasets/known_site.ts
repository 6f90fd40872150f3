import { DataError } from "../errors/mod.ts";
import { Site } from "../frames/mod.ts";
import { stationCoordinates, type StationSet } from "../frames/stations.ts";
import type { Vec3 } from "../math/mod.ts";
import { summarize } from "../metrics/statistics.ts";
import type { Observations } from "../observables/observations.ts";
import { SAMPLE_STATIONS } from "../simulate/stations.ts";

/** A station's marker, and how far to trust it. */
export interface KnownSite {
  readonly site: Site;
  readonly kind: "truth" | "survey" | "solution" | "header";
  /** Where it comes from and how good it is, in words that can follow "comes from". */
  readonly source: string;
  /** Whether errors measured from it are real errors: true of the truth and of a survey. */
  readonly independent: boolean;
}

export interface KnownSiteOptions {
  /** The run's own positions, whose median stands in where there is no survey. */
  solutions?: readonly (Vec3 | null)[];
  /** A survey that may be further off than this (m) is passed over. Default: 1. */
  tolerance?: number;
}

/** What a survey is taken to be good to on its own day, m. */
const SURVEY_ERROR = 0.01;
/** Most of the Earth's crust moves more slowly than this, 6 cm a year, in m a day. */
const PLATE_SPEED = 0.06 / 365;

/** The first of: the simulation's truth, a survey, the run's own solutions and the file's header. */
export function knownSite(
  { station: { marker, approximatePosition }, epochs }: Observations,
  surveys: readonly StationSet[],
  { solutions = [], tolerance = 1 }: KnownSiteOptions = {},
): KnownSite {
  const known = (position: Vec3, kind: KnownSite["kind"], source: string) => (
    { site: new Site(position), kind, source, independent: kind === "truth" || kind === "survey" }
  );
  const truth = SAMPLE_STATIONS.find((one) => one.marker === marker);
  if (truth) return known(truth.position, "truth", "the simulation's truth");

  const survey = stationCoordinates(surveys, marker, epochs.at(epochs.length >> 1));
  const age = Math.round(Math.abs(survey?.ageDays ?? 0)), error = SURVEY_ERROR + PLATE_SPEED * age;
  if (survey && error <= tolerance) {
    const quality = `good to about ${Math.round(100 * error)} cm`;
    return known(survey.position, "survey", `the survey in ${survey.source}, ${quality}`);
  }
  const lack = survey
    ? `the survey in ${survey.source} is ${age} days away`
    : "no SINEX file lists it";
  const solved = solutions.filter((position) => position !== null);
  if (solved.length > 0) {
    const [x, y, z] = [0, 1, 2].map((axis) => summarize(solved.map((one) => one[axis])).median);
    return known(
      [x, y, z],
      "solution",
      `this run's own solution, since ${lack}; errors are only relative to it`,
    );
  }
  if (approximatePosition) {
    return known(
      approximatePosition,
      "header",
      `its file's header, since ${lack}; that can be metres off`,
    );
  }
  throw new DataError(`Nothing says where ${marker} is. Add a SINEX file that lists it.`);
}
