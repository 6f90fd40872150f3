import { loadAll } from "../../datasets/files.ts";
import { DataError, UsageError, warn } from "../../errors/mod.ts";
import { orbitsFrom } from "../../formats/mod.ts";
import { orbitCoverage } from "../../formats/sources.ts";
import { parseSelection, selectSats } from "../../gnss/mod.ts";
import {
  type BroadcastOptions,
  type HealthPolicy,
  type Missing,
  type MissingReason,
  NEAREST_HEALTHY,
  type States,
} from "../../orbit/mod.ts";
import { evenSpacing } from "../../time/grid.ts";
import { Grid } from "../../time/mod.ts";
import { parseArguments, positiveNumber, textOptions } from "../arguments.ts";
import { pour } from "../streams.ts";

export const help = `Print satellite positions, velocities and clocks as CSV.

Usage: orbitbook states FILE... --from TIME [--to TIME --step SECONDS] [--sat G01,E]

Columns: time,sat,x,y,z,vx,vy,vz,clock, Earth-fixed, in metres and seconds. The clock includes the
relativistic term. Broadcast states come from the record with the nearest reference time, but for
Galileo never a later one. There are none while it is unhealthy or has no accuracy prediction.
Each satellite comes from the best kind of file that has it: precise, else broadcast, else almanac.

  --from TIME      ISO 8601, in GPS time unless a scale follows: "2023-01-01T12:00:00 UTC"
  --to TIME        the last epoch, included
  --step SECONDS   the spacing of the epochs (default 900)
  --sat LIST       satellites and constellations (default all)
  --rule NAME      how a record is chosen: usable (default); fitted, only within the span it is meant
                   for; or nearest-healthy, past unhealthy ones and on both sides of Galileo's toe
  --unhealthy WHAT block (default), skip to a healthy record, or use
`;

/** Epochs computed at a time, which keeps memory flat on a long grid. */
const BATCH = 2880;

/** Some 60 GB of text. More than this is a slip in the span or the step. */
const MAX_ROWS = 500_000_000;

const RULES: Record<string, BroadcastOptions> = {
  "usable": {},
  "fitted": { span: "fitted" },
  "nearest-healthy": NEAREST_HEALTHY,
};

function choice<Name extends string>(option: string, value: string, names: Name[]): Name {
  if (names.includes(value as Name)) return value as Name;
  throw new UsageError(`--${option} must be one of ${names.join(", ")}, not "${value}".`);
}

function recordOptions(rule = "usable", unhealthy?: string): BroadcastOptions {
  const options = RULES[choice("rule", rule, Object.keys(RULES))];
  if (unhealthy === undefined) return options;
  const policies: HealthPolicy[] = ["block", "skip", "use"];
  return { ...options, unhealthy: choice("unhealthy", unhealthy, policies) };
}

function csvRows(states: States): string[] {
  const { epochs, sats, columns: { x, y, z, vx, vy, vz, clock } } = states, lines: string[] = [];
  const fixed = (value: number, decimals: number) =>
    Number.isNaN(value) ? "" : value.toFixed(decimals);
  for (let k = 0; k < epochs.length; k++) {
    const time = epochs.at(k).iso();
    sats.forEach((sat, s) => {
      const row = s * epochs.length + k;
      if (Number.isNaN(x[row])) return;
      const offset = Number.isNaN(clock[row]) ? "" : clock[row].toExponential(12);
      lines.push(
        `${time},${sat},${fixed(x[row], 4)},${fixed(y[row], 4)},${fixed(z[row], 4)},` +
          `${fixed(vx[row], 7)},${fixed(vy[row], 7)},${fixed(vz[row], 7)},${offset}\n`,
      );
    });
  }
  return lines;
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(
    args,
    textOptions("from", "to", "step", "sat", "rule", "unhealthy"),
  );
  const { from, to = from, step = "900", sat } = values;
  if (positionals.length === 0 || !from) {
    throw new UsageError("states needs at least one file, and --from TIME.");
  }
  const spacing = positiveNumber("step", step);
  const { origin, length } = evenSpacing({ from, to, step: spacing });
  const options = recordOptions(values.rule, values.unhealthy);
  const selection = sat === undefined ? undefined : parseSelection(sat);

  const files = loadAll(positionals), source = orbitsFrom(files, options);
  const unmatched = selection?.filter((item) => selectSats(source.sats, [item]).length === 0) ?? [];
  const notes = files.flatMap((file) => file.warnings);
  if (unmatched.length > 0) {
    const message = `The files have no orbits for ${
      unmatched.join(", ")
    }. "orbitbook info" lists their satellites.`;
    if (unmatched.length === selection!.length) throw new DataError(message);
    notes.push(message);
  }

  const covers = orbitCoverage(files);
  const batches = Array.from({ length: Math.ceil(length / BATCH) }, (_, k) => {
    const first = k * BATCH, count = Math.min(BATCH, length - first);
    const covered = covers(
      origin.plus(first * spacing),
      origin.plus((first + count - 1) * spacing),
    );
    return { first, count, covered };
  });
  const wanted = selectSats(source.sats, selection).length *
    batches.reduce((sum, { count, covered }) => covered ? sum + count : sum, 0);
  if (wanted > MAX_ROWS) {
    throw new UsageError(
      `That would be ${wanted} states, and the most is ${MAX_ROWS}. Check --to and --step, or narrow --sat.`,
    );
  }
  const statesOf = (first: number, count: number) =>
    source.states(
      new Grid(origin, Float64Array.from({ length: count }, (_, k) => (first + k) * spacing)),
      selection,
    );

  const missing = new Map<MissingReason, { count: number; sats: Set<string> }>();
  const tally = ({ sat, reason, epochs }: Missing) => {
    const { count, sats } = missing.get(reason) ?? { count: 0, sats: new Set<string>() };
    missing.set(reason, { count: count + epochs, sats: sats.add(sat) });
  };
  let printed = 0;
  for (const { first, count } of batches.filter(({ covered }) => covered)) {
    const states = statesOf(first, count), rows = csvRows(states);
    if (printed === 0 && rows.length > 0) pour("time,sat,x,y,z,vx,vy,vz,clock\n");
    pour(rows.join(""));
    printed += rows.length;
    states.omitted.forEach(tally);
  }
  // Beyond the files every epoch is missing for the same reasons, so one stands for all.
  const beyond = batches.filter(({ covered }) => !covered);
  if (beyond.length > 0) {
    const epochs = beyond.reduce((sum, { count }) => sum + count, 0);
    for (const one of statesOf(beyond[0].first, 1).omitted) tally({ ...one, epochs });
  }
  if (printed === 0) {
    throw new DataError(
      `The files give no state at the times asked for (${[...missing.keys()].join("; ")}). ` +
        (notes[0] ?? `"orbitbook info" shows the times that a file covers.`),
    );
  }
  notes.forEach((note) => warn(note));
  for (const [reason, { count, sats }] of missing) {
    warn(`Left out ${count} states (${reason}): ${[...sats].join(" ")}.`);
  }
}
