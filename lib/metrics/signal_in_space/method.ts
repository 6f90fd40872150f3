/** Errors beyond these are counted and left out. */
export interface SisreGates {
  /** 3D position error, m. */
  position: number;
  /** c × clock error, from the median of the constellation, m. */
  clock: number;
  /** Change of that from one epoch to the next, m. */
  clockJump: number;
  /** 3D velocity error, m/s. Beyond it only the rates are left out. */
  velocity: number;
  /** c × frequency error, m/s. Beyond it only the rates are left out. */
  drift: number;
}

/** Every choice in the computation of SISRE and SISVE; `signalErrors` describes the standard ones. */
export interface SisreMethod {
  /** Where the precise orbit is moved to from the centre of mass. Precise clocks refer to the first. */
  antennaOffsets: "ionosphere-free" | "first-frequency" | "none";
  /** Refer the broadcast clock to the precise clock's pair of signals. */
  signalReference: boolean;
  /** The pair that the precise BeiDou clocks refer to; `auto` goes by date. B1C/B2a is BeiDou-3's. */
  beidouSignals: "auto" | "B1C/B2a" | "B1I/B3I" | "B1I/B2I";
  /** `broadcast-only` leaves the periodic term out of the precise clock, a common mistake. */
  relativity: "both" | "broadcast-only";
  /** What is removed at each epoch: a constellation's mean range error, its mean clock, or nothing. */
  datum: "range" | "clock" | "none";
  /** Also remove each satellite's median over the run: of its range error if that is the datum, or else of its clock. */
  removeSatelliteBias: boolean;
  /** Half the step (s) of a central difference for the broadcast velocity; 0 for the derivative. */
  differenceStep: number;
  /** The velocity that defines the along-track and cross-track axes. */
  axes: "inertial" | "earth-fixed";
  /** From each orbit's radius, or the thesis's 0.98 with 0.19 for GLONASS and 0.141 for the rest. */
  weights: "geometry" | "thesis";
  /** The users' elevation mask. */
  maskDeg: number;
  /** The mean over users, the thesis's equations, or its program, which squares each part alone. */
  formula: "footprint" | "thesis" | "thesis-listing";
  gates: SisreGates;
}

const STANDARD: SisreMethod = {
  antennaOffsets: "ionosphere-free",
  signalReference: true,
  beidouSignals: "auto",
  relativity: "both",
  datum: "range",
  removeSatelliteBias: false,
  differenceStep: 0,
  axes: "inertial",
  weights: "geometry",
  maskDeg: 0,
  formula: "footprint",
  // The first two are the thesis's 1000 m and 1000 ns. It gives no values for the others.
  gates: { position: 1000, clock: 299.792458, clockJump: 30, velocity: 0.1, drift: 0.1 },
};

const THESIS: SisreMethod = {
  ...STANDARD,
  antennaOffsets: "none",
  signalReference: false,
  datum: "clock",
  axes: "earth-fixed",
  weights: "thesis",
  maskDeg: 5,
  formula: "thesis",
};

/**
 * The correct method, and two readings of a Moscow Aviation Institute thesis: its equations, and its
 * program listing with the ±30 s velocity that its results imply.
 */
export const SISRE_METHODS: Readonly<
  Record<"standard" | "thesis" | "thesis-listing", SisreMethod>
> = {
  standard: STANDARD,
  thesis: THESIS,
  "thesis-listing": { ...THESIS, formula: "thesis-listing", differenceStep: 30 },
};
