// The controls of a notebook's parameters. Edited code can declare any, so all of one is escaped.
import type { Parameter } from "../notebook/session.ts";
import { escapeMarkup } from "../plot/markup.ts";

/** A wider range, such as a seed's, is of no use as a slider. */
const WIDEST_SLIDER = 1e6;

function slider({ min, max, label }: Parameter): string {
  if (min === undefined || max === undefined || !(max > min) || max - min > WIDEST_SLIDER) {
    return "";
  }
  return `<input type="range" aria-label="${escapeMarkup(String(label))}, slider">`;
}

/** The fields of one parameter. The page's script gives them their values. */
function fields(name: string, parameter: Parameter): string {
  const { value, choices, integer, min, max } = parameter;
  const id = `set-${name}`, label = escapeMarkup(String(parameter.label));
  const labelled = `<label for="${id}">${label} <code>${name}</code></label>`;
  const options = choices && Array.from(choices, (choice) => escapeMarkup(String(choice)));
  if (typeof value === "boolean") {
    return `<div class="row"><input type="checkbox" id="${id}">${labelled}</div>`;
  }
  if (options && Array.isArray(value)) {
    const boxes = options.map((option) =>
      `<label><input type="checkbox" value="${option}"> ${option}</label>`
    );
    return `<fieldset><legend>${label} <code>${name}</code></legend>${boxes.join("")}</fieldset>`;
  }
  if (options) {
    const items = options.map((option) => `<option value="${option}">${option}</option>`);
    return `${labelled}<select id="${id}">${items.join("")}</select>`;
  }
  if (typeof value === "number") {
    const bounds = Object.entries({ min, max, step: integer ? 1 : "any" })
      .filter(([, bound]) => bound !== undefined).map(([key, bound]) =>
        ` ${key}="${Number(bound)}"`
      );
    return `${labelled}<div class="row">${slider(parameter)}<input type="number" id="${id}"${
      bounds.join("")
    }></div>`;
  }
  return `${labelled}<input type="text" id="${id}" autocomplete="off" autocapitalize="off" spellcheck="false">${
    Array.isArray(value) ? "<small>Separate the values with commas.</small>" : ""
  }`;
}

export function controlsHtml(parameters: Record<string, Parameter>): string {
  return Object.entries(parameters).map(([key, parameter]) => {
    const name = escapeMarkup(key);
    return `<div class="control" data-name="${name}">${fields(name, parameter)}</div>`;
  }).join("\n");
}
