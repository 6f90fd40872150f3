import { described, UsageError } from "../errors/errors.ts";
import type { View } from "../plot/drawing/globe.ts";
import { asChart } from "../plot/figure.ts";
import { display, type DisplayOptions } from "./display.ts";
import {
  checkControls,
  type Controls,
  defaultsOf,
  EXPLORE_TYPE,
  type Explored,
  type Values,
  valuesText,
} from "./explore_controls.ts";
import { Markdown, markdownOutput, md, type Output } from "./output.ts";
import { inSession, session } from "./session.ts";

type Widened<Value> = Value extends boolean ? boolean
  : Value extends number ? number
  : Value extends string ? string
  : Value extends readonly number[] ? [number, number]
  : Value extends readonly unknown[] ? [number, number][]
  : View;

/** What a figure's function is given: the value of each of its controls. */
export type ControlValues<Declared extends Controls> = {
  [Name in keyof Declared]: Widened<Declared[Name]["value"]>;
};

/** Draws a figure again, and gives its outputs. */
export type Redraw = (values: Values) => Promise<Output[]>;

/** By the output that names the figure's values. */
export const redraws = new WeakMap<Output, Redraw>();

/** Shows what was drawn, and says how many outputs that made. The first chart takes `name` and `lead`. */
function showAll(drawn: unknown, options: DisplayOptions): number {
  if (drawn === undefined || drawn instanceof Promise) {
    drawn?.catch(() => {});
    throw new UsageError(
      `explore's function must return what to show, such as a chart${
        drawn ? ", and cannot be async" : ""
      }.`,
    );
  }
  const several = Array.isArray(drawn) && !asChart(drawn) &&
    drawn.some((one) => one instanceof Markdown || asChart(one));
  const parts = several ? drawn.filter(Boolean) : [drawn];
  const first = Math.max(0, parts.findIndex(asChart));
  const others = { ...options, name: undefined, lead: options.lead ? undefined : options.lead };
  parts.forEach((one, k) => display(one, k === first ? options : others));
  return parts.length;
}

/**
 * Shows a figure with its controls beneath it. In the book it follows them as they move, and only
 * `figure` runs again; elsewhere it is shown for the controls' own values.
 *
 * Compute beforehand whatever no control changes, and fix the axes (`x`, `y`, `reach` or
 * `y.domain`), so that the figure moves and its frame does not. The last argument takes `display`'s
 * options. In the book:
 *
 * - The first touch of a saved figure runs the notebook up to its cell, unseen, and the figure then
 *   catches up with the control. Its values outlast a new run, and **Start again** restores the
 *   declared ones.
 * - A point is in the first chart's units, and has a ring to drag it by, within the frame or the
 *   horizon; draw the point itself with `draw.point`. The arrow keys move it too, and further with
 *   Shift. A view, `{ azimuthDeg, elevationDeg }`, turns with a drag or by its two sliders.
 * - Playing goes round until it is paused or scrolled away. For a reader who has asked for less
 *   motion, it takes twelve steps, at most one a second.
 * - An error of the function shows under the figure until a control moves on. A function that has
 *   not ended after 10 s is stopped.
 * - Two charts of up to 540 pixels stand side by side where there is room. **Save figure** saves
 *   what is shown.
 * @param figure Returns what `display` takes, or a list such as a chart and a line of `md`. It should
 * take less than 30 ms.
 *
 * @example
 * ```ts
 * explore({ e: { value: 0.6, min: 0, max: 0.95, label: "Eccentricity" } }, ({ e }) =>
 *   drawing({
 *     title: "An orbit",
 *     x: [-2, 1.2],
 *     y: [-1.1, 1.1],
 *     marks: [
 *       draw.ellipse([-e, 0], [1, Math.sqrt(1 - e * e)], { color: "blue" }),
 *       draw.point([0, 0], { label: "Earth" }),
 *     ],
 *   }));
 * ```
 */
export function explore<Declared extends Controls>(
  controls: Declared,
  figure: (values: ControlValues<Declared>) => unknown,
  options: DisplayOptions = {},
): void {
  checkControls(controls);
  if (typeof figure !== "function") {
    throw new UsageError(
      `After its controls, explore takes a function that draws them, not ${described(figure)}.`,
    );
  }
  const own = session(), defaults = defaultsOf(controls);
  if (own.silent) return;
  const showFor = (values: Values) =>
    showAll(figure(structuredClone(values) as ControlValues<Declared>), options);
  const explored: Explored = { layout: 1, controls, outputs: showFor(defaults) };
  const line = md`Drawn for ${valuesText(controls, defaults)}.`;
  if (!own.show) return display(line);
  const output = { ...markdownOutput(line), [EXPLORE_TYPE]: JSON.stringify(explored) };
  redraws.set(output, async (values) => {
    const outputs: Output[] = [];
    // The run is over by now, but its data still decide what is stamped synthetic.
    await inSession(
      { ...own, show: (shown) => void outputs.push(shown) },
      () => Promise.try(() => void showFor(values)),
    );
    return outputs;
  });
  own.show(output);
}
