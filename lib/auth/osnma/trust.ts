import { sameBytes } from "../../coding/mod.ts";
import { DataError, warn } from "../../errors/mod.ts";
import { encodePoint } from "../crypto/signatures.ts";
import { keyLeaf, merkleRootOf, type OsnmaPublicKey, TREE_LEVELS } from "./merkle.ts";

/** What the user vouches for. It must come from outside the signal; none is built in. */
export interface OsnmaTrust {
  readonly merkleRoots?: readonly Uint8Array[];
  readonly publicKeys?: readonly OsnmaPublicKey[];
}

/** A signed root key as it was received, which lets a later run start hot. */
export interface OsnmaSavedRootKey {
  /** The NMA header, and the DSM-KROOT. */
  readonly header: number;
  readonly bytes: Uint8Array;
}

/** The content of a key file or a Merkle-tree file of the European GNSS Service Centre. */
export interface OsnmaKeyMaterial {
  readonly name: string;
  readonly merkleRoot?: Uint8Array;
  /** Level 0 holds the hashed leaves. */
  readonly nodes: readonly { level: number; index: number; hash: Uint8Array }[];
  readonly publicKeys: readonly (OsnmaPublicKey & { leaf?: number })[];
}

function leadsToRoot(key: OsnmaKeyMaterial["publicKeys"][number], file: OsnmaKeyMaterial): boolean {
  const { leaf = 0 } = key;
  const siblings = Array.from(
    { length: TREE_LEVELS },
    (_, level) =>
      file.nodes.find((node) => node.level === level && node.index === (leaf >> level ^ 1))?.hash ??
        new Uint8Array(),
  );
  return sameBytes(merkleRootOf(keyLeaf(key), leaf, siblings), file.merkleRoot!);
}

/**
 * The trust anchor in some key files. A key that a tree's file lists, but that does not lead to
 * that tree's root, is left out with a warning, whichever other file gives it too.
 *
 * A Merkle tree vouches for its root, and for the listed keys that lead to it. A public-key file
 * vouches for its key. An anchor's dates, state, issuer and signature are not checked, and a new
 * tree needs its root given too.
 */
export function osnmaTrust(files: readonly OsnmaKeyMaterial[]): Required<OsnmaTrust> {
  const keys: OsnmaPublicKey[] = [], contradicted: Uint8Array[] = [];
  for (const file of files) {
    const { name, merkleRoot } = file;
    for (const key of file.publicKeys) {
      const { id, curve } = key, point = encodePoint(curve, key.point, true);
      if (!point) throw new DataError(`${name}: public key ${id} is not a point of ${curve}.`);
      if (merkleRoot && !leadsToRoot({ ...key, point }, file)) {
        warn(`${name}: public key ${id} does not lead to the file's Merkle root, and is not used.`);
        contradicted.push(point);
      }
      keys.push({ id, curve, point, merkleRoot });
    }
  }
  return {
    merkleRoots: files.flatMap(({ merkleRoot }) => merkleRoot ?? []),
    publicKeys: keys.filter(({ point }) => !contradicted.some((other) => sameBytes(other, point))),
  };
}
