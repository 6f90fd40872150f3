// NMEA 0183: a receiver's own positions (GGA, RMC), and the satellites that it sees (GSV).
import { satId, sortSats, type System } from "../../gnss/mod.ts";
import { fullYear } from "../../time/calendar.ts";
import { Grid, SECONDS_PER_DAY, Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { type Fix, isOnEarth, stated } from "./fix.ts";

/** A satellite as the receiver lists it. What it did not state is absent. */
export interface Sighting {
  time: Time;
  sat: string;
  /** NMEA 4.1's number for the signal; empty before that version. */
  signal: string;
  elevation_deg?: number;
  azimuth_deg?: number;
  snr_dbhz?: number;
}

/**
 * A receiver's own track. Sentences may stand among a logger's own text. Their dates come from RMC or
 * ZDA, or else from a logger's Unix time after the sentence. One whose checksum fails is skipped.
 *
 * `fixes` come from GGA and RMC, and `sightings` from GSV. Heights are GGA's altitude plus its
 * geoid separation.
 */
export interface NmeaFile extends FileInfo {
  readonly format: "nmea";
  /** Those of the fixes. */
  readonly epochs: Grid;
  readonly fixes: readonly Fix[];
  readonly sightings: readonly Sighting[];
}

const SENTENCE = /\$(([A-Z]{2})([A-Z]{3}),[^$*]*)(?:\*([\dA-Fa-f]{2})(?:,(\d{13}))?)?/g;
const KNOT = 1852 / 3600;

/** What the sentences of one instant say. */
interface Instant {
  /** Of the UTC day. */
  second: number;
  /** Its UTC midnight, where a sentence tells. */
  day?: Date;
  fix: Partial<Fix>;
  sightings: Omit<Sighting, "time">[];
}

function number(text = ""): number {
  if (/^([+-]?(\d+\.?\d*|\.\d+))?$/.test(text)) return Number(text || NaN);
  throw new DamagedRecord(`"${text}" is not a number`);
}

function secondOf(text: string): number {
  const [, ...parts] = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text) ?? [];
  if (parts.length === 0) throw new DamagedRecord(`"${text}" is not a time of day`);
  return parts.reduce((sum, part) => 60 * sum + Number(part), 0);
}

function dayOf(day: string, month: string, year: string): Date | undefined {
  if (!day) return undefined;
  const date = new Date(Date.UTC(fullYear(number(year)), number(month) - 1, number(day)));
  const known = date.getUTCFullYear() >= 1980 && date.getUTCFullYear() < 2200;
  if (known && date.getUTCDate() === Number(day) && Number(month) <= 12) return date;
  throw new DamagedRecord(`"${day} ${month} ${year}" is not a date`);
}

/** From degrees and minutes run together, and the hemispheres. */
function placeOf([latitude = "", north, longitude = "", east]: string[]): Partial<Fix> {
  const degrees = (text: string, sign: number) =>
    number(text) % 100 < 60
      ? sign * (Math.trunc(number(text) / 100) + number(text) % 100 / 60)
      : NaN;
  const place = {
    latitude_deg: degrees(latitude, { N: 1, S: -1 }[north] ?? NaN),
    longitude_deg: degrees(longitude, { E: 1, W: -1 }[east] ?? NaN),
  };
  if (isOnEarth(place)) return place;
  throw new DamagedRecord("the latitude and longitude are no place");
}

const TALKERS: Record<string, System> = { GA: "E", GB: "C", BD: "C", GI: "I", GQ: "J", QZ: "J" };

/** Numbers that tell the constellation, whoever talks: the first, the last, and RINEX's for the first. */
const RANGES: [System, number, number, number][] = [
  ["G", 1, 32, 1],
  ["S", 33, 64, 20],
  ["R", 65, 96, 1],
  ["S", 120, 158, 20],
  ["J", 193, 202, 1],
  ["E", 301, 336, 1],
  ["C", 401, 463, 1],
];

function satOf(talker: string, id: number): string | undefined {
  const own = TALKERS[talker] ?? (talker === "GL" && id <= 32 ? "R" : undefined);
  if (own) {
    const count = own === "J" && id > 192 ? id - 192 : id % 100;
    return count >= 1 && count <= 63 ? satId(own, count) : undefined;
  }
  const [system, first, , as] = RANGES.find(([, first, last]) => id >= first && id <= last) ?? [];
  return system && satId(system, id - first! + as!);
}

function sightingsOf(talker: string, fields: string[]): Instant["sightings"] {
  const signal = fields.length % 4 === 1 ? fields.pop()! : "", all: Instant["sightings"] = [];
  for (let k = 0; k + 3 < fields.length; k += 4) {
    const [id, elevation_deg, azimuth_deg, snr_dbhz] = fields.slice(k, k + 4).map(number);
    const sat = Number.isInteger(id) ? satOf(talker, id) : undefined;
    if (sat) all.push(stated({ sat, signal, elevation_deg, azimuth_deg, snr_dbhz }));
  }
  return all;
}

