import { SYSTEM_NAMES } from "../../gnss/mod.ts";
import type { MapAxis, SignalBias, TecProduct } from "../../models/mod.ts";
import { biasSignal } from "../../models/signal/biases.ts";
import { Time } from "../../time/mod.ts";
import { readRinexHeader } from "../rinex/header.ts";
import { DamagedRecord, type Lines } from "../text/lines.ts";
import { checkedTime, numberIn, numbersOf, satNamed } from "../text/fields.ts";

export interface IonexHeader
  extends Pick<TecProduct, "radius" | "heights" | "latitudes" | "longitudes"> {
  mappingFunction: string;
  comments: string[];
  biases: SignalBias[];
  exponent: number;
  declaredMaps: number;
}

/** Values in one map. A global grid of 0.1° has 6.5 million. */
const MAX_NODES = 10_000_000;

export function axisOf([first, last, step]: number[]): MapAxis {
  const steps = first === last ? 0 : (last - first) / step;
  if (!(steps >= 0 && steps < 10_000) || Math.abs(steps - Math.round(steps)) > 1e-6) {
    throw new DamagedRecord(`${first} to ${last} in steps of ${step} is not a grid`);
  }
  return { firstDeg: first, stepDeg: step || 1, count: Math.round(steps) + 1 };
}

export function readExponent(lines: Lines): number {
  const [exponent] = numbersOf(lines, 0, [6]);
  if (Number.isInteger(exponent) && Math.abs(exponent) <= 20) return exponent;
  return lines.fail(`${exponent} is not a usable exponent`);
}

/** The P1 − P2 bias (ns) of a satellite or of a station. */
function readBias(lines: Lines, isStation: boolean, system: string): SignalBias {
  const letter = lines.char(3).trim() || system;
  const sat = isStation ? letter : satNamed(letter + lines.field(4, 2));
  if (!sat) throw new DamagedRecord(`"${lines.field(3, 3)}" is not a satellite`);
  const [value, sigma] = lines.field(isStation ? 26 : 6, isStation ? 34 : 54).split(/\s+/);
  return {
    sat,
    station: isStation ? lines.field(6, 4) : undefined,
    signal: biasSignal(sat, "P1"),
    minus: biasSignal(sat, "P2"),
    value: numberIn(value) / 1e9,
    sigma: sigma ? numberIn(sigma) / 1e9 : NaN,
  };
}

/** CODE says in comments which signals each bias is of. Keyed by "station system". */
function referenceSignals(comments: string[]): Map<string, { signal: string; minus: string }> {
  const letters = new Map(
    Object.entries(SYSTEM_NAMES).map(([letter, name]) => [name.toUpperCase(), letter]),
  );
  return new Map(comments.flatMap((comment) => {
    const [, owner, letter, signal, minus] =
      /^Reference observables for (\w+)[^(:]*(?:\((\w)\))?: (C\d\w)-(C\d\w)/.exec(comment) ?? [];
    const key = letter ? `${owner} ${letter}` : ` ${letters.get(owner)}`;
    return owner ? [[key, { signal, minus }]] : [];
  }));
}

export function readIonexHeader(lines: Lines): IonexHeader {
  const system = lines.field(40, 3) === "GLO" ? "R" : "G";
  const comments: string[] = [], biases: SignalBias[] = [], axes: Record<string, MapAxis> = {};
  let radius = 6371e3, exponent = -1, declaredMaps = 0, mappingFunction = "";
  let from: Time | undefined, until: Time | undefined;
  readRinexHeader(lines, (label) => {
    if (label === "COMMENT" || label === "DESCRIPTION") comments.push(lines.text.trim());
    else if (label === "EPOCH OF FIRST MAP") from = mapEpoch(lines);
    else if (label === "EPOCH OF LAST MAP") until = mapEpoch(lines);
    else if (label === "# OF MAPS IN FILE") [declaredMaps] = numbersOf(lines, 0, [6]);
    else if (label === "MAPPING FUNCTION") mappingFunction = lines.text.trim().split(" ")[0];
    else if (label === "BASE RADIUS") radius = 1000 * numbersOf(lines, 0, [8])[0];
    else if (label === "EXPONENT") exponent = lines.require(() => readExponent(lines));
    else if (/^(HGT|LAT|LON)1 /.test(label)) {
      axes[label.slice(0, 3)] = axisOf(numbersOf(lines, 0, [8, 6, 6], 2));
    } else if (/^(PRN|STATION) \/ BIAS/.test(label)) {
      biases.push(readBias(lines, label[0] === "S", system));
    }
  });
  const { HGT: shells, LAT: latitudes, LON: longitudes } = axes;
  if (!shells || !latitudes || !longitudes) {
    lines.fail("the header lacks a sound grid of heights, latitudes or longitudes");
  }
  if (shells.count * latitudes.count * longitudes.count > MAX_NODES) {
    lines.fail(`a map would hold more than the limit of ${MAX_NODES} values`);
  }
  const signals = referenceSignals(comments);
  const heights = Array.from(
    { length: shells.count },
    (_, k) => 1000 * (shells.firstDeg + k * shells.stepDeg),
  );
  return {
    ...{
      radius,
      heights,
      latitudes,
      longitudes,
      mappingFunction,
      comments,
      exponent,
      declaredMaps,
    },
    biases: biases.map((bias) => ({
      ...bias,
      ...signals.get(`${bias.station ?? ""} ${bias.sat[0]}`),
      ...{ from, until },
    })),
  };
}

/** In UTC. Some centres write the end of a day as hour 24. */
export function mapEpoch(lines: Lines): Time {
  const [year, month, day, hour] = numbersOf(lines, 0, [6, 6, 6, 6]);
  if (hour !== 24) return lines.epoch(0, 60, "UTC");
  return checkedTime(() => Time.fromMjd(Time.fromCalendar({ year, month, day }).mjd() + 1, "UTC"));
}
