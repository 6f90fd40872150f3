// As much XML as the almanacs and key files use. Every command loads the readers, and a general
// parser would slow the start of each.
import { DataError } from "../../errors/mod.ts";
import type { Opening } from "../format.ts";

/** A declaration, or the root of one of Galileo's documents that has none. */
export const XML_OPENING: Opening = {
  mark: /<\?xml\s|<signalData(?<!(?:\?>|-->)\s*<signalData)/,
  isLong: true,
};

/** An element without its attributes and namespace. Entities in `text` are left as written. */
export interface XmlElement {
  readonly name: string;
  text: string;
  readonly children: XmlElement[];
}

/** A comment or an instruction; literal text; a tag; plain text; or a stray bracket. */
const TOKEN =
  /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)|<(\/?)([\w.:-]+)(?:\s+[\w.:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(\/?)>|([^<]+)|(<)/g;

/** A tag without its attributes and namespace, some text, or a bracket that starts nothing. */
export interface XmlToken {
  readonly kind: "open" | "close" | "text" | "damage";
  /** The tag's name, or the text. */
  readonly value: string;
  readonly line: number;
}

/** The tokens in order, whether or not the tags match. An empty element opens and closes. */
export function* xmlTokens(xml: string): Generator<XmlToken> {
  let line = 1;
  for (const [token, literal, closing, tag, empty, plain, stray] of xml.matchAll(TOKEN)) {
    if (stray || (closing && empty)) yield { kind: "damage", value: token, line };
    else if (tag) {
      const value = tag.slice(tag.indexOf(":") + 1);
      if (!closing) yield { kind: "open", value, line };
      if (closing || empty) yield { kind: "close", value, line };
    } else yield { kind: "text", value: literal ?? plain ?? "", line };
    line += token.split("\n").length - 1;
  }
}

/** Every element in order of opening, after a nameless one that holds the outermost. */
export function xmlElements(xml: string): XmlElement[] {
  const all: XmlElement[] = [{ name: "", text: "", children: [] }], open = [all[0]];
  const damaged = (line: number) =>
    new DataError(`the XML is damaged or cut short at line ${line}`);
  for (const { kind, value, line } of xmlTokens(xml)) {
    const parent = open.at(-1)!;
    if (kind === "text") parent.text += value;
    else if (kind === "open") {
      const element = { name: value, text: "", children: [] };
      for (const list of [all, parent.children, open]) list.push(element);
    } else if (kind === "close" && value === parent.name) open.pop();
    else throw damaged(line);
  }
  if (open.length > 1) throw damaged(xml.split("\n").length);
  return all;
}
