// The controls of a figure that moves: how they are declared, checked and put in words.
// The book's page reads this too, so it imports next to nothing.
import { described, UsageError } from "../errors/errors.ts";
import type { View } from "../plot/drawing/globe.ts";

export type ControlValue =
  | number
  | boolean
  | string
  | readonly number[]
  | readonly (readonly number[])[]
  | View;

/** One control of `explore`. Its kind follows from its value. */
export interface Control {
  /** A number for a slider, a boolean for a switch, [x, y] or a list of them to drag, or a view to turn. */
  value: ControlValue;
  /** What it is, with its unit. */
  label: string;
  min?: number;
  max?: number;
  /** Default: about a two-hundredth of the range. */
  step?: number;
  /** Equal distances along the slider are equal ratios. */
  log?: boolean;
  /** Adds a play button, which sweeps the range in this many seconds. */
  play?: number;
  /** Makes it a menu. */
  choices?: readonly (string | number)[];
}

export type Controls = Record<string, Control>;

export type Values = Record<string, ControlValue>;

export type ControlKind = "slider" | "switch" | "menu" | "point" | "points" | "view";

/** The type under which the line that names a figure's values also holds its `Explored`, as JSON. */
export const EXPLORE_TYPE = "application/vnd.orbitbook.explore";

/** What a saved figure needs for its controls to be shown before anything has run. */
export interface Explored {
  layout: 1;
  controls: Controls;
  /** How many of the outputs before this one are the figure's. */
  outputs: number;
}

const isPoint = (value: unknown) =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

export function kindOf({ value, choices }: Control): ControlKind | undefined {
  if (choices !== undefined || typeof value === "string") return "menu";
  if (typeof value === "boolean") return "switch";
  if (Number.isFinite(value)) return "slider";
  if (isPoint(value)) return "point";
  if (Array.isArray(value)) return value.length > 0 && value.every(isPoint) ? "points" : undefined;
  const { azimuthDeg, elevationDeg } = Object(value);
  return isPoint([azimuthDeg, elevationDeg]) ? "view" : undefined;
}

const OPTIONS: Partial<Record<ControlKind, string[]>> = {
  slider: ["min", "max", "step", "log", "play"],
  menu: ["choices"],
};

function faultOf(control: Control): string | undefined {
  if (typeof control !== "object" || !control || !("value" in control)) {
    return `is declared as { value, label }, not ${described(control)}`;
  }
  const { value, label, min = NaN, max = NaN, step, log, play, choices } = control;
  const kind = kindOf(control);
  if (!kind) {
    return "takes as its value a number, a boolean, one of its choices, [x, y], a list of those, " +
      `or { azimuthDeg, elevationDeg }, not ${described(value)}`;
  }
  if (typeof label !== "string" || !label.trim()) return "needs a label";
  const known = ["value", "label", ...OPTIONS[kind] ?? []];
  const unknown = Object.keys(control).find((key) => !known.includes(key));
  if (unknown) {
    return `has no option "${unknown}". As a ${kind} control it takes ${known.join(", ")}`;
  }
  if (kind === "menu" && !(Array.isArray(choices) && choices.includes(value))) {
    return `needs a list of choices that includes its value, ${described(value)}`;
  }
  if (kind !== "slider") return undefined;
  if (!(isPoint([min, max]) && min < max)) return "needs a min and a greater max";
  if (Number(value) < min || Number(value) > max) {
    return `has the value ${value}, outside its range of ${min} to ${max}`;
  }
  if (log && min <= 0) return "is logarithmic, so its min must be above zero";
  if (step !== undefined && !(step > 0 && step <= max - min)) {
    return `needs a step above zero and within its range, not ${described(step)}`;
  }
  if (play !== undefined && !(Number.isFinite(play) && play > 0)) {
    return `takes as play the seconds for one sweep, not ${described(play)}`;
  }
}

export function checkControls(controls: Controls): void {
  if (typeof controls !== "object" || !controls || Object.keys(controls).length === 0) {
    throw new UsageError(
      "explore takes its controls first, such as { e: { value: 0.6, min: 0, max: 0.9, " +
        `label: "Eccentricity" } }, not ${described(controls)}.`,
    );
  }
  for (const [name, control] of Object.entries(controls)) {
    const fault = faultOf(control);
    if (fault) throw new UsageError(`The control "${name}" ${fault}.`);
  }
}

export function defaultsOf(controls: Controls): Values {
  return Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value]));
}

export function valueText(value: ControlValue): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "number") {
    const rounded = Math.abs(value) < 1e4 ? Number(value.toPrecision(5)) : Math.round(value);
    return String(rounded).replace(/^-/, "−");
  }
  if ("azimuthDeg" in value) {
    const [azimuth, elevation] = [value.azimuthDeg, value.elevationDeg].map(Math.round);
    return `azimuth ${valueText(azimuth)}°, elevation ${valueText(elevation)}°`;
  }
  const listed = value.map(valueText).join(", ");
  return typeof value[0] === "number" ? `(${listed})` : listed;
}

/** Such as "Eccentricity: 0.6; Show the circle: on". */
export function valuesText(controls: Controls, values: Values): string {
  return Object.entries(controls).map(([name, { label }]) => `${label}: ${valueText(values[name])}`)
    .join("; ");
}
