import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { warn } from "../../errors/mod.ts";
import { gathered } from "../../tables/export/columns.ts";
import type { ReadAsset } from "./assets.ts";
import type { Page } from "./page.ts";
import type { Standalone } from "./standalone.ts";

const POINTS_PER_INCH = 72;

/** One page the size of the figure, in vectors, with the glyphs that it uses embedded. */
export async function toPdf(
  { svg, width, height }: Standalone,
  { inches }: Page,
  read: ReadAsset,
  title: string,
): Promise<Uint8Array> {
  const [regular, bold] = await Promise.all([read("regular.ttf"), read("bold.ttf")]);
  const across = inches * POINTS_PER_INCH, down = across * height / width;
  const document = new PDFDocument({
    size: [across, down],
    font: null,
    info: { Title: title, Creator: "Orbitbook" },
  });
  document.registerFont("regular", regular).registerFont("bold", bold);
  const pieces: Uint8Array[] = [];
  document.on("data", (piece: Uint8Array) => pieces.push(piece));
  const ended = new Promise((resolve) => document.on("end", resolve));
  // Without a size of its own, the image fills the page.
  drawSvg(document, svg.replace(/ (width|height)="[\d.]+mm"/g, ""), 0, 0, {
    width: across,
    height: down,
    assumePt: true,
    fontCallback(_family: string, isBold: boolean, italic: boolean, font: { fauxItalic: boolean }) {
      font.fauxItalic = italic;
      return isBold ? "bold" : "regular";
    },
    // A picture inside a chart is taken from a data address only, never from a path.
    imageCallback: (link: string) => link.startsWith("data:") ? link : "",
    warningCallback: (message: string) => warn(`The PDF of "${title}" may lack a part: ${message}`),
  });
  document.end();
  await ended;
  return gathered((sink) => pieces.forEach(sink));
}
