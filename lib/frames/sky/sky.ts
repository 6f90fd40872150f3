import { described, UsageError } from "../../errors/errors.ts";
import { type Omission, type SatSelection, selectSats } from "../../gnss/mod.ts";
import {
  type Axes,
  degrees,
  floorIndex,
  radians,
  subtract,
  toAxes,
  type Vec3,
} from "../../math/mod.ts";
import { type GridColumns, gridLabels, type Table, tableOf } from "../../tables/table.ts";
import type { Grid, TimeLike } from "../../time/mod.ts";
import { dopColumns, type DopOptions } from "./dop.ts";
import { findPasses } from "./passes.ts";

/** What counts as in view, for `Site.sky`. */
export interface SkyOptions {
  /** The lowest elevation in view (°), or a horizon that gives it for each azimuth. Default: 0. */
  maskDeg?: number | ((azimuthDeg: number) => number);
  /** Default: all. */
  sats?: SatSelection;
}

/** Earth-fixed positions and velocities over epoch × satellite, such as `States`. */
export interface Tracks extends GridColumns<"x" | "y" | "z" | "vx" | "vy" | "vz"> {
  readonly omitted?: readonly Omission[];
}

/** One satellite in view. Radians and metres. */
export interface SkyPoint {
  sat: string;
  system: string;
  /** Clockwise from north, in [0, 2π). */
  azimuth: number;
  elevation: number;
  range: number;
  /** m/s, positive when the satellite recedes. */
  range_rate: number;
}

const TURN = 2 * Math.PI;

function azimuthOf(east: number, north: number): number {
  const angle = Math.atan2(east, north);
  // Adding a turn to the least of angles gives a whole turn. `%` would mend that too, but is slow.
  return angle >= 0 ? angle : angle + TURN === TURN ? 0 : angle + TURN;
}

function checkedMask(maskDeg: unknown): number {
  if (typeof maskDeg === "number" && Math.abs(maskDeg) <= 90) return radians(maskDeg);
  throw new UsageError(`maskDeg takes an elevation in degrees, not ${described(maskDeg)}.`);
}

/** What a site sees of some satellites, without refraction or light time. Made by `Site.sky`. */
export class Sky {
  readonly epochs: Grid;
  readonly sats: readonly string[];
  /** The states that were missing, and so are neither in view nor out of it. */
  readonly omitted: readonly Omission[];
  readonly #site: { position: Vec3; axes: Axes };
  readonly #tracks: Tracks;
  /** The mask (rad) towards an east and a north component. */
  readonly #maskAt: (east: number, north: number) => number;
  /** The rows in view, in ascending order, counted over `sats` × `epochs`. */
  readonly #rows: Int32Array;
  /** For each of those rows: the unit vector east, north and up, the range and its rate. */
  readonly #sights: Float64Array;

