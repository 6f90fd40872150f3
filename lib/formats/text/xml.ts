// As much XML as the key files use. Every command loads the readers, and a general parser would
// slow the start of each.
import { DataError } from "../../errors/mod.ts";

/** An element without its attributes and namespace. Entities in `text` are left as written. */
export interface XmlElement {
  readonly name: string;
  text: string;
  readonly children: XmlElement[];
}

/** A comment or an instruction; literal text; a tag; or plain text. */
const TOKEN =
  /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[([^]*?)\]\]>|<(\/?)([\w.:-]+)(?:\s+[\w.:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(\/?)>|([^<]+)/gy;

/** Every element in order of opening, after a nameless one that holds the outermost. */
export function xmlElements(xml: string): XmlElement[] {
  const all: XmlElement[] = [{ name: "", text: "", children: [] }];
  const open = [{ tag: "", element: all[0] }];
  let end = 0;
  for (const [token, literal, closing, tag, empty, plain] of xml.matchAll(TOKEN)) {
    const parent = open.at(-1)!;
    if (closing && (empty || tag !== parent.tag)) break;
    end += token.length;
    if (closing) open.pop();
    else if (!tag) parent.element.text += literal ?? plain ?? "";
    else {
      const element = { name: tag.slice(tag.indexOf(":") + 1), text: "", children: [] };
      all.push(element);
      parent.element.children.push(element);
      if (!empty) open.push({ tag, element });
    }
  }
  if (end === xml.length && open.length === 1) return all;
  const line = xml.slice(0, end).split("\n").length;
  throw new DataError(`the XML is damaged or cut short at line ${line}`);
}
