// Default SPP beside RTKLIB 2.4.3's `rnx2rtkp`: one frequency, a 10° mask, Klobuchar, Saastamoinen.
// rtklib-spp.tsv has its 3D RMS about the antenna, which is the point that it solves for.
import { load } from "../../lib/datasets/files.ts";
import { distance } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/statistics.ts";
import { thinObservations } from "../../lib/observables/mod.ts";
import { singlePointPositions, sppInputs } from "../../lib/positioning/mod.ts";
import { assert, expectedRows, realPath, realTest } from "../support/mod.ts";
import { accuracy, someTypes } from "./support.ts";

/** Where we are behind, and by what factor at most. docs/accuracy.md says why. */
const BEHIND = {
  "WTZR, GPS, no P1": 1.2,
  "WTZR, GPS, no P1, biases": 1.4,
  "ROAP, GPS, one frequency": 1.05,
  "SEPT, all, one frequency": 1.3,
  "GSI3034, all, one frequency": 1.4,
};

const isP1 = (code, sat) => sat[0] === "G" && ["P1", "C1W"].includes(code);
const onFirstBand = (code, sat) => code[1] === (sat[0] === "C" ? "2" : "1");

/** Among the good epochs, with σ the root of the three variances' sum. */
function shareBeyond3Sigma({ status, positions, columns }, truth) {
  const good = [...status.keys()].filter((k) => status[k] === "good");
  const sigma = (k) => Math.hypot(columns.sigma_x[k], columns.sigma_y[k], columns.sigma_z[k]);
  return good.filter((k) => distance(positions[k], truth) > 3 * sigma(k)).length / good.length;
}

for (const row of expectedRows("rtklib-spp.tsv")) {
  realTest(`${row.station} beside RTKLIB`, () => {
    const files = [row.observations, row.navigation].map((path) => load(realPath(path)));
    const inputs = sppInputs(files), whole = inputs.observations;
    // A day at every fourth epoch gives the same figures to a few centimetres.
    const all = whole.epochs.length > 1000 ? thinObservations(whole, 120) : whole;
    const civil = someTypes(all, (code, sat) => !isP1(code, sat));
    const hasP1 = [...all.tracks].some(([sat, { values }]) =>
      Object.keys(values).some((code) => isP1(code, sat))
    );
    const variants = [
      hasP1 && ["P1", all, inputs],
      ["no P1", civil, inputs],
      row.biases && ["no P1, biases", civil, sppInputs([...files, load(realPath(row.biases))])],
      ["one frequency", someTypes(civil, onFirstBand), inputs],
    ].filter(Boolean);
    for (const [sats, theirs] of [["G", row.rtklib_gps_m], [undefined, row.rtklib_all_m]]) {
      for (const [name, data, { orbits, corrections }] of theirs ? variants : []) {
        const series = singlePointPositions(data, orbits, { ...corrections, sats });
        const { rms3d, count } = accuracy(series, [row.x_m, row.y_m, row.z_m]);
        const what = `${row.station}, ${sats ? "GPS" : "all"}, ${name}`;
        assert.ok(rms3d <= theirs * (BEHIND[what] ?? 1), `${what}: ${rms3d} m against ${theirs}`);
        assert.ok(count >= 0.99 * data.epochs.length, `${what}: ${count} epochs`);
        const share = shareBeyond3Sigma(series, [row.x_m, row.y_m, row.z_m]);
        // docs/accuracy.md has the figure of this exception.
        const isKnown = row.station === "WUHN" && name === "one frequency";
        assert.ok(share <= 0.05 || isKnown, `${what}: ${share} of the good epochs beyond 3σ`);
        if (row.station === "ESBC" && !sats) assert.ok(summarize(series.columns.vz).rms < 0.02);
      }
    }
  });
}
