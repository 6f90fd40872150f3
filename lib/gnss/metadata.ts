import { Time, type TimeLike } from "../time/mod.ts";

/** From one instant up to, and without, another. With no `until` it had not ended when written. */
export interface Tenure {
  readonly from: Time;
  readonly until?: Time;
}

/** The time for which one vehicle transmitted under one name. */
export interface SatelliteAssignment extends Tenure {
  /** The PRN or slot, such as `G01`. */
  readonly sat: string;
  /** The vehicle, such as `G080`. */
  readonly svn: string;
  /** As the IGS names it, such as `GPS-IIIA` or `BDS-3M-CAST`. */
  readonly block?: string;
  /** The launch, such as `2024-242A`. */
  readonly cospar?: string;
}

/** The time for which a GLONASS vehicle used one frequency channel. */
export interface ChannelAssignment extends Tenure {
  readonly svn: string;
  readonly channel: number;
}

/** What an IGS satellite metadata file holds. */
export interface MetadataSet {
  /** When it was written. It knows of no later change. */
  readonly issued: Time;
  readonly assignments: readonly SatelliteAssignment[];
  readonly channels: readonly ChannelAssignment[];
}

/** The vehicle behind a name at one time. */
export interface SatelliteIdentity extends SatelliteAssignment {
  /** GLONASS's frequency channel. */
  readonly channel?: number;
  /** When the file that says so was written. */
  readonly issued: Time;
}

/** As much of a broadcast record as tells of its sender. */
interface SentRecord {
  readonly sat: string;
  readonly message: string;
  readonly toe: Time;
  readonly groupDelays?: readonly number[];
}

const covers = ({ from, until }: Tenure, time: Time): boolean =>
  time.since(from) >= 0 && !(until && time.since(until) >= 0);

/**
 * Only BeiDou-3 sends the B-CNAV messages. Having no B2I, it also repeats TGD1 as TGD2, though not
 * every receiver records that.
 */
function isOfBeidou3({ sat, message, groupDelays: [first, second] = [] }: SentRecord): boolean {
  return sat[0] === "C" && (message.startsWith("CNV") || (Boolean(first) && first === second));
}

/**
 * Which vehicle had which name, by date.
 *
 * ```ts
 * const metadata = new SatelliteMetadata([load("igs_satellite_metadata.snx", "sinex-metadata")]);
 * metadata.at("R09", "2021-04-20"); // { svn: "R802", block: "GLO-K1B", channel: -2, … }
 * ```
 */
export class SatelliteMetadata {
  readonly #newestFirst: (MetadataSet & { bySat: Map<string, SatelliteAssignment[]> })[];
  readonly #beidou3Since = new Map<string, Time>();

  /**
   * @param sets Metadata files, if there are any. The newest that knows a name decides.
   * @param records Broadcast records, which can show a change that no file knows of.
   */
  constructor(sets: readonly MetadataSet[], records: readonly SentRecord[] = []) {
    this.#newestFirst = sets.toSorted((a, b) => b.issued.since(a.issued))
      .map((set) => ({ ...set, bySat: Map.groupBy(set.assignments, ({ sat }) => sat) }));
    for (const { sat, toe } of records.filter(isOfBeidou3)) {
      const since = this.#beidou3Since.get(sat);
      if (!since || toe.since(since) < 0) this.#beidou3Since.set(sat, toe);
    }
  }

  /** The vehicle that transmitted as `sat`; undefined if none did. */
  at(sat: string, time: TimeLike): SatelliteIdentity | undefined {
    const instant = Time.from(time), set = this.#newestFirst.find(({ bySat }) => bySat.has(sat));
    const assignment = set?.bySat.get(sat)?.findLast((one) => covers(one, instant));
    if (!set || !assignment) return undefined;
    const tuned = sat[0] === "R"
      ? set.channels.findLast((one) => one.svn === assignment.svn && covers(one, instant))
      : undefined;
    return { ...assignment, channel: tuned?.channel, issued: set.issued };
  }

  /** The reference time of the first of the records that only a BeiDou-3 satellite could send. */
  firstBeidou3Record(sat: string): Time | undefined {
    return this.#beidou3Since.get(sat);
  }
}
