// The synthetic sample has no BeiDou. Its Galileo satellites stand in, since E1 and E5a are on the
// frequencies of B1C and B2a, and the day is moved by whole weeks.
import { carrierFrequency, SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { distance } from "../../lib/math/mod.ts";
import { pppInputs, precisePointPositions } from "../../lib/positioning/mod.ts";
import { assert, assertClose } from "../support/mod.ts";
import { omitted, redated, sampleFiles, someEpochs, someTypes, TRUTH } from "./support.ts";

const [whole] = sampleFiles(/syn1/),
  [orbits] = sampleFiles(/orbits/),
  [clocks] = sampleFiles(/clocks/);
const sample = someEpochs(whole, (k) => k < 240);
const renamed = (sat) => sat[0] === "E" ? `C${20 + Number(sat.slice(1))}` : sat;
/** What each satellite adds to B1I and to B3I, m. */
const delay = (sat, code) => ({ C2I: 4, C6I: -6 })[code] * Math.sin(3 * sat.slice(1)) || 0;

/** B1C and B2a as they were observed, and B1I and B3I under the same ionosphere. */
function asBeidou(track) {
  const sat = renamed(track.sat), { C1C, L1C, C5Q, L5Q } = track.values;
  const square = (band) => carrierFrequency(sat, band) ** -2;
  const metres = (cycles, band) => cycles * SPEED_OF_LIGHT / carrierFrequency(sat, band);
  const values = { C1P: C1C, L1P: L1C, C5P: C5Q, L5P: L5Q };
  for (const band of [2, 6]) {
    const between = (a, b) => a + (b - a) * (square(band) - square(1)) / (square(5) - square(1));
    values[`C${band}I`] = C1C.map((a, k) => between(a, C5Q[k]) + delay(sat, `C${band}I`));
    values[`L${band}I`] = L1C.map((a, k) =>
      between(metres(a, 1), metres(L5Q[k], 5)) / metres(1, band)
    );
  }
  return { ...track, sat, values };
}

function solve(weeks, keep, { biases = false, sats } = {}) {
  const tracks = [...sample.tracks.values()].map((own) => own.sat[0] === "E" ? asBeidou(own) : own);
  const data = { ...sample, tracks: new Map(tracks.map((own) => [own.sat, own])) };
  const files = [someTypes(data, (code, sat) => sat[0] === "G" || keep.test(code)), orbits, clocks]
    .map((file) => ({ ...redated(file, weeks * 604_800), sats: file.sats.map(renamed) }));
  const file = {
    name: "made-up.bia",
    format: "bias-sinex",
    biases: files[0].sats.filter((sat) => sat[0] === "C").flatMap((sat) =>
      ["C1P", "C5P", "C2I", "C6I"].map((signal) => ({
        sat,
        signal,
        value: delay(sat, signal) / SPEED_OF_LIGHT,
      }))
    ),
  };
  const { observations, orbits: source, corrections } = pppInputs(
    biases ? [...files, file] : files,
  );
  const bands = new Set(),
    satelliteAntenna = (sat, band) => void (sat[0] === "C" && bands.add(band));
  const series = precisePointPositions(observations, source, {
    ...corrections,
    satelliteAntenna,
    sats,
  });
  const signals = Object.entries(series.signals).filter(([sat]) => sat[0] === "C");
  return { series, bands: [...bands], signals: [...new Set(signals.map(([, name]) => name))] };
}

Deno.test("PPP takes the signals and antenna frequencies that BeiDou-3's clocks refer to on the day", () => {
  const [before, after] = [0, 52].map((weeks) => solve(weeks, /./));
  assert.deepEqual([before.signals, before.bands], [["C2I+C6I"], [2, 6]]);
  assert.deepEqual([after.signals, after.bands], [["C1P+C5P"], [1, 5]]);
  // The tides are those of another day, and no antenna is calibrated.
  assert.ok(distance(after.series.final, TRUTH) < 0.5);
});

Deno.test("since February 2026, B1I and B3I are used with a bias file and left out without", () => {
  const modern = solve(52, /^.[15]/), legacy = solve(52, /^.[26]/, { biases: true });
  assert.deepEqual(legacy.signals, ["C2I+C6I"]);
  assertClose(legacy.series.position(0), modern.series.position(0), 0.3);
  assertClose(legacy.series.final, modern.series.final, 0.05);

  const { series, signals } = solve(52, /^.[26]/);
  assert.deepEqual(signals, []);
  assert.ok(Object.keys(omitted(series, "no bias against B1C and B2a")).length > 8);
  assert.match(series.warnings[0], /refer to B1C and B2a.*Bias-SINEX file for 2026-04-06/);
  assert.throws(() => solve(52, /^.[26]/, { sats: "C" }), /refer to B1C and B2a/);
});
