import { carrierFrequency } from "../../gnss/mod.ts";
import type { SatelliteTrack } from "../../observables/observations.ts";

/** One carrier's part in a measurement. */
export interface SignalPart {
  /** The file's own observation code of the pseudorange. */
  readonly code: string;
  /** That of the carrier phase, if the satellite has one on this band. */
  readonly phase?: string;
  readonly band: number;
  /** Hz. */
  readonly frequency: number;
  /** Its factor in the combination. */
  readonly factor: number;
}

/** One code, or the ionosphere-free combination of two. */
export type Signal = readonly SignalPart[];

/** The band of a single-frequency user, then its partners, first the one that clocks refer to. */
const BANDS: Readonly<Record<string, readonly number[]>> = {
  G: [1, 2, 5],
  R: [1, 2],
  E: [1, 5, 7],
  C: [2, 6, 7],
  J: [1, 2, 5],
  I: [5, 9],
  S: [1, 5],
};

// Tracking modes, the preferred first. GPS clocks refer to the P(Y) codes, RINEX 2's P1 and P2.
const GPS_CODE_MODES = "WPYDC LXSQI";
const OTHER_MODES = "CPWYD IQXLSBAZ";

function modeOf(code: string): string {
  return code[2] ?? (code[0] === "P" ? "P" : " ");
}

/** Whether a GPS code is another than the P(Y) code of its band, to which the clocks refer. */
export function isCivilGps(sat: string, code: string): boolean {
  return sat[0] === "G" && "12".includes(code[1]) && !"WPY".includes(modeOf(code));
}

function countPresent(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (values[row]) count++;
  return count;
}

/** A code with fewer values than this share of the band's fullest is passed over. */
const WELL_TRACKED = 0.8;

/**
 * The preferred observation code on a band among those that are well tracked.
 * @param kinds The first letters allowed: `CP` for ranges, `L` for phases, `D` for Doppler.
 */
export function chooseCode(track: SatelliteTrack, kinds: string, band: number): string | undefined {
  const modes = track.sat[0] === "G" && kinds !== "L" ? GPS_CODE_MODES : OTHER_MODES;
  const rank = (code: string) => (modes + modeOf(code)).indexOf(modeOf(code));
  const codes = Object.keys(track.values)
    .filter((code) => kinds.includes(code[0]) && code[1] === String(band))
    .sort((a, b) => rank(a) - rank(b));
  const counts = codes.map((code) => countPresent(track.values[code]));
  return codes.find((_, k) => counts[k] > WELL_TRACKED * Math.max(...counts));
}

/** The measurement of one given code, if the satellite has it on a known frequency. */
export function signalOf(track: SatelliteTrack, code = "", channel = NaN): Signal | undefined {
  const frequency = carrierFrequency(track.sat, code, channel);
  if (!track.values[code] || Number.isNaN(frequency)) return undefined;
  const band = Number(code[1]);
  return [{ code, phase: chooseCode(track, "L", band), band, frequency, factor: 1 }];
}

/**
 * One code for each band that the satellite is tracked on, the usual band first.
 * @param preferred Bands that go before the usual ones, if it is tracked on all of them.
 */
export function singleSignals(
  track: SatelliteTrack,
  channel = NaN,
  preferred: readonly number[] = [],
): Signal[] {
  // BeiDou's B1C and B2a share GPS's bands, and some receivers track nothing else.
  const signals = [...new Set([...BANDS[track.sat[0]] ?? [], 1, 5])]
    .map((band) => signalOf(track, chooseCode(track, "CP", band), channel))
    .filter((signal) => signal !== undefined);
  const first = signals.filter(([{ band }]) => preferred.includes(band));
  return first.length === preferred.length ? [...new Set([...first, ...signals])] : signals;
}

/** Bands closer than this multiply the noise too much to be worth combining, Hz. */
const NARROWEST_PAIR = 250e6;

/** The ionosphere-free combination of the first signal with the first partner far enough from it. */
export function ionosphereFreeSignal([first, ...others]: readonly Signal[]): Signal | undefined {
  const [a] = first ?? [];
  const b = others.flat().find(({ frequency }) =>
    Math.abs(frequency - a.frequency) > NARROWEST_PAIR
  );
  if (!b) return undefined;
  const factor = a.frequency ** 2 / (a.frequency ** 2 - b.frequency ** 2);
  return [{ ...a, factor }, { ...b, factor: 1 - factor }];
}

/** Rows without the chosen signal get their own if they are this many, or this share of the track. */
const STRETCH_ROWS = 40, STRETCH_SHARE = 0.2;

/**
 * What `choose` picks for a track, then for the rows that its first pick leaves out, and so on.
 * A receiver's types change when it is set up anew, and from one file to the next.
 */
export function forEachStretch(
  track: SatelliteTrack,
  choose: (stretch: SatelliteTrack) => Signal[],
): Signal[] {
  const found = new Map<string, Signal>();
  for (let stretch = track;;) {
    const signals = choose(stretch), { epoch, values } = stretch;
    for (const signal of signals) {
      if (!found.has(signalName(signal))) found.set(signalName(signal), signal);
    }
    const columns = signals[0]?.map(({ code }) => values[code]) ?? [];
    const left = epoch.map((_, row) => row).filter((row) => columns.some((own) => !own[row]));
    const few = left.length < Math.min(STRETCH_ROWS, STRETCH_SHARE * track.epoch.length);
    if (few || left.length === epoch.length) return [...found.values()];
    const cut = Object.entries(values).map(([code, all]) =>
      [code, Float64Array.from(left, (row) => all[row])] as const
    );
    stretch = { ...track, epoch: left, values: Object.fromEntries(cut) };
  }
}

/** Such as `C1W+C2W`. */
export function signalName(signal: Signal): string {
  return signal.map(({ code }) => code).join("+");
}
