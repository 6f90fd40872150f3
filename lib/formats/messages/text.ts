// One message a line, as CSSRlib logs them: GPS week, second of the week at the message's end, PRN,
// signal, length in bytes, and hexadecimal digits. The length tells the kind of message.
import { fromHex } from "../../coding/mod.ts";
import { satId } from "../../gnss/mod.ts";
import { inavPage, sbasMessage } from "../../messages/mod.ts";
import { SECONDS_PER_WEEK, Time } from "../../time/mod.ts";
import type { Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { type MessageLog, messageLog, noMessages, Omissions, type RawMessages } from "./log.ts";
import { lnavOfUprightWords } from "./upright.ts";

const LINE =
  /^[ \t]*(\d{3,4})[ \t]+(\d+(?:\.\d*)?)[ \t]+(\d+)[ \t]+(\d+)[ \t]+(\d+)[ \t]+([\da-f]+)/i;
const WHOLE_LINE = new RegExp(`${LINE.source}$`, "i");
const RECOGNISED = new RegExp(`${LINE.source}(?<=[\\da-f]{60})`, "im");

/** False for a message of a kind that is not read. */
function readLine(text: string, raw: RawMessages): boolean {
  const match = WHOLE_LINE.exec(text);
  if (!match) {
    throw new DamagedRecord("it is not a week, second, PRN, signal, length and hexadecimal digits");
  }
  const [week, second, prn, signal, length] = match.slice(1, 6).map(Number), digits = match[6];
  if (second > SECONDS_PER_WEEK) throw new DamagedRecord(`${second} is not a second of the week`);
  const start = (duration: number) => Time.fromWeek(week, Math.round(second) - duration);
  const bytes = (count: number) => {
    if (digits.length >= 2 * count) return fromHex(digits.slice(0, 2 * count));
    throw new DamagedRecord(`it has ${digits.length} hexadecimal digits of ${2 * count}`);
  };
  const among = (first: number, last: number) => prn >= first && prn <= last;

  if (length === 30 && among(1, 36) && (signal === 0 || signal === 2)) {
    raw.inav.push(inavPage(satId("E", prn), signal ? "E5b-I" : "E1-B", start(2), bytes(30)));
  } else if (length === 32 && among(120, 158) && signal <= 1) {
    raw.sbas.push(sbasMessage(prn, signal ? "L5" : "L1", start(1), bytes(32)));
  } else if (length === 38 && (among(1, 32) || among(193, 202)) && signal === 0) {
    const view = new DataView(bytes(40).buffer);
    const words = Array.from({ length: 10 }, (_, k) => view.getUint32(4 * k));
    const sat = prn <= 32 ? satId("G", prn) : satId("J", prn - 192);
    raw.lnav.push(lnavOfUprightWords(sat, words, start(6)));
  } else return false;
  return true;
}

export const MESSAGE_TEXT: Format<MessageLog<"message-text">> = {
  format: "message-text",
  title: "navigation message text log",
  openings: [{
    mark: /[ \t](?=\d{0,60}[a-f])[\da-f]{60}/i,
    lead: /\d{3,4}[ \t]+\d+(?:\.\d*)?(?:[ \t]+\d+){3}[ \t]*/,
    everyRecord: true,
  }],
  recognise: (head) => RECOGNISED.test(head),
  parse(input) {
    const lines = new Lines(input), raw = noMessages(), omitted = new Omissions();
    while (lines.nextFilled()) {
      if (lines.attempt("the line", () => readLine(lines.text, raw)) === false) {
        omitted.add("messages other than LNAV, I/NAV and SBAS");
      }
    }
    omitted.report(input);
    return messageLog("message-text", input, raw);
  },
};
