/**
 * Least squares for a strip of sites at one epoch. The offsets below stay private to this file,
 * since only a module's own constants are compiled into its loops.
 */
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { SAT } from "./satellites.ts";
import type { Strip } from "./strip.ts";

// Each site has sums over the satellites that it sees: of e, e·eᵀ, p, p·e, q, q·e and 1, with e the
// Earth-fixed unit vector to a satellite, p its range error and q its range-rate error.
const X = 0, Y = 1, Z = 2, XX = 3, XY = 4, XZ = 5, YY = 6, YZ = 7, ZZ = 8;
const P = 9, PX = 10, PY = 11, PZ = 12, Q = 13, QX = 14, QY = 15, QZ = 16, COUNT = 17;
const PER_SITE = 18;

/** A fix is the squares of these, in this order, or NaN where it has none. */
export const QUANTITIES = [
  "position",
  "horizontal",
  "vertical",
  "velocity",
  "time",
  "pdop",
] as const;
const POSITION = 0, HORIZONTAL = 1, VERTICAL = 2, VELOCITY = 3, TIME = 4, PDOP = 5, PER_FIX = 6;

/** `site & LAST_SITE` is the site. It shows the compiler that no offset needs an overflow check. */
const LAST_SITE = 1023;
export const LONGEST_STRIP = LAST_SITE + 1;

/** Below this determinant of the normal matrix, the geometry is singular within rounding. */
const SINGULAR = 1e-12;

/** The smallest range error (m) that the thesis's program weights a satellite by. */
const SMALLEST_SIGMA = 1e-3;

export const sumsFor = (sites: number): Float64Array => new Float64Array(sites * PER_SITE);

/** Adds the satellite at offset `sat` to the sites from `first` to before `end`. */
export function addErrors(
  sums: Float64Array,
  sats: Float64Array,
  sat: number,
  { x: siteX, y: siteY, z: siteZ, fromAxis }: Strip,
  first: number,
  end: number,
): void {
  const satX = sats[sat + SAT.x], satY = sats[sat + SAT.y], towardZ = sats[sat + SAT.z] - siteZ;
  const vx = sats[sat + SAT.vx], vy = sats[sat + SAT.vy], vz = sats[sat + SAT.vz];
  const dx = sats[sat + SAT.dx], dy = sats[sat + SAT.dy], dz = sats[sat + SAT.dz];
  const dvx = sats[sat + SAT.dvx], dvy = sats[sat + SAT.dvy], dvz = sats[sat + SAT.dvz];
  const clock = sats[sat + SAT.clock], drift = sats[sat + SAT.drift];
  // What all sites of a parallel share, of each dot product with the way to the satellite.
  const error0 = towardZ * dz, rate0 = towardZ * vz;
  const rateError0 = towardZ * dvz + vx * dx + vy * dy + vz * dz;
  const range0 = satX * satX + satY * satY + towardZ * towardZ + fromAxis * fromAxis;
  const twiceX = 2 * satX, twiceY = 2 * satY;
  const rangeFrom = (site: number) =>
    Math.sqrt(range0 - twiceX * siteX[site] - twiceY * siteY[site]);
  // A root and a quotient are slow, so each is started a turn before it is needed.
  let nextInverse = 1 / rangeFrom(first), laterRange = rangeFrom(first + 1);
  for (let site = first; site < end; site++) {
    const inverse = nextInverse;
    nextInverse = 1 / laterRange;
    laterRange = rangeFrom(site + 2);
    const towardX = satX - siteX[site], towardY = satY - siteY[site];
    const x = towardX * inverse, y = towardY * inverse, z = towardZ * inverse;
    const along = (towardX * dx + towardY * dy + error0) * inverse, p = along - clock;
    const rate = (towardX * vx + towardY * vy + rate0) * inverse;
    // The range rate's error is e·δv, and (v·δr − (e·v)(e·δr))/range as the line of sight turns.
    const q = (towardX * dvx + towardY * dvy + rateError0 - rate * along) * inverse - drift;
    const at = (site & LAST_SITE) * PER_SITE;
    sums[at + X] += x;
    sums[at + Y] += y;
    sums[at + Z] += z;
    sums[at + XX] += x * x;
    sums[at + XY] += x * y;
    sums[at + XZ] += x * z;
    sums[at + YY] += y * y;
    sums[at + YZ] += y * z;
    sums[at + ZZ] += z * z;
    sums[at + P] += p;
    sums[at + PX] += p * x;
    sums[at + PY] += p * y;
    sums[at + PZ] += p * z;
    sums[at + Q] += q;
    sums[at + QX] += q * x;
    sums[at + QY] += q * y;
    sums[at + QZ] += q * z;
  }
}

