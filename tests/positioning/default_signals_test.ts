// What `frequencies: "auto"` makes of the synthetic sample at its full rate.
import { Random } from "../../lib/math/mod.ts";
import {
  pppInputs,
  precisePointPositions,
  singlePointPositions,
  sppInputs,
} from "../../lib/positioning/mod.ts";
import { assert, assertClose } from "../support/mod.ts";
import {
  accuracy,
  altered,
  clockJumps,
  count,
  sampleFiles,
  someEpochs,
  someTypes,
} from "./support.ts";

const { observations, orbits, corrections } = sppInputs(sampleFiles(/syn1|navigation/));
const spp = (data, options = {}) =>
  singlePointPositions(data, orbits, { ...corrections, sats: "G", ...options });
const error = (data, options) => accuracy(spp(data, options)).rms3d;
const plain = spp(observations), EPOCHS = observations.epochs.length;

Deno.test("noise in the codes is smoothed away, on one frequency or two, with phases or without", () => {
  const random = new Random(2);
  const noisy = altered(observations, ({ code }) => code[0] === "C" ? random.normal(0, 0.5) : 0);
  const scatter = (keep, options) => {
    const [a, b] = [observations, noisy].map((data) =>
      spp(someTypes(data, keep), options).columns.x
    );
    return Math.hypot(...a.map((x, k) => x - b[k]));
  };
  for (const [kept, frequencies] of [[/./, "dual"], [/^C/, "dual"], [/^.1/, "single"]]) {
    const [auto, raw] = [{}, { frequencies }].map((own) => scatter((code) => kept.test(code), own));
    assert.ok(auto < raw / 2, `${kept}: ${auto} against ${raw}`);
  }
});

Deno.test("unflagged slips and clock jumps do not get into the smoothed codes", () => {
  for (const keep of [() => true, (code) => code[1] === "1"]) {
    const data = someTypes(observations, keep), steady = spp(data);
    const slipped = altered(
      data,
      ({ sat, code, epoch }) => code === "L1C" && epoch >= 200 ? 8 * sat.slice(1) : 0,
    );
    for (const changed of [slipped, clockJumps(data, orbits, 200)[0]]) {
      assertClose(spp(changed).positions, steady.positions, 1.5);
    }
  }
});

Deno.test("biases of the civil code are estimated, and the file that has them is named", () => {
  const bias = (sat) => 0.7 * Math.sin(5 * sat.slice(1));
  const biased = altered(observations, ({ sat, code }) => code === "C1C" ? bias(sat) : 0);
  const others = ["single", "dual"].map((frequencies) => error(biased, { frequencies }));
  assert.ok(error(biased) < Math.min(...others), `${error(biased)} against ${others}`);
  assert.match(plain.warnings.join(), /P1C12504\.DCB or a Bias-SINEX file for 2025-04-07/);
  assert.deepEqual(spp(biased, { codeBias: bias }).warnings, []);
});

Deno.test("one epoch cannot tell the delays of L5, so L1 is used alone unless a file gives them", () => {
  const brief = someTypes(someEpochs(observations, (k) => k === 0), (code) => code[1] !== "2");
  const signals = (options) => new Set(Object.values(spp(brief, options).signals));
  assert.deepEqual(
    signals({ ionosphere: { ...corrections.ionosphere, uncertainty: 0.1 } }),
    new Set(["C1C"]),
  );
  assert.deepEqual(signals({ codeBias: () => 0, interBandBias: () => 0 }), new Set(["C1C+C5Q"]));
});

Deno.test("a receiver that changes its types halfway is followed by both solvers", () => {
  const late = someEpochs(observations, (k) => k >= 240);
  const rename = (columns) =>
    Object.fromEntries(Object.entries(columns).map(([code, own]) => [code.slice(0, 2) + "X", own]));
  const tracks = [...late.tracks].map((
    [sat, track],
  ) => [sat, { ...track, values: rename(track.values) }]);
  const files = [someEpochs(observations, (k) => k < 240), { ...late, tracks: new Map(tracks) }];
  const precise = pppInputs([...files, ...sampleFiles(/orbits|clocks|antennas/)]);
  const series = spp(precise.observations);
  assert.equal(count(series, "good"), EPOCHS);
  assert.ok(accuracy(series).rms3d < 1.5 * accuracy(plain).rms3d);
  const phases = precisePointPositions(precise.observations, precise.orbits, precise.corrections);
  assert.equal(accuracy(phases).count, EPOCHS);
});

Deno.test("precise orbits without satellite antennas get a warning", () => {
  const warnings = (pattern) => {
    const precise = sppInputs(sampleFiles(pattern)), brief = someEpochs(observations, (k) => k < 2);
    return singlePointPositions(brief, precise.orbits, precise.corrections).warnings.join();
  };
  assert.match(warnings(/syn1|orbits/), /no antenna calibration.*centre of mass/);
  assert.doesNotMatch(warnings(/syn1|orbits|antennas/), /antenna/);
});
