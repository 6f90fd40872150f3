import { type OrbitConstants, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { systemTimeScale } from "../../time/mod.ts";
import { BEIDOU_GEO_TILT, eccentricAnomaly, usesTiltedFrame } from "../broadcast/kepler.ts";
import type { KeplerianOrbit } from "../broadcast/records.ts";
import type { Rows } from "../states.ts";

/** Up to this angle (rad), the series below are exact to rounding. */
const SMALL = 0.02;

/** Epochs between fresh sines and cosines, which keeps rounding from piling up. */
const REFRESH = 512;

const SIN_TILT = Math.sin(BEIDOU_GEO_TILT), COS_TILT = Math.cos(BEIDOU_GEO_TILT);

function smallSin(angle: number): number {
  const square = angle * angle;
  return angle + angle * square * (-1 / 6 + square * (1 / 120 - square * (1 / 5040)));
}

function smallCos(angle: number): number {
  const square = angle * angle;
  return 1 + square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
}

/**
 * `keplerianState` for many epochs, with hardly a call to a trigonometric function: each angle's
 * sine and cosine are turned on from the previous epoch's, and harmonic corrections are small turns.
 * A long jump starts afresh, so any grid will do. A test holds the two within 0.1 mm.
 */
export function fillKeplerian(
  orbit: KeplerianOrbit,
  { gm, earthRate }: OrbitConstants,
  { out, firstRow, origin, offsets }: Rows,
): void {
  const { x, y, z, vx, vy, vz, clock, drift } = out.columns;
  // The unary plus makes V8 hold each field as a double, whatever shape the record has.
  const e = +orbit.e, m0 = +orbit.m0, i0 = +orbit.i0, meanIDot = +orbit.iDot;
  const cuc = +orbit.cuc, cus = +orbit.cus, crc = +orbit.crc, crs = +orbit.crs;
  const cic = +orbit.cic, cis = +orbit.cis, af0 = +orbit.af0, af1 = +orbit.af1, af2 = +orbit.af2;
  const aDot = +(orbit.aDot ?? 0), nDot = +(orbit.deltaNDot ?? 0), a0 = orbit.sqrtA * orbit.sqrtA;
  const n = Math.sqrt(gm / (a0 * a0 * a0)) + orbit.deltaN, minorAxis = Math.sqrt(1 - e * e);
  const sinPerigee = Math.sin(orbit.omega), cosPerigee = Math.cos(orbit.omega);
  const sinI0 = Math.sin(i0), cosI0 = Math.cos(i0);
  // An almanac has none of these.
  const corrected = Math.hypot(cuc, cus, crc, crs, cic, cis, meanIDot) !== 0;
  const tilted = usesTiltedFrame(orbit), nodeDot = orbit.omegaDot - (tilted ? 0 : earthRate);
  const node0 = orbit.omega0 - earthRate * orbit.toe.secondOfWeek(systemTimeScale(orbit.sat));
  const relativity = -2 * Math.sqrt(gm) * e * orbit.sqrtA / (SPEED_OF_LIGHT * SPEED_OF_LIGHT);
  const sinceToe = origin.since(orbit.toe), sinceToc = origin.since(orbit.toc);
  const longestStep = SMALL /
    Math.max(Math.abs(n) / (1 - e), Math.abs(nodeDot), Math.abs(earthRate));

  // `excess` is E − M, which stays small and so loses no digits as the anomalies grow.
  let previousTk = Infinity, previousM = 0, excess = 0, sinE = 0, cosE = 1, inverse = 1;
  let sinNode = 0, cosNode = 1, sinTurn = 0, cosTurn = 1;
  let swingStep = 0, sinSwing = 0, cosSwing = 1;
  for (let k = 0; k < offsets.length; k++) {
    const tk = sinceToe + offsets[k], dt = tk - previousTk, M = m0 + (n + 0.5 * nDot * tk) * tk;
    let residual = 1;
    if (Math.abs(dt) <= longestStep && k % REFRESH !== 0) {
      // A second-order guess at the change in E, and one Newton step.
      const dM = M - previousM, linear = dM * inverse;
      const dE = linear - 0.5 * e * sinE * inverse * linear * linear;
      const sinStep = smallSin(dE), cosStep = smallCos(dE);
      const sin = sinE * cosStep + cosE * sinStep, cos = cosE * cosStep - sinE * sinStep;
      excess += dE - dM;
      residual = (e * sin - excess) / (1 - e * cos);
      excess += residual;
      const keep = 1 - 0.5 * residual * residual;
      sinE = sin * keep + cos * residual;
      cosE = cos * keep - sin * residual;

      if (dt !== swingStep) {
        swingStep = dt;
        sinSwing = smallSin(nodeDot * dt);
        cosSwing = smallCos(nodeDot * dt);
      }
      const sinBefore = sinNode;
      sinNode = sinBefore * cosSwing + cosNode * sinSwing;
      cosNode = cosNode * cosSwing - sinBefore * sinSwing;
      if (tilted) {
        const sinSpin = smallSin(earthRate * dt),
          cosSpin = smallCos(earthRate * dt),
          before = sinTurn;
        sinTurn = before * cosSpin + cosTurn * sinSpin;
        cosTurn = cosTurn * cosSpin - before * sinSpin;
      }
    }
    // Newton's step squares the error, so below this it has left none.
    if (!(Math.abs(residual) < 2e-7)) {
      const E = eccentricAnomaly(M, e), node = node0 + nodeDot * tk;
      sinE = Math.sin(E);
      cosE = Math.cos(E);
      excess = e * sinE;
      sinNode = Math.sin(node);
      cosNode = Math.cos(node);
      if (tilted) {
        sinTurn = Math.sin(earthRate * tk);
        cosTurn = Math.cos(earthRate * tk);
      }
    }
    previousTk = tk;
    previousM = M;

    const radiusRatio = 1 - e * cosE, a = a0 + aDot * tk;
    inverse = 1 / radiusRatio;
    const EDot = (n + nDot * tk) * inverse, phiDot = EDot * minorAxis * inverse;
    const sinNu = minorAxis * sinE * inverse, cosNu = (cosE - e) * inverse;
    const sinPhi = sinNu * cosPerigee + cosNu * sinPerigee,
      cosPhi = cosNu * cosPerigee - sinNu * sinPerigee;
    let sinU = sinPhi, cosU = cosPhi, sinI = sinI0, cosI = cosI0, r = a * radiusRatio;
    let uDot = phiDot, iDot = 0, rDot = aDot * radiusRatio + a * e * sinE * EDot;
    if (corrected) {
      const sin2 = 2 * sinPhi * cosPhi, cos2 = 1 - 2 * sinPhi * sinPhi, twicePhiDot = 2 * phiDot;
      const du = cus * sin2 + cuc * cos2, di = meanIDot * tk + cis * sin2 + cic * cos2;
      let sinDu = du, cosDu = 1 - 0.5 * du * du, sinDi = di, cosDi = 1 - 0.5 * di * di;
      if (Math.abs(du) + Math.abs(di) > 1e-4) {
        sinDu = Math.sin(du);
        cosDu = Math.cos(du);
        sinDi = Math.sin(di);
        cosDi = Math.cos(di);
      }
      sinU = sinPhi * cosDu + cosPhi * sinDu, cosU = cosPhi * cosDu - sinPhi * sinDu;
      sinI = sinI0 * cosDi + cosI0 * sinDi, cosI = cosI0 * cosDi - sinI0 * sinDi;
      r = r + crs * sin2 + crc * cos2;
      uDot += twicePhiDot * (cus * cos2 - cuc * sin2);
      rDot += twicePhiDot * (crs * cos2 - crc * sin2);
      iDot = meanIDot + twicePhiDot * (cis * cos2 - cic * sin2);
    }

    const xp = r * cosU,
      yp = r * sinU,
      xpDot = rDot * cosU - yp * uDot,
      ypDot = rDot * sinU + xp * uDot;
    const flat = yp * cosI, flatDot = ypDot * cosI - yp * sinI * iDot;
    let px = xp * cosNode - flat * sinNode, py = xp * sinNode + flat * cosNode, pz = yp * sinI;
    let ux = xpDot * cosNode - flatDot * sinNode - py * nodeDot;
    let uy = xpDot * sinNode + flatDot * cosNode + px * nodeDot;
    let uz = ypDot * sinI + flat * iDot;
    if (tilted) {
      const level = COS_TILT * py - SIN_TILT * pz, levelDot = COS_TILT * uy - SIN_TILT * uz;
      pz = SIN_TILT * py + COS_TILT * pz;
      uz = SIN_TILT * uy + COS_TILT * uz;
      py = cosTurn * level - sinTurn * px;
      px = cosTurn * px + sinTurn * level;
      uy = cosTurn * levelDot - sinTurn * ux - earthRate * px;
      ux = cosTurn * ux + sinTurn * levelDot + earthRate * py;
    }
    const row = firstRow + k, tc = sinceToc + offsets[k];
    x[row] = px;
    y[row] = py;
    z[row] = pz;
    vx[row] = ux;
    vy[row] = uy;
    vz[row] = uz;
    clock[row] = af0 + tc * (af1 + tc * af2) + relativity * sinE;
    drift[row] = af1 + 2 * tc * af2 + relativity * cosE * EDot;
  }
}
