import { FIGURE_ASSETS, type ReadAsset } from "../plot/export/assets.ts";

/** Reads a font or the rasteriser from its installed package. */
export const readAsset: ReadAsset = (name) =>
  Deno.readFile(new URL(import.meta.resolve(FIGURE_ASSETS[name])));
