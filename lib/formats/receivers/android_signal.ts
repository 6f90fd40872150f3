// One row of Android's GnssMeasurement as RINEX's observables.
import { carrierFrequency, satId, SPEED_OF_LIGHT, type System } from "../../gnss/mod.ts";
import type { Time } from "../../time/mod.ts";
import { DamagedRecord } from "../text/lines.ts";
import { HALF_CYCLE, type Measurement, SLIP } from "./measurements.ts";

/** The fields of a row by their names in the log's header. One that is blank or absent is NaN. */
export interface Row {
  text(name: string): string;
  number(name: string): number;
  /** Times in nanoseconds have more digits than a number holds. */
  integer(name: string): bigint | undefined;
}

/** By `ConstellationType`: what `Svid` exceeds RINEX's number by, and the usual signal of each band. */
const CONSTELLATIONS: Record<number, [System, number, string[]]> = {
  1: ["G", 0, ["1C", "2L", "5Q"]],
  2: ["S", 100, ["1C", "5I"]],
  3: ["R", 0, ["1C", "2C"]],
  4: ["J", 192, ["1C", "2L", "5Q"]],
  5: ["C", 0, ["2I", "1P", "5P", "6I", "7I"]],
  6: ["E", 0, ["1C", "5Q", "6C", "7Q"]],
  7: ["I", 0, ["5A", "1P"]],
};

const MS = 1_000_000n, SECOND = 1000n * MS, DAY = 86_400n * SECOND;

/** Bits of `State`. */
const CODE_LOCKS = 0x1 | 0x400 | 0x800 | 0x10000, MILLISECOND_AMBIGUOUS = 0x10;

/** The longest span within which each state knows the satellite's time, for those that tell the range. */
const SPANS: [bits: number, systems: string, span: bigint][] = [
  [0x8 | 0x4000, "GJECI", 7n * DAY], // Time of week
  [0x80 | 0x8000, "R", DAY], // Time of day
  [0x200, "C", 600n * MS], // D2 subframe
  [0x4, "GJC", 6n * SECOND], // Subframe
  [0x40, "R", 2n * SECOND], // String
  [0x1000, "E", 2n * SECOND], // Page
  [0x2000, "S", SECOND], // Message
  [0x800, "E", 100n * MS], // E1-C's secondary code
];

/** A signal travels for 60 to 140 ms, and either clock may be some milliseconds off. */
const SHORTEST = 40n * MS, LONGEST = 200n * MS;

/** A value with a stated uncertainty above these (ns, m/s) belongs to a search, not to a lock. */
const LOOSEST_TIME = 500, LOOSEST_RATE = 10;

/** Bits of `AccumulatedDeltaRangeState`. */
const VALID = 1, RESET = 2, SLIPPED = 4, HALF_RESOLVED = 8, HALF_REPORTED = 16;

/** The time of travel, ns, or NaN if the state leaves it ambiguous. */
function travelTime(row: Row, system: System, time: Time, nanos: bigint): number {
  const state = row.number("State"), sent = row.integer("ReceivedSvTimeNanos");
  const span = SPANS.find(([bits, systems]) => state & bits && systems.includes(system))?.[2];
  const locked = state & CODE_LOCKS && !(state & MILLISECOND_AMBIGUOUS) &&
    !(row.number("ReceivedSvTimeUncertaintyNanos") > LOOSEST_TIME);
  if (!span || !locked || sent === undefined) return NaN;
  const scale = system === "R" ? "GLONASS" : system === "C" ? "BDT" : "GPS";
  const ahead = system === "C"
    ? time.secondOfWeek(scale) - time.secondOfWeek()
    : time.secondOfDay(scale) - time.secondOfDay();
  const excess = (nanos + BigInt(Math.round(ahead)) * SECOND - sent - SHORTEST) % span;
  const travel = SHORTEST + (excess < 0 ? excess + span : excess);
  if (travel > LONGEST) {
    throw new DamagedRecord(
      "the satellite's time and the phone's do not differ by a signal's travel",
    );
  }
  return Number(travel);
}

function signalOf(row: Row): Pick<Measurement, "sat" | "signal" | "channel"> {
  const [system, base, usual] = CONSTELLATIONS[row.number("ConstellationType")] ?? [];
  const number = row.number("Svid") - base, hertz = row.number("CarrierFrequencyHz");
  // A GLONASS satellite whose slot is not yet known has 100 plus its channel.
  if (!Number.isInteger(number) || number < 1 || number > 63) {
    throw new DamagedRecord("the satellite is not identified");
  }
  const sat = satId(system, number);
  // Phones with one band may leave the frequency out.
  if (!(hertz > 0)) return { sat, signal: usual[0] };
  const known = usual.find((one) => Math.abs(carrierFrequency(sat, one, 0) - hertz) < 5e6);
  if (!known) throw new DamagedRecord(`${sat} has no signal at ${hertz} Hz`);
  // Some phones call BeiDou-3's pilot and data Q and I, as for GPS.
  const stated = row.text("CodeType").replace(
    /[QI]/,
    (own) => known[1] === "P" ? own === "Q" ? "P" : "D" : own,
  );
  const [centre, next] = [0, 1].map((channel) => carrierFrequency(sat, known, channel));
  return {
    sat,
    signal: /^[A-Z]$/.test(stated) ? known[0] + stated : known,
    channel: system === "R" ? Math.round((hertz - centre) / (next - centre)) : undefined,
  };
}

/**
 * @param time The epoch, by the phone's clock.
 * @param nanos The same in nanoseconds of GPS time.
 */
export function measurementOf(row: Row, time: Time, nanos: bigint): Measurement {
  const { sat, signal, channel } = signalOf(row);
  const wavelength = SPEED_OF_LIGHT / carrierFrequency(sat, signal, channel);
  const rate = row.number("PseudorangeRateUncertaintyMetersPerSecond") > LOOSEST_RATE
    ? NaN
    : row.number("PseudorangeRateMetersPerSecond");
  // A signal may be measured a little after the epoch, and is moved back to it.
  const late = 1e-9 * (row.number("TimeOffsetNanos") || 0), moved = late * (rate || 0);
  const travel = 1e-9 * travelTime(row, sat[0] as System, time, nanos) + late;
  const phase = row.number("AccumulatedDeltaRangeState");
  return {
    ...{ sat, signal, channel },
    C: SPEED_OF_LIGHT * travel - moved,
    L: phase & VALID ? (row.number("AccumulatedDeltaRangeMeters") - moved) / wavelength : NaN,
    D: -rate / wavelength,
    S: row.number("Cn0DbHz"),
    lossOfLock: (phase & (RESET | SLIPPED) ? SLIP : 0) |
      (phase & HALF_REPORTED && !(phase & HALF_RESOLVED) ? HALF_CYCLE : 0),
  };
}
