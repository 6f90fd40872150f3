// One frame of GPS and one of GLONASS, for those who read a message bit by bit.
import { encodeGlonassEphemeris } from "../messages/glonass/encode.ts";
import {
  decodeGlonass,
  decodeLnav,
  encodeLnav,
  type GlonassString,
  type LnavSubframe,
} from "../messages/mod.ts";
import { type Ephemeris, isGlonass, isKeplerian } from "../orbit/mod.ts";

/** A whole ephemeris of each system, as it is sent. */
export interface StudyFrames {
  /** Five subframes of one satellite in the order received, which may start with any of them. */
  readonly gps: readonly LnavSubframe[];
  /** Strings 1 to 4 of one frame. */
  readonly glonass: readonly GlonassString[];
  /** The name of the receiver's log, or null where they were encoded from navigation records. */
  readonly log: string | null;
}

/** The first `length` valid messages in a row, of one satellite, that hold an ephemeris. */
function firstRun<Message extends LnavSubframe | GlonassString>(
  messages: readonly Message[],
  length: number,
  decode: (run: Message[]) => { records: Ephemeris[] },
): Message[] | undefined {
  for (const own of Map.groupBy(messages.filter(({ valid }) => valid), ({ sat }) => sat).values()) {
    for (let k = 0; k + length <= own.length; k++) {
      const run = own.slice(k, k + length);
      if (decode(run).records.length > 0) return run;
    }
  }
}

export function loggedFrames(
  file: { name: string; lnav: readonly LnavSubframe[]; glonass: readonly GlonassString[] },
): StudyFrames | undefined {
  const gps = firstRun(file.lnav.filter(({ sat }) => sat[0] === "G"), 5, decodeLnav);
  const glonass = firstRun(file.glonass, 4, decodeGlonass);
  return gps && glonass && { gps, glonass, log: file.name };
}

export function encodedFrames(records: readonly Ephemeris[]): StudyFrames | undefined {
  const ephemeris = records.filter(isKeplerian).find(({ sat, message, toe }) =>
    sat[0] === "G" && message === "LNAV" && toe.secondOfWeek() % 16 === 0
  );
  const glonass = records.find(isGlonass);
  return ephemeris && glonass && {
    gps: encodeLnav({ ephemeris }, ephemeris.toe, 5),
    glonass: encodeGlonassEphemeris(glonass),
    log: null,
  };
}
