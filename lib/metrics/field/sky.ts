import type { Site } from "../../frames/mod.ts";
import { dot, norm, subtract, type Vec3 } from "../../math/mod.ts";
import type { SignalErrors } from "../signal_in_space/errors.ts";
import { SUM, SUMS_PER_SYSTEM } from "./solver.ts";

/** Numbers per satellite: position, velocity, their errors, clock, drift, v·δr and radius. */
const STRIDE = 16;

/** The smallest range error (m) that the thesis's program weights a satellite by. */
const SMALLEST_SIGMA = 1e-3;

/** Bounds on the horizons of some neighbouring sites. */
interface Patch {
  /** One site's vertical, and the most by which another's differs from it. */
  up: Vec3;
  spread: number;
  /** The least distance of a horizon from the Earth's centre, and the greatest of a site, m. */
  lowest: number;
  highest: number;
}

export function patchOf(sites: readonly Site[]): Patch {
  const up = sites[sites.length >> 1].axes[2];
  return {
    up,
    spread: Math.max(...sites.map(({ axes }) => norm(subtract(axes[2], up)))),
    lowest: Math.min(...sites.map(({ axes, position }) => dot(axes[2], position))),
    highest: Math.max(...sites.map(({ position }) => norm(position))),
  };
}

/**
 * The usable satellites of each epoch, packed so that a site's sky is one pass through memory.
 * Neighbouring sites see nearly the same ones, so those are picked out once for them all.
 */
export class PackedSky {
  readonly #values: Float64Array;
  /** Where the satellites of each epoch and constellation start. */
  readonly #starts: Int32Array;
  readonly #sinMask: number;
  /** The places in `#values` of those picked out, and where each constellation's start. */
  readonly #picked: Int32Array;
  readonly #pickedStarts: Int32Array;

  /** @param weighted Sum e·eᵀ/σ² instead, with σ the satellite's own range error or 1 m. */
  constructor(
    { epochs, sats, columns, reference }: SignalErrors,
    readonly systems: readonly string[],
    mask: number,
    readonly weighted: "actual" | "unit" | null,
  ) {
    const { x, y, z, vx, vy, vz } = reference.columns;
    const { dx, dy, dz, dvx, dvy, dvz, clock, drift } = columns;
    const sources = [x, y, z, vx, vy, vz, dx, dy, dz, dvx, dvy, dvz, clock, drift];
    this.#values = new Float64Array(STRIDE * x.length);
    this.#starts = new Int32Array(epochs.length * systems.length + 1);
    this.#sinMask = Math.sin(mask);
    this.#picked = new Int32Array(sats.length);
    this.#pickedStarts = new Int32Array(systems.length + 1);
    let next = 0, group = 0;
    for (let k = 0; k < epochs.length; k++) {
      for (const system of systems) {
        sats.forEach((sat, s) => {
          const row = s * epochs.length + k;
          if (sat[0] !== system || Number.isNaN(clock[row])) return;
          for (const source of sources) this.#values[next++] = source[row];
          this.#values[next++] = vx[row] * dx[row] + vy[row] * dy[row] + vz[row] * dz[row];
          this.#values[next++] = norm([x[row], y[row], z[row]]);
        });
        this.#starts[++group] = next;
      }
    }
  }

  /** Turns to an epoch, and picks out every satellite that may be above the mask in a patch. */
  pick({ up, spread, lowest, highest }: Patch, epoch: number): void {
    const values = this.#values, picked = this.#picked, sinMask = this.#sinMask;
    const count = this.systems.length, ux = up[0], uy = up[1], uz = up[2];
    for (let system = 0, next = 0; system < count; system++) {
      const group = epoch * count + system, end = this.#starts[group + 1];
      for (let i = this.#starts[group]; i < end; i += STRIDE) {
        // The most that it is above any site's horizon, against the least that the mask asks for.
        const radius = values[i + 15];
        const height = ux * values[i] + uy * values[i + 1] + uz * values[i + 2] + spread * radius -
          lowest;
        picked[next] = i;
        next += Number(height >= sinMask * (radius - highest));
      }
      this.#pickedStarts[system + 1] = next;
    }
  }

