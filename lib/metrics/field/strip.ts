import { Site } from "../../frames/mod.ts";
import { radians } from "../../math/mod.ts";
import { SAT } from "./satellites.ts";

const TURN = 2 * Math.PI;

const sineAndCosine = (angle: number) => ({ sin: Math.sin(angle), cos: Math.cos(angle) });

/** Evenly spaced sites along a parallel of the ellipsoid, west to east. */
export class Strip {
  readonly length: number;
  /** Earth-fixed positions, with two to spare for a loop that works ahead. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: number;
  readonly fromAxis: number;
  /** The sites lie on a sphere that has their verticals: its centre's z, and its radius. */
  readonly centre: number;
  readonly radius: number;
  readonly #west: number;
  readonly #spacing: number;
  readonly #latitude: { sin: number; cos: number };
  readonly #mask: { sin: number; cos: number };

  constructor(latitudeDeg: number, longitudesDeg: readonly number[], maskDeg: number) {
    const [fromAxis, , z] = Site.fromDegrees(latitudeDeg, 0).position;
    const longitudes = longitudesDeg.map(radians), padded = [...longitudes, 0, 0];
    this.length = longitudes.length;
    this.x = Float64Array.from(padded, (longitude) => fromAxis * Math.cos(longitude));
    this.y = Float64Array.from(padded, (longitude) => fromAxis * Math.sin(longitude));
    this.z = z;
    this.fromAxis = fromAxis;
    this.#west = longitudes[0];
    this.#spacing = (longitudes.at(-1)! - longitudes[0]) / (this.length - 1) || TURN;
    this.#latitude = sineAndCosine(radians(latitudeDeg));
    this.#mask = sineAndCosine(radians(maskDeg));
    this.radius = fromAxis / this.#latitude.cos;
    this.centre = z - this.radius * this.#latitude.sin;
  }

  /**
   * Visits each run of sites, from `first` to before `end`, that have a satellite above the mask.
   * They are one arc about the satellite's longitude, which the strip's ends may cut in two.
   */
  eachRunSeeing(
    sats: Float64Array,
    sat: number,
    visit: (first: number, end: number) => void,
  ): void {
    const fromAxis = sats[sat + SAT.fromAxis], north = sats[sat + SAT.z] - this.centre;
    // From the centre: a line of sight at the mask passes at `nearest`, and a satellite on that
    // line lies `least` along the site's vertical.
    const nearest = this.radius * this.#mask.cos;
    const alongLine = Math.sqrt(fromAxis * fromAxis + north * north - nearest * nearest);
    const least = nearest * this.#mask.cos + alongLine * this.#mask.sin;
    const cosHalf = (least - north * this.#latitude.sin) / (fromAxis * this.#latitude.cos);
    if (cosHalf <= -1) return visit(0, this.length);
    if (!(cosHalf < 1)) return;
    const half = Math.acos(cosHalf), start = sats[sat + SAT.longitude] - half - this.#west;
    for (let from = start - TURN * Math.ceil(start / TURN); from < TURN; from += TURN) {
      const first = Math.max(Math.ceil(from / this.#spacing), 0);
      const end = Math.min(Math.ceil((from + 2 * half) / this.#spacing), this.length);
      if (first < end) visit(first | 0, end | 0);
    }
  }
}
