import { checkOptions } from "../../errors/arguments.ts";
import { UsageError } from "../../errors/mod.ts";
import { wideLaneWavelength } from "../combinations.ts";
import { type CarrierSeries, checkSeries, combineCarriers, needCarriers } from "../series.ts";
import {
  geometryFreeDetector,
  MeanSlipDetector,
  melbourneWubbenaDetector,
  PolynomialSlipDetector,
  type SlipDetector,
  timeDifferenceDetector,
} from "./detectors.ts";
import { meanSteps } from "./steps.ts";

const METHODS = [
  "geometry-free",
  "melbourne-wubbena",
  "wide-lane-step",
  "three-frequency",
  "code-polynomial",
  "code-mean",
  "time-difference",
] as const;

/**
 * The two `code-` methods watch phase minus code, and need one frequency only. `wide-lane-step`
 * looks ahead in the Melbourne–Wübbena combination; the others work in real time.
 */
export type SlipMethod = typeof METHODS[number];

/** Rows `start` to `end` − 1 of a series, over which the ambiguities hold. */
export interface PhaseArc {
  start: number;
  end: number;
  /** Why it begins. */
  cause: "first" | "gap" | "loss of lock" | SlipMethod;
}

/** How `phaseArcs` finds gaps and cycle slips. */
export interface ArcOptions {
  /** Default: the best that the series' number of carriers allows. */
  methods?: readonly SlipMethod[];
  /** s. Default: two and a half of the shortest sampling steps, or 60 if that is more. */
  maxGap?: number;
  /** Whether the receiver's own flags end an arc. Default: true. */
  lossOfLock?: boolean;
  /** See `geometryFreeDetector`. */
  geometryFreeScale?: number;
  /** How many standard deviations make a slip, where a test uses them. Default: 6. */
  sigmas?: number;
}

interface Watch {
  method: SlipMethod;
  detector: SlipDetector;
  values: Float64Array;
}

/**
 * Splits a series at every gap, loss of lock and detected cycle slip.
 * With two frequencies it runs the geometry-free and Melbourne–Wübbena detectors, and then
 * `wide-lane-step`, which compares the means of twenty epochs before and after each one.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * const [{ start, end }] = phaseArcs(carrierSeries(file, "G13"));
 * console.log(start, end); // 0 384
 * ```
 */
export function phaseArcs(series: CarrierSeries, options: ArcOptions = {}): PhaseArc[] {
  checkOptions("phaseArcs", options, "methods maxGap lossOfLock geometryFreeScale sigmas");
  const times = checkSeries(series).epochs.offsets, arcs: PhaseArc[] = [];
  const step = times.reduce(
    (least, t, k) => k ? Math.min(least, t - times[k - 1]) : least,
    Infinity,
  );
  const { methods = bestMethods(series), maxGap = Math.max(60, 2.5 * step) } = options;
  const watches = [methods].flat().flatMap((method) => watchesOf(series, method, options));
  times.forEach((time, row) => {
    let cause: PhaseArc["cause"] | undefined;
    if (row === 0) cause = "first";
    else if (time - times[row - 1] > maxGap) cause = "gap";
    else if (series.lostLock[row] && options.lossOfLock !== false) cause = "loss of lock";
    else cause = watches.find(({ detector, values }) => detector.test(time, values[row]))?.method;
    if (!cause) return void arcs[arcs.length - 1].end++;
    arcs.push({ start: row, end: row + 1, cause });
    for (const { detector, values } of watches) {
      detector.reset();
      detector.test(time, values[row]);
    }
  });
  return methods.includes("wide-lane-step") ? splitAtSteps(series, arcs, options) : arcs;
}

function splitAtSteps(
  series: CarrierSeries,
  arcs: PhaseArc[],
  { sigmas = 6 }: ArcOptions,
): PhaseArc[] {
  const values = combineCarriers(series, "melbourne-wubbena"), [first, second] = series.carriers;
  const least = 0.8 * Math.abs(wideLaneWavelength(first.frequency, second.frequency));
  return arcs.flatMap(({ start, end, cause }) =>
    [start, ...meanSteps(values, start, end, least, sigmas)].map((row, k, rows): PhaseArc => ({
      start: row,
      end: rows[k + 1] ?? end,
      cause: k === 0 ? cause : "wide-lane-step",
    }))
  );
}

/** The arc with the most rows. */
export function longestArc(arcs: readonly PhaseArc[]): PhaseArc {
  return arcs.reduce((best, arc) => arc.end - arc.start > best.end - best.start ? arc : best);
}

function bestMethods({ carriers }: CarrierSeries): SlipMethod[] {
  if (carriers.length === 1) return ["code-mean"];
  return [
    carriers.length === 2 ? "geometry-free" : "three-frequency",
    "melbourne-wubbena",
    "wide-lane-step",
  ];
}

function watchesOf(series: CarrierSeries, method: SlipMethod, options: ArcOptions): Watch[] {
  const { geometryFreeScale, sigmas = 6 } = options;
  const frequencies = (pair: [number, number]): [number, number] => {
    const carriers = needCarriers(series, pair[1] + 1);
    return [carriers[pair[0]].frequency, carriers[pair[1]].frequency];
  };
  const geometryFree = (pair: [number, number]): Watch => ({
    method,
    detector: geometryFreeDetector(...frequencies(pair), geometryFreeScale),
    values: combineCarriers(series, "geometry-free phase", pair),
  });
  const wideLane = (pair: [number, number]): Watch => ({
    method,
    detector: melbourneWubbenaDetector(...frequencies(pair), sigmas),
    values: combineCarriers(series, "melbourne-wubbena", pair),
  });
  const single = (detector: SlipDetector): Watch[] => [
    { method, detector, values: combineCarriers(series, "phase minus code") },
  ];
  switch (method) {
    case "geometry-free":
      return [geometryFree([0, 1])];
    case "melbourne-wubbena":
      return [wideLane([0, 1])];
    case "wide-lane-step":
      return [];
    case "three-frequency":
      return [geometryFree([0, 1]), geometryFree([0, 2]), wideLane([1, 2])];
    case "code-polynomial":
      return single(new PolynomialSlipDetector({ degree: 2, window: 60, threshold: 3 }));
    case "code-mean":
      return single(new MeanSlipDetector({ factor: sigmas, initialSigma: 1, window: 20 }));
    case "time-difference":
      // The raw phase carries the receiver's clock, so the geometry-free one is differenced.
      return [{ ...geometryFree([0, 1]), detector: timeDifferenceDetector(3, 0.1) }];
    default:
      throw new UsageError(`"${method}" is not a slip detector. Use ${METHODS.join(", ")}.`);
  }
}
