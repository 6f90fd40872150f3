import { UsageError } from "../../errors/mod.ts";
import { EarthRotation } from "../../frames/celestial.ts";
import {
  celestialToEarthMatrix,
  type EarthAttitude,
  MOON_GM,
  moonCelestial,
  SUN_GM,
  sunCelestial,
} from "../../frames/mod.ts";
import { EARTH_GM } from "../../gnss/mod.ts";
import { type Acceleration, add, type Axes, fromAxes, toAxes, type Vec3 } from "../../math/mod.ts";
import { Time } from "../../time/mod.ts";
import { harmonicsAcceleration, oblatenessAcceleration } from "./geopotential.ts";
import {
  centralAcceleration,
  radiationAcceleration,
  type RadiationPressure,
  solidTideAcceleration,
  thirdBodyAcceleration,
} from "./perturbations.ts";

/** What acts on a satellite besides central gravity. `harmonics` are those after J2. */
export const PERTURBATIONS = ["j2", "harmonics", "moon", "sun", "radiation", "tides"] as const;

/** The name of a force that a `ForceModel` can include. */
export type Perturbation = typeof PERTURBATIONS[number];

/** What a `ForceModel` includes. */
export interface ForceOptions {
  /** Default: all of them. An empty list gives two-body motion. */
  perturbations?: readonly Perturbation[];
  /** Earth orientation. Real orbits need it: the pole alone tilts a GPS orbit by tens of metres. */
  attitude?: (time: Time) => EarthAttitude;
}

/** What is the same for every satellite at one instant. The bodies are Earth-fixed. */
interface Surroundings {
  matrix: Axes;
  sun: Vec3;
  moon: Vec3;
}

type Force = (position: Vec3, around: Surroundings, radiation?: RadiationPressure) => Vec3;

const FORCES: Record<Perturbation, Force> = {
  j2: oblatenessAcceleration,
  harmonics: harmonicsAcceleration,
  moon: (position, { moon }) => thirdBodyAcceleration(position, moon, MOON_GM),
  sun: (position, { sun }) => thirdBodyAcceleration(position, sun, SUN_GM),
  radiation: (position, { sun }, radiation) =>
    radiation ? radiationAcceleration(position, sun, radiation) : [0, 0, 0],
  tides: (position, { sun, moon }) =>
    add(
      solidTideAcceleration(position, sun, SUN_GM),
      solidTideAcceleration(position, moon, MOON_GM),
    ),
};

/** Instants remembered before starting afresh: a fortnight of integration, in about 30 MB. */
const MOST_REMEMBERED = 50_000;

function remember<Value>(cache: Map<number, Value>, key: number, value: Value): Value {
  if (cache.size >= MOST_REMEMBERED) cache.clear();
  cache.set(key, value);
  return value;
}

/**
 * The forces on Earth satellites. It remembers the Earth's attitude and the Sun and Moon at each
 * instant, so orbits that share a model share most of their cost.
 *
 * It has EGM96 to degree and order 4, the Sun and the Moon, three terms of solar radiation with a
 * conical shadow, and solid tides of degree 2, in the celestial frame of IAU 1976 and 1980. It has
 * no drag, Earth radiation, antenna thrust or relativity, so it does not suit low orbits.
 */
export class ForceModel {
  readonly perturbations: readonly Perturbation[];
  readonly #forces: Force[];
  readonly #attitude: (time: Time) => EarthAttitude;
  readonly #surroundings = new Map<number, Surroundings>();
  readonly #rotations = new Map<number, EarthRotation>();

  constructor({ perturbations = PERTURBATIONS, attitude = () => ({}) }: ForceOptions = {}) {
    const unknown = perturbations.find((name) => !PERTURBATIONS.includes(name));
    if (unknown !== undefined) {
      throw new UsageError(`"${unknown}" is not a perturbation. Use ${PERTURBATIONS.join(", ")}.`);
    }
    this.perturbations = [...new Set(perturbations)];
    this.#forces = this.perturbations.map((name) => FORCES[name]);
    this.#attitude = attitude;
  }

  /** One perturbation's acceleration (m/s²) at an Earth-fixed position, on Earth-fixed axes. */
  perturbation(
    name: Perturbation,
    position: Vec3,
    time: Time,
    radiation?: RadiationPressure,
  ): Vec3 {
    return FORCES[name](position, this.#around(time.seconds + time.fraction), radiation);
  }

  /** The equations of motion in the celestial frame, with `t` in seconds from `start`. */
  equations(start: Time, radiation?: RadiationPressure): Acceleration {
    const origin = start.seconds + start.fraction;
    return (t, state, out) => {
      const around = this.#around(origin + t);
      const position = toAxes(around.matrix, [state[0], state[1], state[2]]);
      let sum = centralAcceleration(position, EARTH_GM);
      for (const force of this.#forces) sum = add(sum, force(position, around, radiation));
      const celestial = fromAxes(around.matrix, sum);
      out[0] = celestial[0];
      out[1] = celestial[1];
      out[2] = celestial[2];
    };
  }

  /** @internal The Earth's rotation with this model's attitude. */
  rotation(time: Time): EarthRotation {
    if (time.fraction !== 0) return new EarthRotation(time, this.#attitude(time));
    return this.#rotations.get(time.seconds) ??
      remember(this.#rotations, time.seconds, new EarthRotation(time, this.#attitude(time)));
  }

  /** One double of GPS seconds resolves 0.2 µs, in which no force changes. */
  #around(seconds: number): Surroundings {
    const known = this.#surroundings.get(seconds);
    if (known) return known;
    const time = new Time(seconds), matrix = celestialToEarthMatrix(time, this.#attitude(time));
    const sun = toAxes(matrix, sunCelestial(time)), moon = toAxes(matrix, moonCelestial(time));
    return remember(this.#surroundings, seconds, { matrix, sun, moon });
  }
}
