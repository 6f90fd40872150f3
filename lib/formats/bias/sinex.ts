import { carrierFrequency, isSystem } from "../../gnss/mod.ts";
import type { SignalBias } from "../../models/mod.ts";
import type { TimeScale } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import {
  numberIn,
  readBlocks,
  satNamed,
  SINEX_OPENING,
  sinexTime,
  wordsOf,
} from "../text/fields.ts";
import { type BiasFile, biasFile } from "./file.ts";

const SCALES = new Map<string, TimeScale>([
  ["E", "GST"],
  ["C", "BDT"],
  ["R", "UTC"],
  ["UTC", "UTC"],
  ["TAI", "TAI"],
]);

/** From the signals on, drafts of the format differ in their columns, so these are read as words. */
const VALUES = /^(\w{2,3}) +(?:(\w{2,3}) +)?(\d+:\d{3}:\d{5}) +(\d+:\d{3}:\d{5}) +(ns|cyc) +(.+)$/;

function readBias(lines: Lines, scale: TimeScale): SignalBias {
  const kind = lines.field(1, 4), station = lines.field(15, 9) || undefined;
  const owner = lines.field(11, 3) || lines.field(6, 1);
  const sat = satNamed(owner) ?? (station && isSystem(owner) && owner);
  if (!sat) throw new DamagedRecord(`"${lines.field(6, 18)}" is not a satellite or a station`);
  const [, signal, minus, from, until, unit, numbers] = VALUES.exec(lines.field(24, 200)) ?? [];
  if (!signal || !/^(OSB|DSB|DCB|ISB)$/.test(kind) || (kind === "OSB") !== !minus) {
    throw new DamagedRecord("this is not a bias record");
  }
  if (lines.unterminated) throw new DamagedRecord("the file ends inside a record");
  const perSecond = unit === "ns" ? 1e9 : carrierFrequency(sat, signal);
  if (Number.isNaN(perSecond)) {
    throw new DamagedRecord(`the frequency of ${signal} on ${sat} is not known, to convert cycles`);
  }
  const [value, sigma = NaN, slope] = numbers.split(/ +/).map((word) => numberIn(word) / perSecond);
  return {
    ...{ sat, station, signal, minus, value, sigma, slope },
    interSystem: kind === "ISB" || undefined,
    from: sinexTime(from, scale),
    until: sinexTime(until, scale),
  };
}

/** Bias-SINEX 1.00 (Schaer, 2016, SINEX BIAS), and the drafts with two-digit years before it. */
export const BIAS_SINEX: Format<BiasFile<"bias-sinex">> = {
  format: "bias-sinex",
  title: "Bias-SINEX",
  producer: (head) => ({ agency: head.slice(11, 14) }),
  openings: [SINEX_OPENING],
  recognise: (head) => head.startsWith("%=BIA"),
  parse(input) {
    const lines = new Lines(input), biases: SignalBias[] = [];
    lines.nextFilled();
    const version = lines.field(6, 4);
    let scale: TimeScale = "GPS";
    readBlocks(lines, (block) => {
      if (block === "BIAS/SOLUTION") biases.push(readBias(lines, scale));
      else if (block === "BIAS/DESCRIPTION") {
        const [keyword, value] = wordsOf(lines);
        if (keyword === "TIME_SYSTEM") scale = SCALES.get(value) ?? "GPS";
      }
    });
    if (biases.length === 0) lines.failEmpty("bias");
    return biasFile("bias-sinex", version, input, biases);
  },
};
