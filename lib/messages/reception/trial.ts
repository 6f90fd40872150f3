// One receiver, from its first symbol until it has the clock and ephemeris data (CED).
import { gaussianChannel, sameBytes, writeBits } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { Random } from "../../math/mod.ts";
import { Time } from "../../time/mod.ts";
import { encodeInavPage, inavPage, PAGE_SECONDS, WORD_BYTES } from "../galileo/page.ts";
import { SUBFRAME_SECONDS } from "../galileo/schedule.ts";
import { decodeInavSymbols, INAV_SYMBOL_RATE, inavSymbols } from "../galileo/symbols.ts";
import { CED_SCHEMES, type CedSchemeName, type Heard, outerScheme } from "./schemes.ts";

/** Trials of one scheme on a Gaussian channel. A trial depends only on these and on its number. */
export interface CedExperiment {
  scheme: CedSchemeName;
  /** C/N0 of the whole E1 signal, dB-Hz. */
  cn0: number;
  trials: number;
  /** The number of the first trial, to carry on an earlier run. Default: 0. */
  firstTrial?: number;
  /** Default: 1. */
  seed?: number;
  /** `anywhere` (the default) spreads the starts evenly over a subframe's symbols. */
  start?: "anywhere" | "subframe";
  /** When the receiver gives up, s. Default: 1800. */
  limit?: number;
  /** The two pages of the subframe, from 1 to 15, that carry the parity. Default: 8 and 9. */
  parityPages?: readonly number[];
  /** The most that a soft decoder may take. Default: 100. */
  iterations?: number;
  /** It stops once its checks have held this many times in a row. Default: 1, the first codeword. */
  patience?: number;
  /** The steps after which the Viterbi decoder settles a bit. Default: 120, a whole half page. */
  traceback?: number;
  /** Uses only the pages that pass their CRC, and corrects no errors. Default: false. */
  erasuresOnly?: boolean;
  /** LD-MDS: the bits of a word's 122 that go to the first of its two codes. Default: 106. */
  split?: number;
  /** Es/N0 over C/N0 times the symbol's length. Default: 0.5, since the pilot has half the power. */
  dataShare?: number;
}

/** Per trial: the time to the right CED, or Infinity, and how often a wrong one was accepted. */
export interface TrialResults {
  seconds: Float64Array;
  wrong: Uint32Array;
}

/** The pages of words 1, 2, 3 and 4. */
const CED_PAGES = [11, 1, 12, 2], PAGES = SUBFRAME_SECONDS / PAGE_SECONDS;

/** Steps of the golden ratio fill a circle evenly, however many are taken. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const ANY_TIME = new Time(0);

/** With the defaults filled in. Throws if it cannot be run. */
export function completeExperiment(experiment: CedExperiment): Required<CedExperiment> {
  const { scheme, cn0, trials, firstTrial = 0, seed = 1, start = "anywhere" } = experiment;
  const { limit = 1800, parityPages = [8, 9], iterations = 100 } = experiment;
  const { split = 106, dataShare = 0.5 } = experiment;
  const { patience = 1, traceback = 120, erasuresOnly = false } = experiment;
  const need = (holds: boolean, what: string) => {
    if (!holds) throw new UsageError(`A CED experiment needs ${what}.`);
  };
  const within = (least: number, most: number) => (value: number) =>
    Number.isInteger(value) && value >= least && value <= most;
  need(CED_SCHEMES.includes(scheme), `one of the schemes ${CED_SCHEMES.join(", ")}`);
  need([trials, firstTrial].every(within(0, 2 ** 31)), "whole numbers of trials");
  need([cn0, limit, iterations].every(Number.isFinite), "a finite C/N0, limit and iterations");
  need([patience, traceback].every(within(1, Infinity)), "a whole patience and traceback from 1");
  need(dataShare > 0, "a share of the power above zero");
  need(within(2, 120)(split), "a split from 2 to 120");
  need(
    parityPages.length === 2 && parityPages.every(within(1, PAGES)) &&
      new Set([...CED_PAGES, ...parityPages]).size === 6,
    "two parity pages from 1 to 15, other than 1, 2, 11 and 12",
  );
  return {
    ...{ scheme, cn0, trials, firstTrial, seed, start },
    ...{ limit, parityPages, iterations, split, dataShare, patience, traceback, erasuresOnly },
  };
}

function randomCed(random: Random): Uint8Array[] {
  const issue = random.integer(1024);
  return [1, 2, 3, 4].map((type) => {
    const word = new Uint8Array(WORD_BYTES);
    for (let k = 0; k < word.length; k++) word[k] = random.uint32();
    writeBits(word, 0, 16, (type << 10) | issue);
    return word;
  });
}

/**
 * The receiver keeps each page that passes its CRC, and otherwise the newest copy. It tries the
 * erasure decoder on four good pages, and the error decoder whenever it holds all six.
 */
function runTrial(experiment: Required<CedExperiment>, trial: number): [number, number] {
  const { cn0, seed, limit, dataShare, traceback, erasuresOnly } = experiment;
  const scheme = outerScheme(experiment.scheme, experiment.split);
  const random = new Random(
    new Random(new Random(seed).uint32() + Math.round(100 * cn0)).uint32() + trial,
  );
  const snr = dataShare * 10 ** (cn0 / 10) / INAV_SYMBOL_RATE;
  const phase = experiment.start === "subframe"
    ? 0
    : (new Random(seed).uniform() + GOLDEN * trial) % 1;
  const start = Math.floor(phase * SUBFRAME_SECONDS * INAV_SYMBOL_RATE) / INAV_SYMBOL_RATE;

  const ced = randomCed(random), words = [...ced, ...scheme.parity(ced)];
  const symbols: Uint8Array[] = [];
  const pages = [...CED_PAGES, ...experiment.parityPages].slice(0, words.length);
  const held: (Heard | null)[] = words.map(() => null);
  let wrong = 0;
  for (let slot = Math.ceil(start / PAGE_SECONDS);; slot++) {
    const elapsed = PAGE_SECONDS * (slot + 1) - start, block = pages.indexOf(slot % PAGES + 1);
    if (elapsed > limit) return [Infinity, wrong];
    if (block < 0 || held[block]?.valid) continue;
    symbols[block] ??= inavSymbols(encodeInavPage(words[block]));
    const llrs = gaussianChannel(symbols[block], snr, random);
    const { word, valid } = inavPage(
      "E01",
      "E1-B",
      ANY_TIME,
      decodeInavSymbols(llrs, { traceback }),
    );
    held[block] = { llrs, word, valid };

    const good = held.map((page) => page?.valid ? page.word : null), plain = good.slice(0, 4);
    const answer = plain.every((one) => one !== null)
      ? plain
      : scheme.recover && good.filter(Boolean).length >= 4
      ? scheme.recover(good)
      : !erasuresOnly && held.every((page) => page !== null) && scheme.correct?.(held, experiment);
    if (!answer) continue;
    if (answer.every((one, k) => sameBytes(one, ced[k]))) return [elapsed, wrong];
    wrong++;
  }
}

export function runTrials(experiment: Required<CedExperiment>): TrialResults {
  const seconds = new Float64Array(experiment.trials), wrong = new Uint32Array(experiment.trials);
  for (let k = 0; k < experiment.trials; k++) {
    [seconds[k], wrong[k]] = runTrial(experiment, experiment.firstTrial + k);
  }
  return { seconds, wrong };
}
