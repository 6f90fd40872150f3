import { dot, modulo, type Vec3 } from "../../../math/mod.ts";
import type { GlonassEphemeris, SbasEphemeris } from "../../../orbit/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../../../time/mod.ts";
import { DamagedRecord } from "../../text/lines.ts";
import { UNKNOWN } from "./file.ts";
import { inSameWeek, known, type Values } from "./keplerian.ts";

// RINEX 3.05, tables A10 and A16: a clock line, then one line for each axis, in kilometres.
export const STATE_VECTOR_LINES = 4;

function vectorAt(values: Values, at: number): Vec3 {
  return [1e3 * values[at], 1e3 * values[at + 4], 1e3 * values[at + 8]];
}

/** A GLONASS or SBAS record. */
export function stateVectorFromValues(
  sat: string,
  toe: Time,
  values: Values,
): GlonassEphemeris | SbasEphemeris {
  const af0 = values[0], af1 = values[1], sent = known(values[2]), health = values[6];
  const position = vectorAt(values, 3), velocity = vectorAt(values, 4);
  const acceleration = vectorAt(values, 5);
  const radius = Math.sqrt(dot(position, position)), speed = Math.sqrt(dot(velocity, velocity));
  if (Number.isNaN(af0 + af1 + health + radius + speed + dot(acceleration, acceleration))) {
    throw new DamagedRecord("a field of its state or clock is blank");
  }
  // An SBAS satellite under test may send zeros, but it then says that it is unhealthy.
  if (!(radius > 6.4e6 && radius < 1e8 && speed < 1e4) && !(sat[0] === "S" && health !== 0)) {
    throw new DamagedRecord("its position and velocity are not those of an Earth orbit");
  }
  // Spreading this would be slow.
  const common = <Message extends string>(message: Message) => (
    { sat, message, toe, position, velocity, acceleration, af0, af1, health }
  );
  if (sat[0] === "S") {
    return Object.assign(common("SBAS"), {
      transmitted: sent === undefined ? undefined : inSameWeek(sent, toe, toe.secondOfWeek()),
      accuracy: known(values[10]),
      iodn: known(values[14]),
    });
  }
  // Version 2 gives the frame time in seconds of the UTC day, and version 3 of the week.
  const halfDay = SECONDS_PER_DAY / 2;
  const lead = modulo(values[2] - toe.secondOfDay("UTC") + halfDay, SECONDS_PER_DAY) - halfDay;
  return Object.assign(common("FDMA"), {
    transmitted: sent === undefined ? undefined : toe.plus(lead),
    // Some receivers write negative channels as unsigned bytes.
    channel: values[10] > 128 ? values[10] - 256 : values[10] || 0,
    ageDays: values[14] || 0,
    statusFlags: known(values[15]),
    groupDelay: known(values[16]),
    accuracyIndex: known(values[17]),
    healthFlags: known(values[18]),
  });
}

/** NaN stands for a blank field. */
export function stateVectorToValues(
  record: GlonassEphemeris | SbasEphemeris,
  version: number,
): number[] {
  const { transmitted } = record, glonass = record.message === "FDMA";
  const sent = glonass && version < 3
    ? transmitted?.secondOfDay("UTC")
    : transmitted?.secondOfWeek(glonass ? "UTC" : "GPS");
  const lastColumn = glonass
    ? [record.health, record.channel, record.ageDays]
    : [record.health, record.accuracy ?? 0, record.iodn ?? 0];
  const vectors = [record.position, record.velocity, record.acceleration];
  const values = [
    record.af0,
    record.af1,
    sent ?? UNKNOWN,
    ...lastColumn.flatMap((last, axis) => [...vectors.map((vector) => vector[axis] / 1e3), last]),
  ];
  if (!glonass || version < 3.05) return values;
  const { statusFlags = NaN, groupDelay = UNKNOWN, accuracyIndex = 15, healthFlags = NaN } = record;
  return [...values, statusFlags, groupDelay, accuracyIndex, healthFlags];
}
