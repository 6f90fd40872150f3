import type { OrientationRecord, OrientationSeries } from "../../frames/mod.ts";
import type { FileInfo, Input } from "../format.ts";
import { DamagedRecord, type Lines } from "../text/lines.ts";

/** A series of the pole and UT1, for `EarthOrientation`. */
export interface OrientationFile<Name extends "erp" | "iers-eop" = "erp" | "iers-eop">
  extends FileInfo, OrientationSeries {
  readonly format: Name;
  /** Modified Julian dates in UTC. The IERS's go back to before UTC had whole-second steps. */
  readonly epochs: Float64Array;
}

/** The pole has never been 2″ from the origin, and UT1 keeps within minutes of UTC. */
function checked(record: OrientationRecord): OrientationRecord {
  const { mjd, xp, yp, ut1MinusUtc } = record;
  if (mjd > 0 && mjd < 1e6 && Math.hypot(xp, yp) < 1e-5 && Math.abs(ut1MinusUtc) < 1e3) {
    return record;
  }
  throw new DamagedRecord("the date, the pole or UT1 is out of range");
}

/** Reads each remaining line with `readRecord`, which gives nothing for a line that holds no record. */
export function readOrientation<Name extends OrientationFile["format"]>(
  format: Name,
  version: string,
  { name, warnings }: Input,
  lines: Lines,
  readRecord: () => OrientationRecord | undefined,
): OrientationFile<Name> {
  const byDate = new Map<number, OrientationRecord>();
  while (lines.nextFilled()) {
    lines.attempt("the record", () => {
      const record = readRecord();
      if (record) byDate.set(record.mjd, checked(record));
    });
  }
  if (byDate.size === 0) lines.failEmpty("Earth-orientation record");
  const orientation = [...byDate.values()].sort((a, b) => a.mjd - b.mjd);
  const epochs = Float64Array.from(orientation, ({ mjd }) => mjd);
  return { name, format, version, sats: [], warnings, epochs, orientation };
}
