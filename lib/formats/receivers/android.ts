// The text log of Google's GnssLogger, which other Android apps write too.
import { Time } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import type { ObservationFile } from "../rinex/observation/file.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { measurementOf, type Row } from "./android_signal.ts";
import { Measurements, SLIP } from "./measurements.ts";
import { type Fix, isOnEarth, stated } from "./fix.ts";

/**
 * A phone's raw measurements, as the observations that RINEX would give.
 *
 * Time tags and ranges keep the phone's first estimate of its clock's bias until the clock restarts or
 * drifts by a millisecond, so that codes, phases and Doppler share one clock; `receiverClock` has the
 * later estimates.
 *
 * It is the text log of GnssLogger, or of an app that follows it, in any version. A signal has a
 * range only where its state settles the time of travel and its stated uncertainty is at most 500
 * ns, and a Doppler shift where that is at most 10 m/s. The chip's inter-signal biases are not
 * applied.
 */
export interface AndroidFile extends Omit<ObservationFile, "format"> {
  readonly format: "android-raw";
  /** The positions that the phone itself got from satellites. */
  readonly fixes: readonly Fix[];
}

const COLUMNS = /^#\s*(Raw|Fix),(.*)/;

/** In ns: a millisecond, and two centuries of GPS time. */
const LARGEST_DRIFT = 1_000_000n, LATEST = 6.3e18;

function rowOf(columns: Map<string, number>, fields: string[]): Row {
  const text = (name: string) => fields[columns.get(name.toLowerCase()) ?? -1]?.trim() ?? "";
  return {
    text,
    number(name) {
      const value = Number(text(name) || NaN);
      if (!Number.isNaN(value) || /^(NaN|null)?$/.test(text(name))) return value;
      throw new DamagedRecord(`${name} is "${text(name)}", which is not a number`);
    },
    integer(name) {
      if (/^(-?\d{1,19})?$/.test(text(name))) return text(name) ? BigInt(text(name)) : undefined;
      throw new DamagedRecord(
        `${name} is "${text(name)}" and not a whole number, as when a spreadsheet has rounded it`,
      );
    },
  };
}

/** Turns the readings of the phone's hardware clock into GPS time. */
class PhoneClock {
  #bias?: bigint;
  #restarts = "";
  /** The hardware's reading when the bias was last taken anew. */
  #setAt?: bigint;

  read(row: Row): { nanos: bigint; offset: number; isReset: boolean } {
    const reading = row.integer("TimeNanos"), full = row.integer("FullBiasNanos");
    if (reading === undefined || !full) {
      throw new DamagedRecord("the phone does not yet know the time");
    }
    // Some early phones give the bias the wrong sign.
    const fine = row.number("BiasNanos") || 0, bias = full > 0 ? -full : full;
    const restarts = row.text("HardwareClockDiscontinuityCount"), drift = bias - (this.#bias ?? 0n);
    if (restarts !== this.#restarts || drift > LARGEST_DRIFT || -drift > LARGEST_DRIFT) {
      [this.#bias, this.#restarts, this.#setAt] = [bias, restarts, reading];
    }
    const held = this.#bias ?? bias;
    return {
      nanos: reading - held,
      offset: 1e-9 * (Number(bias - held) + fine),
      isReset: reading === this.#setAt,
    };
  }
}

function fixOf(row: Row): Fix | undefined {
  if (!/^(gps|gnss)$/i.test(row.text("Provider"))) return;
  const either = (now: string, old: string) => row.number(row.text(now) ? now : old);
  const date = new Date(either("UnixTimeMillis", "(UTC)TimeInMs"));
  const fix = {
    latitude_deg: either("LatitudeDegrees", "Latitude"),
    longitude_deg: either("LongitudeDegrees", "Longitude"),
    height: either("AltitudeMeters", "Altitude"),
    speed: either("SpeedMps", "Speed"),
  };
  if (!isOnEarth(fix) || !(date.getUTCFullYear() >= 1980 && date.getUTCFullYear() < 2200)) {
    throw new DamagedRecord("the fix has no possible time and place");
  }
  return { time: Time.from(date), ...stated(fix) };
}

export const ANDROID_RAW: Format<AndroidFile> = {
  format: "android-raw",
  title: "Android raw log",
  recognise: (head) => /^#\s*Raw,.*\bFullBiasNanos\b/im.test(head),
  parse(input) {
    const lines = new Lines(input), measurements = new Measurements(), clock = new PhoneClock();
    const layouts = new Map<string, Map<string, number>>(), fixes: Fix[] = [];
    let version = "", model = "";

    function addSignal(row: Row): void {
      const { nanos, offset, isReset } = clock.read(row);
      if (!(nanos > 0 && nanos < LATEST)) throw new DamagedRecord("the phone's time is no date");
      const time = new Time(Number(nanos / 1_000_000_000n), 1e-9 * Number(nanos % 1_000_000_000n));
      const measurement = measurementOf(row, time, nanos);
      if (isReset) measurement.lossOfLock |= SLIP;
      measurements.add(time, measurement, offset);
    }

    while (lines.nextFilled()) {
      // Most of a log may be the readings of other sensors.
      if (!"#RF".includes(lines.char(0))) continue;
      const { text } = lines, [, titled, names] = COLUMNS.exec(text) ?? [];
      if (titled) {
        const all = names.split(",").map((name) => name.trim().toLowerCase());
        layouts.set(titled, new Map(all.map((name) => [name, all.indexOf(name) + 1])));
      }
      version ||= /^#\s*Version: v?(\d[\d.]*)/.exec(text)?.[1] ?? "";
      model ||= /^#.* Manufacturer: (.*?) Model: (.*?)(?: GNSS Hardware.*)?$/.exec(text)?.slice(1)
        .join(" ") ?? "";
      const fields = text.split(","), columns = layouts.get(fields[0]);
      if (!columns) continue;
      lines.attempt("the line", () => {
        if (fields.length <= columns.size) throw new DamagedRecord("the line is cut short");
        if (fields[0] === "Raw") return addSignal(rowOf(columns, fields));
        const fix = fixOf(rowOf(columns, fields));
        if (fix) fixes.push(fix);
      });
    }
    const observations = measurements.finish(input, model || "Android");
    if (observations.sats.length + fixes.length === 0) lines.failEmpty("measurement or fix");
    return { ...observations, format: "android-raw", version, fixes };
  },
};
