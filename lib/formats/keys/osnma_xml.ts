// The public-key and Merkle-tree files of the European GNSS Service Centre.
import type { OsnmaKeyMaterial } from "../../auth/mod.ts";
import { fromHex } from "../../coding/hex.ts";
import { DataError, messageOf } from "../../errors/mod.ts";
import type { FileInfo, Format, Input } from "../format.ts";
import { decodeText } from "../text/encoding.ts";
import { XML_OPENING, type XmlElement, xmlElements } from "../text/xml.ts";

/** OSNMA's public keys or Merkle tree, for `osnmaTrust`. */
export interface OsnmaKeyFile extends FileInfo, OsnmaKeyMaterial {
  readonly format: "osnma-keys";
}

const ROOT_LEVEL = 4, NODE_BYTES = 32;

function hasChild({ children }: XmlElement, child: string): boolean {
  return children.some(({ name }) => name === child);
}

function text({ children }: XmlElement, child: string): string {
  const [first, ...others] = children.filter(({ name }) => name === child);
  if (first && first.children.length + others.length === 0) return first.text.trim();
  throw new DataError(`<${child}> is ${first ? "not one plain value" : "missing"}`);
}

function whole(element: XmlElement, child: string, most: number): number {
  const value = text(element, child);
  if (/^\d+$/.test(value) && Number(value) <= most) return Number(value);
  throw new DataError(`<${child}> is "${value}", not a number from 0 to ${most}`);
}

function hex(element: XmlElement, child: string, lengths: number[]): Uint8Array {
  const digits = text(element, child).replace(/\s/g, "");
  if (/^[0-9a-f]*$/i.test(digits) && lengths.includes(digits.length / 2)) return fromHex(digits);
  throw new DataError(`<${child}> is not ${2 * lengths[0]} hexadecimal digits`);
}

function publicKey(element: XmlElement): OsnmaKeyMaterial["publicKeys"][number] {
  const type = text(element, "PKType"), size = /P-(256|521)/i.exec(type)?.[1];
  if (!size) throw new DataError(`the key type "${type}" is neither P-256 nor P-521`);
  return {
    id: whole(element, "PKID", 15),
    curve: size === "256" ? "P-256" : "P-521",
    point: hex(element, "point", size === "256" ? [33, 65] : [67, 133]),
    leaf: hasChild(element, "i") ? whole(element, "i", 15) : undefined,
  };
}

function content(xml: string): Omit<OsnmaKeyMaterial, "name"> & { version: string } {
  const elements = xmlElements(xml);
  const withChild = (child: string) => elements.filter((element) => hasChild(element, child));
  for (const tree of withChild("HashFunction")) {
    const hash = text(tree, "HashFunction");
    if (!/^SHA-?256$/i.test(hash)) throw new DataError(`the tree uses ${hash}, not SHA-256`);
  }
  const nodes = withChild("x_ji").map((node) => ({
    level: whole(node, "j", ROOT_LEVEL),
    index: whole(node, "i", 15),
    hash: hex(node, "x_ji", [NODE_BYTES]),
  }));
  const roots = nodes.filter(({ level }) => level === ROOT_LEVEL);
  if (withChild("MerkleTree").length + nodes.length > 0 && roots.length !== 1) {
    throw new DataError(`a tree needs one root, a <TreeNode> whose <j> is 4, not ${roots.length}`);
  }
  const publicKeys = withChild("point").map(publicKey);
  if (publicKeys.length + roots.length === 0) throw new DataError("it has no key and no tree");
  const version = withChild("dataVersion").map((one) => text(one, "dataVersion"))[0];
  return { version: version ?? "", merkleRoot: roots[0]?.hash, nodes, publicKeys };
}

export const OSNMA_KEYS: Format<OsnmaKeyFile> = {
  format: "osnma-keys",
  title: "OSNMA key or Merkle tree",
  openings: [XML_OPENING],
  recognise: (head) => /^\s*</.test(head) && /<(\w+:)?(PKID|MerkleTree)[\s>]/.test(head),
  parse({ name, bytes, warnings }: Input): OsnmaKeyFile {
    try {
      return { name, format: "osnma-keys", sats: [], warnings, ...content(decodeText(bytes)) };
    } catch (error) {
      throw new DataError(`${name}: ${messageOf(error).replace(/\.$/, "")}. Fetch it again.`);
    }
  },
};
