// What a rover and a base measured alike, as differences between the two.
import { carrierFrequency, isBeidouGeo, SPEED_OF_LIGHT } from "../../../gnss/mod.ts";
import { floorIndex, type Vec3 } from "../../../math/mod.ts";
import type { OrbitSource, States } from "../../../orbit/mod.ts";
import { Grid } from "../../../time/mod.ts";
import type { Observations, SatelliteTrack } from "../../observations.ts";
import { type CarrierChoice, USUAL_BANDS } from "../../series.ts";

/** Rover less base on one signal of one satellite, m. */
export interface SignalDifference {
  /** Differences of one group hold the same receiver biases, so whole cycles lie between them. */
  group: string;
  frequency: number;
  code: number;
  /** NaN where either receiver has none, or is unsure of half a cycle. */
  phase: number;
  /** Changes whenever either receiver reports a loss of lock. */
  arc: number;
}

/** One satellite at one epoch of both receivers. */
export interface SharedSighting {
  sat: string;
  /** Where it sent what the rover and what the base received. */
  emitters: [rover: Vec3, base: Vec3];
  /** How much weaker it is at one receiver than at the other, dB. */
  fading: number;
  signals: SignalDifference[];
}

/** One receiver's code with the phase of its band. */
interface Signal {
  name: string;
  code: Float64Array;
  phase: Float64Array;
  strength?: Float64Array;
  flags?: Uint8Array;
  arcs: Uint32Array;
}

/** Time tags this close (s) are one epoch. Each receiver's ranges are modelled at its own. */
const SAME_EPOCH = 0.025;
/** About how long a signal travels, s. */
const TRAVEL = 0.08;

function signalsOf({ powerFailure }: Observations, track: SatelliteTrack): Signal[] {
  const { values, lossOfLock, epoch } = track;
  return Object.keys(values).filter((name) => /^[CP]\d/.test(name)).flatMap((name) => {
    const tail = name.slice(1), phase = values[`L${tail}`], flags = lossOfLock[`L${tail}`];
    if (!phase?.some(Boolean) || !values[name].some(Boolean)) return [];
    let losses = 0;
    const arcs = epoch.map((k, row) => losses += flags?.[row] & 1 | powerFailure[k]);
    return { name, code: values[name], phase, strength: values[`S${tail}`], flags, arcs };
  });
}

/** A satellite's tracks at the two receivers, and the ways in which their signals can be paired. */
class SharedTrack {
  /** For each band, the best pair first. */
  bands: [Signal, Signal][][];
  #states?: States;

  constructor(readonly tracks: SatelliteTrack[], readonly receivers: Observations[]) {
    const [here, there] = tracks.map((track, k) => signalsOf(receivers[k], track));
    const order = new Set([...USUAL_BANDS[tracks[0].sat[0]] ?? [], 1, 5, 6, 7, 8]);
    this.bands = [...order].map((band) =>
      here.flatMap((a) => there.map((b): [Signal, Signal] => [a, b]))
        .filter((pair) => pair.every(({ name }) => name[1] === String(band)))
    ).filter((pairs) => pairs.length > 0 && carrierFrequency(tracks[0].sat, pairs[0][0].name) > 0);
  }

  /** One state serves both receivers, so they never use different ephemerides. */
  state(orbits: OrbitSource, row: number) {
    const [{ epochs: { origin, offsets } }] = this.receivers, [{ sat, epoch }] = this.tracks;
    const times = () => new Grid(origin, Float64Array.from(epoch, (k) => offsets[k] - TRAVEL));
    return orbits.sats.includes(sat)
      ? (this.#states ??= orbits.states(times(), [sat])).row(row)
      : null;
  }
}

const pairName = (sat: string, [a, b]: [Signal, Signal]) => `${sat[0]} ${a.name} ${b.name}`;

/**
 * Pairs two receivers' signals band by band, whatever each calls them. Each band takes the pair that
 * most satellites offer, so that unlike tracking modes and their quarter cycles are never mixed.
 */
export class SharedSignals {
  /** For each of the rover's epochs, the base's, or −1. */
  readonly baseEpoch: Int32Array;
  readonly tracks = new Map<string, SharedTrack>();
  readonly #most: number;
  /** The base's origin less the rover's, s. */
  readonly #lead: number;

