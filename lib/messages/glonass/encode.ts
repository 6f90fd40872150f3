import { glonassCheckBits, writeBits } from "../../coding/mod.ts";
import type { GlonassEphemeris } from "../../orbit/mod.ts";
import * as fields from "./fields.ts";
import { glonassDate, type GlonassString, glonassString } from "./string.ts";

const { BODY, STRING_SECONDS } = fields, CHECK_BITS_AT = 77;

/** Strings 1 to 4 of the frame that starts at the record's own time. Flags and Δτn are sent as zeros. */
export function encodeGlonassEphemeris(record: GlonassEphemeris): GlonassString[] {
  const { sat, channel, toe, health, ageDays } = record, tb = toe.secondOfDay("GLONASS");
  const [x, y, z] = [0, 1, 2].map((k) => ({
    position: record.position[k],
    velocity: record.velocity[k],
    acceleration: record.acceleration[k],
  }));
  const interval = Math.floor((toe.calendar("GLONASS").year - 1992) / 4);
  const day = 1 + Math.round(toe.since(glonassDate(interval, 1, tb)) / 86_400);
  const start = { hours: tb - tb % 3600, minutes: tb % 3600, seconds: 0 };
  const flags = { p1: 0, p2: 0, p3: 0, p4: 0, p: 0, ln: 0, groupDelay: 0, accuracyIndex: 0 };
  const values = {
    ...{ ...start, ...flags, health, tb, ageDays, day },
    ...{ gamma: record.af1, tau: -record.af0, slot: Number(sat.slice(1)), model: 1 },
  };
  return [fields.STRING_1, fields.STRING_2, fields.STRING_3, fields.STRING_4].map((layout, k) => {
    const bits = layout.encode({ ...values, ...[x, y, z][k] }, new Uint8Array(11), BODY);
    writeBits(bits, 1, 4, k + 1);
    writeBits(bits, CHECK_BITS_AT, 8, glonassCheckBits(bits));
    return glonassString(sat, channel, toe.plus(STRING_SECONDS * k), bits);
  });
}
