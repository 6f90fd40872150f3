/** The files of npm packages that PNG and PDF need, by the name that they have in the book. */
export const FIGURE_ASSETS = {
  "regular.ttf": "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
  "bold.ttf": "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf",
  "resvg.wasm": "@resvg/resvg-wasm/index_bg.wasm",
};

/** Gives an asset's bytes, from the disk or from the book's site. */
export type ReadAsset = (name: keyof typeof FIGURE_ASSETS) => Promise<Uint8Array>;
