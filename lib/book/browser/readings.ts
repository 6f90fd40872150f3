import type { Axes, Axis } from "../../plot/axes.ts";
import { findAll } from "./dom.ts";

/** A drawn point: where it is in the chart, and what it stands for. */
export interface Reading {
  x: number;
  y: number;
  /** The paths of one line share this. */
  element: SVGGraphicsElement;
  text(): string[];
}

const MARKS = ["line", "dot", "bar", "rect", "cell", "area", "tick", "link"];

/** The value at a pixel, to the digits that a tenth of a pixel resolves. */
export function valueAt({ kind, values, pixels }: Axis, pixel: number): string {
  if (kind === "band") {
    const distances = pixels.map((place) => Math.abs(place - pixel));
    return String(values[distances.indexOf(Math.min(...distances))]);
  }
  const [low, high] = values as number[], span = pixels[1] - pixels[0];
  const at = (place: number) => {
    const share = span === 0 ? 0 : (place - pixels[0]) / span;
    return kind === "log" ? low * (high / low) ** share : low + share * (high - low);
  };
  const value = at(pixel), blur = Math.abs(at(pixel + 0.2) - value);
  if (kind === "time") {
    const unit = [1, 1000, 60_000, 300_000, 900_000, 3_600_000].find((ms) => ms >= blur) ??
      86_400_000;
    const length = unit === 1 ? 23 : unit === 1000 ? 19 : unit < 86_400_000 ? 16 : 10;
    return new Date(Math.round(value / unit) * unit).toISOString().slice(0, length).replace(
      "T",
      " ",
    );
  }
  const unit = 10 ** Math.round(Math.log10(blur));
  const rounded = Number((unit > 0 ? Math.round(value / unit) * unit : value).toPrecision(15));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** The ends of a path's absolute segments, which are its data for every curve that Plot draws. */
function vertices(path: string): [number, number][] {
  return Array.from(
    path.matchAll(/[MLC]([^A-Za-z]+)/g),
    ([, numbers]) => numbers.split(/[ ,]/).slice(-2).map(Number) as [number, number],
  );
}

/** Where an element's data lie, in its parent's coordinates. */
function anchors(element: SVGGraphicsElement, { x, y }: Axes): [number, number][] {
  const at = (name: string) => Number(element.getAttribute(name));
  const shift = element.transform.baseVal.consolidate()?.matrix;
  if (shift) return [[shift.e, shift.f]];
  if (element.localName === "circle") return [[at("cx"), at("cy")]];
  if (element.localName === "line") return [[(at("x1") + at("x2")) / 2, (at("y1") + at("y2")) / 2]];
  if (element.localName !== "rect") return vertices(element.getAttribute("d") ?? "");
  // A bar is read at its end away from zero.
  const end = (axis: Axis | undefined, from: number, size: number) => {
    if (!axis || axis.kind === "band" || axis.kind === "time") return from + size / 2;
    const sizeAt = (pixel: number) => Math.abs(Number(valueAt(axis, pixel)));
    return sizeAt(from) > sizeAt(from + size) ? from : from + size;
  };
  return [[
    y?.kind === "band" ? end(x, at("x"), at("width")) : at("x") + at("width") / 2,
    end(y, at("y"), at("height")),
  ]];
}

const panelOf = (element: Element) => element.closest<SVGGraphicsElement>("[data-axes]");

const axesOf = (element: Element): Axes => JSON.parse(panelOf(element)?.dataset.axes ?? "{}");

/** Reads a chart's values back from its drawing, by its axes and its legend. */
export class ChartReader {
  readonly readings: Reading[];

  readonly #legend: Map<string | null, string>;

  readonly #svg: SVGSVGElement;

  constructor(svg: SVGSVGElement) {
    const [legend] = findAll<SVGGraphicsElement>(":scope > g", svg);
    this.#svg = svg;

    this.#legend = new Map(
      findAll<SVGElement>("rect[rx]", legend ?? svg).map((
        swatch,
      ) => [swatch.getAttribute("fill"), swatch.nextElementSibling?.textContent ?? ""]),
    );
    const marks = MARKS.map((mark) => `[aria-label="${mark}"] :is(path, circle, rect, line)`);
    this.readings = findAll<SVGGraphicsElement>(marks.join(), svg).flatMap((element) => {
      if (element.closest("marker, clipPath")) return [];
      const toChart = this.#toChart(element.parentNode as SVGGraphicsElement);
      if (this.#text(element, 0, 0).length === 0) return [];
      return anchors(element, axesOf(element)).map(([x, y]) => {
        const place = new DOMPoint(x, y).matrixTransform(toChart);
        return { x: place.x, y: place.y, element, text: () => this.#text(element, x, y) };
      });
    });
  }

  /** The reading of a painted area that has no points, such as a map's class. */
  area(element: SVGGraphicsElement, x: number, y: number): Reading | undefined {
    const panel = panelOf(element);
    if (!panel || !this.#svg.contains(panel) || !this.#series(element)) return undefined;
    const local = new DOMPoint(x, y).matrixTransform(this.#toChart(panel).inverse());
    return { x, y, element, text: () => this.#text(element, local.x, local.y) };
  }

  #toChart(element: SVGGraphicsElement): DOMMatrix {
    return DOMMatrix.fromMatrix(this.#svg.getScreenCTM()!).inverse().multiply(
      element.getScreenCTM()!,
    );
  }

  #series(element: Element): string | undefined {
    return ["stroke", "fill"].map((paint) =>
      this.#legend.get(element.closest(`[${paint}]`)?.getAttribute(paint) ?? null)
    ).find(Boolean);
  }

  #text(element: Element, x: number, y: number): string[] {
    const line = (axis: Axis | undefined, pixel: number) =>
      axis && `${axis.label && `${axis.label}: `}${valueAt(axis, pixel)}`;
    const name = element.querySelector("title")?.textContent ?? element.ariaLabel ??
      this.#series(element);
    const axes = axesOf(element);
    return [name, line(axes.x, x), line(axes.y, y)].filter(Boolean) as string[];
  }
}
