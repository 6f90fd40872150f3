import { load } from "../../lib/datasets/files.ts";
import { SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { singlePointPositions, sppInputs } from "../../lib/positioning/mod.ts";
import { assert, assertClose, projectPath } from "../support/mod.ts";
import { accuracy, altered, count, sampleFiles } from "./support.ts";

const loadCase = (...names) => names.map((name) => load(projectPath(`tests/cases/${name}`)));
const inputsOf = (folder) => sppInputs(loadCase(`${folder}/o.rnx`, `${folder}/n.rnx`));
const spp = ({ observations, orbits, corrections }) =>
  singlePointPositions(observations, orbits, corrections);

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

Deno.test("a station's files with their types in different orders give one right solution", () => {
  const files = loadCase("joined/obs-other-types-a", "joined/obs-other-types-b");
  const series = spp(sppInputs([...files, ...sampleFiles(/navigation/)]));
  assert.equal(count(series, "good"), 6);
  assert.ok(accuracy(series).max3d < 2.5);
});
