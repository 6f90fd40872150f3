import { DataError } from "../../errors/mod.ts";
import {
  clockGroupOf,
  clockReferenceBands,
  SatelliteMetadata,
  type SatSelection,
  selectSats,
} from "../../gnss/mod.ts";
import type { Omissions } from "../../gnss/omissions.ts";
import type { PhaseCentre } from "../../models/antennas/phase_centre.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import {
  AlmanacOrbits,
  BroadcastOrbits,
  type Ephemeris,
  isGlonass,
  type OrbitSource,
  type States,
} from "../../orbit/mod.ts";
import { Grid, SECONDS_PER_DAY, type Time } from "../../time/mod.ts";
import { codeDelays } from "./code_delays.ts";
import type { RangeCorrections } from "./corrections.ts";
import { Link } from "./link.ts";
import { orbitRangeSigma } from "./orbit_error.ts";
import type { Signal } from "./signals.ts";

/** How often a satellite's record is looked up, and how long its group delays are trusted, s. */
const LOOK_UP_INTERVAL = 600, DELAYS_HOLD = 2 * SECONDS_PER_DAY;

/** Builds the links of one observation file. */
export class LinkMaker {
  readonly #broadcast?: BroadcastOrbits;
  readonly #metadata: SatelliteMetadata;

  constructor(
    readonly observations: Observations,
    readonly orbits: OrbitSource,
    readonly corrections: RangeCorrections,
    readonly omissions: Omissions,
  ) {
    this.#broadcast = orbits instanceof BroadcastOrbits ? orbits : corrections.broadcast;
    this.#metadata = corrections.metadata ?? new SatelliteMetadata([], this.#broadcast?.records);
  }

  /** Whether the orbits are of the centre of mass, and the clocks those of an analysis centre. */
  get precise(): boolean {
    return !(this.orbits instanceof BroadcastOrbits || this.orbits instanceof AlmanacOrbits);
  }

  /** The selected tracks that have orbits. SBAS ranges are used only when they are asked for. */
  tracks(selection?: SatSelection): SatelliteTrack[] {
    const { sats, tracks, epochs } = this.observations;
    if (epochs.length === 0 || sats.length === 0) {
      throw new DataError("The observation file holds no measurements.");
    }
    const selected = selectSats(sats, selection).filter((sat) => selection || sat[0] !== "S");
    if (selected.length === 0) {
      throw new DataError(
        `None of the observed satellites (${sats.join(" ")}) is among those selected.`,
      );
    }
    return selected.map((sat) => tracks.get(sat)!).filter(({ sat, epoch }) => {
      if (this.orbits.sats.includes(sat)) return epoch.length > 0;
      this.omissions.add(sat, "no orbit", epoch.length);
    });
  }

  /** GLONASS's frequency channel, from the observations, the navigation message or the metadata. */
  channel(sat: string): number | undefined {
    if (sat[0] !== "R") return undefined;
    return this.observations.glonassChannels.get(sat) ??
      this.#broadcast?.records.filter(isGlonass).find((record) => record.sat === sat)?.channel ??
      this.#metadata.at(sat, this.observations.epochs.at(0))?.channel;
  }

  /** The bands to take first: those that precise clocks refer to. */
  preferredBands({ sat, epoch }: SatelliteTrack): readonly number[] {
    const start = this.observations.epochs.at(epoch[0]);
    return this.precise ? clockReferenceBands(sat, start, this.#metadata) : [];
  }

  /** The satellite at the time tag of each row of its track. */
  states({ sat, epoch }: SatelliteTrack): States {
    const { origin, offsets } = this.observations.epochs, own = new Float64Array(epoch.length);
    for (let row = 0; row < own.length; row++) own[row] = offsets[epoch[row]];
    return this.orbits.states(new Grid(origin, own), [sat]);
  }

  link(track: SatelliteTrack, signal: Signal, states: States): Link {
    const link = new Link(track, signal, states), { sat } = track, start = states.epochs.at(0);
    const { satelliteAntenna, receiverAntenna } = this.corrections;
    const { precise } = this;
    const complete = (centres: (PhaseCentre | undefined)[]) =>
      centres.every((centre) => centre !== undefined) ? centres : undefined;
    link.receiverAntenna = complete(signal.map(({ band }) => receiverAntenna?.(sat, band)));
    if (precise) {
      link.satelliteAntenna = complete(
        signal.map(({ band }) => satelliteAntenna?.(sat, band, start)),
      );
    }
    link.family = clockGroupOf(sat, start, this.#metadata);
    link.clockBands = clockReferenceBands(sat, start, this.#metadata);
    // Group delays change over weeks, so the record is looked up once in a while.
    const { offsets } = states.epochs, { x } = states.columns;
    let last: Ephemeris | undefined | null = null, delay = 0;
    for (let first = 0, end = 1; first < offsets.length; first = end++) {
      if (Number.isNaN(x[first])) continue;
      while (end < offsets.length && offsets[end] < offsets[first] + LOOK_UP_INTERVAL) end++;
      const time = states.epochs.at(first),
        record = this.#broadcast?.record(sat, time) ?? undefined;
      // Precise orbits can reach beyond the records, whose delays still hold there.
      const source: Ephemeris | undefined = record ?? last ?? this.#recent(sat, time);
      if (source !== last) {
        link.delays = codeDelays(link, start, last = source, precise, this.corrections);
        delay = signal.reduce((sum, { factor }, k) => sum + factor * link.delays[k].metres, 0);
      }
      link.groupDelay.fill(delay, first, end);
      link.orbitSigma.fill(orbitRangeSigma(this.orbits, link, time, record), first, end);
    }
    link.delayVariance = link.delays
      .reduce((sum, { sigma }, k) => sum + (signal[k].factor * sigma) ** 2, 0);
    return link;
  }

  #recent(sat: string, time: Time): Ephemeris | undefined {
    return this.#broadcast?.records.find((record) =>
      record.sat === sat && Math.abs(time.since(record.toe)) < DELAYS_HOLD
    );
  }
}

/**
 * Gives each kind of signal its own receiver clock, since the receiver delays each differently.
 * A constellation's first kind is named by its letter, and any other by its bands too: `G_2`.
 */
export function groupClocks(links: readonly Link[]): string[] {
  const kindOf = ({ family, signal }: Link) =>
    `${family}_${signal.map(({ band }) => band).join("")}`;
  const kinds = [...new Set(links.map(kindOf))];
  for (const link of links) link.clockGroup = kinds.indexOf(kindOf(link));
  const systems = kinds.map((kind) => kind.split("_")[0]);
  return kinds.map((kind, k) => systems.indexOf(systems[k]) === k ? systems[k] : kind);
}