/** Likewise, but only the count and e·eᵀ/σ², with σ the range's own error or else 1 m. */
export function addWeights(
  sums: Float64Array,
  sats: Float64Array,
  sat: number,
  strip: Strip,
  first: number,
  end: number,
  sigma: "actual" | "unit",
): void {
  const satX = sats[sat + SAT.x], satY = sats[sat + SAT.y], z = sats[sat + SAT.z] - strip.z;
  const dx = sats[sat + SAT.dx],
    dy = sats[sat + SAT.dy],
    dz = sats[sat + SAT.dz];
  const clock = sats[sat + SAT.clock];
  const { x: siteX, y: siteY } = strip;
  for (let site = first; site < end; site++) {
    const x = satX - siteX[site], y = satY - siteY[site], range2 = x * x + y * y + z * z;
    const p = sigma === "unit" ? 1 : (x * dx + y * dy + z * dz) / Math.sqrt(range2) - clock;
    const weight = 1 / (Math.max(p * p, SMALLEST_SIGMA ** 2) * range2);
    const at = (site & LAST_SITE) * PER_SITE;
    sums[at + COUNT] += 1;
    sums[at + XX] += weight * x * x;
    sums[at + XY] += weight * x * y;
    sums[at + XZ] += weight * x * z;
    sums[at + YY] += weight * y * y;
    sums[at + YZ] += weight * y * z;
    sums[at + ZZ] += weight * z * z;
  }
}

/** Adds up several constellations' sums, as for a receiver with a single clock. */
export function merge(parts: readonly Float64Array[], total: Float64Array): void {
  total.set(parts[0]);
  for (const part of parts.slice(1)) for (let j = 0; j < part.length; j++) total[j] += part[j];
}

/**
 * Eliminates the receiver clock that the satellites of `addErrors` share. The sums of e and p become
 * means, and those of products are taken about the means. The count is the trace of e·eᵀ.
 */
export function eliminateClock(sums: Float64Array, strip: Strip): void {
  for (let site = 0; site < strip.length; site++) {
    const at = (site & LAST_SITE) * PER_SITE;
    const count = sums[at + XX] + sums[at + YY] + sums[at + ZZ], share = 1 / count;
    const x = sums[at + X], y = sums[at + Y], z = sums[at + Z], p = sums[at + P], q = sums[at + Q];
    const mx = x * share, my = y * share, mz = z * share;
    sums[at + COUNT] = count;
    sums[at + X] = mx;
    sums[at + Y] = my;
    sums[at + Z] = mz;
    sums[at + P] = p * share;
    sums[at + XX] -= mx * x;
    sums[at + XY] -= my * x;
    sums[at + XZ] -= mz * x;
    sums[at + YY] -= my * y;
    sums[at + YZ] -= mz * y;
    sums[at + ZZ] -= mz * z;
    sums[at + PX] -= mx * p;
    sums[at + PY] -= my * p;
    sums[at + PZ] -= mz * p;
    sums[at + QX] -= mx * q;
    sums[at + QY] -= my * q;
    sums[at + QZ] -= mz * q;
  }
}

/**
 * Unweighted least squares for position and velocity. With each clock eliminated from its own sums,
 * they add up to a 3 × 3 system, however many there are. `time` is of the first clock in view.
 */
