import { radians } from "../math/mod.ts";
import type { LoadingSite } from "../models/mod.ts";
import type { FileInfo, Format } from "./format.ts";
import { DamagedRecord, Lines } from "./text/lines.ts";
import { numberIn } from "./text/fields.ts";

/** Ocean-loading coefficients, for `loadingOf`. */
export interface BlqFile extends FileInfo {
  readonly format: "blq";
  readonly sites: readonly LoadingSite[];
}

const WAVES = 11;
const ROW_START = /^\s*-?\d*\.\d+[\s-]/;
const AMPLITUDES = /^(?:[ \t]+\d?\.\d{5}){11}[ \t]*\r?$/m;

function readRow(lines: Lines): number[] {
  const words = lines.text.trim().split(/\s+|(?<=\d)(?=-)/);
  if (words.length !== WAVES || !/\.\d+$/.test(words[WAVES - 1])) {
    throw new DamagedRecord(`the row does not have ${WAVES} whole values`);
  }
  return words.map(numberIn);
}

function readSite(lines: Lines): LoadingSite {
  const name = lines.text.trim().split(/\s+/)[0], rows: number[][] = [];
  let place: LoadingSite["place"];
  while (rows.length < 6 && lines.nextFilled()) {
    const text = lines.text;
    if (text.trimStart().startsWith("$$")) {
      const [, east, north] = /lon\/lat: *(-?\d+\.\d+) +(-?\d+\.\d+)/.exec(text) ?? [];
      if (east) place = { longitude: radians(Number(east)), latitude: radians(Number(north)) };
    } else if (ROW_START.test(text)) rows.push(readRow(lines));
    else {
      lines.hold();
      break;
    }
  }
  if (rows.length < 6) throw new DamagedRecord(`${name} has ${rows.length} of its 6 rows`);
  const phases = rows.slice(3).map((row) => row.map(radians));
  return { name, place, amplitudes: rows.slice(0, 3), phases };
}

/** Ocean-loading coefficients as the Onsala service (Bos and Scherneck) writes them. */
export const BLQ: Format<BlqFile> = {
  format: "blq",
  title: "BLQ ocean loading",
  openings: [{
    mark: new RegExp(`(?:${AMPLITUDES.source}\\n){3}`, "m"),
    lead: /(?:\$\$.*\s+)*^ *[^\s$].*\s+(?:\$\$.*\s+)*/m,
    everyRecord: true,
  }],
  recognise: (head) => /^\$\$ +Ocean loading/i.test(head) || AMPLITUDES.test(head),
  parse(input) {
    const lines = new Lines(input), sites: LoadingSite[] = [];
    for (let skipping = false; lines.nextFilled();) {
      // The service ends its messages with two headings for problems.
      if (/^\s*(\$\$|(Errors|Warnings):$)/.test(lines.text)) continue;
      if (!ROW_START.test(lines.text)) {
        const site = lines.attempt("the station", () => readSite(lines));
        if (site) sites.push(site);
        skipping = !site;
      } else if (!skipping) {
        lines.warn("these rows follow no station's name; skipped them");
        skipping = true;
      }
    }
    if (sites.length === 0) lines.failEmpty("station");
    const { name, warnings } = input;
    return { name, format: "blq", version: "", sats: [], warnings, sites };
  },
};
