// Scores the cycle-slip detectors on slips injected into real days. Needs ORBITBOOK_DATA.
import { selectSats } from "../../lib/gnss/mod.ts";
import { allCarrierSeries, slipTrial } from "../../lib/observables/mod.ts";
import { readReal } from "../observables/support.ts";

const DAYS = {
  "ALGO 2018-001": "day-2018-001/algo0010.18O.gz",
  "ESBC 2020-177": "day-2020-177/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
  "NIST 2023-001": "day-2023-001/NIST00USA_R_20230010000_01D_30S_MO.crx.gz",
};
const KINDS = [[1, 0], [1, 1], [9, 7], [77, 60], [5, 4], [4, 3]];
const DETECTORS = { default: {}, "real-time": { methods: ["geometry-free", "melbourne-wubbena"] } };

if (!Deno.env.get("ORBITBOOK_DATA")) console.log("The slip trial needs ORBITBOOK_DATA.");
else {
  console.log(
    `| Day | Detectors | Slips of each kind | ${
      KINDS.map((kind) => `(${kind.join(", ")})`).join(" | ")
    } | False alarms |`,
  );
  console.log("|---".repeat(KINDS.length + 4) + "|");
  for (const [day, path] of Object.entries(DAYS)) {
    const observations = readReal(`sets/${path}`);
    const { series } = allCarrierSeries(observations, { sats: selectSats(observations.sats, "G") });
    for (const [name, options] of Object.entries(DETECTORS)) {
      const trials = KINDS.map((kind) => slipTrial(series, kind, options)),
        [{ injected, falseAlarmRate }] = trials;
      const found = trials.map(({ detectionRate }) => `${(100 * detectionRate).toFixed(1)}%`);
      console.log(
        `| ${day} | ${name} | ${injected} | ${found.join(" | ")} | ${
          (100 * falseAlarmRate).toFixed(2)
        }% |`,
      );
    }
  }
}
