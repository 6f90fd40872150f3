import {
  blockDeinterleave,
  blockInterleave,
  ConvolutionalCode,
  fromHex,
  gaussianChannel,
  hardDecisions,
  LdMdsCode,
  LdpcCode,
  packBits,
  repeatAccumulateCode,
  toHex,
  unpackBits,
} from "../../lib/coding/mod.ts";
import { Random } from "../../lib/math/mod.ts";
import { assert, assertClose, fc, forAll } from "../support/mod.ts";

const galileo = new ConvolutionalCode({ invertSecond: true });
const randomBits = (count, random) => new Uint8Array(count).map(() => random.integer(2));
const withTail = (bits) => Uint8Array.of(...bits, 0, 0, 0, 0, 0, 0);
const soft = (bits, size) => Float64Array.from(bits, (bit) => bit ? -size : size);

Deno.test("coding and interleaving give the example of the Galileo interface document", () => {
  const coded = galileo.encode(unpackBits(fromHex("fff0ccaa000f3355e3ecdf8a1c1340")));
  const sent = blockInterleave(coded, 8);
  assert.equal(
    toHex(packBits(coded)),
    "8c1aaa73315a6f597895558ccea590a68402021b99eb5c18bbfdfde45322",
  );
  assert.equal(
    toHex(packBits(sent)),
    "a05f8cf05ea019e3a8504f577886fae7981fe209f609c7609748c6d9073a",
  );
  assert.deepEqual(blockDeinterleave(sent, 8), coded);
});

Deno.test("with a free distance of ten, any four wrong symbols are corrected", () => {
  const near = fc.uniqueArray(fc.nat(19), { minLength: 4, maxLength: 4 });
  forAll([fc.nat(), fc.nat(220), near], (seed, start, wrong) => {
    const bits = withTail(randomBits(114, new Random(seed))), llrs = soft(galileo.encode(bits), 9);
    for (const offset of wrong) llrs[start + offset] *= -1;
    assert.deepEqual(galileo.viterbi(llrs), bits);
    assert.deepEqual(hardDecisions(galileo.bcjr(llrs)), bits);
  });
});

Deno.test("Viterbi and BCJR equal a search through every message", () => {
  const messages = Array.from({ length: 256 }, (_, k) => withTail(unpackBits(Uint8Array.of(k))));
  const logWeight = (bits, llrs) => bits.reduce((sum, bit, k) => sum - bit * (llrs[k] ?? 0), 0);
  forAll([fc.nat()], (seed) => {
    const random = new Random(seed), priors = Array.from({ length: 8 }, () => random.normal());
    const llrs = gaussianChannel(galileo.encode(messages[seed % 256]), 0.2, random);
    const scores = messages.map((bits) => logWeight(galileo.encode(bits), llrs));
    assert.deepEqual(galileo.viterbi(llrs), messages[scores.indexOf(Math.max(...scores))]);

    const exact = priors.map((prior, at) => {
      const sums = [0, 0];
      messages.forEach((bits, k) =>
        sums[bits[at]] += Math.exp(scores[k] + logWeight(bits, priors))
      );
      return Math.log(sums[0] / sums[1]) - prior;
    });
    assertClose(galileo.bcjr(llrs, priors).subarray(0, 8), exact, 1e-9);
  }, 30);
});

/** The 128 branches of a step, each with the logarithm of its likelihood given a pair of LLRs. */
const BRANCHES = Array.from({ length: 128 }, (_, register) => {
  const [a, b] = galileo.encode(unpackBits(Uint8Array.of(register)).reverse()).slice(12, 14);
  const weight = (llrs, step) => -a * llrs[2 * step] - b * llrs[2 * step + 1];
  return { from: register & 63, to: register >> 1, bit: register >> 6, weight };
});

/** Viterbi as the textbooks have it: add, compare and select, with each state's path kept. */
function plainViterbi(llrs, traceback) {
  let survivors = [{ score: 0, bits: [] }];
  const settled = [], steps = llrs.length / 2;
  for (let step = 0; step < steps; step++) {
    const next = [];
    for (const { from, to, bit, weight } of BRANCHES.filter(({ from }) => survivors[from])) {
      const score = survivors[from].score + weight(llrs, step);
      if (!(next[to]?.score > score)) next[to] = { score, bits: [...survivors[from].bits, bit] };
    }
    survivors = next;
    const best = next.reduce((a, b) => b.score > a.score ? b : a);
    if (step >= traceback && step < steps - 1) settled.push(best.bits[step - traceback]);
  }
  return Uint8Array.of(...settled, ...survivors[0].bits.slice(settled.length));
}

