// The little of a canvas that Plot needs for rasters and colour ramps, with no browser.
import { UsageError } from "../errors/mod.ts";
import { crc32 } from "../formats/compression/inflate.ts";
import { d3Color, fflate } from "../packages/mod.ts";

interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and alpha, row by row. */
  data: Uint8ClampedArray;
}

const binary = (bytes: Uint8Array) => Array.from(bytes, (b) => String.fromCharCode(b)).join("");
const bigEndian = (value: number) => [24, 16, 8, 0].map((shift) => value >>> shift & 255);

function chunk(type: string, content: ArrayLike<number>): string {
  const body = new Uint8Array(4 + content.length);
  body.set(new TextEncoder().encode(type));
  body.set(content, 4);
  return [bigEndian(content.length), body, bigEndian(crc32(body))]
    .map((part) => binary(Uint8Array.from(part))).join("");
}

/** Eight-bit RGBA, in which each row has filter 1: a byte less that of the pixel to its left. */
function pngUrl({ width, height, data }: Pixels): string {
  const stride = 4 * width, rows = new Uint8Array((stride + 1) * height);
  for (let k = 0, out = 0; k < data.length; k++) {
    if (k % stride === 0) rows[out++] = 1;
    rows[out++] = data[k] - (k % stride < 4 ? 0 : data[k - 4]);
  }
  const header = chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, 6, 0, 0, 0]);
  const png = `\x89PNG\r\n\x1a\n${header}${chunk("IDAT", fflate.zlibSync(rows))}${
    chunk("IEND", [])
  }`;
  return `data:image/png;base64,${btoa(png)}`;
}

/** A canvas that is its own 2D context. Plot paints single pixels of its top row, or all at once. */
export class Canvas {
  width = 0;
  height = 0;
  fillStyle = "black";
  globalAlpha = 1;
  #pixels?: Pixels;

  getContext(): this {
    return this;
  }

  createImageData(width: number, height: number): Pixels {
    return { width, height, data: new Uint8ClampedArray(4 * width * height) };
  }

  getImageData(): Pixels {
    return this.#pixels ??= this.createImageData(this.width, this.height);
  }

  putImageData(pixels: Pixels): void {
    this.#pixels = pixels;
  }

  clearRect(): void {
    this.#pixels = undefined;
  }

  fillRect(x: number): void {
    const name = this.fillStyle.replace(/^currentColor$/i, "black").replace(
      /^none$/,
      "transparent",
    );
    const { r, g, b, opacity } = d3Color.rgb(name);
    if (Number.isNaN(r) && opacity !== 0) {
      throw new UsageError(
        `A raster or a colour ramp cannot be drawn in "${name}". Use a name, hex, rgb() or hsl().`,
      );
    }
    this.getImageData().data.set([r, g, b, 255 * opacity * this.globalAlpha], 4 * x);
  }

  toDataURL(): string {
    return pngUrl(this.getImageData());
  }
}
