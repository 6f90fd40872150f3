import { UsageError } from "../../errors/mod.ts";
import type { FormatName } from "../../formats/mod.ts";
import { sppInputs } from "../../positioning/inputs/inputs.ts";
import { singlePointPositions } from "../../positioning/spp/spp.ts";
import { parseArguments, textOptions } from "../arguments.ts";
import { parseFiles, runSolver, SHARED } from "../positioning.ts";

export const help = `Print a position for each epoch, from pseudoranges, as CSV.

Usage: orbitbook spp FILE... [OPTION]...

Give observations (RINEX, or an Android or u-blox log) and a navigation or SP3 file, in any order, or their folder. Ionosphere maps, code
biases and antenna calibrations are used if given. The columns start time,x,y,z,status: the marker,
Earth-fixed, in metres. The status is "good", or "unchecked" where a fault could pass unseen. An epoch
without a position has no row; standard error says why. See docs/methods.md.

  --frequencies KIND    single or dual, on the codes as they are; or auto (default): the better of
                        the two, smoothed by the phases, with missing code biases estimated
  --code CODE           use only this observation code, such as C1C or P1
  --orbits KIND         broadcast or precise (default: broadcast, if given)
${SHARED.help(10)}`;

function oneOf<const Choice extends string>(
  option: string,
  text: string | undefined,
  ...choices: Choice[]
): Choice | undefined {
  if (text === undefined || choices.includes(text as Choice)) return text as Choice | undefined;
  throw new UsageError(`--${option} takes one of ${choices.join(", ")}, not "${text}".`);
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, {
    ...SHARED.options,
    ...textOptions("frequencies", "code", "orbits"),
  });
  if (positionals.length === 0) {
    throw new UsageError("spp needs an observation file, and a navigation or SP3 file.");
  }
  const kind = oneOf("orbits", values.orbits, "broadcast", "precise");
  const options = {
    ...SHARED.settings(values),
    frequencies: oneOf("frequencies", values.frequencies, "auto", "single", "dual"),
    code: values.code?.toUpperCase(),
  };
  const formats: FormatName[] = [
    "rinex-obs",
    "rinex-nav",
    "ionex",
    "dcb",
    "bias-sinex",
    "antex",
    "sinex-metadata",
  ];
  const files = parseFiles(
    positionals,
    (found) =>
      kind === "precise" || !found.includes("rinex-nav")
        ? [...formats, "sp3", "rinex-clock", "sinex"]
        : formats,
  );
  const inputs = sppInputs(files, { station: values.station, orbits: kind });
  runSolver("spp", singlePointPositions, inputs, options, values.to);
}
