// Fixing double-differenced ambiguities one lane at a time. Equation numbers are those of
// Sanz Subirana et al. (2013). `ionosphere` is the geometry-free delay (m): zero on a short baseline.
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { narrowLaneWavelength, slipEffects, wideLaneWavelength } from "../combinations.ts";
import { type CarrierSeries, combineCarriers, needCarriers } from "../series.ts";

/** One lane's ambiguity at each row, in cycles. */
export interface LaneFix {
  float: Float64Array;
  fixed: Float64Array;
}

/** The options of `fixTwoCarriers` and `fixThreeCarriers`. */
export interface CascadeOptions {
  /** Rows `start` to `end` − 1, which must hold no slip. Default: all. */
  arc?: { start: number; end: number };
  /** Round the mean of the arc so far, and not each epoch alone. Default: true. */
  average?: boolean;
  /** The double-differenced ionosphere in the first two carriers' geometry-free phase, m. */
  ionosphere?: number | ArrayLike<number>;
}

/**
 * The wide lane from Melbourne–Wübbena (eq. 6.62), and then the first carrier (eq. 6.65–6.66).
 * It rounds without a test, and the ionosphere must be known to 3 cm.
 */
export function fixTwoCarriers(
  series: CarrierSeries,
  options: CascadeOptions = {},
): { wideLane: LaneFix; first: LaneFix } {
  const wideLane = codeAidedLane(series, [0, 1], options);
  return { wideLane, first: firstCarrier(series, wideLane, options) };
}

/**
 * The extra-wide lane N2 − N3 from the codes, the wide lane N1 − N2 from that, and then the first
 * carrier (eq. 6.68–6.71). The second and third carriers are the two close ones.
 * It has the limits of `fixTwoCarriers`.
 */
export function fixThreeCarriers(
  series: CarrierSeries,
  options: CascadeOptions = {},
): { extraWideLane: LaneFix; wideLane: LaneFix; first: LaneFix } {
  const [f1, f2, f3] = needCarriers(series, 3).map(({ frequency }) => frequency);
  const extraWideLane = codeAidedLane(series, [1, 2], options);
  const wide = combineCarriers(series, "wide-lane phase");
  const extraWide = combineCarriers(series, "wide-lane phase", [1, 2]);
  const dispersion = (f1 / f3 - 1) * f1 * f2 / (f1 * f1 - f2 * f2);
  const wideLane = lane(series, options, extraWideLane, (row, known, ionosphere) => {
    const range = extraWide[row] - known * wideLaneWavelength(f2, f3) - dispersion * ionosphere;
    return (wide[row] - range) / wideLaneWavelength(f1, f2);
  });
  return { extraWideLane, wideLane, first: firstCarrier(series, wideLane, options) };
}

/** The first carrier's float ambiguity from a filter's ionosphere-free bias, m (eq. 6.63). */
export function narrowLaneAmbiguity(
  bias: number,
  wideLane: number,
  f1: number,
  f2: number,
): number {
  return (bias - ionosphereFreeBias(0, wideLane, f1, f2)) / narrowLaneWavelength(f1, f2);
}

/** The ionosphere-free phase's bias (m) for fixed first-carrier and wide-lane integers (eq. 6.64). */
export function ionosphereFreeBias(
  first: number,
  wideLane: number,
  f1: number,
  f2: number,
): number {
  return slipEffects(first, first - wideLane, f1, f2).ionosphereFree;
}

function codeAidedLane(
  series: CarrierSeries,
  pair: [number, number],
  options: CascadeOptions,
): LaneFix {
  const metres = combineCarriers(series, "melbourne-wubbena", pair);
  const [a, b] = pair.map((k) => series.carriers[k].frequency);
  return lane(series, options, null, (row) => metres[row] / wideLaneWavelength(a, b));
}

function firstCarrier(series: CarrierSeries, wideLane: LaneFix, options: CascadeOptions): LaneFix {
  const [lambda1, lambda2] = series.carriers.map(({ frequency }) => SPEED_OF_LIGHT / frequency);
  const phase = combineCarriers(series, "geometry-free phase");
  return lane(
    series,
    options,
    wideLane,
    (row, known, ionosphere) => (phase[row] - ionosphere - lambda2 * known) / (lambda1 - lambda2),
  );
}

/**
 * Rounds one lane, given the wider lane's integer at each row. When that integer changes, the whole
 * mean moves with it, so an early wrong fix leaves no trace. Rows outside the arc are NaN.
 */
function lane(
  { epochs }: CarrierSeries,
  { arc = { start: 0, end: epochs.length }, average = true, ionosphere = 0 }: CascadeOptions,
  wider: LaneFix | null,
  estimate: (row: number, known: number, ionosphere: number) => number,
): LaneFix {
  const float = new Float64Array(epochs.length).fill(NaN);
  let mean = 0;
  for (let row = arc.start; row < arc.end; row++) {
    const delay = typeof ionosphere === "number" ? ionosphere : ionosphere[row];
    const unaided = estimate(row, 0, delay);
    mean += (unaided - mean) / (average ? row - arc.start + 1 : 1);
    float[row] = mean + estimate(row, wider?.fixed[row] ?? 0, delay) - unaided;
  }
  // Adding zero turns −0 into 0.
  return { float, fixed: float.map((cycles) => Math.round(cycles) + 0) };
}
