import { UsageError } from "../../errors/mod.ts";
import type { MapAxis, SignalBias, TecProduct } from "../../models/mod.ts";
import type { Time } from "../../time/mod.ts";
import { headerLine } from "../rinex/header.ts";
import { epochFields, fixed, textField } from "../text/fixed_width.ts";
import { NO_VALUE, VALUES_PER_LINE } from "./read.ts";

/** What `writeIonex` writes. */
export interface IonexContent extends Omit<TecProduct, "name"> {
  readonly comments?: readonly string[];
  /** P1 − P2 biases. */
  readonly biases?: readonly SignalBias[];
}

const tenths = (...values: number[]): string => values.map((value) => fixed(value, 6, 1)).join("");

const span = ({ firstDeg, stepDeg, count }: MapAxis): string =>
  tenths(firstDeg, firstDeg + stepDeg * (count - 1), stepDeg);

const epochLine = (time: Time, label: string): string =>
  headerLine(epochFields(time, 0, "UTC").map((part) => fixed(part, 6)).join(""), label);

function biasLine({ sat, station, value, sigma }: SignalBias): string {
  const numbers = fixed(1e9 * value, 10, 3) +
    (Number.isNaN(sigma) ? "" : fixed(1e9 * sigma, 10, 3));
  return station
    ? headerLine(
      `   ${sat[0]}  ${textField(station, 4).padEnd(20)}${numbers}`,
      "STATION / BIAS / RMS",
    )
    : headerLine(`   ${sat}${numbers}`, "PRN / BIAS / RMS");
}

/** IONEX 1.0 in steps of 10^`exponent` TECU. Epochs are written in whole seconds of UTC. */
export function writeIonex(content: IonexContent, exponent = -1): string {
  const { epochs, radius, heights, latitudes, longitudes, comments = [], biases = [] } = content;
  const steps = new Set(epochs.offsets.slice(1).map((offset, k) => offset - epochs.offsets[k]));
  const [bottom, next = bottom] = heights;
  const lines = [
    headerLine("     1.0            IONOSPHERE MAPS     GNS", "IONEX VERSION / TYPE"),
    headerLine("Orbitbook", "PGM / RUN BY / DATE"),
    ...comments.map((comment) => headerLine(comment, "COMMENT")),
    epochLine(epochs.at(0), "EPOCH OF FIRST MAP"),
    epochLine(epochs.at(-1), "EPOCH OF LAST MAP"),
    headerLine(fixed(steps.size === 1 ? [...steps][0] : 0, 6), "INTERVAL"),
    headerLine(fixed(epochs.length, 6), "# OF MAPS IN FILE"),
    headerLine("  COSZ", "MAPPING FUNCTION"),
    headerLine(fixed(0, 8, 1), "ELEVATION CUTOFF"),
    headerLine("", "OBSERVABLES USED"),
    headerLine(fixed(radius / 1000, 8, 1), "BASE RADIUS"),
    headerLine(fixed(heights.length > 1 ? 3 : 2, 6), "MAP DIMENSION"),
    headerLine(
      `  ${tenths(bottom / 1000, heights.at(-1)! / 1000, (next - bottom) / 1000)}`,
      "HGT1 / HGT2 / DHGT",
    ),
    headerLine(`  ${span(latitudes)}`, "LAT1 / LAT2 / DLAT"),
    headerLine(`  ${span(longitudes)}`, "LON1 / LON2 / DLON"),
    headerLine(fixed(exponent, 6), "EXPONENT"),
  ];
  if (biases.length > 0) {
    const mark = (end: string) => headerLine("DIFFERENTIAL CODE BIASES", `${end} OF AUX DATA`);
    lines.push(mark("START"), ...biases.map(biasLine), mark("END"));
  }
  lines.push(headerLine("", "END OF HEADER"));

  const field = (value: number) => {
    if (Number.isNaN(value)) return fixed(NO_VALUE, 5);
    const units = value * 10 ** -exponent;
    // 9999 means "no value", so a true 9999 goes to its nearer neighbour.
    return fixed(
      Math.round(units) === NO_VALUE ? NO_VALUE + (units < NO_VALUE ? -1 : 1) : Math.round(units),
      5,
    );
  };
  const addMap = (kind: string, values: Float64Array | undefined, index: number) => {
    if (!values) return;
    const width = longitudes.count, rows = heights.length * latitudes.count;
    if (values.length !== rows * width) {
      throw new UsageError(
        `Map ${index + 1} has ${values.length} values for ${rows * width} nodes.`,
      );
    }
    lines.push(
      headerLine(fixed(index + 1, 6), `START OF ${kind} MAP`),
      epochLine(epochs.at(index), "EPOCH OF CURRENT MAP"),
    );
    for (let row = 0; row < rows; row++) {
      const latitude = latitudes.firstDeg + row % latitudes.count * latitudes.stepDeg;
      const height = heights[Math.floor(row / latitudes.count)] / 1000;
      const place = `  ${tenths(latitude)}${span(longitudes)}${tenths(height)}`;
      lines.push(headerLine(place, "LAT/LON1/LON2/DLON/H"));
      const fields = Array.from(values.subarray(row * width, (row + 1) * width), field);
      while (fields.length > 0) lines.push(fields.splice(0, VALUES_PER_LINE).join(""));
    }
    lines.push(headerLine(fixed(index + 1, 6), `END OF ${kind} MAP`));
  };
  content.tec.forEach((values, index) => addMap("TEC", values, index));
  content.rms?.forEach((values, index) => addMap("RMS", values, index));
  return [...lines, headerLine("", "END OF FILE"), ""].join("\n");
}
