// The functions that use these packages are synchronous, so they are loaded by `require`, which gives
// the same modules as `import`. Deno's `import defer` would still read and compile them at once.
import type * as module from "node:module";
import type * as url from "node:url";
import { builtin } from "./builtin.ts";
import { onFirstUse } from "./first_use.ts";

/** False in a bundle, whose packages are no longer files of their own. */
function canRequire(): boolean {
  try {
    return import.meta.url.endsWith("/lazy.ts") &&
      import.meta.resolve("arquero").startsWith("file:");
  } catch {
    return false;
  }
}

const all = canRequire() ? undefined : await import("./all.ts");

function lazy(specifier: string): object {
  return onFirstUse(() => {
    const path = builtin<typeof url>("node:url").fileURLToPath(import.meta.resolve(specifier));
    return builtin<typeof module>("node:module").createRequire(path)(path);
  });
}

export const aes: object = all?.aes ?? lazy("@noble/ciphers/aes.js");
export const weierstrass: object = all?.weierstrass ??
  lazy("@noble/curves/abstract/weierstrass.js");
export const ed25519: object = all?.ed25519 ?? lazy("@noble/curves/ed25519.js");
export const ed448: object = all?.ed448 ?? lazy("@noble/curves/ed448.js");
export const nist: object = all?.nist ?? lazy("@noble/curves/nist.js");
export const Plot: object = all?.Plot ?? lazy("@observablehq/plot");
export const arrow: object = all?.arrow ?? lazy("apache-arrow");
export const aq: object = all?.aq ?? lazy("arquero");
export const cbor: object = all?.cbor ?? lazy("cbor2");
export const d3Color: object = all?.d3Color ?? lazy("d3-color");
export const d3Geo: object = all?.d3Geo ?? lazy("d3-geo");
export const fflate: object = all?.fflate ?? lazy("fflate/browser");
export const parquet: object = all?.parquet ?? lazy("hyparquet-writer");
export const dom: object = all?.dom ?? lazy("linkedom/worker");
export const topojson: object = all?.topojson ?? lazy("topojson-client");
export const world: object = all?.world ?? lazy("world-atlas/land-110m.json");
