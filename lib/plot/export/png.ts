import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { crc32 } from "../../formats/compression/inflate.ts";
import type { ReadAsset } from "./assets.ts";
import { checkPixels, type Page } from "./page.ts";
import type { Standalone } from "./standalone.ts";

let started: Promise<void> | undefined;

/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;

/** Adds a pHYs chunk, by which LaTeX and word processors know the size on paper. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const chunk = new Uint8Array(21), view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  chunk[16] = 1; // Pixels to the metre.
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  const whole = new Uint8Array(png.length + chunk.length);
  whole.set(png.subarray(0, HEADER_BYTES));
  whole.set(chunk, HEADER_BYTES);
  whole.set(png.subarray(HEADER_BYTES), HEADER_BYTES + chunk.length);
  return whole;
}

export async function toPng(
  { svg, width, height }: Standalone,
  { pixels, inches }: Page,
  read: ReadAsset,
): Promise<Uint8Array> {
  checkPixels(pixels, pixels * height / width);
  if (!started) {
    const wasm = await read("resvg.wasm");
    started ??= initWasm(wasm as BufferSource);
  }
  await started;
  const fontBuffers = await Promise.all([read("regular.ttf"), read("bold.ttf")]);
  const painter = new Resvg(svg, {
    font: { fontBuffers, defaultFontFamily: "Arimo" },
    fitTo: { mode: "width", value: pixels },
    dpi: 96,
    background: "#fff",
  });
  const image = painter.render();
  try {
    return withResolution(image.asPng(), pixels / inches);
  } finally {
    image.free();
    painter.free();
  }
}
