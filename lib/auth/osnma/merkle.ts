// DSM-PKR: a public key, or the alert, with its path to the root of a Merkle tree of 16 leaves.
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { BitWriter } from "../../coding/mod.ts";
import { BLOCK_BYTES, hasPadding, LEAST_BLOCKS, padDsm } from "./dsm.ts";

export const TREE_LEVELS = 4;
const NODE_BYTES = 32, LEAF_BYTE = 1 + TREE_LEVELS * NODE_BYTES;

const KEY_TYPES = [
  { type: 1, curve: "P-256", length: 33 },
  { type: 3, curve: "P-521", length: 67 },
] as const;
const ALERT_TYPE = 4;

/** Bytes of an alert's leaf that make its message 13 blocks long. */
export const ALERT_BYTES = 13 * BLOCK_BYTES - LEAF_BYTE - 1;

/** A key that signs OSNMA's root keys. */
export interface OsnmaPublicKey {
  /** PKID. Without it, as from a certificate, the key is tried on every root key. */
  readonly id?: number;
  readonly curve: "P-256" | "P-521";
  /** Compressed. */
  readonly point: Uint8Array;
  /** The root of the tree that the key belongs to, where that is known. */
  readonly merkleRoot?: Uint8Array;
}

export function keyLeaf({ id = 0, curve, point }: OsnmaPublicKey): Uint8Array {
  const { type } = KEY_TYPES.find((entry) => entry.curve === curve)!;
  return concatBytes(Uint8Array.of(type << 4 | id), point);
}

export function alertLeaf(content: Uint8Array): Uint8Array {
  return concatBytes(Uint8Array.of(ALERT_TYPE << 4), content);
}

/** The root that a leaf leads to. `siblings` starts at the leaves' level. */
export function merkleRootOf(
  leaf: Uint8Array,
  index: number,
  siblings: readonly Uint8Array[],
): Uint8Array {
  return siblings.reduce(
    (node, sibling, level) =>
      sha256(index >> level & 1 ? concatBytes(sibling, node) : concatBytes(node, sibling)),
    sha256(leaf),
  );
}

/** The nodes of a tree, level by level from the hashed leaves to the root. */
export function merkleLevels(leaves: readonly Uint8Array[]): Uint8Array[][] {
  const levels: Uint8Array[][] = [leaves.map((leaf) => sha256(leaf))];
  for (let below = levels[0]; below.length > 1; below = levels.at(-1)!) {
    levels.push(Array.from(
      { length: below.length / 2 },
      (_, k) => sha256(concatBytes(below[2 * k], below[2 * k + 1])),
    ));
  }
  return levels;
}

/** What a message holds, and the root that would vouch for it. Undefined if it is malformed. */
export function decodePublicKeyMessage(
  bytes: Uint8Array,
): { root: Uint8Array; content: OsnmaPublicKey | "alert" } | undefined {
  const type = bytes[LEAF_BYTE] >> 4, keyType = KEY_TYPES.find((entry) => entry.type === type);
  if (!keyType && type !== ALERT_TYPE) return undefined;
  const end = keyType ? LEAF_BYTE + 1 + keyType.length : bytes.length;
  const leaf = bytes.slice(LEAF_BYTE, end);
  const siblings = Array.from(
    { length: TREE_LEVELS },
    (_, level) => bytes.subarray(1 + level * NODE_BYTES, 1 + (level + 1) * NODE_BYTES),
  );
  const root = merkleRootOf(leaf, bytes[0] & 15, siblings);
  if (!keyType) return { root, content: "alert" };
  if (!hasPadding(bytes, 8 * end, concatBytes(root, leaf))) return undefined;
  const key = { id: leaf[0] & 15, curve: keyType.curve, point: leaf.slice(1), merkleRoot: root };
  return { root, content: key };
}

export function encodePublicKeyMessage(leaves: readonly Uint8Array[], index: number): Uint8Array {
  const levels = merkleLevels(leaves), leaf = leaves[index];
  const blocks = Math.ceil((LEAF_BYTE + leaf.length) / BLOCK_BYTES);
  const message = new BitWriter().number(blocks - LEAST_BLOCKS, 4).number(index, 4);
  for (let level = 0; level < TREE_LEVELS; level++) message.bits(levels[level][index >> level ^ 1]);
  return padDsm(message.bits(leaf), concatBytes(levels[TREE_LEVELS][0], leaf));
}
