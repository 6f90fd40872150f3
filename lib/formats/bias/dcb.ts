import { isSystem } from "../../gnss/mod.ts";
import type { SignalBias } from "../../models/mod.ts";
import { biasSignal } from "../../models/signal/biases.ts";
import { SECONDS_PER_DAY, Time } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { checkedTime, satNamed } from "../text/fields.ts";
import { type BiasFile, biasFile } from "./file.ts";

const HEADING = /DIFFERENTIAL \((\w\w)-(\w\w)\) CODE BIASES/;

/** The span is stated only in the title's prose, in one of a few forms. */
function spanOf(title: string): { from?: Time; until?: Time } {
  const [, year, month] = /YEAR (\d{4}), MONTH (\d\d?)/.exec(title)?.map(Number) ?? [];
  if (year) {
    const first = (year: number, month: number) => Time.fromCalendar({ year, month, day: 1 });
    return {
      from: first(year, month),
      until: first(year + Math.floor(month / 12), month % 12 + 1),
    };
  }
  const [, day, dayYear] = /\bD(?:AY )?(\d{1,3}), (?:YEAR )?(\d{4})/.exec(title)?.map(Number) ?? [];
  if (!day) return {};
  const until = Time.fromDayOfYear(dayYear, day + 1), days = /(\d+)-DAY/.exec(title)?.[1] ?? 1;
  return { from: until.plus(-Number(days) * SECONDS_PER_DAY), until };
}

function readBias(lines: Lines, [signal, minus]: string[]): SignalBias {
  const station = lines.field(6, 16).split(" ")[0] || undefined, owner = lines.field(0, 3);
  const sat = satNamed(owner) ?? (station && (isSystem(owner) ? owner : !owner && "G"));
  if (!sat) throw new DamagedRecord(`"${lines.field(0, 22)}" is not a satellite or a station`);
  return {
    ...{ sat, station, signal: biasSignal(sat, signal), minus: biasSignal(sat, minus) },
    value: lines.number(24, 11) / 1e9,
    sigma: lines.optional(35, 12) / 1e9,
  };
}

/** Differential code biases in the Bernese layout that CODE publishes. */
export const DCB: Format<BiasFile<"dcb">> = {
  format: "dcb",
  title: "DCB code bias",
  openings: [{ mark: HEADING, lead: /[A-Z]{2}(?:(?!\.\d{3}).){0,120}\s+-{20,}\s+/, isLong: true }],
  recognise: (head) => HEADING.test(head.slice(0, 1000)) && /^PRN \/ STATION NAME/m.test(head),
  parse(input) {
    const lines = new Lines(input), biases: SignalBias[] = [];
    let codes: string[] | undefined, title = "";
    while (lines.nextFilled() && !(codes = HEADING.exec(lines.text)?.slice(1))) title += lines.text;
    const span = lines.attempt(
      "the dates",
      () => checkedTime(() => spanOf(title.replace(/\s+/g, " "))),
    );
    while (lines.nextFilled()) {
      const heading = HEADING.exec(lines.text);
      if (heading) codes = heading.slice(1);
      else if (!/^(PRN |\*\*\*|---)/.test(lines.text)) {
        lines.attempt("the bias", () => biases.push({ ...readBias(lines, codes!), ...span }));
      }
    }
    if (biases.length === 0) lines.failEmpty("bias");
    return biasFile("dcb", "", input, biases);
  },
};
