import { dot, norm, type Vec3 } from "../../math/mod.ts";
import { footprintMean, type SisreWeights, sisreWeights } from "./footprint.ts";
import type { SisreMethod } from "./method.ts";

/** One satellite's errors at one epoch. Vectors are radial, along-track and cross-track. */
export interface SatelliteError {
  sat: string;
  /** Distance from the Earth's centre (m) and Earth-fixed velocity (m/s). */
  radius: number;
  speed: Vec3;
  /** m and m/s. */
  position: Vec3;
  velocity: Vec3;
  /** c times the clock's error (m) and its rate (m/s). */
  clock: number;
  drift: number;
}

type Formula = Pick<SisreMethod, "weights" | "maskDeg" | "formula">;

export function weightsOf(
  sat: string,
  radius: number,
  { weights, maskDeg }: Formula,
): SisreWeights {
  if (weights === "geometry") return sisreWeights(radius, maskDeg);
  return { radial: 0.98, transverse: sat[0] === "R" ? 0.19 : 0.141 };
}

function projected(error: Vec3, clock: number, { radial, transverse }: SisreWeights): number {
  const r = error[0], a = error[1], c = error[2];
  return (radial * r - clock) ** 2 + transverse ** 2 * (a * a + c * c);
}

/** The RMS range error (m) over the satellite's users. */
export function rangeError(
  { sat, radius, position, clock }: SatelliteError,
  method: Formula,
): number {
  const weights = weightsOf(sat, radius, method);
  return Math.sqrt(
    method.formula === "thesis-listing"
      ? projected(position, 0, weights) + (weights.radial * clock) ** 2
      : projected(position, clock, weights),
  );
}

/** The RMS range-rate error (m/s) over the satellite's users, who are at rest on the Earth. */
export function rangeRateError(error: SatelliteError, method: Formula): number {
  const { sat, radius, speed, position, velocity, drift } = error;
  const mean = (value: (direction: Vec3, range: number) => number) =>
    footprintMean(radius, method.maskDeg, value);
  if (method.formula === "footprint") {
    // d/dt (e·δr − clock), where the line of sight e turns at (v − (e·v)·e) / range.
    const slide = dot(speed, position);
    return Math.sqrt(
      mean((e, range) =>
        (dot(e, velocity) + (slide - dot(e, speed) * dot(e, position)) / range - drift) ** 2
      ),
    );
  }
  // The thesis adds its three terms as if independent, and does not give its mean D and Ḋ.
  const weights = weightsOf(sat, radius, method), range = mean((_, range) => range);
  const rates = method.formula === "thesis"
    ? projected(velocity, drift, weights)
    : projected(velocity, 0, weights) + drift ** 2;
  const turning = (norm(speed) * position[1]) ** 2 +
    mean((e) => dot(e, speed) ** 2) * projected(position, 0, weights);
  return Math.sqrt(rates + turning / range ** 2);
}
