import type { SignalErrors } from "../signal_in_space/errors.ts";

/** Where each of a satellite's numbers is: its state, their errors, and its cylindrical place. */
export const SAT = {
  ...{ x: 0, y: 1, z: 2, vx: 3, vy: 4, vz: 5 },
  ...{ dx: 6, dy: 7, dz: 8, dvx: 9, dvy: 10, dvz: 11, clock: 12, drift: 13 },
  ...{ fromAxis: 14, longitude: 15 },
} as const;
export const PER_SAT = 16;

/** For each epoch, a constellation's usable satellites side by side, for one pass through memory. */
export function packByEpoch(errors: SignalErrors, system: string): Float64Array[] {
  const { x, y, z, vx, vy, vz } = errors.reference.columns, { length } = errors.epochs;
  const { dx, dy, dz, dvx, dvy, dvz, clock, drift } = errors.columns;
  const sources = [x, y, z, vx, vy, vz, dx, dy, dz, dvx, dvy, dvz, clock, drift];
  const firstRows = errors.sats.flatMap((sat, s) => sat[0] === system ? s * length : []);
  const packed = new Float64Array(length * firstRows.length * PER_SAT);
  let next = 0;
  return Array.from({ length }, (_, k) => {
    const start = next;
    for (const firstRow of firstRows) {
      const row = firstRow + k;
      if (Number.isNaN(clock[row])) continue;
      for (const source of sources) packed[next++] = source[row];
      packed[next++] = Math.hypot(x[row], y[row]);
      packed[next++] = Math.atan2(y[row], x[row]);
    }
    return packed.subarray(start, next);
  });
}
