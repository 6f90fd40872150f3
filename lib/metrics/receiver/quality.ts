import { checkOptions } from "../../errors/arguments.ts";
import { DataError } from "../../errors/mod.ts";
import { Site } from "../../frames/mod.ts";
import { selectSats } from "../../gnss/mod.ts";
import { listSats, Omissions } from "../../gnss/omissions.ts";
import { checkObservations } from "../../observables/checks.ts";
import type { Observations } from "../../observables/observations.ts";
import { type SignalRows, signalTable } from "../../observables/signal_rows.ts";
import {
  lookColumns,
  type ObservationTableOptions,
  signalColumns,
} from "../../observables/table.ts";
import type { Result } from "../../tables/result.ts";
import { rows } from "../../tables/table.ts";
import { Grid, grid, Time } from "../../time/mod.ts";
import { type ClockJump, clockJumps, type Gap, sampling } from "./timing.ts";

/** How well one signal was received. All but `observations` are of what is not below the mask. */
export interface SignalQuality {
  system: string;
  code: string;
  satellites: number;
  /** Every value of this code. */
  observations: number;
  /** The share that arrived, of the epochs at which a satellite that has this signal was in view. */
  completeness: number | null;
  /** The share of the codes that came with a phase. */
  with_phase: number | null;
  snr_dbhz_mean: number | null;
  /** m. Null without phases on two bands. */
  multipath_rms: number | null;
  /** Flagged by the receiver, or found with the help of a second band, and then perhaps on that one. */
  slips: number;
  slips_per_1000: number | null;
}

/** What `receiverQuality` gives. Its table has the `observationTable`'s rows of all signals. */
export interface ReceiverQuality extends Result {
  readonly signals: SignalQuality[];
  /** The usual spacing of the epochs, s. */
  readonly interval: number;
  readonly gaps: Gap[];
  readonly clockJumps: ClockJump[];
  /** Satellites of the receiver's constellations that were in view, and never tracked. */
  readonly untracked: string[];
}

/** From and to, as offsets of the observations' epochs. */
type Span = [from: number, to: number];

/** Without an orbit, a satellite that is silent for longer than this (s) is taken to have set. */
const LONGEST_OUTAGE = 1800;
/** A satellite that is in view for less than this (s) may never have been acquired. */
const BRIEF_PASS = 600;

/** No signal is stronger (dB-Hz). RINEX 2 allows a unit of the receiver's own. */
const STRONGEST = 70;

function ownPasses(times: Float64Array, interval: number): Span[] {
  const spans: Span[] = [];
  times.forEach((time, k) => {
    if (time - times[k - 1] <= Math.max(LONGEST_OUTAGE, 2 * interval)) spans.at(-1)![1] = time;
    else spans.push([time, time]);
  });
  return spans;
}

/** When each satellite that has an orbit was above the mask. */
function passesOf({ epochs, sats }: Observations, site: Site, options: ObservationTableOptions) {
  const [first, last] = [epochs.offsets[0], epochs.offsets.at(-1)!], { orbits, maskDeg } = options;
  const count = Math.ceil((last - first) / 120) + 2;
  const own = selectSats(orbits!.sats, options.sats).filter((sat) =>
    sats.some((s) => s[0] === sat[0])
  );
  const states = orbits!.states(grid({ from: epochs.at(0).plus(-1), step: 120, count }), own);
  const known = own.filter((_, s) =>
    states.columns.x.subarray(s * count, (s + 1) * count).some(Number.isFinite)
  );
  const passes = new Map(known.map((sat): [string, Span[]] => [sat, []]));
  const offset = (iso: string) => Time.parse(iso).since(epochs.origin);
  for (
    const { sat, rise, set } of rows<Record<string, string>>(site.sky(states, { maskDeg }).passes())
  ) {
    const span: Span = [Math.max(first, offset(rise)), Math.min(last, offset(set))];
    if (span[0] <= span[1]) passes.get(sat)!.push(span);
  }
  return passes;
}

const newTally = () => ({
  ...{ satellites: 0, observations: 0, expected: 0, received: 0, kept: 0, phases: 0, slips: 0 },
  ...{ strengths: 0, strength: 0, multipaths: 0, squares: 0 },
});

const share = (part: number, whole: number) => whole > 0 ? part / whole : null;

/**
 * Completeness, signal strength, multipath and slips of each signal, with the receiver's gaps and
 * clock jumps. With `orbits`, a satellite is expected while it is above `maskDeg` (default: 10).
 * Without one, it is expected from the first to the last epoch of each pass that was tracked.
 *
 * - A satellite is expected on a signal only if it gave that signal at least once.
 * - Without orbits there is no mask, so losses at the horizon count.
 * - Strengths beyond 70 are in a unit of the receiver's own, and that signal's are left out.
 * - With phases on one band only, and for SBAS, only the slips that the receiver flags are counted.
 * - A clock jump is a step of over 10 µs that the satellites share. One in both code and phase is
 *   not seen beside a gap or at a file's end.
 *
 * @example
 * ```ts
 * const files = loadAll("data/sample/*{syn1,navigation}*");
 * const { signals, gaps } = receiverQuality(files, { orbits: orbitsFrom(files) });
 * console.log(signals[0].code, signals[0].slips, gaps.length); // C1C 0 0
 * ```
 */
