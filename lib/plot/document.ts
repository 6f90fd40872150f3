import { Canvas } from "./canvas.ts";
import { dom } from "../packages/mod.ts";
import { textWidth } from "./text.ts";

/** The part of a DOM element that is read here. Deno has no types for the DOM. */
export interface Drawn {
  localName: string;
  textContent: string | null;
  attributes: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<Drawn>;
  children: Drawn[];
  parentNode: Drawn;
  style: Record<string, string | undefined>;
  getAttribute(name: string): string | null;
  closest(selector: string): Drawn | null;
  querySelector(selector: string): Drawn | null;
  querySelectorAll(selector: string): Drawn[];
}

/** About the box of the lines of a tip, which is all that Plot measures. */
function getBBox(this: Drawn) {
  const lines = this.querySelectorAll("text > tspan").map(({ childNodes }) =>
    [...childNodes].filter(({ localName }) => localName !== "title")
      .map(({ textContent }) => textContent).join("")
  );
  const size = Number(this.closest("[font-size]")?.getAttribute("font-size") ?? 10);
  const width = Math.max(...lines.map((line) => textWidth(line, size)));
  return { x: 0, width, height: size * lines.length };
}

/** A document for Plot to draw in. It is never a global, by which other libraries tell a browser. */
export function newDocument(): never {
  const document = new dom.DOMParser().parseFromString("<html></html>", "text/html");
  const element = document.createElement.bind(document);
  const namespaced = document.createElementNS.bind(document);
  return Object.assign(document, {
    createElement: (name: string) => name === "canvas" ? new Canvas() : element(name, undefined),
    createElementNS: (space: string, name: string) =>
      Object.assign(namespaced(space, name, undefined), name === "g" && { getBBox }),
  }) as never;
}

/** Draws, and then does at once what Plot leaves for the next frame: laying out its tips. */
export function inOneFrame<T>(draw: () => T): T {
  const name = "requestAnimationFrame", before = Object.getOwnPropertyDescriptor(globalThis, name);
  const waiting: (() => void)[] = [];
  const value = (task: () => void) => waiting.push(task);
  Object.defineProperty(globalThis, name, { value, configurable: true });
  try {
    const drawn = draw();
    waiting.forEach((task) => task());
    return drawn;
  } finally {
    if (before) Object.defineProperty(globalThis, name, before);
    else Reflect.deleteProperty(globalThis, name);
  }
}
