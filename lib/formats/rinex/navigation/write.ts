import { DataError } from "../../../errors/mod.ts";
import { satNumber } from "../../../gnss/mod.ts";
import { type Ephemeris, isKeplerian } from "../../../orbit/mod.ts";
import { headerLine } from "../header.ts";
import { epochFields, fixed, zeroPadded } from "../../text/fixed_width.ts";
import { civilLayout, civilToValues } from "./civil.ts";
import type { NavigationFile } from "./file.ts";
import { navigationHeaderLines } from "./header.ts";
import { keplerianToValues } from "./keplerian.ts";
import { epochScale, epochText, recordLines } from "./record.ts";
import { stateVectorToValues } from "./state_vector.ts";
import { systemRecordLines } from "./system_records.ts";

/** The versions that `writeRinexNavigation` writes. */
export type NavigationVersion = "2.11" | "3.04" | "3.05" | "4.02";

const VERSION_2_TYPES: Record<string, string> = {
  G: "N: GPS NAV DATA",
  R: "G: GLONASS NAV DATA",
  S: "H: GEO NAV MSG DATA",
};

function valuesOf(record: Ephemeris, version: number): number[] {
  if (!isKeplerian(record)) return stateVectorToValues(record, version);
  if (!civilLayout(record.sat, record.message)) return keplerianToValues(record);
  if (version >= 4) return civilToValues(record);
  throw new DataError(
    `RINEX ${version} cannot hold the ${record.message} record of ${record.sat}. Write version 4.`,
  );
}

function ephemerisLines(record: Ephemeris, version: number): string[] {
  const { sat, message } = record, time = isKeplerian(record) ? record.toc : record.toe;
  const values = valuesOf(record, version);
  if (version >= 3) {
    const lines = recordLines(`${sat} ${epochText(time, sat)}`, values);
    return version >= 4 ? [`> EPH ${sat} ${message}`, ...lines] : lines;
  }
  const [year, ...rest] = epochFields(time, 1, epochScale(sat));
  const lead = `${fixed(satNumber(sat), 2)} ${zeroPadded(year % 100, 2)}` +
    rest.map((value, k) => k < 4 ? fixed(value, 3) : fixed(value, 5, 1)).join("");
  return recordLines(lead, values);
}

/** RINEX navigation text. A version 2 file holds one of GPS, GLONASS and SBAS. */
export function writeRinexNavigation(
  content: Pick<NavigationFile, "records"> & Partial<NavigationFile>,
  version: NavigationVersion = "3.04",
): string {
  const systems = [...new Set(content.records.map(({ sat }) => sat[0]))], number = Number(version);
  const system = systems.length > 1 ? "M" : systems[0] ?? "G";
  const type = number < 3 ? VERSION_2_TYPES[system] : `N: GNSS NAV DATA    ${system}`;
  if (!type) {
    throw new DataError(
      `RINEX 2 cannot hold ${systems.join(", ")} records in one file. Write version 3.`,
    );
  }
  const { comments, leapSeconds } = content;
  return [
    headerLine(version.padStart(9).padEnd(20) + type, "RINEX VERSION / TYPE"),
    headerLine("Orbitbook", "PGM / RUN BY / DATE"),
    ...navigationHeaderLines(number < 4 ? content : { comments, leapSeconds }, number),
    headerLine("", "END OF HEADER"),
    ...number < 4 ? [] : systemRecordLines(content),
    ...content.records.flatMap((record) => ephemerisLines(record, number)),
  ].join("\n") + "\n";
}
