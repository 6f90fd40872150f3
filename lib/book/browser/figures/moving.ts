import {
  type Controls,
  type ControlValue,
  defaultsOf,
  kindOf,
  type Values,
} from "../../../notebook/explore_controls.ts";
import type { View } from "../../../plot/drawing/globe.ts";
import type { Frame, Shown } from "../../protocol.ts";
import { create, findAll } from "../dom.ts";
import { safeHtml } from "../sanitise.ts";
import { type ChartView, chartViews } from "./chart.ts";
import { addGrip, addTurning } from "./gestures.ts";
import { patchChildren } from "./patch.ts";
import { type Widget, widgetFor } from "./panel.ts";

/** Where a figure's frames come from, and how their outputs are put in the page. */
export interface Studio {
  draw(values: Values, narrow: boolean): Promise<Frame>;
  /** Gives a new output its tooltip and buttons. */
  equip(output: HTMLElement, shown: Shown): void;
  /** Puts a new image in a chart. */
  renew(chart: ChartView, shown: Shown): void;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

const isChart = ({ html }: Shown) => /^<div[^>]*><svg/.test(html);

/** A figure with its controls. It asks for one frame at a time, always of the latest values. */
export class MovingFigure {
  readonly element = create("div", { className: "explore" });
  readonly #controls: Controls;
  readonly #studio: Studio;
  readonly #widgets = new Map<string, Widget>();
  readonly #panel = create("div", { className: "knobs", role: "group" });
  readonly #foot = create("div", { className: "foot" });
  readonly #reset = create("button", { type: "button", ariaDisabled: "true" }, "Start again");
  readonly #note = create("p", { className: "problem", role: "status" });
  #outputs: HTMLElement[] = [];
  #values: Values;
  #placeGrips: (() => void)[] = [];
  #placing = 0;
  #drawing = false;
  #focused = -1;

  /** @param outputs The figure for its own values, in the page. */
  constructor(controls: Controls, outputs: HTMLElement[], studio: Studio) {
    this.#controls = controls;
    this.#studio = studio;
    this.#values = defaultsOf(controls);
    for (const [name, control] of Object.entries(controls)) {
      const widget = widgetFor(control, (value) => this.#set({ [name]: value }));
      widget.show(control.value);
      this.#widgets.set(name, widget);
      this.#panel.append(...widget.rows);
    }
    this.#reset.onclick = () => {
      this.#widgets.forEach(({ stop }) => stop?.());
      this.#set(defaultsOf(controls));
    };
    outputs[0].before(this.element);
    this.#arrange(outputs);
    this.element.addEventListener("focusin", ({ target }) => {
      this.#focused = this.#focusable().indexOf(target as HTMLElement);
    });
    new ResizeObserver(() => this.#placeGripsSoon()).observe(this.element);
  }

  /** Takes over the values and the focus of the figure that a new run replaced, if its controls are the same. */
  succeed(earlier: MovingFigure): void {
    if (!same(earlier.#controls, this.#controls)) return;
    this.#set(earlier.#values);
    if (document.activeElement === document.body) {
      this.#focusable()[earlier.#focused]?.focus({ preventScroll: true });
    }
  }

  #focusable(): HTMLElement[] {
    return findAll(".grip, .knobs :is(input, select, button)", this.element);
  }

  get #charts(): ChartView[] {
    return this.#outputs.flatMap((output) => chartViews.get(output) ?? []);
  }

  /** The controls go directly under the last chart, where text that changes cannot push them about. */
  #arrange(outputs: HTMLElement[]): void {
    this.#outputs = outputs;
    const charts = this.#charts;
    const below = outputs.findLastIndex((output) => chartViews.has(output)) + 1;
    this.element.replaceChildren(
      ...outputs.toSpliced(below, 0, this.#panel),
      this.#note,
      this.#foot,
    );
    for (const output of outputs) {
      const width = chartViews.get(output)?.svg.viewBox.baseVal.width;
      output.classList.toggle("half", charts.length > 1 && width! <= 540);
    }
    this.#panel.ariaLabel = `Controls of ${charts[0]?.title || "the figure"}`;
    const hint = charts.length > 0 ? this.#addGestures(charts[0]) : "";
    this.#foot.replaceChildren(
      this.#reset,
      create("span", {}, hint),
      ...charts.map(({ form }) => form),
    );
  }