  constructor(
    readonly rover: Observations,
    readonly base: Observations,
    readonly orbits: OrbitSource,
    sats: readonly string[],
    bands: CarrierChoice["bands"] = 2,
  ) {
    const { offsets } = base.epochs,
      lead = this.#lead = base.epochs.origin.since(rover.epochs.origin);
    this.baseEpoch = Int32Array.from(rover.epochs.offsets, (time) => {
      const k = floorIndex(offsets, time - lead + SAME_EPOCH);
      return offsets[k] >= time - lead - SAME_EPOCH ? k : -1;
    });
    this.#most = typeof bands === "number" ? bands : bands.length;
    const isWanted = (pair: Signal[]) =>
      typeof bands === "number" ||
      bands.some((band) => pair.every(({ name }) => name === band || name[1] === String(band)));
    const offered = new Map<string, number>();
    for (const sat of sats.filter((sat) => sat[0] !== "R" && base.tracks.has(sat))) {
      const track = new SharedTrack([rover, base].map(({ tracks }) => tracks.get(sat)!), [
        rover,
        base,
      ]);
      track.bands = track.bands.map((pairs) => pairs.filter(isWanted)).filter(({ length }) =>
        length
      );
      if (track.bands.length > 0) this.tracks.set(sat, track);
      for (const pair of track.bands.flat()) {
        const name = pairName(sat, pair), alike = pair[0].name === pair[1].name ? 1.1 : 1;
        offered.set(name, (offered.get(name) ?? 0) + alike);
      }
    }
    for (const [sat, { bands }] of this.tracks) {
      const worth = (pair: [Signal, Signal]) => offered.get(pairName(sat, pair))!;
      for (const pairs of bands) pairs.sort((a, b) => worth(b) - worth(a));
    }
  }

  /** A satellite at one of the rover's epochs; why it cannot be used; or nothing, if it is not tracked. */
  at(sat: string, k: number): SharedSighting | string | undefined {
    const rowOf = (track: SatelliteTrack | undefined, k: number) => {
      const row = track ? floorIndex(track.epoch, k) : -1;
      return track?.epoch[row] === k ? row : -1;
    };
    const i = rowOf(this.rover.tracks.get(sat), k);
    if (i < 0) return undefined;
    if (sat[0] === "R") return "no shared frequency";
    const j = rowOf(this.base.tracks.get(sat), this.baseEpoch[k]), track = this.tracks.get(sat);
    if (j < 0) return "not at the base";
    const isWhole = ([a, b]: Signal[]) =>
      a.phase[i] && b.phase[j] && !((a.flags?.[i] ?? 0) & 2) && !((b.flags?.[j] ?? 0) & 2);
    const pairs = (track?.bands ?? []).flatMap((all) => {
      const coded = all.filter(([a, b]) => a.code[i] && b.code[j]);
      return coded.length > 0 ? [coded.find(isWhole) ?? coded[0]] : [];
    }).slice(0, this.#most);
    if (pairs.length === 0) return "signal missing";
    const state = track!.state(this.orbits, i);
    if (!state || Number.isNaN(state.velocity[0])) return "no orbit";

    const [here, there] = pairs[0], { position: [x, y, z], velocity: [vx, vy, vz] } = state;
    const later = this.base.epochs.offsets[this.baseEpoch[k]] + this.#lead -
      this.rover.epochs.offsets[k];
    const emitter = (range: number, tag: number): Vec3 => {
      const dt = tag + TRAVEL - range / SPEED_OF_LIGHT - (state.clock || 0);
      return [x + vx * dt, y + vy * dt, z + vz * dt];
    };
    const signals = pairs.map((pair) => {
      const [a, b] = pair, frequency = carrierFrequency(sat, a.name);
      return {
        // Between makes of receiver, BeiDou's geostationary satellites can be half a cycle apart.
        group: pairName(sat, pair) + (isBeidouGeo(sat) ? " geostationary" : ""),
        frequency,
        code: a.code[i] - b.code[j],
        phase: isWhole(pair) ? (a.phase[i] - b.phase[j]) * SPEED_OF_LIGHT / frequency : NaN,
        arc: a.arcs[i] + b.arcs[j],
      };
    });
    return {
      sat,
      emitters: [emitter(here.code[i], 0), emitter(there.code[j], later)],
      fading: Math.abs((here.strength?.[i] || NaN) - (there.strength?.[j] || NaN)) || 0,
      signals,
    };
  }
}
