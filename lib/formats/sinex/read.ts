import { sortSats } from "../../gnss/mod.ts";
import type { Antenna, PostSeismicTerm, StationSolution } from "../../models/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { Lines } from "../text/lines.ts";
import { readBlocks, SINEX_OPENING, sinexTime } from "../text/fields.ts";
import { SinexAntennas } from "./antennas.ts";
import { postSeismicOf, readEstimate, type SinexEstimate, stationsOf } from "./estimates.ts";

/** A SINEX solution, for `stationCoordinates` and `AntennaCatalogue`. */
export interface SinexFile extends FileInfo {
  readonly format: "sinex";
  readonly agency: string;
  /** The span of the data behind the solution. */
  readonly start?: Time;
  readonly end?: Time;
  readonly stations: readonly StationSolution[];
  readonly postSeismic: readonly PostSeismicTerm[];
  /** The satellite and receiver offsets that the solution used. */
  readonly antennas: readonly Antenna[];
  /** Every estimated parameter. Covariances and normal equations are not read. */
  readonly estimates: readonly SinexEstimate[];
}

/** SINEX 1.00 to 2.02 (IERS, 2006, Solution Independent Exchange Format). */
export const SINEX: Format<SinexFile> = {
  format: "sinex",
  title: "SINEX",
  openings: [SINEX_OPENING],
  recognise: (head) => head.startsWith("%=SNX"),
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const version = lines.field(6, 4), agency = lines.field(11, 3);
    const [start, end] = [32, 45]
      .map((column) => lines.attempt("the span", () => sinexTime(lines.field(column, 12))));
    const estimates: SinexEstimate[] = [], antennaBlocks = new SinexAntennas(lines);
    const domes = new Map<string, string>();
    const spans = new Map<string, { from?: Time; until?: Time }>();
    const site = () => `${lines.field(1, 4).toUpperCase()} ${lines.field(6, 2)}`;
    readBlocks(lines, (block) => {
      if (block === "SOLUTION/ESTIMATE") estimates.push(readEstimate(lines));
      else if (block === "SITE/ID") domes.set(site(), lines.field(9, 9));
      else if (block === "SOLUTION/EPOCHS") {
        const [from, until] = [16, 29].map((column) => sinexTime(lines.field(column, 12)));
        spans.set(`${site()} ${lines.field(9, 4)}`, { from, until });
      } else antennaBlocks.read(block);
    }, "SOLUTION/ESTIMATE");
    const antennas = antennaBlocks.antennas(start, end);
    if (estimates.length + antennas.length === 0) lines.failEmpty("estimate or antenna offset");
    return {
      ...{ name: input.name, format: "sinex", version, warnings: input.warnings },
      ...{ agency, start, end, antennas, estimates },
      sats: sortSats(antennas.flatMap(({ sat }) => sat ?? [])),
      stations: stationsOf(estimates, domes, spans, lines),
      postSeismic: postSeismicOf(estimates, lines),
    };
  },
};
