import {
  AntennaCatalogue,
  BiasCatalogue,
  BroadcastOrbits,
  carrierFrequency,
  grid,
  load,
  PreciseOrbits,
  signalErrors,
  sisreStatistics,
  ValidBroadcastOrbits,
} from "../../lib/mod.ts";
import { assert, assertClose, realPath, realTest } from "../support/mod.ts";

const real = (path) => load(realPath(`sets/${path}`));
const RINEX_4 = "nav-2026-068/BRD400DLR_S_20260680000_01D_MN.rnx.gz";

realTest("a product moved to B1C/B2a by real biases keeps its SISRE", () => {
  const { records } = real("day-2023-001/BRDC00IGS_R_20230010000_01D_MN.rnx.gz");
  const product = real("day-2023-001/COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz");
  const epochs = grid({ from: "2023-01-01T00:15", step: 1800, count: 46 });
  // Delays change little, so those of later years stand in, with their dates taken off.
  const { name, biases: dated } = real("day-2025-177/CAS0MGXRAP_20251770000_01D_01D_DCB.BSX.gz");
  const undated = dated.map((bias) => ({ ...bias, from: undefined, until: undefined }));
  const biases = new BiasCatalogue([{ name, biases: undated }]);
  const civil = real(RINEX_4).records.filter(({ message }) => message === "CNV1")
    .map((record) => ({ ...record, toe: epochs.at(23) }));

  const ionosphereFree = (sat, bands, [first, second]) => {
    const [f1, f2] = bands.map((band) => carrierFrequency(sat, band) ** 2);
    return (f1 * first - f2 * second) / (f1 - f2);
  };
  // Off the older pair by the day's own TGD1, and on to the newer by CAS's biases.
  const shifts = product.sats.map((sat) => {
    if (sat[0] !== "C") return NaN;
    const tgd1 = records.find((record) => record.sat === sat)?.groupDelays[0];
    const delays = ["C1P", "C5P"].map((code) =>
      biases.differential(sat, code, "C6I", epochs.at(0))?.seconds
    );
    return ionosphereFree(sat, [1, 5], delays) - ionosphereFree(sat, [2, 6], [tgd1, 0]);
  });
  const sats = product.sats.filter((sat, s) =>
    Number.isFinite(shifts[s]) && civil.some((record) => record.sat === sat)
  );
  assert.ok(sats.length >= 20);
  const clock = product.columns.clock
    .map((value, row) => value - shifts[Math.floor(row / product.epochs.length)]);
  const moved = { ...product, columns: { ...product.columns, clock } };
  const sisre = (sent, sp3, options) =>
    sisreStatistics(
      signalErrors(new ValidBroadcastOrbits(sent), new PreciseOrbits([sp3]), epochs, {
        sats,
        ...options,
      }),
      "system",
    )[0]?.sisre_rms;

  const before = sisre(records, product), beidouSignals = "B1C/B2a";
  const after = [
    sisre(records, moved, { beidouSignals, biases }),
    sisre([...records, ...civil], moved, { beidouSignals }),
  ];
  assert.ok(sisre(records, moved) > 3 * before);
  assertClose(after[0], before, 0.01);
  // The broadcast delays are independent of CAS's, and differ from them by decimetres.
  assertClose(after[1], before, 0.3);
  assert.equal(sisre(records, moved, { beidouSignals }), undefined);
});

realTest("from 2026-02-08, BeiDou-3 has no figure without the delays of B1C and B2a", () => {
  const { records } = real(RINEX_4);
  const epochs = grid({ from: "2026-03-09T12:10", step: 900, count: 2 });
  const lacking = (sent) =>
    signalErrors(new BroadcastOrbits(sent), new BroadcastOrbits(records), epochs, {
      sats: ["C06", "C19", "C59"],
    }).screened.filter(({ reason }) => reason === "broadcast: no group delay").map(({ sat }) =>
      sat
    );
  assert.deepEqual(lacking(records), []);
  assert.deepEqual(lacking(records.filter(({ message }) => !message.startsWith("CNV"))), ["C19"]);
});

realTest("an older antenna file does not give BeiDou-2's offsets to its successor", () => {
  const antennas = new AntennaCatalogue([load(realPath("metadata/igs14_sats_only.atx.gz"))]);
  assert.equal(antennas.satellite("C06", "2026-04-01").svn, "C005");
  assert.equal(antennas.satellite("C06", "2026-05-01"), undefined);
});
