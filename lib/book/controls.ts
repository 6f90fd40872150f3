import type { Parameter } from "../notebook/session.ts";
import { escapeMarkup } from "../plot/markup.ts";
import type { Chapter } from "./chapter.ts";

/** A wider range, such as a seed's, is of no use as a slider. */
const WIDEST_SLIDER = 1e6;

function slider({ min, max, label }: Parameter): string {
  if (min === undefined || max === undefined || !(max > min) || max - min > WIDEST_SLIDER) {
    return "";
  }
  return `<input type="range" aria-label="${escapeMarkup(label)}, slider">`;
}

/** The fields of one parameter. The page's script gives them their values. */
function fields(name: string, parameter: Parameter): string {
  const { value, choices, integer, min, max } = parameter;
  const id = `set-${name}`, label = escapeMarkup(parameter.label);
  const labelled = `<label for="${id}">${label} <code>${name}</code></label>`;
  const options = choices?.map((choice) => escapeMarkup(String(choice)));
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
      .filter(([, bound]) => bound !== undefined).map(([key, bound]) => ` ${key}="${bound}"`);
    return `${labelled}<div class="row">${slider(parameter)}<input type="number" id="${id}"${
      bounds.join("")
    }></div>`;
  }
  return `${labelled}<input type="text" id="${id}" autocomplete="off" autocapitalize="off" spellcheck="false">${
    Array.isArray(value) ? "<small>Separate the values with commas.</small>" : ""
  }`;
}

function filePicker({ spec }: Chapter): string {
  if (!spec) return "<p><small>This notebook reads no data files.</small></p>";
  const kinds = (what: string, list: readonly string[] = []) =>
    list.length > 0 ? ` It ${what}: ${escapeMarkup(list.join(", ").replaceAll("-", " "))}.` : "";
  return `<div id="drop"><label for="files">Your own files</label>
<input type="file" id="files" multiple>
<small>Or drop them on the page. They take the place of the synthetic sample, and stay in this browser.${
    kinds("needs", spec.needs)
  }${kinds("can also use", spec.wants)}</small></div>
<ul id="file-list" aria-live="polite"></ul>`;
}

/** The status bar and the panel of settings. */
export function toolsHtml(chapter: Chapter): string {
  const controls = Object.entries(chapter.parameters).map(([key, parameter]) => {
    const name = escapeMarkup(key);
    return `<div class="control" data-name="${name}">${fields(name, parameter)}</div>`;
  });
  const status = chapter.saved
    ? `Saved outputs, from ${escapeMarkup(chapter.saved.source)}.`
    : "This page has no saved outputs.";
  return `<div id="status" data-state="saved"><p role="status">${status}</p>
<button id="cancel" hidden>Cancel</button>
<button id="open-settings" popovertarget="settings">Settings</button>
<progress hidden aria-label="Progress of the run"></progress></div>
<aside id="settings" aria-label="Settings" popover="manual"><h2>Settings</h2>
<p id="needs-script"><small>Running needs JavaScript, and a web server rather than a file.</small></p>
<form novalidate><fieldset disabled>
<p><small>A change runs the page again in your browser${
    chapter.spec ? ", on the synthetic sample or your own files" : ""
  }.</small></p>
${controls.join("\n")}
<div class="row"><button id="run" class="primary">Run</button><button type="button" id="reset">Reset</button></div>
${filePicker(chapter)}
</fieldset></form></aside>`;
}
