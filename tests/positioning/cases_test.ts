import { load, loadAll } from "../../lib/datasets/files.ts";
import { SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { singlePointPositions, sppInputs } from "../../lib/positioning/mod.ts";
import { assert, assertClose, projectPath } from "../support/mod.ts";
import { accuracy, altered, count, omitted, sampleFiles } from "./support.ts";

const loadCase = (...names) => names.map((name) => load(projectPath(`tests/cases/${name}`)));
const inputsOf = (folder) => sppInputs(loadCase(`${folder}/o.rnx`, `${folder}/n.rnx`));
const spp = ({ observations, orbits, corrections }) =>
  singlePointPositions(observations, orbits, corrections);

const RECEIVER = [4448958.522, 784471.424, 4487348.409];

Deno.test("a Galileo satellite with no accuracy prediction is left out, and said to be", () => {
  const series = spp(inputsOf("galileo-no-accuracy"));
  assert.deepEqual(omitted(series, "no accuracy prediction"), { E05: 1 });
  assertClose(series.final, RECEIVER, 0.1);
});

Deno.test("BeiDou-3 satellites with low numbers share the clock of the others", () => {
  const series = spp(inputsOf("beidou-low-prn"));
  assertClose(series.final, RECEIVER, 0.1);
  assert.deepEqual(series.interSystemBiases, {});
});

Deno.test("the clock is GPS's at every epoch, with GPS lost or yet to come", () => {
  const inputs = inputsOf("clock-without-gps");
  const delayed = altered(inputs.observations, ({ sat }) => sat[0] === "E" ? 25 : 0);
  for (const observations of [inputs.observations, delayed]) {
    // The file was made with 300 m; its troposphere is not quite ours.
    const { clock } = spp({ ...inputs, observations }).columns;
    assertClose([...clock], Array(3).fill(300 / SPEED_OF_LIGHT), 1e-9);
  }
  const sample = sppInputs(sampleFiles(/syn1|navigation/));
  const late = altered(
    sample.observations,
    ({ sat, epoch }) => sat[0] === "E" ? 80 : epoch < 9 ? NaN : 0,
  );
  const [whole, lacking] = [sample, { ...sample, observations: late }].map(spp);
  assertClose([...lacking.columns.clock], [...whole.columns.clock], 1e-8);
});

const joined = (names, choice) =>
  sppInputs([
    ...loadAll(names.map((name) => projectPath(`tests/cases/joined/${name}`))),
    ...sampleFiles(/navigation/),
  ], choice);

Deno.test("a station's files with their types in different orders give one solution, joined or not", () => {
  const series = spp(joined(["obs-other-types-a", "obs-other-types-b"]));
  assert.equal(count(series, "good"), 6);
  assert.ok(accuracy(series).max3d < 2.5);
  assert.deepEqual(spp(joined(["obs-other-types-ab"])).positions, series.positions);
});

Deno.test("two stations in one file each get their own epochs and position", () => {
  assert.match(joined(["obs-two-stations-ab"]).warnings.join(), /several stations \(SYN1, SYN2\)/);
  const { observations } = joined(["obs-two-stations-ab"], { station: "SYN2" });
  assert.deepEqual([observations.station.marker, observations.epochs.length], ["SYN2", 3]);
  assert.equal(spp(joined(["obs-two-stations-ab"])).epochs.length, 3);
});
