import type { Observations } from "../../../observables/observations.ts";
import type { Time } from "../../../time/mod.ts";
import type { FileInfo } from "../../format.ts";

/** An epoch record with a flag of 2 or more, which holds no observations. */
export interface ObservationEvent {
  /** 2: the antenna starts to move. 3: a new site. 4: header lines. 5: an external event. 6: slips. */
  readonly flag: number;
  /** Undefined where the record gives none. */
  readonly time?: Time;
  /** How many epochs of observations precede it. */
  readonly position: number;
  /** The lines that follow the record, as written. */
  readonly lines: readonly string[];
}

/**
 * A RINEX observation file, plain or compact. A track has a column only for the codes of which it
 * has a value.
 *
 * Times are converted to GPS time, scale factors are applied, and zero is missing. Codes stay as
 * written, but BeiDou's B1I is always band 2. Repeated and misplaced epochs are merged and sorted.
 * Flags 2 to 6 go to `events`; if one changes the marker or the antenna, `station` stays as at the
 * start, with a warning. Wavelength factors, phase shifts, GLONASS code–phase biases and slip
 * records are neither applied nor written.
 */
export interface ObservationFile extends FileInfo, Observations {
  readonly format: "rinex-obs";
  readonly epochs: Observations["epochs"];
  /** The version of Hatanaka's compact format, if the file is in it. */
  readonly compactVersion?: string;
  /** The codes that the header declares, by constellation letter. */
  readonly codes: ReadonlyMap<string, readonly string[]>;
  /** The time system of the file's tags, such as `GPS` or `GLO`. */
  readonly timeSystem: string;
  /** The header's spacing of epochs, s. */
  readonly interval?: number;
  /** The receiver's clock offset (s) at each epoch; NaN where it is not given. */
  readonly receiverClock: Float64Array;
  /** Whether the header says that tags and observations are already corrected for that offset. */
  readonly receiverClockApplied: boolean;
  readonly events: readonly ObservationEvent[];
  readonly comments: readonly string[];
}

/** An observation is F14.3, a loss-of-lock digit and a strength digit. */
export const VALUE_WIDTH = 14, FIELD_WIDTH = 16;

/** RINEX 2 wraps a satellite's observations, and an epoch's satellites, after so many. */
export const FIELDS_PER_LINE = 5, SATS_PER_LINE = 12;

/** Observations with as much of a header as is known. A file that was read is one. */
export type ObservationContent = Observations & Partial<ObservationFile>;

/** The part of a file that comes from its records. */
export type ObservationBody = Pick<
  ObservationFile,
  "epochs" | "sats" | "tracks" | "powerFailure" | "receiverClock" | "events"
>;
