import type { Vec3 } from "../../math/mod.ts";
import type { TabulatedTrajectory } from "../../models/mod.ts";
import { Grid, SECONDS_PER_DAY, Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { checkedTime, numberIn, wordsOf } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** A predicted Earth-fixed trajectory in CPF, for `trajectoryPosition`. */
export interface TrajectoryFile extends FileInfo, TabulatedTrajectory {
  readonly format: "cpf";
  readonly agency: string;
  readonly target: string;
  readonly epochs: Grid;
  /** m/s, for the epochs that have one. */
  readonly velocities: readonly (Vec3 | undefined)[];
}

interface Node {
  time: Time;
  position: Vec3;
  velocity?: Vec3;
}

/** The numbers after a record's type and direction flag. */
function valuesOf(lines: Lines, count: number): number[] {
  const [, direction, ...words] = wordsOf(lines);
  if (words.length !== count || lines.unterminated) {
    throw new DamagedRecord(`the record does not have ${count} whole values`);
  }
  if (direction !== "0") throw new DamagedRecord("light-time vectors are not read");
  return words.map(numberIn);
}

function readNode(lines: Lines, before?: Node): Node {
  const [mjd, second, , x, y, z] = valuesOf(lines, 6);
  if (!Number.isInteger(mjd) || mjd > 1e6 || !(second >= 0 && second < SECONDS_PER_DAY + 1)) {
    throw new DamagedRecord("the date or the second of the day is out of range");
  }
  const time = checkedTime(() => Time.fromMjd(mjd, "UTC").plus(second));
  if (before && time.since(before.time) <= 0) {
    throw new DamagedRecord(`${time.iso("UTC")} is not after the epoch before it`);
  }
  return { time, position: [x, y, z] };
}

/** The ILRS's Consolidated Prediction Format, versions 1 and 2 (SVOEVP's ICD, appendix И). */
export const CPF: Format<TrajectoryFile> = {
  format: "cpf",
  title: "CPF trajectory",
  openings: [{ mark: /H1 +CPF +\d/i, isLong: true }],
  recognise: (head) => /^H1 +CPF +\d/i.test(head),
  parse(input) {
    const lines = new Lines(input), nodes: Node[] = [];
    lines.nextFilled();
    const [, , version, agency = "", ...rest] = wordsOf(lines);
    const target = rest[Number(version) >= 2 ? 6 : 5] ?? "";
    let node: Node | undefined, ended = false;
    while (!ended && lines.nextFilled()) {
      const words = wordsOf(lines), type = words[0].toUpperCase();
      if (type === "10") {
        node = lines.attempt("the position", () => readNode(lines, nodes.at(-1)));
        if (node) nodes.push(node);
      } else if (type === "20" && node) {
        const [x, y, z] = lines.attempt("the velocity", () => valuesOf(lines, 3)) ?? [];
        if (z !== undefined) node.velocity = [x, y, z];
        node = undefined;
      } else if (type === "99") ended = true;
      else if (type === "H2" && Number(words[19]) > 0) {
        lines.fail("the positions are in a space-fixed frame; only Earth-fixed ones are read");
      } else if (!/^(H\d|[0-7]0)$/.test(type)) {
        lines.warn("this is not a CPF record; skipped it");
        node = undefined;
      }
    }
    if (nodes.length === 0) lines.failEmpty("position");
    if (!ended) lines.warn("there is no closing 99, so the file is probably truncated");
    return {
      ...{ name: input.name, format: "cpf", version, sats: [], warnings: input.warnings },
      ...{ agency, target, epochs: Grid.of(nodes.map(({ time }) => time)) },
      positions: nodes.map(({ position }) => position),
      velocities: nodes.map(({ velocity }) => velocity),
    };
  },
};
