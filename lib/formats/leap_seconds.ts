import { BUILT_IN_LEAP_SECONDS, type LeapSecondTable, SECONDS_PER_DAY, Time } from "../time/mod.ts";
import type { FileInfo, Format } from "./format.ts";
import { DamagedRecord, Lines } from "./text/lines.ts";
import { checkedTime } from "./text/fields.ts";

/** Pass it to `useLeapSeconds`. */
export interface LeapSecondFile extends FileInfo, LeapSecondTable {
  readonly format: "leap-seconds";
}

const NTP_EPOCH_MJD = 15_020, FIRST_STEP_MJD = 41_317;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const ntpDay = (seconds: number): number => NTP_EPOCH_MJD + seconds / SECONDS_PER_DAY;

/** Each layout's line, which captures a date and TAI − UTC, and that date as an MJD. */
const LAYOUTS: readonly (readonly [RegExp, (date: number) => number])[] = [
  [/^ *(\d{10})[ \t]+(\d\d)[ \t]*(?:#.*)?$/m, ntpDay],
  [/^ *(\d{5})\.0 +\d\d? +\d\d? +\d{4} +(\d\d) *$/m, (mjd) => mjd],
  [/^ *\d{4} [A-Z]{3} +\d+ +=JD (\d{7}\.5) +TAI-UTC= *(\d+\.\d+) *S/m, (day) => day - 2_400_000.5],
];

const dateOf = (mjd: number): string => checkedTime(() => Time.fromMjd(mjd).date());

function expiryIn(text: string): string | undefined {
  const seconds = /^#@\s+(\d{10})\b/.exec(text)?.[1];
  if (seconds) return dateOf(ntpDay(Number(seconds)));
  const [, day, name, year] = /expires on:?\s+(\d\d?) ([a-z]{3})[a-z]* (\d{4})/i.exec(text) ?? [];
  if (!day) return undefined;
  const date = {
    year: Number(year),
    month: MONTHS.indexOf(name.toLowerCase()) + 1,
    day: Number(day),
  };
  return checkedTime(() => Time.fromCalendar(date).date());
}

/** `leap-seconds.list` (NIST and IERS), `Leap_Second.dat` (IERS) and `tai-utc.dat` (USNO). */
export const LEAP_SECONDS: Format<LeapSecondFile> = {
  format: "leap-seconds",
  title: "leap-second",
  // A list starts with its comments, or else with its step of 1961.
  openings: [
    ...LAYOUTS.map(([mark]) => ({ mark, lead: /(?:#.*\s+)?(?:^#.*\s+)+/m })),
    { mark: /1961 JAN +1 +=JD/ },
  ],
  recognise: (head) =>
    LAYOUTS.some(([line]) =>
      line.test(head) && /^(#|2272060800| *41317\.0| *19\d\d [A-Z])/.test(head)
    ) ||
    // NIST's list opens with more commentary than a head holds.
    (head.startsWith("#") && /leap.second/i.test(head) && /\bNTP\b/.test(head)),
  parse(input) {
    const lines = new Lines(input), steps: [string, number][] = [];
    let expires: string | undefined;
    // Any step that is lost puts UTC out by a second, so damage fails the whole file.
    lines.require(() => {
      while (lines.nextFilled()) {
        const text = lines.text;
        if (text.trimStart().startsWith("#")) {
          expires = expiryIn(text) ?? expires;
          continue;
        }
        const layout = LAYOUTS.find(([line]) => line.test(text));
        if (!layout && !/\d/.test(text)) continue;
        if (!layout) throw new DamagedRecord("this is not a leap-second record");
        const [date, offset] = layout[0].exec(text)!.slice(1).map(Number), mjd = layout[1](date);
        // Before 1972, UTC drifted against TAI and had no whole-second offset.
        if (mjd < FIRST_STEP_MJD) continue;
        const step: [string, number] = [dateOf(mjd), offset], last = steps.at(-1);
        if (last?.join() === step.join()) continue;
        if (
          !Number.isInteger(mjd) ||
          (last && (step[0] <= last[0] || Math.abs(offset - last[1]) !== 1))
        ) {
          throw new DamagedRecord("this step does not follow the one before by one second");
        }
        steps.push(step);
      }
    });
    if (steps.length === 0) lines.failEmpty("leap second");
    const known = BUILT_IN_LEAP_SECONDS, latest = steps.at(-1)![0];
    const next = known.steps.find(([date]) => date > latest)?.[0];
    if (next && (!expires || next < expires)) {
      lines.warn(`the list lacks the leap second of ${next}, so it is old or truncated`);
      expires = next;
    }
    expires ??= latest > known.expires ? latest : known.expires;
    const { name, warnings } = input;
    return { name, format: "leap-seconds", version: "", sats: [], warnings, steps, expires };
  },
};