Deno.test("Viterbi equals add–compare–select on half pages, at any noise, scale and traceback", () => {
  const choices = [[0.2, 0.6, 3, 60], [1e-9, 1, 1e9], [true, false], [Infinity, 34, 7]]
    .map((values) => fc.constantFrom(...values));
  forAll([fc.nat(), ...choices], (seed, snr, scale, ended, traceback) => {
    const random = new Random(seed), bits = randomBits(120, random).fill(0, ended ? 114 : 120);
    const llrs = gaussianChannel(galileo.encode(bits), snr, random).map((llr) => scale * llr);
    assert.deepEqual(galileo.viterbi(llrs, { traceback }), plainViterbi(llrs, traceback));
  }, 40);
});

Deno.test("Viterbi corrects errors beside symbols that are certain, and refuses half a step", () => {
  const bits = withTail(randomBits(40, new Random(1)));
  const llrs = Array.from(galileo.encode(bits), (bit, k) => (1 - 2 * bit) * (k % 5 ? 2 : Infinity));
  llrs[9] *= -1;
  assert.deepEqual(galileo.viterbi(llrs), bits);
  for (const traceback of [2.5, -1, NaN]) {
    assert.throws(() => galileo.viterbi(llrs, { traceback }), /whole steps/);
  }
});

/** BCJR as the textbooks have it, on logarithms, which neither overflow nor vanish. */
function plainBcjr(llrs, priors) {
  const add = (a, b) => a < b ? add(b, a) : b === -Infinity ? a : a + Math.log1p(Math.exp(b - a));
  const rows = () => Array.from({ length: priors.length + 1 }, () => Array(64).fill(-Infinity));
  const alpha = rows(), beta = rows(), sums = rows();
  alpha[0][0] = beta.at(-1)[0] = 0;
  priors.forEach((prior, step) => {
    for (const { from, to, bit, weight } of BRANCHES) {
      const path = alpha[step][from] + weight(llrs, step) - bit * prior;
      alpha[step + 1][to] = add(alpha[step + 1][to], path);
    }
  });
  for (let step = priors.length - 1; step >= 0; step--) {
    for (const { from, to, bit, weight } of BRANCHES) {
      const rest = weight(llrs, step) + beta[step + 1][to];
      beta[step][from] = add(beta[step][from], rest - bit * priors[step]);
      sums[step][bit] = add(sums[step][bit], alpha[step][from] + rest);
    }
  }
  return priors.map((_, step) => sums[step][0] - sums[step][1]);
}

Deno.test("BCJR equals its textbook form, even where sure symbols and priors contradict each other", () => {
  const sizes = fc.constantFrom(1, 8, 1000), clamp = (llr) => Math.max(-30, Math.min(30, llr));
  forAll([fc.nat(), sizes, sizes, fc.integer({ min: 115, max: 120 })], (seed, a, b, steps) => {
    const random = new Random(seed);
    const draw = (length, size) => Array.from({ length }, () => clamp(random.normal(0, size)));
    const llrs = draw(2 * steps, a), priors = draw(steps, b);
    assertClose(galileo.bcjr(llrs, priors), plainBcjr(llrs, priors).map(clamp), 1e-9);
  }, 30);
});

Deno.test("a BCJR decoder of some bits equals that of the block, each time it is asked", () => {
  forAll([fc.nat(), fc.nat(60), fc.nat(60)], (seed, start, count) => {
    const random = new Random(seed), bits = withTail(randomBits(114, random));
    const llrs = gaussianChannel(galileo.encode(bits), 0.4, random);
    const decoder = galileo.bcjrDecoder(llrs, start, count);
    for (let turn = 0; turn < 2; turn++) {
      const priors = Array.from({ length: count }, () => random.normal(0, 3));
      const odds = Float64Array.of(1, ...priors.map(Math.exp));
      decoder.decode(odds, 1);
      const whole = galileo.bcjr(llrs, [...Array(start).fill(0), ...priors]);
      assertClose(odds.map(Math.log), [0, ...whole.subarray(start, start + count)], 1e-9);
    }
  }, 30);
  assert.throws(() => galileo.bcjrDecoder(new Float64Array(20), 8, 3), /outside a block of 10/);
});

Deno.test("the channel's error rate is that of BPSK, Q(√(2·Es/N0))", () => {
  const count = 200_000, llrs = gaussianChannel(new Uint8Array(count), 1, new Random(4));
  assertClose(llrs.filter((llr) => llr < 0).length / count, 0.07865, 0.002);
});

