import { BroadcastOrbits } from "../../lib/orbit/mod.ts";
import { grid, Time } from "../../lib/time/mod.ts";

const toe = Time.parse("2024-01-10T12:00");
export const EPOCHS = grid({ from: toe.plus(-3600), step: 900, count: 8 });

/** A Walker constellation of 24, each record changed by what `change(index)` returns. */
export function walker(system, change = () => ({})) {
  return Array.from({ length: 24 }, (_, k) => {
    const record = {
      sat: system + String(k + 1).padStart(2, "0"),
      message: system === "E" ? "FNAV" : "LNAV",
      ...{ toe, toc: toe, health: 0, iode: 1, groupDelays: [0, 0], af0: 0, af1: 0, af2: 0 },
      sqrtA: system === "E" ? 5440.6 : 5153.6,
      ...{
        e: 0,
        i0: 0.96,
        omega0: (k % 6) * Math.PI / 3,
        omega: 0,
        m0: Math.floor(k / 6) * Math.PI / 2 + (k % 6) * 0.26,
      },
      ...{ deltaN: 0, omegaDot: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 },
    };
    return { ...record, ...change(k, record) };
  });
}

export const orbits = (...records) => new BroadcastOrbits(records.flat(), { beforeToe: true });