export function receiverQuality(
  given: Observations | readonly object[],
  options: ObservationTableOptions = {},
): ReceiverQuality {
  checkOptions("receiverQuality", options, "orbits site maskDeg sats");
  const { jumps, mended: observations } = clockJumps(checkObservations(given));
  const { epochs, station, tracks } = observations, { interval, gaps } = sampling(epochs);
  const { orbits, maskDeg = 10, site: place = station.approximatePosition } = options;
  if (orbits && !place) {
    throw new DataError("The file does not say where the receiver is. Give the option site.");
  }
  const site = orbits && Site.from(place!);
  const passes = site ? passesOf(observations, site, { ...options, maskDeg }) : undefined;
  const slot = (time: number) => (time - epochs.offsets[0]) / interval;
  const tallies = new Map<string, ReturnType<typeof newTally>>();
  const parts: SignalRows[] = [], omissions = new Omissions();

  for (const sat of selectSats(observations.sats, options.sats)) {
    const track = tracks.get(sat)!, { epoch, values, lossOfLock } = track;
    const times = Float64Array.from(epoch, (k) => epochs.offsets[k]);
    const look = site && lookColumns(site, orbits!, sat, new Grid(epochs.origin, times));
    // In whole epochs, so that a time tag's jitter moves none across the end of a pass.
    const spans = (passes?.get(sat) ?? ownPasses(times, interval))
      .map(([from, to]) => [Math.ceil(slot(from) - 0.1), Math.floor(slot(to) + 0.1)]);
    const inView = Array.from(times, (time) => Math.round(slot(time)))
      .map((k) => spans.some(([from, to]) => k >= from && k <= to));
    const high = [...epoch.keys()].filter((row) => !(look && look.elevation_deg[row] < maskDeg));
    omissions.add(sat, "below the mask", epoch.length - high.length);

    for (const code of Object.keys(values).filter((name) => /^[CP]\d/.test(name))) {
      const has = (row: number) => !Number.isNaN(values[code][row]);
      const count = values[code].reduce((sum, _, row) => sum + Number(has(row)), 0);
      if (count === 0) continue;
      const columns = signalColumns(observations, track, code), kept = high.filter(has);
      if (columns.snr_dbhz.some((strength) => strength > STRONGEST)) {
        columns.snr_dbhz = columns.snr_dbhz.map(() => NaN);
      }
      // SBAS's carriers are steered from the ground, and do not keep step with each other.
      if (sat[0] === "S") [columns.multipath, columns.slip].forEach((column) => column.fill(NaN));
      const [phase, flags] = [values, lossOfLock].map((all) => all[`L${code.slice(1)}`]);
      const tally = tallies.get(sat[0] + code) ?? newTally();
      tallies.set(sat[0] + code, tally);
      tally.satellites++;
      tally.observations += count;
      tally.expected += spans.reduce((sum, [from, to]) => sum + to - from + 1, 0);
      tally.received += inView.filter((seen, row) => seen && has(row)).length;
      tally.kept += kept.length;
      let before = -Infinity;
      for (const row of kept) {
        const strength = columns.snr_dbhz[row], multipath = columns.multipath[row];
        if (strength > 0) tally.strengths++, tally.strength += strength;
        if (!Number.isNaN(multipath)) tally.multipaths++, tally.squares += multipath ** 2;
        if (!Number.isFinite(phase?.[row])) continue;
        tally.phases++;
        // Receivers also flag the first phase of a pass, which is no slip.
        const flagged = (flags?.[row] & 1) === 1 && times[row] - before <= LONGEST_OUTAGE;
        columns.slip[row] = Number(flagged || columns.slip[row] === 1);
        tally.slips += columns.slip[row];
        before = times[row];
      }
      parts.push({ sat, code, epoch, rows: kept, columns: { ...columns, ...look } });
    }
  }
  if (tallies.size === 0) {
    throw new DataError(
      `No satellite${options.sats ? ` of ${options.sats}` : ""} has a code. ` +
        `The file has ${listSats(observations.sats) || "none"}.`,
    );
  }

  const systems = [...new Set(parts.map(({ sat }) => sat[0]))];
  const signals = [...tallies].map(([key, tally]): SignalQuality => ({
    system: key[0],
    code: key.slice(1),
    satellites: tally.satellites,
    observations: tally.observations,
    completeness: share(Math.min(tally.received, tally.expected), tally.expected),
    with_phase: share(tally.phases, tally.kept),
    snr_dbhz_mean: share(tally.strength, tally.strengths),
    multipath_rms: tally.multipaths > 0 ? Math.sqrt(tally.squares / tally.multipaths) : null,
    slips: tally.slips,
    slips_per_1000: share(1000 * tally.slips, tally.phases),
  })).sort((a, b) =>
    systems.indexOf(a.system) - systems.indexOf(b.system) || a.code[1].localeCompare(b.code[1])
  );
  const untracked = [...passes ?? []].filter(([sat, spans]) =>
    !tracks.has(sat) && spans.some(([from, to]) => to - from >= BRIEF_PASS)
  ).map(([sat]) => sat);
  let table: ReturnType<Result["table"]>;
  return {
    ...{ signals, interval, gaps, clockJumps: jumps, untracked, omitted: omissions.list() },
    table: () => table ??= signalTable(epochs, parts),
  };
}
