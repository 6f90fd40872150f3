import { DataError } from "../../errors/mod.ts";
import { carrierFrequency, type SatSelection, selectSats } from "../../gnss/mod.ts";
import type { PhaseCentre } from "../../models/antennas/phase_centre.ts";
import { CLOCK_REFERENCE_BANDS } from "../../models/antennas/antenna.ts";
import { broadcastGroupDelay } from "../../models/signal/group_delay.ts";
import { ionosphereFree } from "../../observables/combinations.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import {
  BroadcastOrbits,
  type Ephemeris,
  isGlonass,
  type OrbitSource,
  type States,
} from "../../orbit/mod.ts";
import { Grid } from "../../time/mod.ts";
import type { Omissions } from "../solution.ts";
import type { RangeCorrections } from "./corrections.ts";
import { Link } from "./link.ts";
import { generationOf, orbitRangeSigma } from "./orbit_error.ts";
import type { Signal } from "./signals.ts";

/** The spread of group delays among satellites, which is the error where they are unknown, m. */
const DELAY_SIGMA = 2.5;

/** s. */
const LOOK_UP_INTERVAL = 600;

/** Builds the links of one observation file. */
export class LinkMaker {
  readonly #broadcast?: BroadcastOrbits;
  /** Links whose group delay is not known. */
  readonly withoutGroupDelay = new Set<Link>();

  constructor(
    readonly observations: Observations,
    readonly orbits: OrbitSource,
    readonly corrections: RangeCorrections,
    readonly omissions: Omissions,
  ) {
    this.#broadcast = orbits instanceof BroadcastOrbits ? orbits : corrections.broadcast;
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

  /** GLONASS's frequency channel, from the observation file or else the navigation message. */
  channel(sat: string): number | undefined {
    if (sat[0] !== "R") return undefined;
    return this.observations.glonassChannels.get(sat) ??
      this.#broadcast?.records.filter(isGlonass).find((record) => record.sat === sat)?.channel;
  }

  /** The satellite at the time tag of each row of its track. */
  states({ sat, epoch }: SatelliteTrack): States {
    const { origin, offsets } = this.observations.epochs, own = new Float64Array(epoch.length);
    for (let row = 0; row < own.length; row++) own[row] = offsets[epoch[row]];
    return this.orbits.states(new Grid(origin, own), [sat]);
  }

  link(track: SatelliteTrack, signal: Signal, states: States): Link {
    const link = new Link(track, signal, states), { sat } = track, start = states.epochs.at(0);
    const { satelliteAntenna, receiverAntenna, codeBias } = this.corrections;
    const complete = (centres: (PhaseCentre | undefined)[]) =>
      centres.every((centre) => centre !== undefined) ? centres : undefined;
    link.receiverAntenna = complete(signal.map(({ band }) => receiverAntenna?.(sat, band)));
    if (this.orbits !== this.#broadcast) {
      link.satelliteAntenna = complete(
        signal.map(({ band }) => satelliteAntenna?.(sat, band, start)),
      );
    }
    const bias = signal.reduce(
      (sum, { code, factor }) => sum + factor * (codeBias?.(sat, code, start) ?? 0),
      0,
    );
    // Group delays change over weeks, so the record is looked up once in a while.
    const { offsets } = states.epochs, { x } = states.columns;
    let last: Ephemeris | undefined | null = null, delay: number | undefined;
    for (let first = 0, end = 1; first < offsets.length; first = end++) {
      if (Number.isNaN(x[first])) continue;
      while (end < offsets.length && offsets[end] < offsets[first] + LOOK_UP_INTERVAL) end++;
      const time = states.epochs.at(first),
        record = this.#broadcast?.record(sat, time) ?? undefined;
      if (record !== last) {
        delay = this.#groupDelay(signal, sat, last = record);
        if (delay === undefined) this.withoutGroupDelay.add(link);
      }
      link.groupDelay.fill(bias + (delay ?? 0), first, end);
      const sigma = orbitRangeSigma(this.orbits, sat, time, record);
      link.orbitSigma.fill(Math.hypot(sigma, delay === undefined ? DELAY_SIGMA : 0), first, end);
    }
    return link;
  }

  #groupDelay(signal: Signal, sat: string, record?: Ephemeris): number | undefined {
    const precise = this.orbits !== this.#broadcast;
    const delay = (band: number) => (record && broadcastGroupDelay(record, band)) ?? NaN;
    // GLONASS's delay between bands is seldom recorded, and is small beside its channel biases.
    if (sat[0] === "R") return 0;
    const reference = precise ? CLOCK_REFERENCE_BANDS[sat[0]] : undefined;
    if (reference && signal.map(({ band }) => band).join() === reference.join()) return 0;
    let sum = signal.reduce((total, { band, factor }) => total + factor * delay(band), 0);
    if (reference) {
      const [f1, f2] = reference.map((band) => carrierFrequency(sat, band));
      sum -= ionosphereFree(delay(reference[0]), delay(reference[1]), f1, f2);
    }
    return Number.isNaN(sum) ? undefined : sum;
  }
}

/**
 * Gives each kind of signal its own receiver clock, since the receiver delays each differently.
 * A constellation's first kind is named by its letter, and any other by its bands too: `G_2`.
 */
export function groupClocks(links: readonly Link[]): string[] {
  const kindOf = ({ sat, signal }: Link) =>
    `${generationOf(sat)}_${signal.map(({ band }) => band).join("")}`;
  const kinds = [...new Set(links.map(kindOf))];
  for (const link of links) link.clockGroup = kinds.indexOf(kindOf(link));
  const systems = kinds.map((kind) => kind.split("_")[0]);
  return kinds.map((kind, k) => systems.indexOf(systems[k]) === k ? systems[k] : kind);
}
