import { escapeMarkup } from "../plot/markup.ts";
import type { Chapter } from "./chapter.ts";
import { controlsHtml } from "./fields.ts";

function filePicker({ spec }: Chapter): string {
  if (!spec) return "<p><small>This notebook reads no data files.</small></p>";
  const kinds = (what: string, list: readonly string[] = []) =>
    list.length > 0 ? ` It ${what}: ${escapeMarkup(list.join(", ").replaceAll("-", " "))}.` : "";
  return `<div id="drop"><label for="files">Your own files</label>
<input type="file" id="files" multiple>
<small>Or drop them on the page. They take the place of this page's data, and stay in this browser.${
    kinds("needs", spec.needs)
  }${kinds("can also use", spec.wants)}</small></div>
<ul id="file-list" aria-live="polite"></ul>`;
}

/** Once there are edits, the page's script makes these links give the edited notebook. */
export function downloadLinks({ name }: Chapter): string {
  return ["ts", "ipynb"].map((type) =>
    `<a download href="notebooks/${encodeURIComponent(name)}.${type}">${
      escapeMarkup(name)
    }.${type}</a>`
  ).join(" or ");
}

function editsPanel(chapter: Chapter): string {
  return `<div id="edits"><b>Your edits</b>
<small>Click any code to change it. Shift+Enter runs it. Edits stay in this browser.</small>
<div class="row"><button type="button" id="share" disabled>Copy a link</button>
<button type="button" id="restore" disabled>Restore the page</button></div>
<small>Download ${downloadLinks(chapter)}.</small></div>`;
}

/** The status bar and the panel of settings. */
export function toolsHtml(chapter: Chapter): string {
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
    chapter.spec ? ", on its data or your own files" : ""
  }.</small></p>
<div id="controls">${controlsHtml(chapter.parameters)}</div>
<div class="row"><button id="run" class="primary">Run</button><button type="button" id="reset">Reset</button></div>
${filePicker(chapter)}
${editsPanel(chapter)}
</fieldset></form></aside>
<div id="notices" aria-live="polite"></div>`;
}
