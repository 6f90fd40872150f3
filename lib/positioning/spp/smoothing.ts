// Quietens codes with their carrier phases. A file is all at hand, so every mean is centred on its
// epoch, and the ionosphere does not drag it as it does Hatch's filter.
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { Link } from "../model/link.ts";

/** The geometry-free phase may step by this much (m), and by this much more each second (m/s). */
const PHASE_STEP = 0.1, PHASE_RATE = 0.006;
/** A larger step (m) in a code is a slip or a fault, and is kept from its neighbours. */
const CODE_STEP = 5;
/** A longer gap (s) ends an arc. Across one, a slip of a metre could pass for the ionosphere. */
const LONGEST_GAP = 150;
/** The ionosphere changes at a steady rate for this long either side of an epoch, s. */
const STEADY = 300;
/** Multipath takes about this long to change, so only codes this far apart average out, s. */
const MULTIPATH_TIME = 120;

/** Smooths a single code by its phase, if it has one. */
export function smoothSingle(link: Link): void {
  const { code, states: { epochs: { offsets: times } } } = link, [phase] = phasesOf(link);
  const gaps = code.map((range, row) => range - phase[row]);
  const continues = (row: number) =>
    !lostLock(link, row) && Math.abs(gaps[row] - gaps[row - 1]) <= CODE_STEP;
  for (const [start, end] of arcs(times, continues)) {
    runningMean(gaps, times, start, end, (row, mean) => code[row] = phase[row] + mean);
  }
}

/**
 * Takes the noise out of a pair's measure of the ionosphere, which otherwise triples that of the range.
 *
 * The difference of the phases holds the same ionosphere as that of the codes, a hundredth of the
 * noise and an unknown constant, so each unbroken arc of it is moved onto the median of the codes'.
 * Without phases, neighbouring codes are averaged. Neither difference sees the receiver's motion or
 * its clock: those still come from the first code of each epoch alone.
 *
 * @returns The second code less the first at each row, m.
 */
export function levelPair(link: Link): Float64Array {
  const { track, signal, states: { epochs: { offsets: times } } } = link;
  const [first, second] = signal.map(({ code }) => track.values[code]), [a, b] = phasesOf(link);
  const codes = first.map((range, row) => (second[row] || NaN) - (range || NaN));
  const phases = a.map((phase, row) => phase - b[row]), levelled = codes.slice();
  const continues = (row: number) => {
    const step = Math.abs(codes[row] - codes[row - 1]), gap = times[row] - times[row - 1];
    if (Number.isNaN(phases[row]) && Number.isNaN(phases[row - 1])) return step <= CODE_STEP;
    return step >= 0 && !lostLock(link, row) &&
      Math.abs(phases[row] - phases[row - 1]) <= PHASE_STEP + PHASE_RATE * gap;
  };
  const excess = link.noiseFactor ** 2 - 1;
  const store = (row: number, difference: number, span: number) => {
    link.code[row] = first[row] + signal[1].factor * (levelled[row] = difference);
    link.codeNoise[row] = Math.sqrt(1 + excess / (1 + span / MULTIPATH_TIME));
  };
  for (const [start, end] of arcs(times, continues)) {
    if (Number.isNaN(phases[start])) {
      runningMean(codes, times, start, end, store);
      continue;
    }
    const gaps = codes.slice(start, end).map((code, k) => code - phases[start + k]).sort();
    const level = (gaps[gaps.length - 1 >> 1] + gaps[gaps.length >> 1]) / 2;
    const span = times[end - 1] - times[start];
    for (let row = start; row < end; row++) store(row, phases[row] + level, span);
  }
  return levelled;
}

/** The phase of each part of the signal, m; NaN where there is none. */
function phasesOf({ track, signal, code }: Link): Float64Array[] {
  return signal.map(({ phase = "", frequency }) => {
    const cycles = track.values[phase], wavelength = SPEED_OF_LIGHT / frequency;
    return code.map((_, row) => (cycles?.[row] || NaN) * wavelength);
  });
}

function lostLock({ track, signal }: Link, row: number): boolean {
  return signal.some(({ phase = "" }) => track.lossOfLock[phase]?.[row] & 1);
}

/** The first row and the end of each run of two rows or more. */
function arcs(times: Float64Array, continues: (row: number) => boolean): [number, number][] {
  const found: [number, number][] = [];
  for (let start = 0, end = 1; start < times.length; start = end++) {
    while (end < times.length && times[end] - times[end - 1] <= LONGEST_GAP && continues(end)) {
      end++;
    }
    if (end - start > 1) found.push([start, end]);
  }
  return found;
}

/** Means that are centred on each row, and so narrow towards the ends of the arc. */
function runningMean(
  values: Float64Array,
  times: Float64Array,
  start: number,
  end: number,
  store: (row: number, mean: number, span: number) => void,
): void {
  const sums = new Float64Array(end - start + 1);
  for (let k = 0; k < end - start; k++) sums[k + 1] = sums[k] + (values[start + k] - values[start]);
  const reach = Math.round(STEADY * (end - start - 1) / (times[end - 1] - times[start]));
  for (let row = start; row < end; row++) {
    const at = row - start, half = Math.min(reach, at, end - 1 - row);
    const mean = values[start] + (sums[at + half + 1] - sums[at - half]) / (2 * half + 1);
    store(row, mean, times[row + half] - times[row - half]);
  }
}
