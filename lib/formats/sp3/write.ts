import { DataError } from "../../errors/mod.ts";
import { satNumber } from "../../gnss/mod.ts";
import type { OrbitProduct } from "../../orbit/mod.ts";
import { GPS_EPOCH_MJD } from "../../time/calendar.ts";
import { SECONDS_PER_DAY, type Time, type TimeScale } from "../../time/mod.ts";
import { scaleOfTimeSystem } from "../../time/scales.ts";
import { epochFields, fixed, textField } from "../text/fixed_width.ts";
import { ABSENT_CLOCK, FLAG_COLUMNS, SATS_PER_LINE, type Sp3File, UNITS } from "./file.ts";

/** Orbits with as much of a header as is known. A file that was read is one. */
export type Sp3Content = OrbitProduct & Partial<Sp3File>;

/** The letter of an SP3 version. */
export type Sp3Version = "a" | "b" | "c" | "d";

function epochText(time: Time, scale: TimeScale): string {
  const [year, month, day, hour, minute, second] = epochFields(time, 8, scale);
  return year + [month, day, hour, minute].map((x) => fixed(x, 3)).join("") + fixed(second, 12, 8);
}

function headerLines(
  content: Sp3Content,
  version: Sp3Version,
  ids: string[],
  scale: TimeScale,
): string[] {
  const { epochs, sats, comments = [], timeSystem = "GPS" } = content, start = epochs.at(0);
  const labels = [
    textField(content.dataUsed ?? "ORBIT", 5),
    textField(content.frame ?? "", 5),
    textField(content.orbitType ?? "FIT", 3),
    textField(content.agency ?? "", 4),
  ].join(" ");
  const rowCount = Math.max(5, Math.ceil(sats.length / SATS_PER_LINE));
  const block = (lead: (row: number) => string, cells: string[]) =>
    Array.from({ length: rowCount }, (_, row) =>
      lead(row).padEnd(9) +
      Array.from({ length: SATS_PER_LINE }, (_, k) => cells[row * SATS_PER_LINE + k] ?? "  0").join(
        "",
      ));
  const exponents = sats.map((sat) =>
    Math.round(Math.log2(1000 * (content.accuracy?.get(sat) ?? 1e-3)))
  );
  const systems = new Set(sats.map((sat) => sat[0]));
  const type = version === "a" ? "cc" : `${systems.size > 1 ? "M" : sats[0][0]} `;
  const day = Math.floor(start.mjd(scale)), second = start.secondOfWeek(scale);
  const week = Math.floor((day - GPS_EPOCH_MJD) / 7);
  const commentCount = version === "d" ? Math.max(4, comments.length) : 4;
  return [
    `#${version}${content.rates ? "V" : "P"}${epochText(start, scale)} ${
      fixed(epochs.length, 7)
    } ${labels}`,
    `## ${fixed(week, 4)} ${fixed(second, 15, 8)} ${fixed(content.interval, 14, 8)} ${day} ` +
    fixed(start.secondOfDay(scale) / SECONDS_PER_DAY, 15, 13),
    ...block((row) => row === 0 ? `+  ${fixed(sats.length, 3)}` : "+", ids),
    ...block(() => "++", exponents.map((exponent) => fixed(exponent, 3))),
    `%c ${type} cc ${
      version === "a" ? "ccc" : timeSystem
    } ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc`,
    "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
    ...Array(2).fill("%f  0.0000000  0.000000000  0.00000000000  0.000000000000000"),
    ...Array(2).fill("%i    0    0    0    0      0      0      0      0         0"),
    ...Array.from(
      { length: commentCount },
      (_, k) => `/* ${textField(comments[k] ?? "", version === "d" ? 77 : 57)}`.trimEnd(),
    ),
  ];
}

function recordLine(kind: "P" | "V", id: string, columns: Float64Array[], row: number): string {
  const [length, duration] = UNITS[kind], clock = columns[3][row] / duration;
  const values = columns.slice(0, 3).map((column) => column[row] / length || 0);
  values.push(Number.isNaN(clock) ? ABSENT_CLOCK : clock);
  return kind + id + values.map((value) => fixed(value, 14, 6)).join("");
}

/** SP3 text. Versions before d hold 85 satellites and four comments; a holds GPS only. */
export function writeSp3(content: Sp3Content, version: Sp3Version = "d"): string {
  const { epochs, sats, columns: { x, y, z, clock }, rates, flags, timeSystem = "GPS" } = content;
  const scale = scaleOfTimeSystem(timeSystem);
  if (!scale) throw new DataError(`SP3 has no time system "${timeSystem}".`);
  if (sats.length === 0 || epochs.length === 0) {
    throw new DataError("There are no orbits to write.");
  }
  const beyondA = scale !== "GPS" || sats.some((sat) => sat[0] !== "G");
  if ((version !== "d" && sats.length > 85) || (version === "a" && beyondA)) {
    throw new DataError(
      `SP3-${version} cannot hold these satellites or their time system. Write SP3-d.`,
    );
  }
  const ids = sats.map((sat) => version === "a" ? fixed(satNumber(sat), 3) : sat);
  const lines = headerLines(content, version, ids, scale);
  for (let k = 0; k < epochs.length; k++) {
    lines.push(`*  ${epochText(epochs.at(k), scale)}`);
    ids.forEach((id, s) => {
      const row = s * epochs.length + k;
      let line = recordLine("P", id, [x, y, z, clock], row);
      for (const [column, letter, bit] of FLAG_COLUMNS) {
        if (flags && flags[row] & bit) line = line.padEnd(column) + letter;
      }
      lines.push(line);
      if (rates) lines.push(recordLine("V", id, [rates.vx, rates.vy, rates.vz, rates.drift], row));
    });
  }
  return lines.join("\n") + "\nEOF\n";
}
