import { warn } from "../../errors/mod.ts";
import {
  beidouGeneration,
  carrierFrequency,
  clockReferenceBands,
  isBeidouGeo,
  type SatelliteMetadata,
  SPEED_OF_LIGHT,
} from "../../gnss/mod.ts";
import { type BiasCatalogue, broadcastGroupDelay } from "../../models/mod.ts";
import { BroadcastOrbits, type Ephemeris, type States } from "../../orbit/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../../time/mod.ts";
import type { SisreMethod } from "./method.ts";

/** The two bands that a satellite's precise clock refers to. */
export type BandsOf = (sat: string, time: Time) => readonly number[];

/** A band's delay (m) against the broadcast clock of a record. */
type DelayOf = (record: Ephemeris, band: number, time: Time) => number | undefined;

/** Older biases could be of another vehicle, or from before a change on board. */
const OLDEST_BIAS_DAYS = 7;

export function preciseBands(
  beidouSignals: SisreMethod["beidouSignals"],
  metadata: SatelliteMetadata,
): BandsOf {
  return (sat, time) => {
    if (sat[0] !== "C" || beidouSignals === "auto") return clockReferenceBands(sat, time, metadata);
    if (beidouSignals === "B1I/B2I") return [2, 7];
    const sendsB1c = !isBeidouGeo(sat) && beidouGeneration(sat, time, metadata) === 3;
    return beidouSignals === "B1C/B2a" && sendsB1c ? [1, 5] : [2, 6];
  };
}

/**
 * The delays of B1C and B2a against B3I. All come from the B-CNAV records if there are any, and
 * otherwise all from the biases, since the two differ by an amount that only a common datum absorbs.
 */
function beidou3Delays(records: readonly Ephemeris[], biases?: BiasCatalogue): DelayOf {
  const civil = new BroadcastOrbits(records.filter(({ sat }) => sat[0] === "C"), {
    messages: ["CNV1", "CNV2"],
    unhealthy: "use",
    maxAge: { C: SECONDS_PER_DAY },
  });
  if (civil.sats.length > 0) {
    return ({ sat }, band, time) => {
      const record = civil.record(sat, time);
      return record ? broadcastGroupDelay(record, band) : undefined;
    };
  }
  return ({ sat }, band, time) => {
    for (const tracking of "PX") {
      const bias = biases?.differential(sat, `C${band}${tracking}`, "C6I", time);
      if (bias && bias.ageDays <= OLDEST_BIAS_DAYS) return bias.metres;
    }
  };
}

/**
 * Refers broadcast clocks, in place, to the ionosphere-free pair of the precise clocks. That changes
 * BeiDou's, which are of B3I, and Galileo's I/NAV, which are of E1/E5b. A clock whose delays are not
 * known is emptied.
 */
export function referToPreciseSignals(
  states: States,
  source: BroadcastOrbits,
  bandsOf: BandsOf,
  biases?: BiasCatalogue,
): void {
  const times = [...states.epochs], lacking = new Set<string>();
  let modernDelay: DelayOf | undefined;
  states.sats.forEach((sat, s) => {
    if (sat[0] !== "C" && sat[0] !== "E") return;
    source.recordsAt(sat, states.epochs).forEach((record, k) => {
      if (!record || record.message === "FNAV") return;
      const time = times[k], bands = bandsOf(sat, time);
      const modern = sat[0] === "C" && bands[0] === 1;
      const delayOf: DelayOf = modern
        ? modernDelay ??= beidou3Delays(source.records, biases)
        : broadcastGroupDelay;
      const f1 = carrierFrequency(sat, bands[0]) ** 2,
        first = delayOf(record, bands[0], time) ?? NaN;
      const f2 = carrierFrequency(sat, bands[1]) ** 2,
        second = delayOf(record, bands[1], time) ?? NaN;
      if (modern && Number.isNaN(first + second)) lacking.add(sat);
      states.columns.clock[s * times.length + k] -= (f1 * first - f2 * second) / (f1 - f2) /
        SPEED_OF_LIGHT;
    });
  });
  if (lacking.size === 0) return;
  warn(
    "BeiDou-3's precise clocks refer to B1C/B2a since 2026-02-08, and satellites without the delays " +
      "of those signals are left out. Add a RINEX 4 navigation file (BRD400DLR) or a bias file of " +
      'the same week. For a product that kept the older pair, set beidouSignals to "B1I/B3I".',
  );
}