  constructor(site: { position: Vec3; axes: Axes }, tracks: Tracks, options: SkyOptions = {}) {
    if (!tracks?.columns?.vx || !tracks.sats) {
      throw new UsageError(
        `A sky is made of states, not of ${
          described(tracks)
        }. Write site.sky(orbits.states(epochs)).`,
      );
    }
    const { maskDeg = 0, sats, ...others } = options;
    if (typeof options !== "object" || Object.keys(others).length > 0) {
      throw new UsageError(`A sky takes { maskDeg, sats }, not ${described(options)}.`);
    }
    const level = typeof maskDeg === "function" ? undefined : checkedMask(maskDeg);
    this.#maskAt = typeof maskDeg === "function"
      ? (east, north) => checkedMask(maskDeg(degrees(azimuthOf(east, north))))
      : () => level!;
    this.#site = site;
    this.#tracks = tracks;
    this.epochs = tracks.epochs;
    this.sats = selectSats(tracks.sats, sats);
    this.omitted = tracks.omitted?.filter(({ sat }) => this.sats.includes(sat)) ?? [];
    [this.#rows, this.#sights] = this.#look(level);
  }

  /**
   * A row for each satellite in view at each epoch: `time`, `date`, `sat`, `system`, `azimuth_deg`,
   * `elevation_deg`, `range` (m) and `range_rate` (m/s).
   */
  table(): Table {
    const sights = this.#sights, { length } = this.#rows;
    const [azimuth_deg, elevation_deg, range, range_rate] = [0, 1, 2, 3]
      .map(() => new Float64Array(length));
    for (let k = 0, at = 0; k < length; k++, at += 5) {
      const east = sights[at], north = sights[at + 1];
      azimuth_deg[k] = degrees(azimuthOf(east, north));
      elevation_deg[k] = degrees(
        Math.atan(sights[at + 2] / Math.sqrt(east * east + north * north)),
      );
      range[k] = sights[at + 3];
      range_rate[k] = sights[at + 4];
    }
    return tableOf({
      ...gridLabels(this, this.#rows),
      azimuth_deg,
      elevation_deg,
      range,
      range_rate,
    });
  }

  /** The satellites in view at one of the epochs, given by time or by index. */
  at(epoch: number | TimeLike): SkyPoint[] {
    const { length } = this.epochs,
      k = typeof epoch === "number" ? epoch : this.epochs.indexOf(epoch);
    if (!(Number.isInteger(k) && k >= 0 && k < length)) {
      throw new UsageError(`${epoch} is not among the ${length} epochs of this sky.`);
    }
    return this.sats.flatMap((sat, s) => {
      const place = floorIndex(this.#rows, s * length + k);
      if (this.#rows[place] !== s * length + k) return [];
      const [east, north, up, range, range_rate] = this.#sights.subarray(5 * place, 5 * place + 5);
      const elevation = Math.atan2(up, Math.hypot(east, north));
      return { sat, system: sat[0], azimuth: azimuthOf(east, north), elevation, range, range_rate };
    });
  }

  /**
   * A row for each epoch: `time`, the number of `satellites` in view, and `gdop`, `pdop`, `hdop`,
   * `vdop` and `tdop`, which are null where those cannot fix a position.
   */
  dop(options: DopOptions = {}): Table {
    const { time, date } = gridLabels({ epochs: this.epochs, sats: ["G"] });
    return tableOf({ time, date, ...dopColumns(this, this.#rows, this.#sights, options) });
  }

  /**
   * A row for each pass, in order of rising: `sat`, `system`, the times `rise`, `culmination` and
   * `set` to the second, `duration` (s) and `max_elevation_deg`, all found between the epochs. A pass
   * that the epochs or the orbit cut short starts or ends there, and is not `whole`.
   */
  passes(): Table {
    const { length } = this.epochs;
    return findPasses(this, this.#rows, {
      columns: this.#tracks.columns,
      firstRow: (sat) => this.#tracks.sats.indexOf(sat) * length,
      height: (place) => this.#sights[5 * place + 2],
      look: (position) => {
        const [east, north, up] = toAxes(this.#site.axes, subtract(position, this.#site.position));
        return {
          elevation: Math.atan2(up, Math.hypot(east, north)),
          mask: this.#maskAt(east, north),
        };
      },
    });
  }

  /** @param level The mask (rad), if it is the same all round. */
  #look(level: number | undefined): [Int32Array, Float64Array] {
    // Memory that is never written is never taken, so room for every row costs little.
    const rows = new Int32Array(this.sats.length * this.epochs.length),
      sights = new Float64Array(5 * rows.length);
    const seen = this.sats.reduce((seen, _, s) => this.#follow(s, level, rows, sights, seen), 0);
    return [rows.subarray(0, seen), sights.subarray(0, 5 * seen)];
  }

  /** Adds one satellite's rows in view to the `seen` so far, and gives their new number. */
  #follow(
    s: number,
    level: number | undefined,
    rows: Int32Array,
    sights: Float64Array,
    seen: number,
  ): number {
    const { x, y, z, vx, vy, vz } = this.#tracks.columns, { length } = this.epochs;
    const [x0, y0, z0] = this.#site.position, lowest = Math.sin(level ?? -Math.PI / 2);
    const [[ex, ey, ez], [nx, ny, nz], [ux, uy, uz]] = this.#site.axes;
    const first = this.#tracks.sats.indexOf(this.sats[s]) * length;
    for (let k = 0, row = first; k < length; k++, row++) {
      const dx = x[row] - x0, dy = y[row] - y0, dz = z[row] - z0, up = dx * ux + dy * uy + dz * uz;
      if (up < 0 && lowest >= 0) continue;
      const range = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (!(up >= lowest * range)) continue;
      const east = dx * ex + dy * ey + dz * ez, north = dx * nx + dy * ny + dz * nz;
      if (level === undefined && up < Math.sin(this.#maskAt(east, north)) * range) continue;
      const at = 5 * seen, inverse = 1 / range;
      sights[at] = east * inverse;
      sights[at + 1] = north * inverse;
      sights[at + 2] = up * inverse;
      sights[at + 3] = range;
      sights[at + 4] = (dx * vx[row] + dy * vy[row] + dz * vz[row]) * inverse;
      rows[seen++] = s * length + k;
    }
    return seen;
  }
}
