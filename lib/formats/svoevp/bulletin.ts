import { satId, sortSats } from "../../gnss/mod.ts";
import { Time } from "../../time/mod.ts";
import { fullYear } from "../../time/calendar.ts";
import type { FileInfo, Format } from "../format.ts";
import { checkedTime } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { holdsRussian, russianInput } from "./cyrillic.ts";

/** Dates are `YYYY-MM-DD` in Moscow time, and text is in Russian as written. */
export interface BulletinSatellite {
  readonly sat: string;
  /** The vehicle's number in GLONASS, such as 730, and in the Kosmos series. */
  readonly vehicle: number;
  readonly kosmos: number;
  readonly plane: number;
  readonly channel?: number;
  readonly launched: string;
  readonly commissioned?: string;
  readonly withdrawn?: string;
  readonly status: string;
  readonly inService: boolean;
}

/** A notice to users in SVOEVP's status bulletin. */
export interface BulletinEvent {
  /** The notice's number, such as `038-110909`. */
  readonly notice: string;
  readonly issued: Time;
  readonly sat?: string;
  readonly channel?: number;
  readonly kind: "planned" | "past" | "announcement";
  readonly summary: string;
}

/** SVOEVP's bulletin on the status of the GLONASS constellation. */
export interface BulletinFile extends FileInfo {
  readonly format: "svoevp-bulletin";
  readonly date?: string;
  readonly satellites: readonly BulletinSatellite[];
  readonly events: readonly BulletinEvent[];
  /** The full text of each notice to users, by its number. */
  readonly notices: ReadonlyMap<string, string>;
}

const MARK = /СОСТОЯНИЕ ОГ ГЛОНАСС/i;
const DATE = String.raw`\d\d\.\d\d\.\d{4}`;
const SATELLITE = new RegExp(
  String
    .raw`^(\d{3}) (\d{4}) (\d)/(\d\d) (?:(-?\d\d?|--) )?(${DATE}) (?:(${DATE}) )?(\D+?)(?: (${DATE}))?$`,
);
const EVENT =
  /^(\d{3}-\d{6})-(\d\d\.\d\d\.\d\d)-(\d\d)(\d\d)-(?:(\d\d)\/(-?\d\d?)-|[^А-Я]*)(ПЛАН|ПРОШ|ОБВЛ)-(.*)$/;
const KINDS = { ПЛАН: "planned", ПРОШ: "past", ОБВЛ: "announcement" } as const;
const MONTHS = "янв фев мар апр мая июн июл авг сен окт ноя дек".split(" ");

function moscowTime(date: string, hour = 0, minute = 0): Time {
  const [day, month, year] = date.split(".").map(Number);
  return checkedTime(() =>
    Time.fromCalendar({ year: fullYear(year), month, day, hour, minute }, "GLONASS")
  );
}

const isoDate = (date: string): string => moscowTime(date).date("GLONASS");

function readSatellite(text: string, lines: Lines): BulletinSatellite {
  const [, vehicle, kosmos, plane, slot, channel, launched, commissioned, status, withdrawn] =
    SATELLITE.exec(text) ?? [];
  if (!(Number(slot) > 0)) throw new DamagedRecord("this is not a whole row of the status table");
  const ownPlane = Number(slot) <= 24 ? Math.ceil(Number(slot) / 8) : Number(plane);
  if (ownPlane !== Number(plane)) lines.warn(`slot ${slot} is in plane ${ownPlane}, not ${plane}`);
  return {
    sat: satId("R", Number(slot)),
    ...{ vehicle: Number(vehicle), kosmos: Number(kosmos), plane: ownPlane, status },
    channel: /\d/.test(channel ?? "") ? Number(channel) : undefined,
    launched: isoDate(launched),
    commissioned: commissioned && isoDate(commissioned),
    withdrawn: withdrawn && isoDate(withdrawn),
    inService: /^в системе$/i.test(status),
  };
}

function readEvent(text: string): BulletinEvent {
  const [, notice, date, hour, minute, slot, channel, kind, summary] = EVENT.exec(text) ?? [];
  if (!notice) throw new DamagedRecord("this is not a whole event");
  return {
    ...{ notice, summary, kind: KINDS[kind as keyof typeof KINDS] },
    issued: moscowTime(date, Number(hour), Number(minute)),
    sat: slot && satId("R", Number(slot)),
    channel: slot ? Number(channel) : undefined,
  };
}

/** The daily bulletin on the state of the constellation (SVOEVP's ICD, appendix М). */
export const SVOEVP_BULLETIN: Format<BulletinFile> = {
  format: "svoevp-bulletin",
  title: "SVOEVP status bulletin",
  recognise: (head) => holdsRussian(head, MARK),
  parse(input) {
    const lines = new Lines(russianInput(input, MARK)), notices = new Map<string, string>();
    const satellites: BulletinSatellite[] = [], events: BulletinEvent[] = [];
    let date: string | undefined, notice: string | undefined;
    while (lines.nextFilled()) {
      const text = lines.text.replace(/[\s|]+/g, " ").trim();
      const [, day, month, year] = /ГЛОНАСС \((\d\d?) ([а-я]{3})[а-я]* (\d{4})/.exec(text) ?? [];
      if (/^\d{3}-\d{6}$/.test(text)) notices.set(notice = text, "");
      else if (notice) notices.set(notice, `${notices.get(notice)}${text}\n`);
      else if (day) {
        const dotted = `${day}.${MONTHS.indexOf(month) + 1}.${year}`;
        date = lines.attempt("the date", () => isoDate(dotted));
      } else if (/^\d{3}-/.test(text)) {
        lines.attempt("the event", () => events.push(readEvent(text)));
      } else if (/^\d{3}\b/.test(text)) {
        lines.attempt("the satellite", () => satellites.push(readSatellite(text, lines)));
      }
    }
    if (satellites.length === 0) lines.failEmpty("row of the status table");
    return {
      ...{ name: input.name, format: "svoevp-bulletin", version: "", warnings: input.warnings },
      ...{ sats: sortSats(satellites.map(({ sat }) => sat)), date, satellites, events, notices },
    };
  },
};
