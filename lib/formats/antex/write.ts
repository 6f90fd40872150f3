import { UsageError } from "../../errors/mod.ts";
import { degrees } from "../../math/mod.ts";
import type { Antenna, PhasePattern } from "../../models/mod.ts";
import type { Time } from "../../time/mod.ts";
import { headerLine } from "../rinex/header.ts";
import { epochFields, fixed, textField } from "../text/fixed_width.ts";

const FLAT: PhasePattern = {
  first: 0,
  step: Math.PI / 2,
  mean: new Float64Array(2),
  byAzimuth: [],
};

function millimetres(values: Iterable<number>, width: number): string {
  return Array.from(values, (value) => fixed(1000 * value, width, 2)).join("");
}

function validity(time: Time | undefined, label: string): string[] {
  if (!time) return [];
  const fields = epochFields(time, 7)
    .map((part, k) => k < 5 ? fixed(part, 6) : fixed(part, 13, 7));
  return [headerLine(fields.join(""), label)];
}

function antennaLines(antenna: Antenna): string[] {
  const { type, radome, serial = "", sat, svn = "", cospar = "", frequencies } = antenna;
  const isSatellite = Boolean(sat || svn);
  const patterns = [...frequencies.values()].flatMap(({ pattern }) => pattern ?? []);
  const shape = ({ first, step, mean, byAzimuth }: PhasePattern) =>
    [first, step, mean.length, byAzimuth.length].join();
  if (new Set(patterns.map(shape)).size > 1) {
    throw new UsageError(`ANTEX needs the patterns of ${type} to share one grid.`);
  }
  const { first, step, mean, byAzimuth } = patterns[0] ?? FLAT;
  const azimuthStep = byAzimuth.length > 1 ? 360 / (byAzimuth.length - 1) : 0;
  const zeniths = [first, first + step * (mean.length - 1), step];
  const identity = isSatellite
    ? textField(type || "UNKNOWN", 20) + textField(sat ?? "", 20) + textField(svn, 10) + cospar
    : textField(type, 16) + textField(radome ?? "NONE", 4) + serial;
  const lines = [
    headerLine("", "START OF ANTENNA"),
    headerLine(identity, "TYPE / SERIAL NO"),
    headerLine(fixed(0, 46), "METH / BY / # / DATE"),
    headerLine(fixed(azimuthStep, 8, 1), "DAZI"),
    headerLine(`  ${zeniths.map((at) => fixed(degrees(at), 6, 1)).join("")}`, "ZEN1 / ZEN2 / DZEN"),
    headerLine(fixed(frequencies.size, 6), "# OF FREQUENCIES"),
    ...validity(antenna.validFrom, "VALID FROM"),
    ...validity(antenna.validUntil, "VALID UNTIL"),
    headerLine(antenna.calibration.slice(0, 10), "SINEX CODE"),
  ];
  for (const [code, { offset: [a, b, up], pattern }] of frequencies) {
    const zeros = mean.map(() => 0);
    lines.push(
      headerLine(`   ${code}`, "START OF FREQUENCY"),
      headerLine(millimetres(isSatellite ? [a, b, up] : [b, a, up], 10), "NORTH / EAST / UP"),
      `   NOAZI${millimetres(pattern?.mean ?? zeros, 8)}`,
      ...byAzimuth.map((_, k) =>
        fixed(k * azimuthStep, 8, 1) + millimetres(pattern?.byAzimuth[k] ?? zeros, 8)
      ),
      headerLine(`   ${code}`, "END OF FREQUENCY"),
    );
  }
  return [...lines, headerLine("", "END OF ANTENNA")];
}

/** ANTEX 1.4 with absolute calibrations. A frequency without a pattern gets one of zeros. */
export function writeAntex(
  { antennas, comments = [] }: { antennas: readonly Antenna[]; comments?: readonly string[] },
): string {
  return [
    headerLine("     1.4            M", "ANTEX VERSION / SYST"),
    headerLine("A", "PCV TYPE / REFANT"),
    ...comments.map((comment) => headerLine(comment, "COMMENT")),
    headerLine("", "END OF HEADER"),
    ...antennas.flatMap(antennaLines),
    "",
  ].join("\n");
}
