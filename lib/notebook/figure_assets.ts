// Deno installs only the packages that something imports, and this one has no code that it can run.
import "@expo-google-fonts/arimo/package.json" with { type: "json" };
import { FIGURE_ASSETS, type ReadAsset } from "../plot/export/assets.ts";

/** Reads a font or the rasteriser from its installed package. */
export const readAsset: ReadAsset = (name) =>
  Deno.readFile(new URL(import.meta.resolve(FIGURE_ASSETS[name])));
