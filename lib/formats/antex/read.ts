import { sortSats } from "../../gnss/mod.ts";
import { radians, type Vec3 } from "../../math/mod.ts";
import type { Antenna, FrequencyCalibration } from "../../models/mod.ts";
import { splitAntennaType } from "../../models/antennas/catalogue.ts";
import type { FileInfo, Format } from "../format.ts";
import { readRinexHeader, RINEX_OPENING } from "../rinex/header.ts";
import { takeLabel } from "../rinex/labels.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { numbersOf, satNamed, wordsOf } from "../text/fields.ts";

/** Antenna calibrations, for an `AntennaCatalogue`. */
export interface AntexFile extends FileInfo {
  readonly format: "antex";
  readonly antennas: readonly Antenna[];
}

/** The grid of a pattern, in degrees. */
interface Angles {
  first: number;
  step: number;
  count: number;
  azimuthStep: number;
}

const MILLIMETRES = 1000;

/** Moves to the next line of an antenna and gives its label. */
function nextLabel(lines: Lines): string {
  if (!lines.nextFilled()) {
    throw new DamagedRecord("the file ends inside an antenna, so it is probably truncated");
  }
  const label = takeLabel(lines);
  if (label !== "START OF ANTENNA") return label;
  lines.hold();
  throw new DamagedRecord("an antenna starts before the one above has ended");
}

function readIdentity(lines: Lines): Omit<Antenna, "calibration" | "frequencies"> {
  const [type, serial, svn, cospar] = [[0, 20], [20, 20], [40, 10], [50, 10]]
    .map(([column, width]) => lines.text.slice(column, column + width).trim());
  if (!type) throw new DamagedRecord("the antenna has no type");
  const sat = /^[A-Z]\d\d$/.test(serial) ? satNamed(serial) : undefined;
  if (sat || /^[A-Z]\d{3}$/.test(svn)) {
    return { type, sat, svn: svn || undefined, cospar: cospar || undefined };
  }
  // Some chambers write the radome one column late, so that it runs into the serial number.
  const [, model, number] = /^(.{16} [A-Z]{4})(.*)$/.exec(lines.text.slice(0, 40)) ?? [];
  if (model) return { ...splitAntennaType(model), serial: number.trim() || undefined };
  return { ...splitAntennaType(type), serial: serial || undefined };
}

function readRow(lines: Lines, count: number): Float64Array {
  const row = new Float64Array(count);
  for (let k = 0; k < count; k++) row[k] = lines.number(8 + 8 * k, 8) / MILLIMETRES;
  return row;
}

function readFrequency(lines: Lines, angles: Angles, isReceiver: boolean): FrequencyCalibration {
  const { first, step, count, azimuthStep } = angles, byAzimuth: Float64Array[] = [];
  let offset: Vec3 | undefined, mean: Float64Array | undefined;
  for (let label; (label = nextLabel(lines)) !== "END OF FREQUENCY";) {
    if (label === "NORTH / EAST / UP") {
      const [a, b, up] = numbersOf(lines, 0, [10, 10, 10]).map((value) => value / MILLIMETRES);
      offset = isReceiver ? [b, a, up] : [a, b, up];
    } else if (label === "COMMENT") continue;
    else if (lines.char(3) === "N") mean = readRow(lines, count);
    else if (Math.abs(lines.number(0, 8) - byAzimuth.length * azimuthStep) < 0.06) {
      byAzimuth.push(readRow(lines, count));
    } else throw new DamagedRecord("this row is not at the next azimuth");
  }
  const rows = azimuthStep > 0 ? Math.round(360 / azimuthStep) + 1 : 0;
  if (!offset || !mean || (byAzimuth.length > 0 && byAzimuth.length !== rows)) {
    throw new DamagedRecord("the frequency lacks its offset or part of its pattern");
  }
  return { offset, pattern: { first: radians(first), step: radians(step), mean, byAzimuth } };
}

