import { DataError } from "../../../errors/mod.ts";
import type { TimeScale } from "../../../time/mod.ts";
import { headerLine } from "../header.ts";
import { epochFields, fixed, textField } from "../../text/fixed_width.ts";
import type { ObservationContent } from "./file.ts";

export function inGroups<T>(items: readonly T[], size: number): T[][] {
  const count = Math.max(1, Math.ceil(items.length / size));
  return Array.from({ length: count }, (_, k) => items.slice(k * size, (k + 1) * size));
}

/** The codes to write for each constellation: those declared, then any others that tracks have. */
export function codesToWrite(content: ObservationContent, version: number): Map<string, string[]> {
  const bySystem = new Map<string, string[]>();
  for (const sat of content.sats) {
    const known = bySystem.get(sat[0]) ?? content.codes?.get(sat[0]) ?? [];
    bySystem.set(sat[0], [...new Set([...known, ...Object.keys(content.tracks.get(sat)!.values)])]);
  }
  const all = [...new Set([...bySystem.values()].flat())];
  // The channel number X1 is the one later code that has two characters.
  const misfit = all.find((code) => code.length !== (version < 3 || code === "X1" ? 2 : 3));
  if (misfit) {
    throw new DataError(
      `RINEX ${version} has no observation code ${misfit}. Write version ${version < 3 ? 3 : 2}.`,
    );
  }
  if (version < 3) { for (const system of bySystem.keys()) bySystem.set(system, all); }
  return bySystem;
}

function codeLines(codes: Map<string, string[]>, version: number): string[] {
  const lists = version < 3 ? [...codes].slice(0, 1) : [...codes];
  return lists.flatMap(([system, list]) =>
    inGroups(list, version < 3 ? 9 : 13).map((group, k) => {
      const lead = k > 0 ? "      " : (version < 3 ? " " : system) + fixed(list.length, 5);
      const cells = group.map((code) => version < 3 ? code.padStart(6) : ` ${code}`.padEnd(4));
      const label = version < 3 ? "# / TYPES OF OBSERV" : "SYS / # / OBS TYPES";
      return headerLine(lead + cells.join(""), label);
    })
  );
}

function glonassLines(channels: ReadonlyMap<string, number>): string[] {
  return inGroups([...channels], 8).map((group, k) => {
    const cells = group.map(([sat, channel]) => ` ${sat}${fixed(channel, 3)}`).join("");
    return headerLine((k > 0 ? "   " : fixed(channels.size, 3)) + cells, "GLONASS SLOT / FRQ #");
  });
}

export function observationHeaderLines(
  content: ObservationContent,
  version: string,
  codes: Map<string, string[]>,
  scale: TimeScale,
): string[] {
  const { station, epochs, comments = [], interval, timeSystem = "GPS" } = content;
  const number = Number(version), system = codes.size > 1 ? "M" : [...codes.keys()][0];
  const three = (values: readonly number[]) => values.map((x) => fixed(x, 14, 4)).join("");
  const [east, north, up] = station.antennaOffset, blank = " ".repeat(20);
  const timeLine = (index: number, label: string) => {
    const fields = epochFields(epochs.at(index), 7, scale);
    const text = fields.map((value, k) => k < 5 ? fixed(value, 6) : fixed(value, 13, 7)).join("");
    return headerLine(`${text}     ${timeSystem}`, label);
  };
  return [
    headerLine(
      `${version.padStart(9).padEnd(20)}OBSERVATION DATA    ${system}`,
      "RINEX VERSION / TYPE",
    ),
    headerLine("Orbitbook", "PGM / RUN BY / DATE"),
    ...comments.map((comment) => headerLine(comment, "COMMENT")),
    headerLine(station.marker, "MARKER NAME"),
    headerLine("", "OBSERVER / AGENCY"),
    headerLine(blank + textField(station.receiver, 20), "REC # / TYPE / VERS"),
    headerLine(blank + textField(station.antenna, 20), "ANT # / TYPE"),
    headerLine(three(station.approximatePosition ?? [0, 0, 0]), "APPROX POSITION XYZ"),
    headerLine(three([up, east, north]), "ANTENNA: DELTA H/E/N"),
    ...number < 3 ? [headerLine("     1     1", "WAVELENGTH FACT L1/2")] : [],
    ...codeLines(codes, number),
    ...interval ? [headerLine(fixed(interval, 10, 3), "INTERVAL")] : [],
    timeLine(0, "TIME OF FIRST OBS"),
    timeLine(-1, "TIME OF LAST OBS"),
    ...content.receiverClockApplied ? [headerLine("     1", "RCV CLOCK OFFS APPL")] : [],
    ...number >= 3 && codes.has("R") ? glonassLines(content.glonassChannels) : [],
    headerLine("", "END OF HEADER"),
  ];
}
