import { EarthOrientation, toGeodetic } from "../../frames/mod.ts";
import { carrierFrequency, type SatelliteMetadata } from "../../gnss/mod.ts";
import { listSats } from "../../gnss/omissions.ts";
import { klobucharDelay } from "../../models/ionosphere/klobuchar.ts";
import { phaseCentre } from "../../models/antennas/antenna.ts";
import { AntennaCatalogue, type AntennaMatch } from "../../models/antennas/catalogue.ts";
import { BiasCatalogue } from "../../models/signal/biases.ts";
import { loadingOf } from "../../models/tides/loading.ts";
import { TecMaps } from "../../models/ionosphere/tec_maps.ts";
import type { Observations } from "../../observables/observations.ts";
import { SECONDS_PER_DAY, SECONDS_PER_WEEK, type Time } from "../../time/mod.ts";
import type { IonosphereCorrection, RangeCorrections } from "../model/corrections.ts";
import { baseName, filesOf, type InputReport, listNames, type PositioningFile } from "./files.ts";

const L1 = carrierFrequency("G", 1);

/** GPS's broadcast model as a correction. @param coefficients α0–α3 and then β0–β3. */
export function klobucharCorrection(coefficients: readonly number[]): IonosphereCorrection {
  return {
    name: "Klobuchar",
    uncertainty: 0.3,
    delay: (time, receiver, direction) => klobucharDelay(coefficients, time, receiver, direction),
  };
}

/** Ionosphere maps as a correction. */
export function tecMapCorrection(maps: TecMaps): IonosphereCorrection {
  return {
    name: listNames(maps.products),
    uncertainty: 0.1,
    delay: (time, receiver, direction) => maps.slantDelay(receiver, direction, time, L1),
  };
}

/** Maps are dated in UTC and hold a little beyond their ends, s. */
const MAP_REACH = 3600;

/** GPS changes its coefficients about every week, days. */
const OLDEST_KLOBUCHAR = 10;

/** Maps if they cover the observations, and otherwise the broadcast coefficients nearest in time. */
export function chooseIonosphere(
  files: readonly PositioningFile[],
  { epochs }: Observations,
  { warnings }: InputReport,
): IonosphereCorrection | undefined {
  const maps = new TecMaps(filesOf(files, "ionex")), middle = epochs.at(epochs.length >> 1);
  const covers = (time: Time) =>
    maps.products.some(({ epochs: own }) =>
      own.at(0).since(time) < MAP_REACH && time.since(own.at(-1)) < MAP_REACH
    );
  if ([epochs.at(0), middle, epochs.at(-1)].every(covers)) return tecMapCorrection(maps);
  if (maps.products.length > 0) {
    warnings.push(`The maps of ${listNames(maps.products)} do not cover the observations.`);
  }
  const [nearest] = filesOf(files, "rinex-nav").flatMap(({ ionosphere, records }) =>
    ionosphere.filter(({ system, model, coefficients }) =>
      system === "G" && model === "klobuchar" && coefficients.length >= 8 &&
      coefficients.some(Boolean)
    ).map(({ coefficients, time = records[records.length >> 1]?.toe ?? middle }) => (
      { coefficients, age: Math.abs(time.since(middle)) }
    ))
  ).sort((a, b) => a.age - b.age);
  if (nearest?.age > OLDEST_KLOBUCHAR * SECONDS_PER_DAY) {
    warnings.push(
      `Klobuchar's coefficients are ${Math.round(nearest.age / SECONDS_PER_DAY)} days from the ` +
        `observations. Give a navigation file or an IONEX file for ${middle.date()}.`,
    );
  }
  return nearest && klobucharCorrection(nearest.coefficients);
}

/** After this long (s), many of the satellites that a set of calibrations lists have been replaced. */
const OBSOLETE = 3 * 365 * SECONDS_PER_DAY;

function isObsolete({ calibration, validUntil }: AntennaMatch, time: Time): boolean {
  const week = Number(/_(\d{4})$/.exec(calibration)?.[1]);
  return !validUntil && time.seconds - week * SECONDS_PER_WEEK > OBSOLETE;
}

