import type { GridColumns } from "../../tables/mod.ts";

/** Bits of `OrbitProduct.flags`. */
export const ORBIT_FLAGS = {
  /** The clock jumped since the previous epoch. */
  clockEvent: 1,
  clockPredicted: 2,
  /** The satellite manoeuvred since the previous epoch. */
  manoeuvre: 4,
  orbitPredicted: 8,
} as const;

/**
 * Tabulated orbits, as an SP3 file holds them: Earth-fixed positions (m) and clocks (s) without
 * the relativistic term, on ascending epochs.
 */
export interface OrbitProduct extends GridColumns<"x" | "y" | "z" | "clock"> {
  readonly name: string;
  /** Nominal spacing of the epochs, s. */
  readonly interval: number;
  /** m/s and s/s, where the product tabulates them. */
  readonly rates?: Readonly<Record<"vx" | "vy" | "vz" | "drift", Float64Array>>;
  /** `ORBIT_FLAGS`, laid out like the columns. */
  readonly flags?: Uint8Array;
  /** Nothing is interpolated between products that differ in this. */
  readonly series?: string;
}
