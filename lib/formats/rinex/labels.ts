import type { Lines } from "../text/lines.ts";

const COLUMN = 60, WIDTH = 20;

/** Those that the readers of RINEX, IONEX and ANTEX act on. */
const LABELS =
  `COMMENT|END OF HEADER|MARKER NAME|REC # / TYPE / VERS|ANT # / TYPE|APPROX POSITION XYZ
ANTENNA: DELTA H/E/N|# / TYPES OF OBSERV|SYS / # / OBS TYPES|OBS SCALE FACTOR|SYS / SCALE FACTOR
INTERVAL|TIME OF FIRST OBS|RCV CLOCK OFFS APPL|GLONASS SLOT / FRQ #|SENSOR POS XYZ/H
ION ALPHA|ION BETA|IONOSPHERIC CORR|DELTA-UTC: A0,A1,T,W|TIME SYSTEM CORR|CORR TO SYSTEM TIME
LEAP SECONDS|TIME SYSTEM ID|ANALYSIS CENTER|ANALYSIS CLK REF|# OF SOLN STA / TRF|SOLN STA NAME / NUM
DESCRIPTION|EPOCH OF FIRST MAP|EPOCH OF LAST MAP|# OF MAPS IN FILE|MAPPING FUNCTION|BASE RADIUS
EXPONENT|HGT1 / HGT2 / DHGT|LAT1 / LAT2 / DLAT|LON1 / LON2 / DLON|PRN / BIAS / RMS
STATION / BIAS / RMS|START OF TEC MAP|START OF RMS MAP|START OF HEIGHT MAP|END OF TEC MAP
END OF RMS MAP|END OF HEIGHT MAP|EPOCH OF CURRENT MAP|LAT/LON1/LON2/DLON/H|END OF FILE
PCV TYPE / REFANT|START OF ANTENNA|END OF ANTENNA|TYPE / SERIAL NO|METH / BY / # / DATE|DAZI
ZEN1 / ZEN2 / DZEN|# OF FREQUENCIES|VALID FROM|VALID UNTIL|SINEX CODE|START OF FREQUENCY
END OF FREQUENCY|NORTH / EAST / UP|START OF FREQ RMS|END OF FREQ RMS`.split(/[|\n]/);

const squeezed = (label: string) => label.replaceAll(" ", "").toUpperCase();
const KNOWN = new Set(LABELS),
  BY_LETTERS = new Map(LABELS.map((label) => [squeezed(label), label]));
const AT_END = new RegExp(
  `(?:${LABELS.map((label) => label.replace(/ ?\/ ?/g, " / ").replaceAll(" ", " *")).join("|")})$`,
  "i",
);

/**
 * The current line's label in upper case, with the line shortened to what comes before it. A known
 * label may stand in any column, since it ends the line. Empty for a row of numbers.
 */
export function takeLabel(lines: Lines): string {
  lines.clip(Infinity);
  const last = lines.char(lines.length - 1);
  if (last >= "0" && last <= "9" && lines.char(COLUMN) < "A" && lines.char(COLUMN) !== "#") {
    return "";
  }
  const inPlace = lines.field(COLUMN, WIDTH).toUpperCase();
  if (KNOWN.has(inPlace) && lines.char(COLUMN) !== " ") return lines.clip(COLUMN), inPlace;
  const found = AT_END.exec(lines.text)?.[0];
  lines.clip(found ? lines.length - found.length : inPlace ? COLUMN : Infinity);
  return found ? BY_LETTERS.get(squeezed(found))! : inPlace;
}
