import { DOMParser } from "linkedom/worker";
import { serialise } from "../markup.ts";

/** Arimo, which a PDF or PNG is set in, has the same widths as the others. */
const FONT_FAMILY = "Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif";

const INK = "#000", PAPER = "#fff";

/** The part of a DOM element that is used here. */
interface Node {
  localName: string;
  textContent: string | null;
  attributes: { name: string; value: string }[];
  children: Node[];
  childNodes: Node[];
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  querySelectorAll(selector: string): Node[];
  cloneNode(deep: boolean): Node;
  before(node: Node): void;
  remove(): void;
}

/** An SVG file's text, and the size of its drawing in the chart's pixels. */
export interface Standalone {
  svg: string;
  width: number;
  height: number;
}

/** The width and height in an image's own pixels. */
export function sizeOf(svg: string): [width: number, height: number] {
  const root = /<svg[^>]*>/.exec(svg)?.[0] ?? "";
  const box = /\sviewBox="[^ ,]+[ ,]+[^ ,]+[ ,]+([^ ,]+)[ ,]+([^"]+)"/.exec(root)?.slice(1);
  const [width, height] = box ??
    ["width", "height"].map((name) => new RegExp(`\\s${name}="([^"]+)"`).exec(root)?.[1] ?? "");
  return [parseFloat(width), parseFloat(height)];
}

/** Removes the texts above a chart's legend, and gives the height that they took. */
function removeHeading(root: Node): number {
  const parts = [...root.children], legend = parts.findIndex(({ localName }) => localName === "g");
  const heading = parts.slice(0, Math.max(0, legend)).filter(({ localName }) =>
    localName === "text"
  );
  if (heading.length === 0) return 0;
  heading.forEach((text) => text.remove());
  const top = /translate\([^,]+,([\d.]+)\)/.exec(parts[legend].getAttribute("transform") ?? "");
  return Math.max(0, Number(top?.[1] ?? 0) - 4);
}

/** Not every program knows `paint-order`, so a text's halo becomes a copy behind it. */
function separateHalos(root: Node): void {
  for (const marked of root.querySelectorAll('[paint-order="stroke"]')) {
    marked.removeAttribute("paint-order");
    marked.before(marked.cloneNode(true));
    for (const part of [marked, ...marked.querySelectorAll("[stroke]")]) {
      part.setAttribute("stroke", "none");
    }
  }
}

/**
 * A chart's image as black on white in plain attributes, with no style sheet, variable or percentage
 * that a drawing program or a converter might not know.
 */
export function standalone(svg: string, inches: number, title: boolean): Standalone {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml")
    .documentElement as unknown as Node;
  const [width, whole] = sizeOf(svg), top = title ? 0 : removeHeading(root), height = whole - top;
  for (const part of root.querySelectorAll("style")) part.remove();
  root.removeAttribute("style");
  separateHalos(root);
  for (const part of [root, ...root.querySelectorAll("*")]) {
    for (const { name, value } of [...part.attributes]) {
      if (/^(data-|class$|tabindex$)/.test(name)) part.removeAttribute(name);
      else if (name === "font-family") part.setAttribute(name, FONT_FAMILY);
      else if (name === "font-weight" && Number(value) >= 600) part.setAttribute(name, "bold");
      else if (value === "100%" && /^(x|y|width|height)$/.test(name)) {
        part.setAttribute(name, String(name === "x" || name === "width" ? width : whole));
      } else if (/^(fill|stroke|color|style|stop-color)$/.test(name)) {
        part.setAttribute(
          name,
          value.replace(/currentColor/gi, INK).replace(/var\([^)]*\)/g, PAPER),
        );
      }
    }
  }
  for (const part of [...root.children].filter(({ localName }) => localName === "rect")) {
    part.removeAttribute("rx");
  }
  const millimetres = (pixels: number) =>
    `${Number((25.4 * inches * pixels / width).toFixed(2))}mm`;
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width: millimetres(width),
    height: millimetres(height),
    viewBox: `0 ${top} ${width} ${height}`,
    "font-family": FONT_FAMILY,
    "font-size": root.getAttribute("font-size") ?? "12",
    "xml:space": "preserve",
  };
  for (const [name, value] of Object.entries(attributes)) root.setAttribute(name, value);
  return { svg: `${serialise(root)}\n`, width, height };
}