  /** Fills one block of `SUM`s for each constellation, for what a site of that patch sees. */
  accumulate(site: Site, sums: Float64Array): void {
    for (let system = 0; system < this.systems.length; system++) {
      if (this.weighted) this.#sumWeights(site, system, sums);
      else this.#sumErrors(site, system, sums);
    }
  }

  #sumErrors({ position, axes }: Site, system: number, sums: Float64Array): void {
    const values = this.#values, picked = this.#picked, sinMask = this.#sinMask;
    const sx = position[0], sy = position[1], sz = position[2];
    const ux = axes[2][0], uy = axes[2][1], uz = axes[2][2];
    // The sums are local variables, which is much quicker than adding into the array.
    let seen = 0, ex = 0, ey = 0, ez = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0;
    let sp = 0, xp = 0, yp = 0, zp = 0, sq = 0, xq = 0, yq = 0, zq = 0;
    for (let j = this.#pickedStarts[system], end = this.#pickedStarts[system + 1]; j < end; j++) {
      const i = picked[j];
      let x = values[i] - sx, y = values[i + 1] - sy, z = values[i + 2] - sz;
      const range = Math.sqrt(x * x + y * y + z * z);
      if (ux * x + uy * y + uz * z < sinMask * range) continue;
      const inverse = 1 / range;
      x *= inverse;
      y *= inverse;
      z *= inverse;
      const along = x * values[i + 6] + y * values[i + 7] + z * values[i + 8],
        p = along - values[i + 12];
      const rangeRate = x * values[i + 3] + y * values[i + 4] + z * values[i + 5];
      const turning = (values[i + 14] - rangeRate * along) * inverse;
      const q = x * values[i + 9] + y * values[i + 10] + z * values[i + 11] + turning -
        values[i + 13];

      seen++;
      ex += x;
      ey += y;
      ez += z;
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      sp += p;
      xp += p * x;
      yp += p * y;
      zp += p * z;
      sq += q;
      xq += q * x;
      yq += q * y;
      zq += q * z;
    }
    const at = system * SUMS_PER_SYSTEM;
    sums[at + SUM.count] = seen;
    sums[at + SUM.p] = sp;
    sums[at + SUM.q] = sq;
    store(sums, at + SUM.e, ex, ey, ez);
    store(sums, at + SUM.ee, xx, xy, xz);
    store(sums, at + SUM.ee + 3, yy, yz, seen - xx - yy);
    store(sums, at + SUM.ep, xp, yp, zp);
    store(sums, at + SUM.eq, xq, yq, zq);
  }

  /** Only the count and e·eᵀ/σ², which is all that the thesis's program uses. */
  #sumWeights({ position, axes }: Site, system: number, sums: Float64Array): void {
    const values = this.#values, up = axes[2];
    let seen = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
    for (let j = this.#pickedStarts[system]; j < this.#pickedStarts[system + 1]; j++) {
      const i = this.#picked[j];
      const x = values[i] - position[0],
        y = values[i + 1] - position[1],
        z = values[i + 2] - position[2];
      const range = Math.sqrt(x * x + y * y + z * z);
      if (up[0] * x + up[1] * y + up[2] * z < this.#sinMask * range) continue;
      const p = (x * values[i + 6] + y * values[i + 7] + z * values[i + 8]) / range -
        values[i + 12];
      const sigma = this.weighted === "unit" ? 1 : Math.max(Math.abs(p), SMALLEST_SIGMA);
      const weight = 1 / (sigma * range) ** 2;
      seen++;
      xx += weight * x * x;
      xy += weight * x * y;
      xz += weight * x * z;
      yy += weight * y * y;
      yz += weight * y * z;
      zz += weight * z * z;
    }
    const at = system * SUMS_PER_SYSTEM;
    sums[at + SUM.count] = seen;
    store(sums, at + SUM.ee, xx, xy, xz);
    store(sums, at + SUM.ee + 3, yy, yz, zz);
  }
}

function store(sums: Float64Array, at: number, x: number, y: number, z: number): void {
  sums[at] = x;
  sums[at + 1] = y;
  sums[at + 2] = z;
}
