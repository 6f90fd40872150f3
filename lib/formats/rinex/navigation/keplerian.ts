import { isBeidouGeo } from "../../../gnss/mod.ts";
import type { KeplerianEphemeris, KeplerianMessage } from "../../../orbit/mod.ts";
import { SECONDS_PER_WEEK, systemTimeScale, type Time } from "../../../time/mod.ts";
import { checkEllipse } from "../../almanac/file.ts";
import { DamagedRecord } from "../../text/lines.ts";
import { UNKNOWN } from "./file.ts";

// RINEX 3.05, tables A6, A8, A12, A14 and A18. The first twenty values are the same in all of them.
export const LEADING = [
  ...["af0", "af1", "af2"],
  ...["iode", "crs", "deltaN", "m0"],
  ...["cuc", "e", "cus", "sqrtA"],
  ...["toe", "cic", "omega0", "cis"],
  ...["i0", "crc", "omega", "omegaDot"],
  "iDot",
] as const;

/** A record's values in file order, with NaN for blank fields. */
export type Values = Float64Array;

export const KEPLERIAN_LINES = 8;

/** Undefined for a blank field and for RINEX's mark of an unknown value. */
export function known(value: number | undefined): number | undefined {
  return Math.abs(value ?? NaN) < UNKNOWN ? value : undefined;
}

function impliedMessage(sat: string, dataSources: number): KeplerianMessage {
  if (sat[0] === "E") {
    // Bit 1 is F/NAV itself; a writer that sets none of bits 0–2 may still mark its E5a clock.
    const isFnav = (dataSources & 0b111) === 0b010 || (dataSources & 0x307) === 0x100;
    return isFnav ? "FNAV" : "INAV";
  }
  return sat[0] !== "C" ? "LNAV" : isBeidouGeo(sat) ? "D2" : "D1";
}

/**
 * The instant within half a week of `near` at `second` of the week.
 * @param nearSecond The second of the week of `near`, in the same scale.
 */
export function inSameWeek(second: number, near: Time, nearSecond: number): Time {
  const lead = second - nearSecond;
  return near.plus(lead - SECONDS_PER_WEEK * Math.round(lead / SECONDS_PER_WEEK));
}

export function checkSecondOfWeek(toe: number): void {
  if (toe >= 0 && toe <= SECONDS_PER_WEEK) return;
  throw new DamagedRecord(`its toe, ${toe}, is not a second of the week`);
}

/**
 * A legacy Keplerian record.
 * @param message As RINEX 4 states it. In earlier versions it follows from the record.
 */
export function keplerianFromValues(
  sat: string,
  toc: Time,
  values: Values,
  message: KeplerianMessage = impliedMessage(sat, values[20]),
): KeplerianEphemeris {
  for (let k = 0; k < LEADING.length; k++) {
    if (Number.isNaN(values[k])) throw new DamagedRecord(`its ${LEADING[k]} is blank`);
  }
  if (Number.isNaN(values[24])) throw new DamagedRecord("its health is blank");
  checkSecondOfWeek(values[11]);
  const system = sat[0], gpsLike = system === "G" || system === "J";
  // Writers disagree on the week field (modulo 1024, or that of transmission), so toc decides.
  const toe = inSameWeek(values[11], toc, toc.secondOfWeek(systemTimeScale(sat)));
  const delay = values[25] || 0, third = values[26], sent = values[27], last = values[28];
  // Written out in full, so that every record has one shape and is quick to build and to use.
  const record = {
    sat,
    message,
    toc,
    af0: values[0],
    af1: values[1],
    af2: values[2],
    iode: values[3],
    crs: values[4],
    deltaN: values[5],
    m0: values[6],
    cuc: values[7],
    e: values[8],
    cus: values[9],
    sqrtA: values[10],
    toe,
    cic: values[12],
    omega0: values[13],
    cis: values[14],
    i0: values[15],
    crc: values[16],
    omega: values[17],
    omegaDot: values[18],
    iDot: values[19],
    signalFlags: gpsLike || system === "E" ? known(values[20]) : undefined,
    l2pDataFlag: gpsLike ? known(values[22]) : undefined,
    accuracy: known(values[23]),
    health: values[24],
    groupDelays: system === "E" || system === "C" ? [delay, third || 0] : [delay],
    iodc: known(gpsLike ? third : system === "C" ? last : undefined),
    transmitted: known(sent) === undefined ? undefined : inSameWeek(sent, toe, values[11]),
    fitInterval: gpsLike ? known(last) : undefined,
  };
  checkEllipse(record);
  return record;
}

export function keplerianToValues(record: KeplerianEphemeris): number[] {
  const system = record.sat[0], scale = systemTimeScale(record.sat);
  const toe = record.toe.secondOfWeek(scale);
  // RINEX counts Galileo's weeks as GPS does.
  const week = record.toe.week(system === "E" ? "GPS" : scale);
  const sources = record.message === "FNAV" ? 258 : system === "E" ? 517 : 0;
  return [
    ...LEADING.map((name) => name === "toe" ? toe : record[name]),
    record.signalFlags ?? sources,
    week,
    record.l2pDataFlag ?? 0,
    record.accuracy ?? 0,
    record.health,
    record.groupDelays[0] ?? 0,
    record.groupDelays[1] ?? record.iodc ?? 0,
    record.transmitted ? toe + record.transmitted.since(record.toe) : UNKNOWN,
    (system === "C" ? record.iodc : record.fitInterval) ?? 0,
  ];
}