/** @param frame That of precise orbits. Without one, satellite antennas are not looked up. */
export function chooseAntennas(
  files: readonly PositioningFile[],
  { station, sats, epochs }: Observations,
  frame: string | undefined,
  metadata: SatelliteMetadata,
  { used, warnings }: InputReport,
): RangeCorrections {
  const sets = filesOf(files, "antex", "sinex").map((set) => ({
    ...set,
    name: baseName(set.name),
  }));
  const catalogue = new AntennaCatalogue(sets, { frame, metadata });
  const receiver = station.antenna ? catalogue.receiver(station.antenna) : undefined;
  const sources = (matches: AntennaMatch[]) =>
    listNames(matches.map(({ source }) => ({ name: source })));
  if (receiver) {
    used["receiver antenna"] = `${station.antenna} from ${sources([receiver])}`;
    warnings.push(...receiver.notes.map((note) => `Receiver antenna: ${note}.`));
  }
  const middle = epochs.at(epochs.length >> 1), found = new Map<string, AntennaMatch>();
  for (const sat of frame === undefined ? [] : sats) {
    const match = catalogue.satellite(sat, middle);
    if (match && !isObsolete(match, middle)) found.set(sat, match);
  }
  if (found.size > 0) {
    used["satellite antennas"] = `${found.size} from ${sources([...found.values()])}`;
  }
  const notes = [...found].flatMap(([sat, match]) => match.notes.map((note) => ({ sat, note })));
  for (const [note, own] of Map.groupBy(notes, ({ note }) => note)) {
    warnings.push(`Antennas of ${listSats(own)}: ${note}.`);
  }
  return {
    receiverAntenna: (sat, band) => receiver && phaseCentre(receiver, sat, band),
    satelliteAntenna: (sat, band) => found.get(sat) && phaseCentre(found.get(sat)!, sat, band),
  };
}

/** Biases older than this may be those of another spacecraft under the same name, days. */
const OLDEST_BIAS = 120;

/** The codes that clocks refer to, by constellation and band, the likeliest first. */
const CLOCK_CODES: Readonly<Record<string, readonly string[]>> = {
  G1: ["C1W"],
  G2: ["C2W"],
  E1: ["C1C", "C1X"],
  E5: ["C5Q", "C5X"],
  C1: ["C1P", "C1X"],
  C2: ["C2I"],
  C5: ["C5P", "C5X"],
  C6: ["C6I"],
  J1: ["C1C", "C1X"],
  J2: ["C2L", "C2X"],
};

/** The biases of codes against those that the clocks refer to. */
export function chooseBiases(
  files: readonly PositioningFile[],
  { epochs }: Observations,
  { used, warnings }: InputReport,
): RangeCorrections {
  const all = filesOf(files, "dcb", "bias-sinex"), start = epochs.at(0), end = epochs.at(-1);
  const reach = OLDEST_BIAS * SECONDS_PER_DAY;
  const sets = all.filter(({ biases }) =>
    biases.some(({ from = end, until = start }) =>
      from.since(end) <= reach && start.since(until) <= reach
    )
  );
  if (sets.length > 0) used["code biases"] = listNames(sets);
  if (sets.length < all.length) {
    warnings.push(
      `The biases of ${listNames(all.filter((set) => !sets.includes(set)))} are not used: they ` +
        `are more than ${OLDEST_BIAS} days from the observations.`,
    );
  }
  const catalogue = new BiasCatalogue(sets);
  function interBandBias(sat: string, code: string, band: number, time: Time) {
    for (const reference of CLOCK_CODES[sat[0] + band] ?? []) {
      const bias = catalogue.differential(sat, code, reference, time);
      if (bias && bias.ageDays <= OLDEST_BIAS) return bias.metres;
    }
  }
  return {
    interBandBias,
    codeBias: (sat, code, time) =>
      sat[0] === "G" ? interBandBias(sat, code, Number(code[1]), time) : undefined,
  };
}

/** Ocean loading and polar motion. Without them a day's solution changes by millimetres. */
export function chooseTides(
  files: readonly PositioningFile[],
  { station: { marker, approximatePosition }, epochs }: Observations,
  { used }: InputReport,
): RangeCorrections {
  const sets = filesOf(files, "blq"), series = filesOf(files, "erp", "iers-eop");
  const oceanLoading = loadingOf(
    sets,
    marker,
    approximatePosition && toGeodetic(approximatePosition),
  );
  used["ocean loading"] = oceanLoading
    ? `${oceanLoading.name} from ${
      listNames(sets.filter(({ sites }) => sites.includes(oceanLoading)))
    }`
    : "none (no BLQ file lists the station)";
  const orientation = new EarthOrientation(series),
    pole = (time: Time) => orientation.at(time) ?? undefined;
  used["pole tide"] = pole(epochs.at(0))
    ? listNames(series)
    : "none (no Earth orientation for the day)";
  return { oceanLoading, pole };
}
