import { ed25519, ed448, nist, onFirstUse, weierstrass } from "../../packages/mod.ts";
import { sha224 } from "@noble/hashes/sha2.js";

// FIPS 186-4, D.1.2.2. The library has the arithmetic but not this curve's constants.
const p224 = () =>
  weierstrass.ecdsa(
    weierstrass.weierstrass({
      p: 0xffffffffffffffffffffffffffffffff000000000000000000000001n,
      n: 0xffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3dn,
      h: 1n,
      a: 0xfffffffffffffffffffffffffffffffefffffffffffffffffffffffen,
      b: 0xb4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4n,
      Gx: 0xb70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21n,
      Gy: 0xbd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34n,
    }),
    sha224,
  );

export const ECDSA = onFirstUse(() => ({
  "P-224": p224(),
  "P-256": nist.p256,
  "P-384": nist.p384,
  "P-521": nist.p521,
}));
export const EDDSA = onFirstUse(() => ({ Ed25519: ed25519.ed25519, Ed448: ed448.ed448 }));
