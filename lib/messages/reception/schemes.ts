// The outer codes that Ortega et al. compare, each on four CED words and two words of parity.
import {
  copyBits,
  LdMdsCode,
  LdpcCode,
  packBits,
  repeatAccumulateCode,
  unpackBits,
} from "../../coding/mod.ts";
import { MAX_ODDS, MIN_ODDS } from "../../coding/soft.ts";
import { Random } from "../../math/mod.ts";
import { correctInavCed, inavParityWords, recoverInavCed } from "../galileo/fec2.ts";
import { WORD_BYTES } from "../galileo/page.ts";
import { codedHalf, INAV_CODE } from "../galileo/symbols.ts";

/** The ways of coding clock and ephemeris data (CED) that `simulateCed` compares. */
export const CED_SCHEMES = ["legacy", "reed-solomon", "ldpc", "ldpc-iterative", "ld-mds"] as const;

/** One of `CED_SCHEMES`. */
export type CedSchemeName = typeof CED_SCHEMES[number];

/** A page as the receiver holds it. */
export interface Heard {
  llrs: Float64Array;
  /** From the Viterbi decoder. */
  word: Uint8Array;
  valid: boolean;
}

/** Blocks 0–3 are words 1–4, and blocks 4 and 5 the parity. Decoders give words 1–4, or null. */
export interface OuterScheme {
  parity(ced: Uint8Array[]): Uint8Array[];
  /** From four blocks that passed their CRC; the others are null. Only MDS codes have this. */
  recover?(words: (Uint8Array | null)[]): Uint8Array[] | null;
  /** From all six blocks, right or wrong. */
  correct?(pages: Heard[], limits: { iterations: number; patience: number }): Uint8Array[] | null;
}

const TYPES = [1, 2, 3, 4, 17, 18];

/** A block is a word less its type. Of its bits, this many are in the even half page. */
const TYPE_BITS = 6, BLOCK = 122, IN_EVEN_HALF = 106, DATA = 4 * BLOCK;

/** Where the block's bits start in each half page. */
const EVEN_START = 2 + TYPE_BITS, ODD_START = 2;

/** The odds of a zero and of a one on a page that passed its CRC. */
const CERTAIN = [MAX_ODDS, MIN_ODDS];

const blockOf = (word: Uint8Array): Uint8Array => unpackBits(word).subarray(TYPE_BITS);

function wordOf(block: number, bits: Uint8Array): Uint8Array {
  const word = new Uint8Array(WORD_BYTES);
  word[0] = TYPES[block] << 2;
  copyBits(packBits(bits), 0, bits.length, word, TYPE_BITS);
  return word;
}

function wordsOf(codeword: Uint8Array, blocks: number[]): Uint8Array[] {
  return blocks.map((k) => wordOf(k, codeword.subarray(BLOCK * k, BLOCK * (k + 1))));
}

/** Galileo's own code, with words 17 and 18 of its four. */
const REED_SOLOMON: OuterScheme = {
  parity: (ced) => inavParityWords(ced).slice(0, 2),
  recover: (words) => recoverInavCed(words.filter((word) => word !== null)),
  correct(pages) {
    // The schedule gives each page's type, whatever its first bits were taken for.
    const typed = pages.map(({ word, valid }, k) => ({ word: wordOf(k, blockOf(word)), valid }));
    typed.sort((a, b) => Number(a.valid) - Number(b.valid));
    return correctInavCed(typed.map(({ word }) => word));
  },
};

/** The BCJR decoder of six pages, as an inner decoder: from the prior odds to the extrinsic ones. */
function innerDecoder(pages: Heard[]): (odds: Float64Array) => void {
  const decoders = pages.map(({ llrs, word, valid }) => {
    if (valid) return { certain: blockOf(word) };
    return {
      even: INAV_CODE.bcjrDecoder(codedHalf(llrs, 0), EVEN_START, IN_EVEN_HALF),
      odd: INAV_CODE.bcjrDecoder(codedHalf(llrs, 1), ODD_START, BLOCK - IN_EVEN_HALF),
    };
  });
  // The LDPC code leaves the last four bits of the pages unused, so they have no prior.
  const all = new Float64Array(6 * BLOCK);
  return (odds) => {
    all.fill(1, odds.length).set(odds);
    decoders.forEach(({ certain, even, odd }, k) => {
      if (certain) { for (let j = 0; j < BLOCK; j++) all[BLOCK * k + j] = CERTAIN[certain[j]]; }
      even?.decode(all, BLOCK * k);
      odd?.decode(all, BLOCK * k + IN_EVEN_HALF);
    });
    odds.set(all.subarray(0, odds.length));
  };
}

function sparseScheme(code: LdpcCode, serial: boolean): OuterScheme {
  return {
    parity(ced) {
      const data = new Uint8Array(DATA);
      ced.forEach((word, k) => data.set(blockOf(word), BLOCK * k));
      return wordsOf(code.encode(data), [4, 5]);
    },
    correct(pages, { iterations, patience }) {
      const inner = innerDecoder(pages), once = new Float64Array(code.length).fill(1);
      if (!serial) inner(once);
      const { bits, converged } = code.decodeOdds(
        serial ? inner : (odds) => odds.set(once),
        iterations,
        patience,
      );
      return converged ? wordsOf(bits, [0, 1, 2, 3]) : null;
    },
  };
}

/** The paper gives the size, (728, 488), and no matrix. Here a fifth of the data bits have degree 8. */
const DEGREES = Array.from({ length: DATA }, (_, k) => k % 5 ? 3 : 8);
let irregular: LdpcCode | undefined;
const irregularCode = () => irregular ??= repeatAccumulateCode(DEGREES, 240, new Random(728));

/** 123 is not prime, so each block is split in two, with a code on each part. */
function ldMdsScheme(split: number): OuterScheme {
  const parts = [[0, split], [split, BLOCK]].map(([start, end]) => (
    { start, end, code: new LdMdsCode(end - start, 4) }
  ));
  const checks = parts.flatMap(({ start, code }) =>
    code.checks((k, bit) => BLOCK * k + start + bit)
  );
  return {
    ...sparseScheme(new LdpcCode(checks, DATA), true),
    recover(words) {
      const data = new Uint8Array(DATA), blocks = words.map((word) => word && blockOf(word));
      for (const { start, end, code } of parts) {
        const recovered = code.recover(blocks.map((block) => block && block.subarray(start, end)));
        if (!recovered) return null;
        recovered.forEach((bits, k) => data.set(bits, BLOCK * k + start));
      }
      return wordsOf(data, [0, 1, 2, 3]);
    },
  };
}

const BUILDERS: Record<CedSchemeName, (split: number) => OuterScheme> = {
  "legacy": () => ({ parity: () => [] }),
  "reed-solomon": () => REED_SOLOMON,
  "ldpc": () => sparseScheme(irregularCode(), false),
  "ldpc-iterative": () => sparseScheme(irregularCode(), true),
  "ld-mds": ldMdsScheme,
};

const built = new Map<string, OuterScheme>();

export function outerScheme(name: CedSchemeName, split: number): OuterScheme {
  const key = `${name} ${split}`;
  if (!built.has(key)) built.set(key, BUILDERS[name](split));
  return built.get(key)!;
}
