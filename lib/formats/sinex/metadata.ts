import {
  type ChannelAssignment,
  type MetadataSet,
  type SatelliteAssignment,
  sortSats,
  type Tenure,
} from "../../gnss/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { numberIn, readBlocks, satNamed, sinexTime, wordsOf } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** One spacecraft, whatever names it transmitted under. */
export interface SatelliteVehicle {
  readonly svn: string;
  readonly cospar: string;
  /** Its number in the satellite catalogue (NORAD). */
  readonly catalogueNumber: number;
  readonly block: string;
  readonly comment: string;
}

/** Planes, masses, centres of mass, eccentricities and powers are not read. */
export interface MetadataFile extends FileInfo, MetadataSet {
  readonly format: "sinex-metadata";
  readonly vehicles: readonly SatelliteVehicle[];
}

function tenureOf([, start = "", end = ""]: string[]): Tenure {
  const from = sinexTime(start), until = sinexTime(end);
  if (!from) throw new DamagedRecord("it has no start");
  // Some spans end on the last second of a day, which they include.
  return { from, until: until?.plus(end.endsWith(":86399") ? 1 : 0) };
}

function vehicleOf([svn, cospar, number, block, ...comment]: string[]): SatelliteVehicle {
  if (!/^[A-Z]/.test(block ?? "")) throw new DamagedRecord("it names no block");
  return { svn, cospar, catalogueNumber: numberIn(number), block, comment: comment.join(" ") };
}

function assignmentOf(words: string[]): SatelliteAssignment {
  const [svn, , , name = ""] = words, sat = name[0] === svn[0] ? satNamed(name) : undefined;
  if (!sat) throw new DamagedRecord(`"${name}" is not a name that ${svn} could have`);
  return { sat, svn, ...tenureOf(words) };
}

/** The IGS satellite metadata file: SINEX with no estimates, and with blocks of its own. */
export const SINEX_METADATA: Format<MetadataFile> = {
  format: "sinex-metadata",
  title: "Satellite metadata SINEX",
  recognise: (head) =>
    head.startsWith("%=SNX") && !/^.* [A-Z] +0*[1-9]\d* \d/.test(head) &&
    /satellite meta ?data|SATELLITE[\/_](IDENTIFIER|PRN)/i.test(head),
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const [, version = "", , written = ""] = wordsOf(lines);
    const stated = lines.attempt("the date of issue", () => sinexTime(written));
    const vehicles = new Map<string, SatelliteVehicle>();
    const names: SatelliteAssignment[] = [], channels: ChannelAssignment[] = [];
    readBlocks(lines, (block) => {
      const words = wordsOf(lines), [svn] = words;
      if (block === "SATELLITE/IDENTIFIER") vehicles.set(svn, vehicleOf(words));
      else if (block === "SATELLITE/PRN") names.push(assignmentOf(words));
      else if (block === "SATELLITE/FREQUENCY_CHANNEL") {
        channels.push({ svn, channel: numberIn(words[3]), ...tenureOf(words) });
      }
    });
    if (names.length === 0) lines.failEmpty("PRN assignment");
    return {
      ...{ name: input.name, format: "sinex-metadata", version, warnings: input.warnings },
      sats: sortSats(names.map(({ sat }) => sat)),
      issued: stated ?? names.map(({ from }) => from).reduce((a, b) => a.since(b) > 0 ? a : b),
      assignments: names.map(({ sat, svn, from, until }) => {
        const { block, cospar } = vehicles.get(svn) ?? {};
        return { sat, svn, block, cospar, from, until };
      }),
      channels,
      vehicles: [...vehicles.values()],
    };
  },
};
