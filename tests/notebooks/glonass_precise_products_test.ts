import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("glonass-precise-products passes its checks on the sample", async () => {
  const { verdicts, helmert } = await runNotebook("glonass-precise-products", "sample");
  assert.equal(verdicts[0].verdict, "none: synthetic data");
  const [leftIn, removed] = helmert.map(({ scale }) => Math.abs(scale));
  assert.ok(removed < leftIn / 2);
});

realTest(
  "glonass-precise-products measures other centres, and does not judge SVOEVP by them",
  async () => {
    const tables = await runNotebook("glonass-precise-products", "day-2020-177");
    const { along, cross, radial } = tables.accuracy.find(({ product }) => product === "IAC");
    assert.ok(along < 0.5 && cross < 0.2 && radial < 0.1 && radial > 0.01);
    assert.equal(tables.verdicts[0].verdict, "not testable on this data");
    // The ICD's X offset of GLONASS-M.
    assertClose(tables.antenna[0].broadcast_minus_precise, -2.083, 0.1);
    const [none, byChannel, bySatellite, otherSign] = tables.calibration.map(({ rms }) => rms);
    assert.ok(bySatellite < byChannel && byChannel < none && bySatellite < otherSign);
    for (const own of Map.groupBy(tables.ionosphere, ({ date }) => date).values()) {
      const [asRead, , repaired, constant] = own.map(({ rms_tecu }) => rms_tecu);
      assert.ok(repaired < asRead && repaired < constant);
    }
  },
);