/** What a sentence with a time of day says. */
function timed(type: string, fields: string[]): Omit<Instant, "sightings"> {
  const second = secondOf(fields[0]);
  if (type === "ZDA") return { second, day: dayOf(fields[1], fields[2], fields[3]), fix: {} };
  if (type === "RMC") {
    const [day, month, year] = fields[8]?.match(/..?/g) ?? [];
    // Before its first fix, a receiver gives the date on which its clock starts.
    if (fields[1] !== "A") return { second, fix: {} };
    const fix = { ...placeOf(fields.slice(2)), speed: KNOT * number(fields[6]) };
    return { second, day: dayOf(day!, month, year), fix };
  }
  const [quality, satellites, hdop, altitude, geoid] = [5, 6, 7, 8, 10].map((k) =>
    number(fields[k])
  );
  const height = altitude + (geoid || 0);
  return {
    second,
    fix: quality > 0 ? { ...placeOf(fields.slice(1)), height, quality, satellites, hdop } : {},
  };
}

function readInstants(lines: Lines): Instant[] {
  const instants: Instant[] = [];
  let guarded = false;

  function read([, body, talker, type, checksum, logged]: RegExpExecArray): void {
    const sum = [...body].reduce((sum, char) => sum ^ char.charCodeAt(0), 0);
    if (checksum ? sum !== parseInt(checksum, 16) : guarded || lines.unterminated) {
      throw new DamagedRecord(checksum ? "the checksum fails" : "the checksum is cut off");
    }
    guarded ||= Boolean(checksum);
    const [, ...fields] = body.trim().split(","), last = instants.at(-1);
    if (type === "GSV") last?.sightings.push(...sightingsOf(talker, fields.slice(3)));
    if (!["GGA", "RMC", "ZDA"].includes(type) || !fields[0]) return;
    const { second, day, fix } = timed(type, fields);
    const instant: Instant = last?.second === second ? last : { second, fix: {}, sightings: [] };
    if (instant !== last) instants.push(instant);
    Object.assign(instant.fix, stated(fix));
    const byLogger = Math.round((Number(logged) / 1000 - second) / SECONDS_PER_DAY);
    instant.day = day ?? instant.day ??
      (logged ? new Date(1000 * SECONDS_PER_DAY * byLogger) : undefined);
  }

  while (lines.nextFilled()) {
    for (const match of lines.text.matchAll(SENTENCE)) {
      lines.attempt("the sentence", () => read(match));
    }
  }
  return instants;
}

/** An instant without a date takes its neighbour's, and passes midnight if that brings the two closer. */
function spreadDates(instants: Instant[]): void {
  instants.forEach((instant, k) => {
    const { day, second } = instants[k - 1] ?? {};
    const days = Math.round((second - instant.second) / SECONDS_PER_DAY);
    instant.day ??= day && new Date(day.getTime() + 1000 * SECONDS_PER_DAY * days);
  });
}

/** Counted from midnight, so that a leap second is the day's 86,401st. */
const timeOf = ({ day, second }: Instant): Time => Time.from(day!).plus(second);

export const NMEA: Format<NmeaFile> = {
  format: "nmea",
  title: "NMEA",
  recognise: (head) => /\$(?:G[A-Z]|BD|QZ)(?:GGA|RMC|GSV),/.test(head),
  parse(input) {
    const lines = new Lines(input), instants = readInstants(lines);
    spreadDates(instants);
    spreadDates(instants.toReversed());
    if (!instants.some(({ fix, sightings }) => "latitude_deg" in fix || sightings.length > 0)) {
      lines.failEmpty("GGA, RMC or GSV sentence with a time");
    }
    if (!instants[0].day) lines.fail("no sentence gives the date. Log RMC or ZDA as well");
    const fixes = instants.filter(({ fix }) => "latitude_deg" in fix)
      .map((instant) => ({ time: timeOf(instant), ...instant.fix }) as Fix)
      .sort((a, b) => a.time.since(b.time))
      .filter(({ time }, k, all) => k === 0 || time.since(all[k - 1].time) > 0);
    const sightings = instants.flatMap((instant) => {
      const time = timeOf(instant);
      return instant.sightings.map((sighting) => ({ time, ...sighting }));
    });
    return {
      ...{ name: input.name, format: "nmea", version: "", warnings: input.warnings },
      sats: sortSats(new Set(sightings.map(({ sat }) => sat))),
      ...{ epochs: Grid.of(fixes.map(({ time }) => time)), fixes, sightings },
    };
  },
};
