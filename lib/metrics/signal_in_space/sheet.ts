import { EARTH_RATE, type Omission, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { States } from "../../orbit/mod.ts";
import type { SisreMethod } from "./method.ts";

const RANGES = ["dx", "dy", "dz", "radial", "along", "cross", "clock"] as const;
const RATES = ["dvx", "dvy", "dvz", "vradial", "valong", "vcross", "drift"] as const;
const NAMES = [
  ...["dx", "dy", "dz", "dvx", "dvy", "dvz"],
  ...["radial", "along", "cross", "vradial", "valong", "vcross"],
  ...["clock", "drift", "sisre", "sisre_orbit", "sisve"],
] as const;

export type ErrorColumn = typeof NAMES[number];

/** The distance from the Earth's centre (m), and the Earth-fixed velocity on the orbit's axes (m/s). */
const GEOMETRY = ["radius", "radialSpeed", "alongSpeed", "crossSpeed"] as const;

function emptyColumns<Name extends string>(names: readonly Name[], length: number) {
  const entries = names.map((name) => [name, new Float64Array(length).fill(NaN)]);
  return Object.fromEntries(entries) as Record<Name, Float64Array>;
}

/** Broadcast minus precise states, row for row, while they are being screened. */
export class ErrorSheet {
  readonly sats: readonly string[];
  readonly epochs: number;
  readonly columns: Record<ErrorColumn, Float64Array>;
  readonly geometry: Record<typeof GEOMETRY[number], Float64Array>;
  readonly #counts = new Map<string, Omission>();

  constructor(sent: States, reference: States, axes: SisreMethod["axes"]) {
    this.sats = sent.sats;
    this.epochs = sent.epochs.length;
    this.columns = emptyColumns(NAMES, sent.length);
    this.geometry = emptyColumns(GEOMETRY, sent.length);
    for (const [side, states] of Object.entries({ broadcast: sent, precise: reference })) {
      for (const { sat, reason, epochs } of states.omitted) {
        this.count(sat, `${side}: ${reason}`, epochs);
      }
    }
    this.#compareAll(sent.columns, reference.columns, axes === "inertial" ? EARTH_RATE : 0);
  }

  get omitted(): Omission[] {
    return [...this.#counts.values()];
  }

  /** Whether the row has errors. Its rates may still be missing. */
  has(row: number): boolean {
    return !Number.isNaN(this.columns.clock[row]);
  }

  satOf(row: number): string {
    return this.sats[Math.floor(row / this.epochs)];
  }

  count(sat: string, reason: string, epochs = 1): void {
    const key = `${sat} ${reason}`;
    this.#counts.set(key, { sat, reason, epochs: epochs + (this.#counts.get(key)?.epochs ?? 0) });
  }

  drop(row: number, reason: string): void {
    for (const name of [...RANGES, ...RATES]) this.columns[name][row] = NaN;
    this.count(this.satOf(row), reason);
  }

  dropRates(row: number, reason: string): void {
    for (const name of RATES) this.columns[name][row] = NaN;
    this.count(this.satOf(row), `${reason} (rates only)`);
  }

  /** Calls `visit` for each epoch and constellation, with those of its rows that have errors. */
  eachConstellation(visit: (rows: number[], epoch: number) => void): void {
    const { sats, epochs } = this;
    const constellations = [...Map.groupBy(sats.keys(), (s) => sats[s][0]).values()];
    for (let k = 0; k < epochs; k++) {
      for (const members of constellations) {
        const rows = [];
        for (const s of members) if (this.has(s * epochs + k)) rows.push(s * epochs + k);
        if (rows.length > 0) visit(rows, k);
      }
    }
  }

  #compareAll(ours: States["columns"], theirs: States["columns"], earthRate: number): void {
    for (let row = 0; row < ours.x.length; row++) {
      if (Number.isNaN(ours.x[row] + theirs.x[row])) continue;
      const lack = Number.isNaN(theirs.vx[row])
        ? "precise: arc too short"
        : Number.isNaN(theirs.clock[row])
        ? "precise: no clock"
        : Number.isNaN(ours.clock[row]) && "broadcast: no group delay";
      if (lack) this.count(this.satOf(row), lack);
      else this.#compare(row, ours, theirs, earthRate);
    }
  }

  /** The axes are those of `orbitAxes`, or with an `earthRate` of 0 follow the Earth-fixed velocity. */
  #compare(row: number, ours: States["columns"], theirs: States["columns"], earthRate: number) {
    const { columns, geometry } = this;
    const x = theirs.x[row], y = theirs.y[row], z = theirs.z[row];
    const vx = theirs.vx[row], vy = theirs.vy[row], vz = theirs.vz[row];
    const wx = vx - earthRate * y, wy = vy + earthRate * x;
    const hx = y * vz - z * wy, hy = z * wx - x * vz, hz = x * wy - y * wx;
    const radius = Math.sqrt(x * x + y * y + z * z), h = Math.sqrt(hx * hx + hy * hy + hz * hz);
    const rx = x / radius, ry = y / radius, rz = z / radius, cx = hx / h, cy = hy / h, cz = hz / h;
    const ax = cy * rz - cz * ry, ay = cz * rx - cx * rz, az = cx * ry - cy * rx;
    geometry.radius[row] = radius;
    geometry.radialSpeed[row] = rx * vx + ry * vy + rz * vz;
    geometry.alongSpeed[row] = ax * vx + ay * vy + az * vz;
    geometry.crossSpeed[row] = cx * vx + cy * vy + cz * vz;

    const dx = columns.dx[row] = ours.x[row] - x, dvx = columns.dvx[row] = ours.vx[row] - vx;
    const dy = columns.dy[row] = ours.y[row] - y, dvy = columns.dvy[row] = ours.vy[row] - vy;
    const dz = columns.dz[row] = ours.z[row] - z, dvz = columns.dvz[row] = ours.vz[row] - vz;
    columns.radial[row] = rx * dx + ry * dy + rz * dz;
    columns.along[row] = ax * dx + ay * dy + az * dz;
    columns.cross[row] = cx * dx + cy * dy + cz * dz;
    columns.vradial[row] = rx * dvx + ry * dvy + rz * dvz;
    columns.valong[row] = ax * dvx + ay * dvy + az * dvz;
    columns.vcross[row] = cx * dvx + cy * dvy + cz * dvz;
    columns.clock[row] = SPEED_OF_LIGHT * (ours.clock[row] - theirs.clock[row]);
    columns.drift[row] = SPEED_OF_LIGHT * (ours.drift[row] - theirs.drift[row]);
  }
}
