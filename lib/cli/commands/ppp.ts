import { UsageError } from "../../errors/mod.ts";
import { pppInputs } from "../../positioning/inputs/inputs.ts";
import { precisePointPositions } from "../../positioning/ppp/ppp.ts";
import { parseArguments } from "../arguments.ts";
import { parseFiles, runSolver, SHARED } from "../positioning.ts";

export const help = `Print precise positions, from carrier phases and precise products, as CSV.

Usage: orbitbook ppp FILE... [--kinematic] [OPTION]...

Give dual-frequency observations and SP3 orbits, in any order, or their folder. For centimetres add
the same centre's clocks and an ANTEX file. Code biases, ocean loading (BLQ) and Earth orientation are
used if given. The columns start time,x,y,z,status: the marker, Earth-fixed, in metres, in the frame
of the orbits. The status is "converging" and then "good". The last row of a static run is the
solution of the whole file. See docs/methods.md.

  --kinematic           estimate a new position at each epoch
${SHARED.help(7)}`;

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, {
    ...SHARED.options,
    kinematic: { type: "boolean" },
  });
  if (positionals.length === 0) {
    throw new UsageError("ppp needs an observation file and an SP3 file.");
  }
  const options = { ...SHARED.settings(values), kinematic: values.kinematic };
  const files = parseFiles(positionals, () => [
    "rinex-obs",
    "rinex-nav",
    "sp3",
    "rinex-clock",
    "antex",
    "sinex",
    "sinex-metadata",
    "dcb",
    "bias-sinex",
    "blq",
    "erp",
    "iers-eop",
  ]);
  const inputs = pppInputs(files, { station: values.station });
  runSolver("ppp", precisePointPositions, inputs, options, values.to);
}
