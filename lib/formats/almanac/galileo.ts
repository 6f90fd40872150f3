import { satId } from "../../gnss/mod.ts";
import { NOMINAL_AXIS, NOMINAL_INCLINATION } from "../../messages/galileo/almanac.ts";
import type { AlmanacEntry } from "../../orbit/mod.ts";
import { resolveWeek, Time } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import { decodeText } from "../text/encoding.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";
import { XML_OPENING, xmlTokens } from "../text/xml.ts";
import { type AlmanacFile, almanacFile, checkAlmanac, checkCount } from "./file.ts";

// Galileo OS SIS ICD, 5.1.10: the almanac holds offsets from a nominal orbit, and a week of two bits.
const WEEK_BITS = 2;

/** Where RINEX's health field puts each signal's status. */
const STATUS_SHIFTS = { statusE1B: 1, statusE5a: 4, statusE5b: 7 };

function toEntry(fields: Map<string, string>, issued: Time): AlmanacEntry {
  const value = (tag: string, absent = "") => {
    const number = parseNumber(fields.get(tag) ?? absent);
    if (Number.isNaN(number)) throw new DamagedRecord(`its <${tag}> is missing or not a number`);
    return number;
  };
  const angle = (tag: string) => value(tag) * Math.PI;
  checkCount("SVID", value("SVID"), 1, 63);
  return checkAlmanac({
    sat: satId("E", value("SVID")),
    health: Object.entries(STATUS_SHIFTS)
      .reduce((bits, [tag, shift]) => bits | (value(tag, "0") & 3) << shift, 0),
    week: resolveWeek(value("wna"), issued.week("GST"), WEEK_BITS),
    toa: value("t0a"),
    sqrtA: Math.sqrt(NOMINAL_AXIS) + value("aSqRoot"),
    e: value("ecc"),
    i0: NOMINAL_INCLINATION + angle("deltai"),
    omega0: angle("omega0"),
    omegaDot: angle("omegaDot"),
    omega: angle("w"),
    m0: angle("m0"),
    af0: value("af0"),
    af1: value("af1"),
  });
}

function issueDate(text: string, lines: Lines): Time {
  try {
    return Time.parse(text.trim().slice(0, 10));
  } catch {
    return lines.fail("there is no valid <issueDate>, without which the almanac's week is unknown");
  }
}

/**
 * The almanacs of the European GNSS Service Centre. The tags are scanned, not parsed as a document,
 * so that a cut or damaged file still gives its whole records, with line numbers for the rest.
 */
export const GALILEO_XML: Format<AlmanacFile<"galileo-xml">> = {
  format: "galileo-xml",
  title: "Galileo XML almanac",
  openings: [XML_OPENING],
  recognise: (head) => /^\s*</.test(head) && /AlmanacData|[<:]svAlmanac\b/.test(head),
  parse(input) {
    const lines = new Lines(input), text = decodeText(input.bytes), entries: AlmanacEntry[] = [];
    let fields: Map<string, string> | undefined;
    let date = "", tag = "", content = "", ended = false, lineNumber = 1;
    for (const { kind, value, line } of xmlTokens(text)) {
      const closing = kind === "close";
      lineNumber = line;
      if (kind === "text" || kind === "damage") content += value;
      else if (value === "svAlmanac") {
        if (closing ? !fields : fields) {
          lines.warn("a record's tags do not match; skipped it", line);
        }
        if (!closing) lines.lineNumber = line;
        else if (fields) {
          lines.attempt("the record", () => entries.push(toEntry(fields!, issueDate(date, lines))));
        }
        fields = closing ? undefined : new Map();
      } else if (!closing) [tag, content] = [value, ""];
      else if (value === "Almanacs") ended = true;
      else if (tag === "issueDate" && value === tag) date = content;
      else if (value === tag) fields?.set(tag, content);
    }
    if (!ended) {
      lines.warn("the file ends before </Almanacs>, so it is probably truncated", lineNumber);
    }
    return almanacFile("galileo-xml", input, lines, entries);
  },
};
