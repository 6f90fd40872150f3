// The whole job beside NumPy: two sources on a grid, their difference, and statistics by satellite
// and day. Each figure comes from a process of its own, held to one core.
import process from "node:process";
import { listFiles } from "../../lib/datasets/files.ts";
import {
  AlmanacOrbits,
  almanacsOf,
  difference,
  Grid,
  grid,
  load,
  loadAll,
  op,
  PreciseOrbits,
  Site,
  statistics,
  summarize,
} from "../../lib/mod.ts";
import { assertClose, projectPath, realPath } from "../support/mod.ts";
import { medianTime, printTable } from "./measure.ts";

const FOLDER = realPath("sets/gps-almanac-2019-04"), STEP = 30, DAYS = 10;

const WAYS = {
  statistics: (errors) =>
    statistics(errors, { of: "dr", by: ["date", "sat"], measures: ["mean", "std"] }),
  arquero: (errors) =>
    errors.groupby("date", "sat").rollup({ dr_mean: op.mean("dr"), dr_std: op.stdev("dr") }),
  // NumPy computes these too, although the summary needs `dr` alone.
  "with NumPy's other columns": (errors) => {
    for (const name of ["dx", "dy", "dz", "dvx", "dvy", "dvz", "dv", "radial", "along", "cross"]) {
      errors.get(name, 0);
    }
    return WAYS.statistics(errors);
  },
};

/** Beyond the ten days, the same files are used again with later dates. */
function analyse(way, days) {
  const files = loadAll([FOLDER]), entries = almanacsOf(files).filter(({ health }) => health === 0);
  const real = files.filter(({ format }) => format === "sp3"), sats = entries.map(({ sat }) => sat);
  const products = Array.from({ length: days }, (_, day) => {
    const { epochs: { origin, offsets }, ...product } = real[day % DAYS];
    return { ...product, epochs: new Grid(origin.plus((day - day % DAYS) * 86_400), offsets) };
  });
  const times = [], systemTimes = [];
  let megabytes, summary;
  for (let run = 0; run < (days > DAYS ? 3 : 7); run++) {
    const before = process.cpuUsage(), epochs = grid({ from: "2019-04-07", days, step: STEP });
    const almanac = new AlmanacOrbits(entries).states(epochs);
    summary = WAYS[way](difference(almanac, new PreciseOrbits(products).states(epochs, sats)));
    const { user, system } = process.cpuUsage(before);
    times.push(1000 * (user + system) / almanac.length);
    systemTimes.push(1000 * system / almanac.length);
    megabytes ??= Math.round(process.resourceUsage().maxRSS / 1000);
  }
  const firstDay = summary.filter((d) => d.date === "2019-04-07").array("dr_mean");
  return {
    nsPerRow: summarize(times).median,
    nsAtFirst: times[0],
    nsInSystem: summarize(systemTimes).median,
    megabytes,
    firstDayMean: summarize(firstDay).mean,
  };
}

function sky() {
  const product = load(realPath("sets/day-2023-001/COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz"));
  const states = new PreciseOrbits([product]).states(
    grid({ from: "2023-01-01", days: 1, step: STEP }),
  );
  const milliseconds = medianTime(() => {
    const seen = Site.fromDegrees(41.4, 2.1).sky(states, { maskDeg: 5 });
    return [seen.table(), seen.dop()];
  });
  return { satellites: states.sats.length, nsPerRow: 1e6 * milliseconds / states.length };
}

function onOneCore(...command) {
  // The first two would hold OpenBLAS to an older, slower kernel.
  const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...env } = Deno.env.toObject();
  const { success, stdout, stderr } = new Deno.Command("taskset", {
    args: ["-c", "0", ...command],
    clearEnv: true,
    env: { ...env, OMP_NUM_THREADS: "1" },
  }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

const ours = (...args) =>
  onOneCore(Deno.execPath(), "run", "-A", import.meta.filename, ...args.map(String));

if (Deno.args.length > 0) {
  const [way, days] = Deno.args;
  console.log(JSON.stringify(way === "sky" ? sky() : analyse(way, Number(days))));
} else {
  const paths = listFiles(FOLDER);
  const numpy = () =>
    onOneCore(
      ...["/usr/bin/python3", projectPath("tests/peers/numpy_almanac.py"), `${STEP}`, `${DAYS}`],
      ...[/yuma/, /SP3/].flatMap((kind) => paths.filter((path) => kind.test(path))),
    );
  // They take turns, so that a busy spell does not fall on one alone.
  const rounds = [1, 2, 3].map(() => [numpy(), ...Object.keys(WAYS).map((way) => ours(way, DAYS))]);
  const runs = ["NumPy", ...Object.keys(WAYS)].map((way, k) => ({
    way,
    days: DAYS,
    ...rounds.map((round) => round[k]).sort((a, b) => a.nsPerRow - b.nsPerRow)[0],
  }));
  for (const days of [30, 100]) runs.push({ way: "statistics", days, ...ours("statistics", days) });
  printTable(runs.map(({ way, days, nsPerRow, nsAtFirst, nsInSystem, megabytes, firstDayMean }) => {
    assertClose(firstDayMean, runs[0].firstDayMean, 1e-3, "the first day's mean error");
    return {
      Way: way,
      Days: days,
      "ns a row": Math.round(nsPerRow),
      "Of that, in the system": Math.round(nsInSystem),
      "First pass": Math.round(nsAtFirst),
      "Times NumPy": (runs[0].nsPerRow / nsPerRow).toFixed(2),
      MB: megabytes,
    };
  }));
  const { satellites, nsPerRow } = ours("sky");
  console.log(
    `\nLook angles and DOP of ${satellites} satellites: ${
      Math.round(nsPerRow)
    } ns a satellite and epoch.`,
  );
}
