// The speed of the channel decoders and of reading a log, on synthetic input.
import process from "node:process";
import { gaussianChannel, ReedSolomon, toHex } from "../../lib/coding/mod.ts";
import { read } from "../../lib/formats/mod.ts";
import { Random } from "../../lib/math/mod.ts";
import { encodeInav, INAV_CODE, simulateCed } from "../../lib/messages/mod.ts";
import { inventedEphemeris, TOE } from "../messages/support.ts";

const random = new Random(1);
// On one block over and over, the processor would learn which way each branch goes.
const blocks = Array.from({ length: 500 }, () => {
  return gaussianChannel(INAV_CODE.encode(new Uint8Array(120)), 0.6, random);
});
const anyBlock = () => blocks[random.integer(blocks.length)];
const symbols = new Uint8Array(500), odds = new Float64Array(120);
const decoder = INAV_CODE.bcjrDecoder(blocks[0]);
const code = new ReedSolomon(118, 58),
  word = code.encode(new Uint8Array(58).map(() => random.uint32()));
const damaged = word.map((octet, k) => k % 4 ? octet : ~octet);
const pages = encodeInav({ ephemeris: inventedEphemeris("E11") }, TOE, 20_000);
const csv = `SVID,NumNavBits,NavBitsHEX\n11,${240 * pages.length},${
  pages.map(({ bits }) => toHex(bits)).join("")
}`;
const trials = (scheme) => () => simulateCed([{ scheme, cn0: 25, trials: 100 }]);

const cases = [
  ["Noise, a page", 10_000, 1, () => gaussianChannel(symbols, 0.6, random)],
  ["Viterbi, half a page", 10_000, 1, () => INAV_CODE.viterbi(anyBlock())],
  ["BCJR, half a page", 5000, 1, () => INAV_CODE.bcjr(anyBlock())],
  ["BCJR, a further turn on odds", 5000, 1, () => decoder.decode(odds.fill(1))],
  ["Reed–Solomon (118, 58), 30 errors", 1000, 1, () => code.decode(damaged)],
  ["Reading and decoding one I/NAV page", 2, pages.length, () => read(csv)],
  ["A legacy trial at 25 dB-Hz", 3, 100, trials("legacy")],
  ["An LD-MDS trial at 25 dB-Hz", 3, 100, trials("ld-mds")],
];

console.log("| Work | CPU time (µs) |\n| --- | ---: |");
for (const [name, runs, units, work] of cases) {
  for (let k = 0; k < runs / 4; k++) await work();
  const start = process.cpuUsage();
  for (let k = 0; k < runs; k++) await work();
  const { user, system } = process.cpuUsage(start);
  console.log(`| ${name} | ${((user + system) / runs / units).toFixed(0)} |`);
}
