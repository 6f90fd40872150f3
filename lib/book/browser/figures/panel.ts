// The controls under a figure that moves.
import {
  type Control,
  type ControlValue,
  kindOf,
  valueText,
} from "../../../notebook/explore_controls.ts";
import type { View } from "../../../plot/drawing/globe.ts";
import { create } from "../dom.ts";
import { trackOf } from "../track.ts";

/** One control's elements, and how to show a value in them. */
export interface Widget {
  rows: HTMLElement[];
  show(value: ControlValue): void;
  /** Ends its playing. */
  stop?(): void;
}

type Change = (value: ControlValue) => void;

/** For a reader who asks for less motion, playing goes by this many steps, at most one a second. */
const CALM_STEPS = 12;

const row = (label: string, ...parts: HTMLElement[]) =>
  create(
    "div",
    { className: "knob" },
    create("span", { className: "name", ariaHidden: "true" }, label),
    ...parts,
  );

const readout = () => create("span", { className: "value", ariaHidden: "true" });

/** A button that calls `go` with each share of the sweep, from the one that `start` gives, round and round. */
function player(control: Control, start: () => number, go: (share: number) => void) {
  const button = create("button", { className: "play", type: "button" });
  const offScreen = new IntersectionObserver((entries) => entries.at(-1)!.isIntersecting || stop());
  let frame: number | undefined;

  function stop(): void {
    if (frame !== undefined) cancelAnimationFrame(frame);
    frame = undefined;
    offScreen.disconnect();
    button.ariaLabel = `Play: ${control.label}`;
    button.classList.remove("playing");
  }

  button.onclick = () => {
    if (frame !== undefined) return stop();
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const sweep = 1000 * Math.max(control.play!, calm ? CALM_STEPS : 0);
    const from = start(), began = performance.now();
    const advance = () => {
      const gone = (performance.now() - began) / sweep;
      go((from + (calm ? Math.ceil(gone * CALM_STEPS) / CALM_STEPS : gone)) % 1);
      frame = requestAnimationFrame(advance);
    };
    button.ariaLabel = `Pause: ${control.label}`;
    button.classList.add("playing");
    offScreen.observe(button.closest(".explore")!);
    advance();
  };
  stop();
  return { button, stop };
}

function slider(control: Control, change: Change): Widget {
  const track = trackOf(control, 200), { min, max, step } = track, text = readout();
  const input = create("input", { type: "range", ariaLabel: control.label });
  Object.assign(input, { min, max, step });
  // Without a step of its own, it plays more finely than it can be dragged.
  const fine = trackOf(control, 1000);
  const play = control.play === undefined ? undefined : player(
    control,
    () => (input.valueAsNumber - min) / (max - min),
    (share) => {
      const steps = Math.floor(share * ((fine.max - fine.min) / fine.step + 1));
      change(fine.toValue(fine.min + steps * fine.step));
    },
  );
  input.onpointerdown = () => play?.stop();
  input.oninput = () => {
    play?.stop();
    change(track.toValue(input.valueAsNumber));
  };
  const field = create("span", { className: "track" }, ...play ? [play.button] : [], input);
  const line = row(control.label, field, text);
  line.classList.add("slides");
  return {
    rows: [line],
    stop: play?.stop,
    show(value) {
      input.value = String(track.toPosition(Number(value)));
      input.ariaValueText = text.textContent = valueText(value);
    },
  };
}

function toggle({ label }: Control, change: Change): Widget {
  const box = create("input", { type: "checkbox", role: "switch" });
  box.onchange = () => change(box.checked);
  return {
    rows: [create("label", { className: "switch" }, box, label)],
    show: (value) => box.checked = Boolean(value),
  };
}

function menu({ label, choices = [] }: Control, change: Change): Widget {
  const list = create(
    "select",
    { ariaLabel: label },
    ...choices.map((one) => new Option(`${one}`)),
  );
  list.onchange = () => change(choices[list.selectedIndex]);
  return {
    rows: [row(label, list)],
    show: (value) => list.selectedIndex = choices.indexOf(value as string),
  };
}

/** Dragging the figure turns it too; these serve the keyboard. */
function view({ label, value }: Control, change: Change): Widget {
  let current = value as View;
  const angle = (name: keyof View, word: string, max: number) =>
    slider(
      { value: 0, min: -max, max, step: 1, label: `${label}: ${word} (°)` },
      (angle) => change({ ...current, [name]: angle }),
    );
  const [azimuth, elevation] = [
    angle("azimuthDeg", "turn", 180),
    angle("elevationDeg", "tilt", 90),
  ];
  return {
    rows: [...azimuth.rows, ...elevation.rows],
    show(value) {
      current = value as View;
      azimuth.show(Math.round(current.azimuthDeg - 360 * Math.round(current.azimuthDeg / 360.01)));
      elevation.show(Math.round(current.elevationDeg));
    },
  };
}

/** A point is moved on the figure; here it is only read. */
function points({ label }: Control): Widget {
  const text = create("span", { className: "places" });
  return {
    rows: [row(label, text)],
    show: (value) => text.textContent = text.title = valueText(value),
  };
}

const WIDGETS = { slider, switch: toggle, menu, view, point: points, points };

export const widgetFor = (control: Control, change: Change): Widget =>
  WIDGETS[kindOf(control)!](control, change);
