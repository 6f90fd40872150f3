import { ARCSECOND } from "../../../frames/mod.ts";
import { systemOf } from "../../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time } from "../../../time/mod.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import {
  type BroadcastEarthOrientation,
  type IonosphereRecord,
  type NavigationFile,
  type TimeOffsetRecord,
  UNKNOWN,
} from "./file.ts";
import type { Values } from "./keplerian.ts";
import {
  checkLineCount,
  epochScale,
  epochText,
  FIELD_WIDTH,
  nextContinuation,
  readValues,
  recordLines,
} from "./record.ts";

// RINEX 4's STO, EOP and ION records. Each reader starts on the line with the record's epoch.
const INDENT = 4;

/** Who sent a record: a satellite or a constellation's letter, and the message with any subtype. */
export interface Origin {
  sender: string;
  message: string;
}

function filled(values: Values, from: number, count: number): number[] {
  const numbers = [...values.subarray(from, from + count)];
  if (numbers.some(Number.isNaN)) throw new DamagedRecord("a field of the record is blank");
  return numbers;
}

/** The scale whose weeks RINEX counts for this pair of time scales. */
function weekScale(kind: string): "BDT" | "GPS" {
  return kind.startsWith("BD") ? "BDT" : "GPS";
}

export function readTimeOffset(lines: Lines, origin: Origin): TimeOffsetRecord {
  const kind = lines.field(24, 18), utc = lines.field(62, 18) || undefined;
  const scale = weekScale(kind), time = lines.epoch(INDENT - 1, FIELD_WIDTH + 1, scale);
  if (!nextContinuation(lines)) checkLineCount(lines, 1, 2);
  const [a0, a1, a2] = [1, 2, 3].map((k) => lines.optional(INDENT + k * FIELD_WIDTH, FIELD_WIDTH));
  if (!kind || Number.isNaN(a0)) throw new DamagedRecord("a field of the record is blank");
  const reference = { week: time.week(scale), secondOfWeek: time.secondOfWeek(scale) };
  return { kind, a0, a1: a1 || 0, a2: a2 || 0, ...reference, ...origin, utc };
}

export function readEarthOrientation(
  lines: Lines,
  origin: Origin,
  values: Values,
): BroadcastEarthOrientation {
  const time = lines.epoch(INDENT - 1, FIELD_WIDTH + 1, epochScale(origin.sender));
  checkLineCount(lines, readValues(lines, INDENT, values), 3);
  const series = (from: number, unit: number) =>
    [...filled(values, from, 2), values[from + 2] || 0]
      .map((value, order) => value * unit / SECONDS_PER_DAY ** order);
  return {
    ...origin,
    time,
    xPole: series(0, ARCSECOND),
    yPole: series(4, ARCSECOND),
    ut1: series(8, 1),
  };
}

/** The model of an ION record, where its coefficients start, and how many there are. */
function ionosphereLayout(
  { sender, message }: Origin,
): [IonosphereRecord["model"], number, number] {
  if (sender[0] === "E") return ["nequick", 0, 3];
  if (sender[0] === "R") return ["glonass", 0, 3];
  if (sender[0] === "C" && message.startsWith("CNV")) return ["bdgim", 0, 9];
  if (message.endsWith("NEQN")) return ["nequick-n", 3, 24];
  return ["klobuchar", message.endsWith("KLOB") ? 3 : 0, 8];
}

export function readIonosphere(lines: Lines, origin: Origin, values: Values): IonosphereRecord {
  const time = lines.epoch(INDENT - 1, FIELD_WIDTH + 1, epochScale(origin.sender));
  const [model, from, count] = ionosphereLayout(origin);
  checkLineCount(lines, readValues(lines, INDENT, values), Math.ceil((from + count + 1) / 4), 1);
  // Version 4.00 marks QZSS's set for Japan with a region code, and later ones with a subtype.
  const forJapan = origin.sender[0] === "J" && values[8] === 1 && !origin.message.includes(" ");
  const message = origin.message + (forJapan ? " JAPN" : "");
  const coefficients = filled(values, from, count);
  return { system: systemOf(origin.sender), model, coefficients, time, ...origin, message };
}

const SENDERS: Record<string, string> = { GL: "R", GA: "E", BD: "C", QZ: "J", IR: "I", SB: "S" };
const MESSAGES: Record<string, string> = { R: "FDMA", E: "IFNV", C: "D1D2", S: "SBAS" };

/** The records of version 4 that earlier versions keep in the header, or lack. */
export function systemRecordLines(content: Partial<NavigationFile>): string[] {
  const { ionosphere = [], timeOffsets = [], earthOrientation = [], records = [] } = content;
  const heading = (type: string, sender: string, message = MESSAGES[sender[0]] ?? "LNAV") =>
    `> ${type} ${sender.padEnd(3)} ${message}`;
  const lead = (time: Time, sender: string) => " ".repeat(INDENT) + epochText(time, sender);
  const offsets = timeOffsets.flatMap((offset) => {
    const { kind, sender = SENDERS[kind.slice(0, 2)] ?? "G", utc = "" } = offset;
    const scale = weekScale(kind), time = Time.fromWeek(offset.week, offset.secondOfWeek, scale);
    const names = ` ${kind.padEnd(2 * FIELD_WIDTH)}${utc}`.trimEnd();
    const values = [NaN, NaN, NaN, UNKNOWN, offset.a0, offset.a1, offset.a2 ?? 0];
    const [first, second] = recordLines(lead(time, scale === "BDT" ? "C" : "G"), values);
    return [heading("STO", sender, offset.message), first.trimEnd() + names, second];
  });
  const orientations = earthOrientation.flatMap(({ sender, message, time, xPole, yPole, ut1 }) => {
    const series = (values: readonly number[], unit: number) =>
      values.map((value, order) => value / unit * SECONDS_PER_DAY ** order);
    const poles = [...series(xPole, ARCSECOND), NaN, ...series(yPole, ARCSECOND)];
    const values = [...poles, UNKNOWN, ...series(ut1, 1)];
    return [heading("EOP", sender, message), ...recordLines(lead(time, sender), values)];
  });
  const models = ionosphere.flatMap((record) => {
    const { sender = record.system, time = records[0]?.toe ?? new Time(0), model } = record;
    const message = record.message ?? (model === "bdgim" ? "CNVX" : undefined);
    const issue = ionosphereLayout({ sender, message: message ?? "" })[1] > 0 ? [0, NaN, NaN] : [];
    const values = [...issue, ...record.coefficients, ...model === "nequick" ? [0] : []];
    return [heading("ION", sender, message), ...recordLines(lead(time, sender), values)];
  });
  return [...offsets, ...orientations, ...models];
}
