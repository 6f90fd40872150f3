import { DataError, UsageError } from "../../errors/mod.ts";
import { isBeidouGeo } from "../../gnss/mod.ts";
import { modulo, type Vec3 } from "../../math/mod.ts";
import { type AlmanacEntry, NOMINAL_INCLINATION } from "../almanac/source.ts";
import type { GlonassEphemeris, KeplerianEphemeris } from "../broadcast/records.ts";

/** How a message stores a number: `bits` bits that count steps of `step` from `offset`. */
export interface QuantisedField {
  /** The least significant bit, in the value's own units. */
  step: number;
  bits: number;
  /** Default: two's complement. An `angle` wraps around instead of overflowing. */
  coding?: "unsigned" | "sign-magnitude" | "angle";
  offset?: number;
}

/** The nearest value that the field can hold. One out of its range is an error that cites `name`. */
export function quantise(value: number, field: QuantisedField, name = "The value"): number {
  const { step, bits, coding, offset = 0 } = field, half = 2 ** (bits - 1);
  const nearest = Math.round((value - offset) / step);
  const count = coding === "angle" ? modulo(nearest + half, 2 * half) - half : nearest;
  const least = coding === "unsigned" ? 0 : coding === "sign-magnitude" ? 1 - half : -half;
  const most = (coding === "unsigned" ? 2 * half : half) - 1;
  if (count >= least && count <= most) return offset + count * step;
  throw new DataError(
    `${name}, ${value}, does not fit its ${bits} bits, which hold ${offset + least * step} to ` +
      `${offset + most * step}.`,
  );
}

type Fields<Record> = { [Name in keyof Record]?: QuantisedField };

const signed = (bits: number, power: number): QuantisedField => ({ bits, step: 2 ** power });
const unsigned = (bits: number, power: number): QuantisedField => ({
  ...signed(bits, power),
  coding: "unsigned",
});
const semicircles = (bits: number, power: number): QuantisedField => ({
  bits,
  step: Math.PI * 2 ** power,
});
const angle = (bits: number): QuantisedField => ({
  ...semicircles(bits, 1 - bits),
  coding: "angle",
});
const magnitude = (bits: number, step: number): QuantisedField => ({
  bits,
  step,
  coding: "sign-magnitude",
});

// IS-GPS-200, tables 20-I and 20-III.
const GPS_EPHEMERIS = {
  sqrtA: unsigned(32, -19),
  e: unsigned(32, -33),
  ...{ i0: angle(32), omega0: angle(32), omega: angle(32), m0: angle(32) },
  deltaN: semicircles(16, -43),
  omegaDot: semicircles(24, -43),
  iDot: semicircles(14, -43),
  ...{ cuc: signed(16, -29), cus: signed(16, -29), cic: signed(16, -29), cis: signed(16, -29) },
  ...{ crc: signed(16, -5), crs: signed(16, -5) },
  ...{ af0: signed(22, -31), af1: signed(16, -43), af2: signed(8, -55) },
};

const GALILEO_EPHEMERIS = {
  ...GPS_EPHEMERIS,
  ...{ af0: signed(31, -34), af1: signed(21, -46), af2: signed(6, -59) },
};

const BEIDOU_EPHEMERIS = {
  ...GPS_EPHEMERIS,
  ...{ cuc: signed(18, -31), cus: signed(18, -31), cic: signed(18, -31), cis: signed(18, -31) },
  ...{ crc: signed(18, -6), crs: signed(18, -6) },
  ...{ af0: signed(24, -33), af1: signed(22, -50), af2: signed(11, -66) },
};

const LAYOUTS: Record<string, [Fields<KeplerianEphemeris>, groupDelay: QuantisedField]> = {
  LNAV: [GPS_EPHEMERIS, signed(8, -31)],
  INAV: [GALILEO_EPHEMERIS, signed(10, -32)],
  FNAV: [GALILEO_EPHEMERIS, signed(10, -32)],
  D1: [BEIDOU_EPHEMERIS, { bits: 10, step: 1e-10 }],
  D2: [BEIDOU_EPHEMERIS, { bits: 10, step: 1e-10 }],
};

function quantiseFields<Item extends { sat: string }>(record: Item, fields: Fields<Item>): Item {
  const rounded = Object.entries(fields as Record<string, QuantisedField>).map(([name, field]) => [
    name,
    quantise(record[name as keyof Item] as number, field, `${record.sat}'s ${name}`),
  ]);
  return { ...record, ...Object.fromEntries(rounded) };
}

/** A GPS or BeiDou almanac as its legacy message carries it (IS-GPS-200, table 20-VI). */
export function quantiseAlmanac(entry: AlmanacEntry): AlmanacEntry {
  const system = entry.sat[0];
  if (system !== "G" && system !== "C") {
    throw new UsageError(`Only GPS and BeiDou almanacs can be quantised, not ${entry.sat}'s.`);
  }
  // The elements refer to toa, so rounding it would move the satellite.
  if (entry.toa % 4096 !== 0) {
    throw new UsageError(`An almanac's toa must be a multiple of 4096 s, not ${entry.toa}.`);
  }
  return quantiseFields(entry, {
    sqrtA: unsigned(24, -11),
    e: unsigned(system === "C" ? 17 : 16, -21),
    i0: { ...semicircles(16, -19), offset: isBeidouGeo(entry.sat) ? 0 : NOMINAL_INCLINATION },
    omegaDot: semicircles(system === "C" ? 17 : 16, -38),
    ...{ omega0: angle(24), omega: angle(24), m0: angle(24) },
    ...{ af0: signed(11, -20), af1: signed(11, -38) },
  });
}

/** A record as the legacy message of GPS, QZSS, Galileo, BeiDou or GLONASS carries it. */
export function quantiseEphemeris<Item extends KeplerianEphemeris | GlonassEphemeris>(
  record: Item,
): Item {
  if (record.message === "FDMA") return quantiseGlonass(record) as Item;
  const layout = record.sat[0] === "I" ? undefined : LAYOUTS[record.message];
  if (!layout) {
    throw new UsageError(`${record.sat}'s ${record.message} record has no known field widths.`);
  }
  return {
    ...record,
    ...quantiseFields<KeplerianEphemeris>(record, layout[0]),
    groupDelays: record.groupDelays.map((delay) =>
      quantise(delay, layout[1], `${record.sat}'s group delay`)
    ),
  };
}

/** GLONASS ICD 5.1, table 4.5, whose units are kilometres. */
function quantiseGlonass(record: GlonassEphemeris): GlonassEphemeris {
  const vector = (name: "position" | "velocity" | "acceleration", bits: number, power: number) =>
    record[name].map((value) =>
      quantise(value, magnitude(bits, 1e3 * 2 ** power), `${record.sat}'s ${name}`)
    ) as unknown as Vec3;
  return {
    ...quantiseFields(record, { af0: magnitude(22, 2 ** -30), af1: magnitude(11, 2 ** -40) }),
    position: vector("position", 27, -11),
    velocity: vector("velocity", 24, -20),
    acceleration: vector("acceleration", 5, -30),
  };
}
