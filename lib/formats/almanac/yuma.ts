import { DataError } from "../../errors/mod.ts";
import { isBeidouGeo, satId, satNumber, type System } from "../../gnss/mod.ts";
import type { AlmanacEntry } from "../../orbit/mod.ts";
import type { Format } from "../format.ts";
import { exponential, fixed, zeroPadded } from "../text/fixed_width.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";
import { type AlmanacFile, almanacFile, checkAlmanac, checkCount } from "./file.ts";
import { NOMINAL_INCLINATION } from "../../orbit/almanac/source.ts";

const scientific = (value: number) => exponential(value, 18, 10, 3);
const decimal = (decimals: number) => (value: number) =>
  (value < 0 ? "" : " ") + value.toFixed(decimals);

/** Each field with the label that is written, the labels that are read, and its number format. */
const FIELDS = [
  ["id", "ID", /^id/, (value: number) => " " + String(value).padStart(2, "0")],
  ["health", "Health", /^health/, (value: number) => " " + zeroPadded(value, 3)],
  ["e", "Eccentricity", /^ecc/, scientific],
  ["toa", "Time of Applicability(s)", /^time of app/, decimal(4)],
  ["i0", "Orbital Inclination(rad)", /^orbital inc/, decimal(10)],
  ["omegaDot", "Rate of Right Ascen(r/s)", /^rate of right/, scientific],
  ["sqrtA", "SQRT(A)  (m 1/2)", /^sqrt/, decimal(6)],
  ["omega0", "Right Ascen at Week(rad)", /^right asc/, scientific],
  ["omega", "Argument of Perigee(rad)", /^argument/, decimal(10)],
  ["m0", "Mean Anom(rad)", /^mean anom/, scientific],
  ["af0", "Af0(s)", /^af0/, scientific],
  ["af1", "Af1(s/s)", /^af1/, scientific],
  ["week", "week", /^week/, (value: number) => fixed(value, 5)],
] as const;

type Values = Record<typeof FIELDS[number][0], number>;

const QZSS_PRN_OFFSET = 192;

/** Reads the fields that follow an ID line, up to the next banner or ID. */
function readValues(lines: Lines, bannerWeek: number): Values {
  const values: Partial<Values> = {}, firstLine = lines.lineNumber;
  do {
    const [label, text] = lines.text.trim().toLowerCase().split(":");
    const key = FIELDS.find(([, , pattern]) => pattern.test(label))?.[0];
    if (label.startsWith("*") || (key && key in values)) {
      lines.hold();
      break;
    }
    if (!key) continue;
    values[key] = parseNumber(text ?? "");
    if (Number.isNaN(values[key])) throw new DamagedRecord(`the ${label} is not a number`);
    if (lines.unterminated && (key !== "week" || Math.abs(values.week! - bannerWeek) % 1024 > 0)) {
      throw new DamagedRecord(
        "the file ends in the middle of a record, so it is probably truncated",
      );
    }
  } while (lines.nextFilled());
  try {
    return checked(values);
  } catch (error) {
    throw error instanceof DamagedRecord ? new DamagedRecord(error.message, firstLine) : error;
  }
}

function checked(values: Partial<Values>): Values {
  const absent = FIELDS.filter(([key]) => !(key in values)).map(([, label]) => label);
  if (absent.length > 0) throw new DamagedRecord(`the record lacks ${absent.join(", ")}`);
  const id = values.id!;
  checkCount("ID", id > QZSS_PRN_OFFSET ? id - QZSS_PRN_OFFSET : id, 1, 63);
  return checkAlmanac(values as Values);
}

// The layout names no constellation, so the size of the orbits tells. √A is 5154 m^½ for GPS, 5441
// for Galileo, and 5283 or 6493 for BeiDou.
const isGps = ({ sqrtA }: Values): boolean => Math.abs(sqrtA - 5154) < 15;

/** By the median, since two of Galileo's orbits are as small as BeiDou's. */
function systemBySize(records: Values[]): System {
  const sizes = records.filter((record) => record.id <= QZSS_PRN_OFFSET && !isGps(record))
    .map(({ sqrtA }) => sqrtA);
  const median = sizes.sort((a, b) => a - b)[sizes.length >> 1];
  return Math.abs(median - 5441) < 40 ? "E" : median > 5220 ? "C" : "G";
}

function toEntries(records: Values[]): AlmanacEntry[] {
  const others = systemBySize(records);
  return records.map((record) => {
    const { id, ...entry } = record, system = isGps(record) ? "G" : others;
    const sat = id > QZSS_PRN_OFFSET ? satId("J", id - QZSS_PRN_OFFSET) : satId(system, id);
    // Some BeiDou files hold the broadcast offset in place of the inclination.
    const isOffset = sat[0] === "C" && !isBeidouGeo(sat) && entry.i0 < NOMINAL_INCLINATION / 2;
    // Whoever's count a Galileo file uses, it is taken to be of 2019 to 2038: GST weeks 1024 on.
    const week = sat[0] === "E" ? entry.week % 1024 + 1024 : entry.week;
    return { sat, ...entry, week, i0: entry.i0 + (isOffset ? NOMINAL_INCLINATION : 0) };
  });
}

/** The YUMA almanac of ICD-GPS-240, appendix 2, which BeiDou and QZSS also use. */
export const YUMA: Format<AlmanacFile<"yuma">> = {
  format: "yuma",
  title: "YUMA almanac",
  openings: [{
    mark: /ID:[ \t]*(\d+)\s+Health:/i,
    lead: /(?:\*+[^*\r\n]*\**\s*)?/,
    everyRecord: true,
  }],
  recognise: (head) => /^[ \t]*\*+ *week.*almanac|^[ \t]*ID:.*\s+Health:/im.test(head),
  parse(input) {
    const lines = new Lines(input), records: Values[] = [];
    let bannerWeek = NaN, inDamaged = false, awaited = false;
    while (lines.nextFilled()) {
      const text = lines.text.trim();
      if (text.startsWith("*")) {
        bannerWeek = Number(/week\s*(\d+)/i.exec(text)?.[1]);
        [inDamaged, awaited] = [false, true];
      } else if (/^id\b/i.test(text) || (text.includes(":") && awaited && !inDamaged)) {
        const values = lines.attempt("the record", () => readValues(lines, bannerWeek));
        if (values) records.push(values);
        [inDamaged, awaited] = [!values, false];
      }
    }
    if (awaited) lines.warn("the file ends before this record, so it is probably truncated");
    return almanacFile("yuma", input, lines, toEntries(records));
  },
};

/** An almanac as the text of a YUMA file. */
export function writeYuma(entries: readonly AlmanacEntry[]): string {
  const systems = new Set(entries.map(({ sat }) => sat[0]).filter((system) => system !== "J"));
  if (systems.size > 1 || [...systems].some((system) => !"GEC".includes(system))) {
    throw new DataError("A YUMA file holds one of GPS, Galileo and BeiDou, with or without QZSS.");
  }
  return entries.map((entry) => {
    const id = satNumber(entry.sat) + (entry.sat[0] === "J" ? QZSS_PRN_OFFSET : 0);
    const values: Values = { ...entry, id };
    const banner = `******** Week ${entry.week} almanac for PRN-${
      String(id).padStart(2, "0")
    } ********`;
    const body = FIELDS.map(([key, label, , write]) => `${label}:`.padEnd(27) + write(values[key]));
    return [banner, ...body, ""].join("\n") + "\n";
  }).join("");
}