  /** Gives the words that tell of them. */
  #addGestures(chart: ChartView): string {
    const hints = new Set<string>();
    this.#placeGrips = [];
    for (const [name, control] of Object.entries(this.#controls)) {
      const kind = kindOf(control), change = (value: ControlValue) => this.#set({ [name]: value });
      const points = () => this.#values[name] as number[][];
      if (kind === "view") {
        addTurning(chart, () => this.#values[name] as View, change);
        hints.add("Drag the figure to turn it.");
      } else if (kind === "point") {
        this.#placeGrips.push(
          addGrip(chart, control.label, () => this.#values[name] as number[], change),
        );
        hints.add("Drag what is ringed.");
      } else if (kind === "points") {
        this.#placeGrips.push(
          ...points().map((_, k) =>
            addGrip(
              chart,
              `${control.label} ${k + 1}`,
              () => points()[k],
              (point) => change(points().with(k, [...point])),
            )
          ),
        );
        hints.add("Drag what is ringed.");
      }
    }
    chart.onImage = () => this.#placeGripsSoon();
    this.#placeGripsSoon();
    return [...hints].join(" ");
  }

  /** Once before the next paint, since it needs the page laid out. */
  #placeGripsSoon(): void {
    cancelAnimationFrame(this.#placing);
    this.#placing = requestAnimationFrame(() => this.#placeGrips.forEach((place) => place()));
  }

  #set(changes: Values): void {
    const values = { ...this.#values, ...changes };
    if (same(values, this.#values)) return;
    this.#values = values;
    for (const [name, value] of Object.entries(changes)) this.#widgets.get(name)!.show(value);
    this.#placeGripsSoon();
    this.#reset.ariaDisabled = String(same(values, defaultsOf(this.#controls)));
    if (!this.#drawing) this.#follow();
  }

  /** The worker draws the next frame while the page shows the last. */
  async #follow(): Promise<void> {
    this.#drawing = true;
    this.element.ariaBusy = "true";
    const values = this.#values, narrow = this.#charts.some((chart) => chart.wantsNarrow);
    const frame = await this.#studio.draw(values, narrow);
    this.#drawing = false;
    this.element.ariaBusy = null;
    if (values !== this.#values && this.element.isConnected) this.#follow();
    const note = "fault" in frame ? String(frame.fault) : "";
    this.element.classList.toggle("faulty", note !== "");
    if (this.#note.textContent !== note) this.#note.textContent = note;
    if ("outputs" in frame) this.#show(frame.outputs);
    this.element.dataset.frames = String(Number(this.element.dataset.frames ?? 0) + 1);
  }

  #show(frame: Shown[]): void {
    const heights = this.#outputs.map(({ offsetHeight }) => offsetHeight);
    const playing = this.#panel.querySelector(".playing") !== null;
    const alike = frame.filter(isChart).length === this.#charts.length;
    const charts = this.#charts, others = this.#outputs.filter((output) => !chartViews.has(output));
    const outputs = frame.map((shown) => {
      const chart = alike && isChart(shown) ? charts.shift() : undefined;
      if (chart) {
        this.#studio.renew(chart, shown);
        return chart.holder.parentElement!;
      }
      const output = !isChart(shown) && others.shift() || create("div", { className: "output" });
      output.ariaLive = playing || isChart(shown) ? "off" : "polite";
      // A table's buttons belong to its own frame.
      if (output.querySelector("table")) output.replaceChildren();
      patchChildren(output, safeHtml(shown.html).firstElementChild ?? new DocumentFragment());
      this.#studio.equip(output, shown);
      return output;
    });
    // Nothing gives up room that it has had, so the page below stays still.
    this.#outputs.forEach((output, k) => output.style.minHeight = `${heights[k]}px`);
    if (!alike) return this.#arrange(outputs);
    // The rest comes and goes around the charts and controls, which may be under the reader's finger.
    others.forEach((output) => output.replaceChildren());
    const added = outputs.filter((output) => !output.isConnected);
    this.#note.before(...added);
    this.#outputs.push(...added);
  }
}