export function solveFixes(
  clocks: readonly Float64Array[],
  strip: Strip,
  maxPdop: number,
  out: Float64Array,
): void {
  const { x: siteX, y: siteY, length } = strip, limit = maxPdop * maxPdop;
  const scale = 1 / strip.radius, upZ = (strip.z - strip.centre) * scale;
  for (let site = 0; site < length; site++) {
    const at = (site & LAST_SITE) * PER_SITE, to = (site & LAST_SITE) * PER_FIX;
    let clock = 0, first = clocks[0];
    while (first[at + COUNT] === 0 && clock + 1 < clocks.length) first = clocks[++clock];
    let xx = first[at + XX], xy = first[at + XY], xz = first[at + XZ];
    let yy = first[at + YY], yz = first[at + YZ], zz = first[at + ZZ];
    let px = first[at + PX], py = first[at + PY], pz = first[at + PZ];
    let qx = first[at + QX], qy = first[at + QY], qz = first[at + QZ];
    let spare = first[at + COUNT] - 4;
    while (++clock < clocks.length) {
      const sums = clocks[clock], count = sums[at + COUNT];
      if (count === 0) continue;
      spare += count - 1;
      xx += sums[at + XX];
      xy += sums[at + XY];
      xz += sums[at + XZ];
      yy += sums[at + YY];
      yz += sums[at + YZ];
      zz += sums[at + ZZ];
      px += sums[at + PX];
      py += sums[at + PY];
      pz += sums[at + PZ];
      qx += sums[at + QX];
      qy += sums[at + QY];
      qz += sums[at + QZ];
    }
    const cxx = yy * zz - yz * yz, cxy = xz * yz - xy * zz, cxz = xy * yz - xz * yy;
    const cyy = xx * zz - xz * xz, cyz = xy * xz - xx * yz, czz = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xz * cxz, inverse = 1 / determinant;
    const pdop2 = (cxx + cyy + czz) * inverse;
    // `spare` is a whole number only to rounding.
    if (!(spare > -0.5 && determinant > SINGULAR && pdop2 <= limit)) {
      out.fill(NaN, to, to + PER_FIX);
      continue;
    }
    const x = (cxx * px + cxy * py + cxz * pz) * inverse;
    const y = (cxy * px + cyy * py + cyz * pz) * inverse;
    const z = (cxz * px + cyz * py + czz * pz) * inverse;
    const vx = cxx * qx + cxy * qy + cxz * qz, vy = cxy * qx + cyy * qy + cyz * qz;
    const vz = cxz * qx + cyz * qy + czz * qz;
    const vertical = (siteX[site] * x + siteY[site] * y) * scale + upZ * z;
    const position2 = x * x + y * y + z * z;
    const time = (first[at + P] - first[at + X] * x - first[at + Y] * y - first[at + Z] * z) *
      (1 / SPEED_OF_LIGHT);
    out[to + POSITION] = position2;
    out[to + HORIZONTAL] = Math.abs(position2 - vertical * vertical);
    out[to + VERTICAL] = vertical * vertical;
    out[to + VELOCITY] = (vx * vx + vy * vy + vz * vz) * (inverse * inverse);
    out[to + TIME] = time * time;
    out[to + PDOP] = pdop2;
  }
}

/**
 * What the thesis's program computes: the formal sigma of a position without a clock, with each
 * satellite weighted by its own actual error. It is both that program's error and its "PDOP".
 */
export function formalFixes(
  sums: Float64Array,
  strip: Strip,
  maxPdop: number,
  out: Float64Array,
): void {
  out.fill(NaN);
  for (let site = 0; site < strip.length; site++) {
    const at = (site & LAST_SITE) * PER_SITE, to = (site & LAST_SITE) * PER_FIX;
    const xx = sums[at + XX], xy = sums[at + XY], xz = sums[at + XZ];
    const yy = sums[at + YY], yz = sums[at + YZ], zz = sums[at + ZZ];
    const cxx = yy * zz - yz * yz, cxy = xz * yz - xy * zz, cxz = xy * yz - xz * yy;
    const cyy = xx * zz - xz * xz, cyz = xy * xz - xx * yz, czz = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xz * cxz, trace = (cxx + cyy + czz) / determinant;
    if (!(sums[at + COUNT] >= 4 && determinant > 0 && trace <= maxPdop * maxPdop)) continue;
    const x = strip.x[site], y = strip.y[site], z = strip.z - strip.centre;
    const vertical = (cxx * x * x + cyy * y * y + czz * z * z +
      2 * (cxy * x * y + cxz * x * z + cyz * y * z)) / (determinant * strip.radius ** 2);
    out[to + POSITION] = out[to + PDOP] = trace;
    out[to + HORIZONTAL] = trace - vertical;
    out[to + VERTICAL] = vertical;
  }
}
