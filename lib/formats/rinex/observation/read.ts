import { scaleOfTimeSystem } from "../../../time/scales.ts";
import type { Format } from "../../format.ts";
import { readRinexHeader, RINEX_OPENING, rinexIdentity } from "../header.ts";
import { Lines } from "../../text/lines.ts";
import { readBody2 } from "./body_2.ts";
import { readBody3 } from "./body_3.ts";
import { Collector } from "./collector.ts";
import { readCompactBody } from "./compact.ts";
import type { ObservationFile } from "./file.ts";
import { ObservationHeader } from "./header.ts";

const COMPACT = /^ *(\d\.\d+) +COMPACT RINEX FORMAT/;

/** Moves past the two lines that compact RINEX puts first, and gives its version. */
function readCompactVersion(lines: Lines): string | undefined {
  const version = COMPACT.exec(lines.text)?.[1];
  if (version === undefined) return undefined;
  if (!/^[13]\.0/.test(version)) lines.fail(`compact RINEX ${version} is not supported`);
  if (!lines.nextFilled() || !lines.nextFilled()) lines.fail("the file is truncated in its header");
  return version;
}

/** RINEX observation files, versions 2 to 4, plain or in Hatanaka's compact form. */
export const RINEX_OBSERVATION: Format<ObservationFile> = {
  format: "rinex-obs",
  title: "RINEX observation",
  openings: [RINEX_OPENING],
  recognise: (head) => COMPACT.test(head) || rinexIdentity(head)?.type === "O",
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const compactVersion = readCompactVersion(lines);
    const { version, system } = rinexIdentity(lines.text) ??
      lines.fail("this is not a RINEX header");
    if (Number(version) >= 5) lines.fail(`RINEX ${version} is not supported`);
    const header = new ObservationHeader(Number(version), system);
    readRinexHeader(lines, (label) => header.visit(lines, label));
    header.settle(lines);
    const { timeSystem, interval, receiverClockApplied, glonassChannels } = header;
    const scale = scaleOfTimeSystem(timeSystem) ??
      lines.fail(`the time system "${timeSystem}" is unknown`);
    if (header.version < 3 && !header.layouts.has("G")) {
      lines.fail("the header lacks # / TYPES OF OBSERV");
    }
    const declared = [...header.layouts], comments = [...header.comments];
    const collector = new Collector(lines, header, scale);
    if (compactVersion) readCompactBody(collector, compactVersion[0] === "1" ? 1 : 3);
    else (header.version < 3 ? readBody2 : readBody3)(collector);
    const body = collector.finish();
    if (body.sats.length === 0) lines.failEmpty("epoch of observations");
    // RINEX 2 has one list, which holds for whichever constellations are there.
    const codes = declared
      .filter(([letter]) => header.version >= 3 || body.sats.some((sat) => sat[0] === letter))
      .map(([letter, layout]) => [letter, layout.codes.filter(Boolean)] as const);
    return {
      ...{ name: input.name, format: "rinex-obs", version, warnings: input.warnings },
      ...{ compactVersion, timeSystem, interval, receiverClockApplied, glonassChannels, comments },
      station: collector.station!,
      codes: new Map(codes),
      ...body,
    };
  },
};