Deno.test("belief propagation finds the likeliest bits of a code without cycles", () => {
  const code = new LdpcCode([[0, 1, 4], [1, 2, 5], [2, 3, 6]], 4);
  const words = Array.from(
    { length: 16 },
    (_, k) => code.encode(unpackBits(Uint8Array.of(k << 4), 4)),
  );
  let compared = 0;
  forAll([fc.nat()], (seed) => {
    const llrs = gaussianChannel(words[seed % 16], 0.3, new Random(seed));
    const weight = (word) => Math.exp(word.reduce((sum, bit, k) => sum - bit * llrs[k], 0));
    const exact = llrs.map((_, at) =>
      words.reduce((sum, word) => sum + (word[at] ? -1 : 1) * weight(word), 0)
    );
    // It stops at the first codeword, so only runs that crossed the whole graph are exact.
    const { bits, iterations } = code.decode(llrs, 10);
    if (iterations < 3) return;
    assert.deepEqual(bits, hardDecisions(exact));
    compared++;
  }, 400);
  assert.ok(compared > 20);
});

Deno.test("belief propagation on odds equals the tanh rule on LLRs, round for round", () => {
  const code = repeatAccumulateCode(Array(60).fill(3), 30, new Random(1));
  forAll([fc.nat()], (seed) => {
    const llrs = gaussianChannel(new Uint8Array(90), 0.25, new Random(seed));
    let messages = code.checks.map((check) => check.map(() => 0));
    const inner = (added) => {
      const expected = Array(90).fill(0);
      code.checks.forEach((check, c) => check.forEach((at, k) => expected[at] += messages[c][k]));
      assertClose(added, expected, 1e-6);
      messages = code.checks.map((check, c) => {
        const halves = check.map((at, k) =>
          Math.tanh((llrs[at] + expected[at] - messages[c][k]) / 2)
        );
        return halves.map((_, k) => 2 * Math.atanh(halves.toSpliced(k, 1).reduce((a, b) => a * b)));
      });
      return llrs;
    };
    assert.deepEqual(code.decodeSerially(inner, 5), code.decode(llrs, 5));
  }, 20);
});

Deno.test("an LDPC code corrects errors, and says when it cannot", () => {
  const code = repeatAccumulateCode(Array(488).fill(3), 240, new Random(1));
  forAll([fc.nat(), fc.uniqueArray(fc.nat(487), { minLength: 5, maxLength: 5 })], (seed, wrong) => {
    const random = new Random(seed), word = code.encode(randomBits(488, random));
    const llrs = soft(word, 4);
    for (const at of wrong) llrs[at] *= -1;
    assert.ok(code.satisfiedBy(word) && !code.satisfiedBy(hardDecisions(llrs)));
    assert.deepEqual(code.decode(llrs).bits, word);
    assert.equal(code.decode(gaussianChannel(word, 0.1, random), 5).converged, false);
  }, 30);
});

Deno.test("serial iterations decode what one pass of each decoder does not", () => {
  const code = repeatAccumulateCode(Array(488).fill(3), 240, new Random(1)), random = new Random(2);
  const right = { once: 0, serial: 0 };
  for (let trial = 0; trial < 20; trial++) {
    const word = code.encode(randomBits(488, random));
    const llrs = gaussianChannel(galileo.encode(withTail(word)), 0.51, random);
    const inner = (priors) => galileo.bcjr(llrs, priors).subarray(0, 728);
    right.once += code.decode(inner([]), 30).bits.join() === word.join();
    right.serial += code.decodeSerially(inner, 30).bits.join() === word.join();
  }
  assert.ok(right.serial >= 18 && right.once <= 10, JSON.stringify(right));
});

Deno.test("an LD-MDS code recovers any two lost blocks, at each size of Ortega et al.", () => {
  const random = new Random(3);
  for (const size of [106, 16, 82, 40, 70, 52]) {
    const code = new LdMdsCode(size, 4), data = [0, 1, 2, 3].map(() => randomBits(size, random));
    const word = code.encode(data),
      without = (...lost) => word.map((b, k) => lost.includes(k) ? null : b);
    for (let i = 0; i < 6; i++) {
      for (let j = i; j < 6; j++) assert.deepEqual(code.recover(without(i, j)), data);
    }
    assert.equal(code.recover(without(0, 2, 5)), null);
    assert.ok(code.matrices.every((matrix) => matrix.flat().length <= size + 1));
    const flat = (blocks) => Uint8Array.from(blocks.flatMap((block) => [...block]));
    assert.deepEqual(new LdpcCode(code.checks(), 4 * size).encode(flat(data)), flat(word));
  }
  assert.throws(() => new LdMdsCode(122, 4), /do not give an MDS code/);
});
