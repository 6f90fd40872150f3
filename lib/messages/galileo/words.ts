// The fields of I/NAV words, after the six bits of the type: Galileo OS SIS ICD 2.1, section 4.3.5.
import { bitField, BitLayout, type FieldValues, writeBits } from "../../coding/mod.ts";
import { nearestSecondOfWeek, SECONDS_PER_WEEK, Time } from "../../time/mod.ts";
import { WORD_BYTES } from "./page.ts";

const { unsigned, signed, semicircles, spare } = bitField;

const iode = unsigned(10), ioda = unsigned(4), week = unsigned(12), tow = unsigned(20);
const almanacEpoch = { ioda, weekLow: unsigned(2), toa: unsigned(10, 600) };
const parity = new BitLayout({ octet: spare(8), iodeLow: unsigned(2), octets: spare(112) });

/** Metres, radians and seconds. The almanacs in words 7–10 and the parity in 17–20 are not listed. */
export const INAV_WORDS = {
  0: new BitLayout({ timeFlag: unsigned(2), spare: spare(88), week, tow }),
  1: new BitLayout({
    iode,
    toe: unsigned(14, 60),
    m0: semicircles(32, -31),
    e: unsigned(32, 2 ** -33),
    sqrtA: unsigned(32, 2 ** -19),
  }),
  2: new BitLayout({
    iode,
    omega0: semicircles(32, -31),
    i0: semicircles(32, -31),
    omega: semicircles(32, -31),
    iDot: semicircles(14, -43),
  }),
  3: new BitLayout({
    iode,
    omegaDot: semicircles(24, -43),
    deltaN: semicircles(16, -43),
    cuc: signed(16, 2 ** -29),
    cus: signed(16, 2 ** -29),
    crc: signed(16, 2 ** -5),
    crs: signed(16, 2 ** -5),
    sisa: unsigned(8),
  }),
  4: new BitLayout({
    iode,
    svid: unsigned(6),
    cic: signed(16, 2 ** -29),
    cis: signed(16, 2 ** -29),
    toc: unsigned(14, 60),
    af0: signed(31, 2 ** -34),
    af1: signed(21, 2 ** -46),
    af2: signed(6, 2 ** -59),
  }),
  5: new BitLayout({
    ai0: unsigned(11, 2 ** -2),
    ai1: signed(11, 2 ** -8),
    ai2: signed(14, 2 ** -15),
    stormFlags: unsigned(5),
    bgdE5a: signed(10, 2 ** -32),
    bgdE5b: signed(10, 2 ** -32),
    e5bHealth: unsigned(2),
    e1Health: unsigned(2),
    e5bValidity: unsigned(1),
    e1Validity: unsigned(1),
    week,
    tow,
  }),
  6: new BitLayout({
    a0: signed(32, 2 ** -30),
    a1: signed(24, 2 ** -50),
    leapSeconds: signed(8),
    secondOfWeek: unsigned(8, 3600),
    weekLow: unsigned(8),
    leapWeekLow: unsigned(8),
    leapDay: unsigned(3),
    nextLeapSeconds: signed(8),
    tow,
  }),
  7: new BitLayout(almanacEpoch),
  8: new BitLayout({ ioda }),
  9: new BitLayout(almanacEpoch),
  10: new BitLayout({
    ioda,
    almanac: spare(76),
    a0: signed(16, 2 ** -35),
    a1: signed(12, 2 ** -51),
    secondOfWeek: unsigned(8, 3600),
    weekLow: unsigned(6),
  }),
  16: new BitLayout({
    deltaA: signed(5, 2 ** 8),
    ex: signed(13, 2 ** -22),
    ey: signed(13, 2 ** -22),
    deltaI: semicircles(17, -22),
    omega0: semicircles(23, -22),
    lambda0: semicircles(23, -22),
    af0: signed(22, 2 ** -26),
    af1: signed(6, 2 ** -35),
  }),
  17: parity,
  18: parity,
  19: parity,
  20: parity,
} as const;

/** The type of an I/NAV word whose layout is known. */
export type InavWordType = keyof typeof INAV_WORDS;

/** The values in an I/NAV word of one type. */
export type InavFields<Type extends InavWordType> = FieldValues<typeof INAV_WORDS[Type]["fields"]>;

/** A word's type, with the fields of that type. */
export type InavWord = { [Type in InavWordType]: { type: Type } & InavFields<Type> }[InavWordType];

const TYPE_BITS = 6;

/** Word 0 holds the time only under this flag. */
export const TIME_PRESENT = 2;

/** The fields of a word whose type is known. */
export function fieldsOf<Type extends InavWordType>(
  type: Type,
  word: Uint8Array,
): InavFields<Type> {
  return INAV_WORDS[type].decode(word, TYPE_BITS) as InavFields<Type>;
}

/** The fields of 128 bits, or null for a dummy word and for a type that is not in `INAV_WORDS`. */
export function decodeInavWord(word: Uint8Array): InavWord | null {
  const type = word[0] >> 2;
  return type in INAV_WORDS ? { type, ...fieldsOf(type as InavWordType, word) } as InavWord : null;
}

/** 128 bits, with each value rounded to its field and zeros in the bits that have no field. */
export function encodeInavWord<Type extends InavWordType>(
  type: Type,
  fields: InavFields<Type>,
): Uint8Array {
  const word = new Uint8Array(WORD_BYTES);
  writeBits(word, 0, TYPE_BITS, type);
  return INAV_WORDS[type].encode(fields as never, word, TYPE_BITS);
}

/** When a word says that its page started. Words 0 and 5 say; word 6 does too, given the week. */
export function inavWordTime(word: Uint8Array, near?: Time): Time | undefined {
  const type = word[0] >> 2;
  if (type !== 0 && type !== 5 && type !== 6) return undefined;
  const fields = fieldsOf(type, word);
  if (fields.tow >= SECONDS_PER_WEEK) return undefined;
  if ("timeFlag" in fields && fields.timeFlag !== TIME_PRESENT) return undefined;
  if ("week" in fields) return Time.fromWeek(fields.week, fields.tow, "GST");
  return near && nearestSecondOfWeek(fields.tow, near, "GST");
}
