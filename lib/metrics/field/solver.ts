import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { Vec3 } from "../../math/mod.ts";

/**
 * Sums over the visible satellites of one constellation, with e the Earth-fixed unit vector to a
 * satellite, p its range error and q its range-rate error.
 * These are the offsets of each sum in its block.
 */
export const SUM = { count: 0, e: 1, ee: 4, p: 10, ep: 11, q: 14, eq: 15 } as const;
export const SUMS_PER_SYSTEM = 18;

/** Where `solveFix` leaves each quantity, from the place that it is given. */
export const FIX = {
  position: 0,
  horizontal: 1,
  vertical: 2,
  velocity: 3,
  time: 4,
  pdop: 5,
} as const;

/** Below this determinant of the normal matrix, the geometry is singular within rounding. */
const SINGULAR = 1e-12;

/**
 * Unweighted least squares for position and velocity, with one receiver clock for each block of
 * sums. Eliminating a clock centres its block, which leaves a 3 × 3 system whatever the number of
 * constellations. Returns false if there is no solution. `time` is of the first clock.
 * @param blocks Offsets into `sums`.
 */
export function solveFix(
  sums: Float64Array,
  blocks: Int32Array,
  up: Vec3,
  out: Float64Array,
  to: number,
): boolean {
  let xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
  let px = 0, py = 0, pz = 0, qx = 0, qy = 0, qz = 0, spare = -3, first = -1;
  for (let b = 0; b < blocks.length; b++) {
    const at = blocks[b], n = sums[at];
    if (n === 0) continue;
    if (first < 0) first = at;
    spare += n - 1;
    const x = sums[at + 1], y = sums[at + 2], z = sums[at + 3];
    const share = 1 / n, mx = x * share, my = y * share, mz = z * share;
    const p = sums[at + 10], q = sums[at + 14];
    xx += sums[at + 4] - mx * x;
    xy += sums[at + 5] - mx * y;
    xz += sums[at + 6] - mx * z;
    yy += sums[at + 7] - my * y;
    yz += sums[at + 8] - my * z;
    zz += sums[at + 9] - mz * z;
    px += sums[at + 11] - mx * p;
    py += sums[at + 12] - my * p;
    pz += sums[at + 13] - mz * p;
    qx += sums[at + 15] - mx * q;
    qy += sums[at + 16] - my * q;
    qz += sums[at + 17] - mz * q;
  }
  const cxx = yy * zz - yz * yz, cxy = xz * yz - xy * zz, cxz = xy * yz - xz * yy;
  const cyy = xx * zz - xz * xz, cyz = xy * xz - xx * yz, czz = xx * yy - xy * xy;
  const determinant = xx * cxx + xy * cxy + xz * cxz;
  if (spare < 0 || !(determinant > SINGULAR)) return false;
  const inverse = 1 / determinant;
  const x = (cxx * px + cxy * py + cxz * pz) * inverse;
  const y = (cxy * px + cyy * py + cyz * pz) * inverse;
  const z = (cxz * px + cyz * py + czz * pz) * inverse;
  const vertical = up[0] * x + up[1] * y + up[2] * z;
  const hx = x - vertical * up[0], hy = y - vertical * up[1], hz = z - vertical * up[2];
  const vx = cxx * qx + cxy * qy + cxz * qz, vy = cxy * qx + cyy * qy + cyz * qz;
  const vz = cxz * qx + cyz * qy + czz * qz;
  const explained = sums[first + 1] * x + sums[first + 2] * y + sums[first + 3] * z;
  out[to + FIX.position] = Math.sqrt(x * x + y * y + z * z);
  out[to + FIX.horizontal] = Math.sqrt(hx * hx + hy * hy + hz * hz);
  out[to + FIX.vertical] = Math.abs(vertical);
  out[to + FIX.velocity] = Math.sqrt(vx * vx + vy * vy + vz * vz) * inverse;
  out[to + FIX.time] = Math.abs(sums[first + 10] - explained) / (sums[first] * SPEED_OF_LIGHT);
  out[to + FIX.pdop] = Math.sqrt((cxx + cyy + czz) * inverse);
  return true;
}

/**
 * What the thesis's program computes: the formal sigma of a position without a clock, with each
 * satellite weighted by its own actual error. It is both that program's error and its "PDOP".
 */
export function formalFix(
  sums: Float64Array,
  block: number,
  up: Vec3,
  out: Float64Array,
  to: number,
): boolean {
  const at = block + SUM.ee, x = up[0], y = up[1], z = up[2];
  const xx = sums[at], xy = sums[at + 1], xz = sums[at + 2];
  const yy = sums[at + 3], yz = sums[at + 4], zz = sums[at + 5];
  const cxx = yy * zz - yz * yz, cxy = xz * yz - xy * zz, cxz = xy * yz - xz * yy;
  const cyy = xx * zz - xz * xz, cyz = xy * xz - xx * yz, czz = xx * yy - xy * xy;
  const determinant = xx * cxx + xy * cxy + xz * cxz, trace = cxx + cyy + czz;
  if (sums[block] < 4 || !(determinant > 0)) return false;
  const vertical = cxx * x * x + cyy * y * y + czz * z * z +
    2 * (cxy * x * y + cxz * x * z + cyz * y * z);
  out[to + FIX.position] = out[to + FIX.pdop] = Math.sqrt(trace / determinant);
  out[to + FIX.horizontal] = Math.sqrt((trace - vertical) / determinant);
  out[to + FIX.vertical] = Math.sqrt(vertical / determinant);
  out[to + FIX.velocity] = out[to + FIX.time] = NaN;
  return true;
}
