import type { Parameter } from "../../notebook/session.ts";
import { controlsHtml } from "../fields.ts";
import { find, findAll } from "./dom.ts";
import { trackOf } from "./track.ts";

/** A slider's pause before its value counts, when runs cannot keep up with it. */
const SETTLE_MS = 120;

/** Wires one parameter's fields, and returns a function that shows a value in them. */
function connect(
  element: HTMLElement,
  parameter: Parameter,
  change: (text: string) => void,
  keepsUp: () => boolean,
): (text: string) => void {
  const boxes = findAll<HTMLInputElement>("[type=checkbox]", element);
  if (typeof parameter.value === "boolean") {
    boxes[0].onchange = () => change(String(boxes[0].checked));
    return (text) => boxes[0].checked = /^(true|on|1)$/i.test(text);
  }
  if (boxes.length > 0) {
    element.onchange = () =>
      change(boxes.filter((box) => box.checked).map((box) => box.value).join());
    return (text) => boxes.forEach((box) => box.checked = text.split(",").includes(box.value));
  }
  const field = element.querySelector<HTMLInputElement>("[id]")!;
  const slider = element.querySelector<HTMLInputElement>("[type=range]");
  const { min = 0, max = 1 } = parameter, log = min > 0 && max / min >= 500;
  const track = trackOf({ ...parameter, log }, 100);
  const show = (text: string) => {
    field.value = text;
    if (slider) {
      Object.assign(slider, { value: track.toPosition(Number(text)), ariaValueText: text });
    }
  };
  field.onchange = () => {
    show(field.value);
    change(field.value);
  };
  if (slider) {
    Object.assign(slider, { min: track.min, max: track.max, step: track.step });
    let timer: ReturnType<typeof setTimeout>;
    slider.oninput = () => {
      field.value = slider.ariaValueText = String(track.toValue(slider.valueAsNumber));
      clearTimeout(timer);
      if (keepsUp()) change(field.value);
      else timer = setTimeout(() => change(field.value), SETTLE_MS);
    };
  }
  return show;
}

/** Marks an address whose page was run with no parameter changed. No parameter has such a name. */
const LIVE = "run-live";

/** The parameters' controls, and the address that keeps their values. */
export class Settings {
  /** The values that differ from the defaults, as `--set` takes them. */
  readonly overrides: Record<string, string> = {};
  /** Whether the address that opened the page asks for a run. */
  readonly linked: boolean;
  /** Whether the controls are no longer those that the builder wrote. */
  redrawn = false;
  #parameters: Record<string, Parameter>;
  readonly #onChange: () => void;
  readonly #keepsUp: () => boolean;

  constructor(parameters: Record<string, Parameter>, onChange: () => void, keepsUp: () => boolean) {
    const query = new URLSearchParams(location.search);
    this.#parameters = parameters;
    this.#onChange = onChange;
    this.#keepsUp = keepsUp;
    this.linked = [LIVE, ...this.#names].some((name) => query.has(name));
    this.#connect();
  }

  get #names(): string[] {
    return Object.keys(this.#parameters);
  }

  /** Gives the panel the parameters that edited code has declared, with the values of its run. */
  follow(inForce: Record<string, Parameter>): void {
    const parameters = Object.fromEntries(
      Object.entries(inForce).map(([name, parameter]) => {
        const usual = Object.hasOwn(this.overrides, name) ? this.#parameters[name] : parameter;
        return [name, { ...parameter, value: usual.value }];
      }),
    );
    if (JSON.stringify(parameters) === JSON.stringify(this.#parameters)) return;
    this.redrawn = true;
    this.#parameters = parameters;
    for (const name in this.overrides) if (!(name in parameters)) delete this.overrides[name];
    const before = JSON.stringify(this.overrides);
    find("#controls").innerHTML = controlsHtml(parameters);
    this.#connect();
    // The address may have a value for a parameter that is new.
    if (JSON.stringify(this.overrides) !== before) queueMicrotask(this.#onChange);
  }

  #connect(): void {
    const query = new URLSearchParams(location.search), parameters = this.#parameters;
    for (const element of findAll("#controls .control")) {
      const name = element.dataset.name!, usual = String(parameters[name].value);
      const set = (text: string) => {
        if (text === usual) delete this.overrides[name];
        else this.overrides[name] = text;
        element.classList.toggle("changed", text !== usual);
      };
      const show = connect(element, parameters[name], (text) => {
        set(text);
        this.#onChange();
      }, this.#keepsUp);
      set(query.get(name) ?? usual);
      show(query.get(name) ?? usual);
    }
  }

  /** The page's address: for a live run with these values, or for the saved outputs. */
  address(live: boolean): string {
    const url = new URL(location.href);
    for (const name of [LIVE, ...this.#names]) url.searchParams.delete(name);
    const kept = Object.keys(this.overrides).length > 0 ? this.overrides : { [LIVE]: "1" };
    if (live) Object.entries(kept).forEach(([name, text]) => url.searchParams.set(name, text));
    return url.href.replaceAll("%2C", ",");
  }
}