function readZeniths(lines: Lines): Omit<Angles, "azimuthStep"> {
  const [first, last, step] = numbersOf(lines, 0, [8, 6, 6]);
  const count = Math.round((last - first) / step) + 1;
  if (step > 0 && count >= 1 && count <= 1801) return { first, step, count };
  throw new DamagedRecord(`${first}° to ${last}° in steps of ${step}° is not a grid`);
}

function readAntenna(lines: Lines): Antenna {
  const frequencies = new Map<string, FrequencyCalibration>();
  let identity, zeniths, validFrom, validUntil, azimuthStep = 0, calibration = "", declared = 0;
  for (let label; (label = nextLabel(lines)) !== "END OF ANTENNA";) {
    if (label === "TYPE / SERIAL NO") identity = readIdentity(lines);
    else if (label === "DAZI") [azimuthStep] = numbersOf(lines, 0, [8]);
    else if (label === "ZEN1 / ZEN2 / DZEN") zeniths = readZeniths(lines);
    else if (label === "# OF FREQUENCIES") [declared] = numbersOf(lines, 0, [6]);
    else if (label === "VALID FROM") validFrom = lines.epoch(0, 60, "GPS");
    else if (label === "VALID UNTIL") validUntil = lines.epoch(0, 60, "GPS");
    else if (label === "SINEX CODE") calibration = lines.field(0, 10);
    else if (label === "START OF FREQ RMS") { while (nextLabel(lines) !== "END OF FREQ RMS"); }
    else if (label === "START OF FREQUENCY") {
      const code = satNamed(lines.field(0, 8));
      if (!code) throw new DamagedRecord(`"${lines.field(0, 8)}" is not a frequency code`);
      if (!identity || !zeniths) throw new DamagedRecord("the type or the zenith grid is missing");
      frequencies.set(code, readFrequency(lines, { ...zeniths, azimuthStep }, !!identity.radome));
    } else if (label !== "COMMENT" && !label.startsWith("METH")) {
      throw new DamagedRecord("this is not an ANTEX record");
    }
  }
  if (!identity || frequencies.size === 0) throw new DamagedRecord("the antenna has no frequency");
  if (frequencies.size < declared) {
    lines.warn(`${identity.type} has ${frequencies.size} of its ${declared} declared frequencies`);
  }
  return { ...identity, validFrom, validUntil, calibration, frequencies };
}

/** ANTEX 1.0 to 1.4 (Rothacher and Schmid, 2010, ANTEX: The Antenna Exchange Format). */
export const ANTEX: Format<AntexFile> = {
  format: "antex",
  title: "ANTEX antenna",
  openings: [RINEX_OPENING],
  recognise: (head) => /^[^\r\n]*ANTEX VERSION/.test(head),
  parse(input) {
    const lines = new Lines(input), antennas: Antenna[] = [];
    lines.nextFilled();
    const [version] = wordsOf(lines);
    if (parseFloat(version) >= 2) lines.fail(`this is ANTEX ${version}; versions to 1.4 are read`);
    readRinexHeader(lines, (label) => {
      if (label.startsWith("PCV TYPE") && lines.char(0) === "R") {
        lines.warn("the calibrations are relative, and do not suit products made since 2006");
      }
    });
    for (let skipping = false; lines.nextFilled();) {
      const label = takeLabel(lines);
      if (label === "START OF ANTENNA") {
        const antenna = lines.attempt("the antenna", () => readAntenna(lines));
        if (antenna) antennas.push(antenna);
        skipping = !antenna;
      } else if (!skipping && label !== "COMMENT") {
        lines.warn("this line is in no antenna; skipped to the next one");
        skipping = true;
      }
    }
    if (antennas.length === 0) lines.failEmpty("antenna");
    const sats = sortSats(antennas.flatMap(({ sat }) => sat ?? []));
    return { name: input.name, format: "antex", version, sats, warnings: input.warnings, antennas };
  },
};
