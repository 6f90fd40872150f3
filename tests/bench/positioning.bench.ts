// Whole-process positioning of the ESBC day from plain files, beside RTKLIB's rnx2rtkp.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { load } from "../../lib/datasets/files.ts";
import { writeRinexObservations } from "../../lib/formats/mod.ts";
import { distance } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/statistics.ts";
import {
  assert,
  expectedRows,
  parseRows,
  projectPath,
  realPath,
  withFolder,
} from "../support/mod.ts";

const RUNS = 3;
const DAY = "sets/day-2020-177";

/** Wall and CPU seconds of one process, which the shell's `time` reports, and its output. */
function timed(command) {
  const { code, stdout, stderr } = new Deno.Command("bash", {
    args: ["-c", 'TIMEFORMAT="%R %U %S"; time "$@" 2>/dev/null', "bash", ...command],
    env: { LC_ALL: "C" },
  }).outputSync();
  assert.equal(code, 0, `${command.join(" ")} failed`);
  const [wall, user, system] = new TextDecoder().decode(stderr).split(" ").map(Number);
  return { wall, cpu: user + system, output: new TextDecoder().decode(stdout) };
}

/** The best of several runs of each command, taken in turn so that both meet the same load. */
function race(...commands) {
  const rounds = Array.from({ length: RUNS }, () => commands.map(timed));
  return commands.map((_, k) => ({
    wall: Math.min(...rounds.map((round) => round[k].wall)),
    cpu: Math.min(...rounds.map((round) => round[k].cpu)),
    output: rounds[0][k].output,
  }));
}

/** The two programs' positions, at the epochs that both solved. */
function pairs(ours, theirs) {
  const byTime = new Map(parseRows(ours).map(({ time, x, y, z }) => [time, [x, y, z]]));
  return theirs.split("\n").filter((line) => /^\d/.test(line)).flatMap((line) => {
    const [date, clock, ...xyz] = line.split(/\s+/);
    const own = byTime.get(`${date.replaceAll("/", "-")}T${clock.slice(0, 8)}`);
    return own ? [[own, xyz.slice(0, 3).map(Number)]] : [];
  });
}

const configuration = (settings) =>
  Object.entries({ "out-solformat": "xyz", "out-timeform": "hms", "out-timendec": 0, ...settings })
    .map(([key, value]) => `${key}=${value}\n`).join("");

function hasRtklib() {
  try {
    return Boolean(new Deno.Command("rnx2rtkp").outputSync());
  } catch {
    return false;
  }
}

async function main() {
  const plain = (path) => gunzipSync(readFileSync(realPath(path)));
  const observations = load(realPath(`${DAY}/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz`));
  const files = {
    "esbc.obs": writeRinexObservations(observations, "3.04"),
    "esbc.nav": plain(`${DAY}/ESBC00DNK_R_20201770000_01D_MN.rnx.gz`),
    "grg.sp3": plain(`${DAY}/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz`),
    "grg.clk": plain(`${DAY}/GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz`),
    "receivers.atx": plain("sets/common/igs05.atx.gz"),
    "satellites.atx": plain("sets/common/igs20_pasa_scoa_gps.atx.gz"),
  };
  await withFolder(files, (folder) => {
    const at = (...names) => names.map((name) => join(folder, name));
    const ours = (
      ...args
    ) => [Deno.execPath(), "run", "-A", projectPath("lib/cli/main.ts"), ...args];
    const theirs = (name, settings, inputs) => {
      Deno.writeTextFileSync(join(folder, name), configuration(settings));
      return ["rnx2rtkp", "-k", ...at(name), ...inputs];
    };
    const broadcast = at("esbc.obs", "esbc.nav"),
      precise = [...broadcast, ...at("grg.sp3", "grg.clk")];
    const antennas = at("receivers.atx", "satellites.atx");
    const ppp = (name, systems) =>
      theirs(name, {
        "pos1-posmode": "ppp-static",
        "pos1-frequency": "l1+l2",
        "pos1-elmask": 7,
        "pos1-navsys": systems,
        "pos1-sateph": "precise",
        "pos1-ionoopt": "dual-freq",
        "pos1-tropopt": "est-ztdgrad",
        "pos1-tidecorr": "on",
        "pos1-posopt1": "on",
        "pos1-posopt2": "on",
        "pos1-posopt3": "on",
        "pos2-armode": "off",
        "ant1-anttype": "*",
        "file-rcvantfile": antennas[0],
        "file-satantfile": antennas[1],
      }, precise);
    const spp = theirs("spp.conf", {
      "pos1-posmode": "single",
      "pos1-elmask": 10,
      "pos1-navsys": 1 + 4 + 8 + 32,
      "pos1-ionoopt": "brdc",
      "pos1-tropopt": "saas",
    }, broadcast);
    const { x_m, y_m, z_m } = expectedRows("stations.tsv").find((row) => row.station === "ESBC");
    const truth = [x_m, y_m, z_m],
      rms = (gaps) => summarize(gaps).rms,
      last = (gaps) => gaps.at(-1);
    const allSystems = ours("ppp", ...precise, ...antennas), gps = [...allSystems, "--sat=G"];
    // No file calibrates the Galileo and GLONASS antennas, which each program meets in its own way,
    // so the last case is checked against the station's known position alone.
    const cases = [
      ["SPP, four constellations", ours("spp", ...broadcast), spp, rms, 2, 2],
      ["Static PPP, GPS", gps, ppp("gps.conf", 1), last, 0.03, 0.03],
      [
        "Static PPP, three constellations",
        allSystems,
        ppp("all.conf", 13),
        last,
        0.03,
        Infinity,
      ],
    ];
    const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
    row(
      "Work",
      "Orbitbook, s (CPU)",
      "`rnx2rtkp`, s (CPU)",
      "Ratio (CPU)",
      "Apart, m",
      "Errors, m",
    );
    row(...Array(6).fill("---"));
    for (const [work, own, peer, measure, errorLimit, apartLimit] of cases) {
      const [a, b] = race(own, peer), both = pairs(a.output, b.output);
      const apart = measure(both.map((pair) => distance(...pair)));
      const errors = [0, 1].map((k) => measure(both.map((pair) => distance(pair[k], truth))));
      assert.ok(both.length > 2800, `${work}: only ${both.length} epochs in common`);
      assert.ok(
        apart < apartLimit && errors[0] < errorLimit,
        `${work}: ${apart} m apart, ${errors} m off`,
      );
      row(
        work,
        ...[a, b].map(({ wall, cpu }) => `${wall.toFixed(2)} (${cpu.toFixed(2)})`),
        `${(b.wall / a.wall).toFixed(2)}× (${(b.cpu / a.cpu).toFixed(2)}×)`,
        apart.toFixed(3),
        errors.map((error) => error.toFixed(3)).join(" and "),
      );
    }
  });
}

if (!Deno.env.get("ORBITBOOK_DATA")) {
  console.log("Positioning: skipped, since ORBITBOOK_DATA is not set.");
} else if (!hasRtklib()) console.log("Positioning: skipped, since rnx2rtkp is not installed.");
else await main();
