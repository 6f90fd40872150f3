import type { KeplerianEphemeris, KeplerianMessage } from "../../../orbit/mod.ts";
import { systemTimeScale, type Time } from "../../../time/mod.ts";
import { checkEllipse } from "../../almanac/file.ts";
import { DamagedRecord } from "../../text/lines.ts";
import { type CivilEphemeris, UNKNOWN } from "./file.ts";
import { checkSecondOfWeek, inSameWeek, known, LEADING, type Values } from "./keplerian.ts";

/** The names of a record's fields in file order; `-` is a spare. */
type CivilLayout = readonly string[];

/** The orbit's fields are the legacy ones, but for the rate of A and the one where toe stood. */
function layout(atToe: string, rest: string): CivilLayout {
  const orbit = LEADING.map((name) => name === "iode" ? "aDot" : name === "toe" ? atToe : name);
  return [...orbit, "deltaNDot", ...rest.split(" ")];
}

// RINEX 4.02, the tables of the CNAV, CNAV-2, B-CNAV1 to 3 and NavIC L1 records.
const GPS = "uraNed0 uraNed1 uraEd health tgd uraNed2 iscL1CA iscL2C iscL5I iscL5Q";
const BEIDOU = "satType top sisaiOe sisaiOcb sisaiOc1 sisaiOc2";
const BEIDOU_END = "tgdB1Cp tgdB2ap sismai health integrityFlags iodc sent - - iode";
const CNAV = layout("top", `${GPS} sent weekOp flags`);
const CNAV_2 = layout("top", `${GPS} iscL1Cd iscL1Cp - - sent weekOp flags`);
const LAYOUTS = new Map([
  ["G CNAV", CNAV],
  ["J CNAV", CNAV],
  ["G CNV2", CNAV_2],
  ["J CNV2", CNAV_2],
  ["C CNV1", layout("toe", `${BEIDOU} iscB1Cd - ${BEIDOU_END}`)],
  ["C CNV2", layout("toe", `${BEIDOU} - iscB2ad ${BEIDOU_END}`)],
  ["C CNV3", layout("toe", `${BEIDOU} sismai health integrityFlags tgdB2bI sent`)],
  [
    "I L1NV",
    layout("iode", "- rsf urai health tgdL1P tgdS iscSL1P iscL1DL1P iscL1PS iscL1DS sent"),
  ],
]);

const REQUIRED = new Set<string>([...LEADING, "aDot", "deltaNDot", "health"]);

/** Undefined for a legacy message, and for one that the constellation does not send. */
export function civilLayout(sat: string, message: string): CivilLayout | undefined {
  return LAYOUTS.get(`${sat[0]} ${message}`);
}

export function civilLineCount(names: CivilLayout): number {
  return Math.ceil((names.length + 1) / 4);
}

export function civilFromValues(
  sat: string,
  toc: Time,
  values: Values,
  message: KeplerianMessage,
): CivilEphemeris {
  const tocSecond = toc.secondOfWeek(systemTimeScale(sat)), groupDelays: number[] = [];
  // Without a toe of its own the orbit shares the clock's, and some messages have no issue number.
  const fields: Record<string, number> = { toe: tocSecond, iode: 0 };
  const details: Record<string, number> = {};
  civilLayout(sat, message)!.forEach((name, k) => {
    const value = values[k];
    if (REQUIRED.has(name)) {
      if (Number.isNaN(value) && name !== "iode") throw new DamagedRecord(`its ${name} is blank`);
      fields[name] = value || 0;
    } else if (name.startsWith("tgd")) groupDelays.push(known(value) ?? 0);
    else if (name !== "-" && known(value) !== undefined) details[name] = value;
  });
  checkSecondOfWeek(fields.toe);
  const { sent, iodc, ...others } = details;
  const record = {
    ...fields as Record<typeof LEADING[number] | "health", number>,
    ...{ sat, message, toc, iodc, groupDelays, details: others },
    toe: inSameWeek(fields.toe, toc, tocSecond),
    transmitted: sent === undefined ? undefined : inSameWeek(sent, toc, tocSecond),
  };
  checkEllipse(record);
  return record;
}

export function civilToValues(record: KeplerianEphemeris & Partial<CivilEphemeris>): number[] {
  const scale = systemTimeScale(record.sat), delays = [...record.groupDelays];
  const fields: Record<string, unknown> = {
    ...record.details,
    ...record,
    toe: record.toe.secondOfWeek(scale),
    sent: record.transmitted
      ? record.toc.secondOfWeek(scale) + record.transmitted.since(record.toc)
      : UNKNOWN,
  };
  return civilLayout(record.sat, record.message)!.map((name, k, names) => {
    const value = name.startsWith("tgd") ? delays.shift() : fields[name];
    // A line of blanks alone would not be seen as part of the record.
    const startsLine = k % 4 === 3 && names[k] !== "-";
    return typeof value === "number" ? value : REQUIRED.has(name) ? 0 : startsLine ? UNKNOWN : NaN;
  });
}
