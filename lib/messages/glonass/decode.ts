import type { Vec3 } from "../../math/mod.ts";
import type { GlonassAlmanac, GlonassEphemeris } from "../../orbit/mod.ts";
import { type DecodedMessages, Distinct, Findings, validBySat } from "../content.ts";
import { almanacsOfFrame } from "./almanac.ts";
import * as fields from "./fields.ts";
import { frameSecond, type GlonassString, nearestMoscowSecond } from "./string.ts";

const { BODY, STRING_SECONDS } = fields;

/** s (GLONASS ICD 5.1, section 3.3.3). Eight check bits let a garbled string through now and then. */
const MAX_UTC_OFFSET = 1e-3;

/** What `decodeGlonass` gives. */
export interface DecodedGlonass extends DecodedMessages {
  /** For `GlonassAlmanacOrbits`. */
  glonassAlmanacs: GlonassAlmanac[];
}

/**
 * Ephemerides, almanacs and τc, from strings of any satellites, each in order of time.
 * Strings have no issue number, so only those of one 30 s cycle are joined.
 */
export function decodeGlonass(strings: readonly GlonassString[]): DecodedGlonass {
  const found = new Findings(), almanacs = new Distinct<GlonassAlmanac>();
  for (const own of validBySat(strings)) {
    for (const frame of framesOf(own)) {
      if (frame[1] && frame[2] && frame[3] && frame[4]) found.addRecord(ephemerisOf(frame));
      for (const almanac of almanacsOfFrame(frame)) almanacs.add(almanac);
      if (!frame[5]) continue;
      // RINEX stores −τc, with no reference time.
      const a0 = 0 - fields.STRING_5.decode(frame[5].bits, BODY).tauC;
      if (Math.abs(a0) > MAX_UTC_OFFSET) found.reject(`${own[0].sat} sent a τc of over 1 ms`);
      else found.timeOffsets.add({ kind: "GLUT", a0, a1: 0, week: 0, secondOfWeek: 0 });
    }
  }
  return { ...found.content(), glonassAlmanacs: almanacs.items };
}

/** Strings by their number, frame by frame. They carry no issue number, so frames are never mixed. */
function framesOf(strings: readonly GlonassString[]): GlonassString[][] {
  const start = ({ time, number }: GlonassString) => time.seconds - STRING_SECONDS * number;
  return [...Map.groupBy(strings, start).values()].map((together) => {
    const frame: GlonassString[] = [];
    for (const string of together) frame[string.number] = string;
    return frame;
  });
}

function ephemerisOf(frame: GlonassString[]): GlonassEphemeris {
  const { sat, channel, time, bits } = frame[1];
  const x = fields.STRING_1.decode(bits, BODY), y = fields.STRING_2.decode(frame[2].bits, BODY);
  const z = fields.STRING_3.decode(frame[3].bits, BODY);
  const { tau, groupDelay, ageDays, accuracyIndex, p4, model } = fields.STRING_4.decode(
    frame[4].bits,
    BODY,
  );
  const vector = (name: "position" | "velocity" | "acceleration"): Vec3 => {
    return [x[name], y[name], z[name]];
  };
  return {
    ...{ sat, message: "FDMA", channel, toe: nearestMoscowSecond(y.tb, time) },
    ...{ position: vector("position"), velocity: vector("velocity") },
    ...{ acceleration: vector("acceleration"), af0: 0 - tau, af1: z.gamma, health: y.health },
    ...{ ageDays, accuracyIndex, groupDelay, healthFlags: z.ln << 2 },
    // RINEX 3.05, table A10.
    statusFlags: z.p | (x.p1 << 2) | (y.p2 << 4) | (z.p3 << 5) | (p4 << 6) | (model << 7),
    transmitted: nearestMoscowSecond(frameSecond(bits), time),
  };
}
