// The packages of `lazy.ts`, loaded at once. This gives them their types, has Deno install them, and
// is what a bundle uses.
export * as aes from "@noble/ciphers/aes.js";
export * as weierstrass from "@noble/curves/abstract/weierstrass.js";
export * as ed25519 from "@noble/curves/ed25519.js";
export * as ed448 from "@noble/curves/ed448.js";
export * as nist from "@noble/curves/nist.js";
/** Observable Plot, which here needs no browser and reads ISO text as time. */
export * as Plot from "@observablehq/plot";
export * as arrow from "apache-arrow";
/** Arquero, whose tables hold every result. `op.rms` is added to its operations. */
export * as aq from "arquero";
export * as cbor from "cbor2";
export * as d3Color from "d3-color";
export * as d3Geo from "d3-geo";
export * as fflate from "fflate/browser";
export * as parquet from "hyparquet-writer";
export * as dom from "linkedom/worker";
export * as topojson from "topojson-client";
export { default as world } from "world-atlas/land-110m.json" with { type: "json" };
