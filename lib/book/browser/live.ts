import type { PageSettings, RunEvent } from "../protocol.ts";
import { Cells } from "./cells.ts";
import { find, findAll } from "./dom.ts";
import { Engine } from "./engine.ts";
import { OwnFiles } from "./own_files.ts";
import { safeHtml } from "./sanitise.ts";
import { Settings } from "./settings.ts";

type State = "running" | "done" | "failed" | "cancelled";

/** A reader who has stayed this long will probably try a control. */
const REHEARSAL_DELAY_MS = 1500;

/** Makes a notebook's page run again when its settings, files or answers change. */
export function bringToLife(page: PageSettings): void {
  const bar = find("#status"), progress = find<HTMLProgressElement>("progress", bar);
  const cancel = find("#cancel"),
    panel = find("#settings"),
    exercises = findAll<HTMLFormElement>(".exercise");
  const engine = new Engine(), cells = new Cells(page.notebook, page.saved, engine);
  const settings = new Settings(page.parameters, run);
  const own = new OwnFiles(run, () => alert("This notebook reads no data files."));
  const code = page.cells.filter(({ kind }) => kind === "code")
    .map(({ id, source }) => ({ id, source, edited: false }));
  let began = 0;

  function say(state: State, text: string): void {
    const line = find("p", bar), running = state === "running";
    if (line.textContent !== text) line.textContent = text;
    bar.dataset.state = state;
    if (!running && document.activeElement === cancel) {
      find(panel.checkVisibility() ? "#run" : "#open-settings").focus({ preventScroll: true });
    }
    progress.hidden = cancel.hidden = !running;
  }

  function request() {
    const answers = exercises.map((
      form,
    ) => [form.dataset.name, find<HTMLInputElement>("input", form).value]);
    return {
      notebook: page.notebook,
      cells: code,
      overrides: settings.overrides,
      files: own.files,
      answers: Object.fromEntries(answers),
    };
  }

  function follow(event: RunEvent): void {
    switch (event.type) {
      case "files":
        return own.report(event.reports);
      case "progress":
        progress.value = cells.share + event.share / cells.count;
        return say("running", `Running${on()}: ${event.label}…`);
      case "cell":
        cells.show(event.cell, event.source, event.outputs);
        progress.value = cells.share;
        return say("running", `Running${on()}…`);
      case "verdict":
        find("[role=status]", exercises.find((form) => form.dataset.name === event.exercise))
          .replaceChildren(safeHtml(event.html));
        return;
      case "done":
        cells.finishRun();
        return say(
          "done",
          `Live outputs, from ${event.source}, in ${
            ((performance.now() - began) / 1000).toFixed(1)
          } s.`,
        );
      case "failed":
        cells.fail(event.cell, event.message);
        return say("failed", `The run${on()} stopped: ${event.message}`);
    }
  }

  /** Which data a run uses, to follow a verb. */
  function on(): string {
    if (!document.getElementById("files")) return "";
    return own.files.length > 0 ? " on your files" : " on the synthetic sample";
  }

  function run(): void {
    clearTimeout(rehearsal);
    began = performance.now();
    history.replaceState(null, "", settings.address(true));
    cells.startRun(code.map(({ id }) => id));
    for (const form of exercises) find("[role=status]", form).replaceChildren();
    progress.removeAttribute("value");
    say("running", `Running${on()}…`);
    engine.run(request(), follow);
  }

  for (const form of [find<HTMLFormElement>("form", panel), ...exercises]) {
    form.onsubmit = (event) => {
      event.preventDefault();
      // Enter in a field is both a change and a submission.
      if (bar.dataset.state !== "running" || performance.now() - began > 50) run();
    };
  }
  cancel.onclick = () => {
    engine.stop();
    say("cancelled", `The run${on()} was cancelled. Faded outputs are older.`);
  };
  find("#reset").onclick = () => {
    history.replaceState(null, "", settings.address(false));
    location.reload();
  };
  panel.onkeydown = ({ key }) => void (key === "Escape" && panel.togglePopover(false));
  find("#needs-script").remove();
  find<HTMLFieldSetElement>("fieldset", panel).disabled = false;

  // An unseen run fetches, parses and compiles all that the first change of a control will need.
  const rehearsal = page.lesson
    ? setTimeout(
      () => engine.run(request(), ({ type }) => bar.dataset.rehearsal = type),
      REHEARSAL_DELAY_MS,
    )
    : undefined;
  if (settings.linked || !page.saved) run();
}
