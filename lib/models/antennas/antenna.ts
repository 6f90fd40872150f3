import { carrierFrequency, CLOCK_REFERENCE_BANDS } from "../../gnss/mod.ts";
import { add, modulo, scale, type Vec3 } from "../../math/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { PhaseCentre } from "./phase_centre.ts";

/** Phase-centre variations (m) on an even grid of angles from the antenna's axis. */
export interface PhasePattern {
  /** The first zenith angle (for a satellite, nadir angle) and the step, rad. */
  readonly first: number;
  readonly step: number;
  /** The pattern without regard to azimuth. */
  readonly mean: Float64Array;
  /** Rows like `mean`, at even steps of azimuth from 0 to 2π inclusive; or none. */
  readonly byAzimuth: readonly Float64Array[];
}

/** An antenna's calibration on one frequency. */
export interface FrequencyCalibration {
  /**
   * m. For a satellite: x, y and z of the IGS body frame, from the centre of mass. For a receiver:
   * east, north and up, from the antenna reference point.
   */
  readonly offset: Vec3;
  /** SINEX files give none. */
  readonly pattern?: PhasePattern;
}

/** The calibration of a satellite's or a receiver's antenna. */
export interface Antenna {
  /** A satellite's block, or a receiver antenna's model without its radome. */
  readonly type: string;
  /** Receivers: four letters, `NONE` if there is none. */
  readonly radome?: string;
  /** Receivers: the serial number, for a calibration of one antenna and not of its type. */
  readonly serial?: string;
  /** Satellites: the name under which it transmits, such as `G01`. */
  readonly sat?: string;
  /** Satellites: the vehicle, such as `G063`, and its launch, such as `2011-036A`. */
  readonly svn?: string;
  readonly cospar?: string;
  readonly validFrom?: Time;
  readonly validUntil?: Time;
  /** The name of the set of calibrations, such as `IGS20_2417`. */
  readonly calibration: string;
  /** By ANTEX frequency code: `G01` is GPS L1, `E05` is Galileo E5a. */
  readonly frequencies: ReadonlyMap<string, FrequencyCalibration>;
}

/** GLONASS is calibrated on channel 0. */
const frequencyOf = (code: string): number => carrierFrequency(code, code[2], 0);

/**
 * The phase centre for a signal, as `receiverAntennaRange` and `satelliteAntennaRange` take it. If
 * the antenna has no such frequency, the nearest stands in; `frequency` says which was taken.
 * @param sat A satellite or a constellation letter.
 * @param band A RINEX band digit, or an observation code such as `L2W`.
 */
export function phaseCentre(
  { frequencies }: Antenna,
  sat: string,
  band: string | number,
): (Required<PhaseCentre> & { readonly frequency: string }) | undefined {
  const wanted = `${sat[0]}0${/\d/.exec(String(band))?.[0]}`;
  const distance = (code: string) =>
    Math.abs(frequencyOf(code) - frequencyOf(wanted)) + (code[0] === sat[0] ? 0 : 1);
  const frequency = frequencies.has(wanted) ? wanted : [...frequencies.keys()]
    .filter((code) => distance(code) >= 0).sort((a, b) => distance(a) - distance(b))[0];
  if (!frequency) return undefined;
  const calibration = frequencies.get(frequency)!;
  return {
    frequency,
    offset: calibration.offset,
    variation: (fromAxis, azimuth) => phaseVariation(calibration, fromAxis, azimuth),
  };
}

export { CLOCK_REFERENCE_BANDS };

/**
 * The offset (m) of the ionosphere-free phase centre.
 * @param bands By default the constellation's usual pair; `clockReferenceBands` gives it by date.
 */
export function ionosphereFreeOffset(
  antenna: Antenna,
  sat: string,
  bands: readonly (string | number)[] = CLOCK_REFERENCE_BANDS[sat[0]] ?? [],
): Vec3 | undefined {
  const [first, second] = bands.map((band) => phaseCentre(antenna, sat, band));
  if (!first || !second) return undefined;
  const [square1, square2] = bands.map((band) => carrierFrequency(sat, band, 0) ** 2);
  const weight = square1 / (square1 - square2);
  return add(scale(first.offset, weight), scale(second.offset, 1 - weight));
}

function along(values: Float64Array, index: number): number {
  const clamped = Math.min(Math.max(index, 0), values.length - 1), low = Math.floor(clamped);
  return low === clamped
    ? values[low]
    : values[low] + (clamped - low) * (values[low + 1] - values[low]);
}

/**
 * The variation (m) to add to the range to the mean phase centre (ANTEX 1.4), bilinear in the grid
 * and constant beyond its edge. Zero without a pattern.
 * @param angle From the zenith for a receiver, from the nadir for a satellite, rad.
 * @param azimuth Clockwise from north; for a satellite, from body +y towards +x. Without it, the mean.
 */
export function phaseVariation(
  { pattern }: FrequencyCalibration,
  angle: number,
  azimuth?: number,
): number {
  if (!pattern) return 0;
  const { first, step, mean, byAzimuth } = pattern, index = (angle - first) / step;
  if (azimuth === undefined || byAzimuth.length < 2) return along(mean, index);
  const row = modulo(azimuth / (2 * Math.PI), 1) * (byAzimuth.length - 1);
  if (Number.isNaN(row)) return NaN;
  const low = Math.min(Math.floor(row), byAzimuth.length - 2);
  const before = along(byAzimuth[low], index);
  return before + (row - low) * (along(byAzimuth[low + 1], index) - before);
}
