import { READ_MARKS, type Readings } from "../../../plot/readings.ts";
import { type ChartForm, isNarrow } from "../../chart_forms.ts";
import type { Shown } from "../../protocol.ts";
import { create, find } from "../dom.ts";
import { figureForm, type Source } from "../downloads.ts";
import { safeHtml } from "../sanitise.ts";
import { patch } from "./patch.ts";
import { addTooltip } from "./tooltip.ts";

/** What a chart shows now. The image is an element, or markup from the worker. */
export interface ChartContent extends Source, Pick<Shown, "narrow"> {
  wide: SVGSVGElement | string;
  /** The name of a saved chart's files. */
  files?: string;
}

/** Charts that are this close to the screen get their narrow image. */
const NEAR = { rootMargin: "150% 0px" };

/** By their outputs. */
export const chartViews = new WeakMap<Element, ChartView>();

let views = 0;

/**
 * Its ids are set apart from those of the page's other images. Its style sheet is left to the book's,
 * since one that came and went with each frame would have the whole page styled anew.
 */
function imageOf(given: SVGSVGElement | string, id: string): SVGSVGElement | null {
  if (typeof given !== "string") return given;
  const markup = given.replace(/<style>\.orbitbook-chart[^<]*<\/style>/, "")
    .replace(/(?<=id="|url\(#)(plot|frame)-/g, `${id}-`);
  return safeHtml(markup).querySelector("svg");
}

const ownWidth = (given: SVGSVGElement | string) =>
  Number(
    typeof given === "string" ? / width="([\d.]+)"/.exec(given)?.[1] : given.getAttribute("width"),
  );

/** A chart in the page: the image that suits its room, its tooltip, and the form that saves it. */
export class ChartView {
  /** Holds the image, and takes the focus and the pointer, so that the image can be replaced under them. */
  readonly holder = create("div", { className: "chart", role: "img", tabIndex: 0 });
  readonly form: HTMLElement;
  /** Called after each new image. */
  onImage?: () => void;
  readonly #id = `chart${++views}`;
  readonly #output: HTMLElement;
  readonly #hideTooltip: () => void;
  #content: ChartContent;
  #narrow = false;
  /** Its width in the page, kept so that a frame need not wait for a layout. */
  #room: number;
  #title: Element | null = null;
  #readings?: Promise<Readings[]>;

  /** @param output In the page, with the wide image in it. */
  constructor(output: HTMLElement, content: ChartContent & { wide: SVGSVGElement }) {
    this.#output = output;
    this.#content = content;
    this.#room = output.clientWidth;
    chartViews.set(output, this);
    content.wide.replaceWith(this.holder);
    this.#hideTooltip = addTooltip(this.holder, () => this.#read());
    this.show(content);
    this.form = figureForm(this.title, () => this.#asDrawn());
    output.append(this.form);
    const resizes = new ResizeObserver(() =>
      output.isConnected ? this.#fit() : resizes.disconnect()
    );
    const approach = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      approach.disconnect();
      resizes.observe(output);
    }, NEAR);
    approach.observe(output);
  }

  get svg(): SVGSVGElement {
    return find("svg", this.holder);
  }

  get title(): string {
    return this.#title?.textContent ?? "";
  }

  get wantsNarrow(): boolean {
    return this.#room > 0 && isNarrow(this.#room, ownWidth(this.#content.wide));
  }

  show(content: ChartContent): void {
    // The same content at another width keeps its wide image whole, to go back to.
    const isNew = content !== this.#content;
    this.#content = content;
    this.#narrow = content.narrow !== undefined && this.wantsNarrow;
    const image = imageOf(this.#narrow ? content.narrow! : content.wide, this.#id);
    if (!image) return;
    // The browser's own tooltip, from the title, would cover ours.
    const title = image.querySelector(":scope > title");
    this.#title = title ?? this.#title;
    title?.remove();
    const readable = image.querySelector(READ_MARKS.map((mark) => `[aria-label=${mark}]`).join());
    this.holder.ariaLabel = `${this.title || "Chart"}.${
      readable ? " Arrow keys read its values." : ""
    }`;
    image.ariaHidden = "true";
    if (isNew) patch(this.svg, image);
    else this.holder.replaceChildren(image);
    this.#readings = undefined;
    this.#hideTooltip();
    this.onImage?.();
  }

  async #fit(): Promise<void> {
    const content = this.#content;
    this.#room = this.#output.clientWidth;
    if (this.wantsNarrow === this.#narrow) return;
    content.narrow ??= await this.#ask("narrow.svg");
    if (content === this.#content && content.narrow) this.show(content);
  }

  async #ask(form: ChartForm): Promise<string | undefined> {
    const { ask, files } = this.#content;
    if (ask || !files) return ask?.(form);
    const response = await fetch(`charts/${files}-${form}`).catch(() => undefined);
    return response?.ok ? response.text() : undefined;
  }

  #read(): Promise<Readings[]> {
    return this.#readings ??= this.#ask(this.#narrow ? "narrow.json" : "wide.json")
      .then((text) => JSON.parse(text ?? "[]"));
  }

  /** The image that is shown, without what the page has done to it. */
  #asDrawn(): Source & { svg: string } {
    const image = this.svg.cloneNode(true) as SVGSVGElement;
    image.ariaHidden = null;
    if (this.#title) image.prepend(this.#title.cloneNode(true));
    return { ...this.#content, svg: new XMLSerializer().serializeToString(image) };
  }
}
