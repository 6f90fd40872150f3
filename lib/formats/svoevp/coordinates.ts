import { norm, scale, type Vec3 } from "../../math/mod.ts";
import type { StationSolution } from "../../models/mod.ts";
import { Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { sinexTime } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { SECONDS_PER_YEAR } from "../../time/calendar.ts";

/** SVOEVP's station coordinates (ECP), laid out as the ITRF's SSC lists. */
export interface StationListFile extends FileInfo {
  readonly format: "svoevp-ecp";
  readonly frame: string;
  readonly stations: readonly StationSolution[];
}

const TITLE = /^\W*(\S+(?: \d{4})?) *STATION POSITIONS AT EPOCH *(\d{4}(?:\.\d+)?)/m;
const NUMBERS = String.raw`((?:\s*-?\d*\.\d+){6})`;
/** DOMES number, name and technique, code, three coordinates and their sigmas, and the solution. */
const POSITION = new RegExp(String.raw`^(\w{9})\s.*?\s(\w{4})(?=[\s-])${NUMBERS}(?:\s+(.*))?$`);
const VELOCITY = new RegExp(String.raw`^(\w{9})${NUMBERS}$`);

function triples(text: string): [Vec3, Vec3] {
  const [x, y, z, a, b, c] = text.match(/-?\d*\.\d+/g)!.map(Number);
  return [[x, y, z], [a, b, c]];
}

function readLine(lines: Lines, epoch: Time, stations: StationSolution[]): void {
  const text = lines.text.trim(), last = stations.at(-1);
  const moving = text.length <= 200 && VELOCITY.exec(text);
  if (moving) {
    const [perYear] = triples(moving[2]);
    if (last?.domes !== moving[1] || last.velocity) {
      throw new DamagedRecord("this velocity follows no position of its station");
    }
    if (norm(perYear) > 100) throw new DamagedRecord("no station moves over 100 m a year");
    stations[stations.length - 1] = { ...last, velocity: scale(perYear, 1 / SECONDS_PER_YEAR) };
    return;
  }
  const [, domes, code, numbers, rest = ""] = text.length <= 200 && POSITION.exec(text) || [];
  if (!domes) throw new DamagedRecord("this is not a whole position or velocity");
  const [position, sigma] = triples(numbers);
  const [from, until] = rest.match(/\d\d:\d{3}:\d{5}/g)?.map((time) => sinexTime(time)) ?? [];
  const solution = /^\d+(?![\d:])/.exec(rest)?.[0] ?? "";
  stations.push({ code: code.toUpperCase(), domes, solution, epoch, position, sigma, from, until });
}

/** Station positions and velocities (SVOEVP's ICD, appendix Е), laid out as the ITRF's SSC lists. */
export const SVOEVP_ECP: Format<StationListFile> = {
  format: "svoevp-ecp",
  title: "station list (ECP)",
  openings: [{ mark: /STATION POSITIONS AT EPOCH/, lead: /^.{0,80}/m }],
  recognise: (head) => TITLE.test(head.slice(0, 600)),
  parse(input) {
    const lines = new Lines(input), stations: StationSolution[] = [];
    while (lines.nextFilled() && !TITLE.test(lines.text));
    const [, frame, date] = TITLE.exec(lines.text) ?? lines.fail("the title line is damaged");
    const year = Math.floor(Number(date)), start = Time.fromDayOfYear(year, 1);
    const epoch = start.plus((Number(date) - year) * Time.fromDayOfYear(year + 1, 1).since(start));
    while (lines.nextFilled()) {
      // Headings, rules and the closing note hold no decimal numbers.
      if (/\d\.\d/.test(lines.text) || /^ *\d{5}/.test(lines.text)) {
        lines.attempt("the line", () => readLine(lines, epoch, stations));
      }
    }
    if (stations.length === 0) lines.failEmpty("station");
    const { name, warnings } = input;
    return { name, format: "svoevp-ecp", version: "", sats: [], warnings, frame, stations };
  },
};
