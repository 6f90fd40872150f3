import { Workbench } from "../editing/workbench.ts";
import type { PageSettings, RunEvent } from "../protocol.ts";
import { offerAnswerBoxes } from "./answers.ts";
import { Cells } from "./cells.ts";
import { create, find } from "./dom.ts";
import { Engine } from "./engine.ts";
import { moveFigures } from "./figures/explore.ts";
import { notify } from "./notices.ts";
import { OwnFiles } from "./own_files.ts";
import { Settings } from "./settings.ts";
import { Store } from "./store.ts";

type State = "running" | "done" | "failed" | "cancelled";

/** A reader who has stayed this long will probably try a control. */
const REHEARSAL_DELAY_MS = 1500;

/** Makes a notebook's page run again when its code, settings or files change. */
export function bringToLife(page: PageSettings): void {
  const bar = find("#status"), progress = find<HTMLProgressElement>("progress", bar);
  const cancel = find("#cancel"),
    panel = find("#settings");
  const engine = new Engine(), cells = new Cells(page.notebook, page.saved, engine);
  const settings = new Settings(page.parameters, () => run(), () => engine.keepsUp);
  const own = new OwnFiles(() => run(), () => alert("This notebook reads no data files."));
  const store = new Store(page.notebook, warnOfStorage);
  const bench = new Workbench(page, store, engine, { run, prepare });
  let began = 0, warm = false, unsaved = false;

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
    return {
      notebook: page.notebook,
      cells: bench.copy.code,
      overrides: settings.overrides,
      files: own.files,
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
      case "done":
        cells.finishRun();
        if (bench.edited || settings.redrawn) settings.follow(event.parameters);
        return say(
          "done",
          `Live outputs${bench.edited ? " of edited code" : ""}, from ${event.source}, in ${
            ((performance.now() - began) / 1000).toFixed(1)
          } s.`,
        );
      case "failed":
        cells.fail(event.cell, event.message, bench.locate(event.cell, event.places ?? []));
        cells.endEarly();
        return say("failed", `The run${on()} stopped: ${event.message}`);
    }
  }

  /** Which data a run uses, to follow a verb. */
  function on(): string {
    return own.files.length > 0 ? " on your files" : page.data ? ` on ${page.data}` : "";
  }

  /** @param from The first cell that must run. Default: all. */
  function run(from?: string): void {
    warm = true;
    began = performance.now();
    history.replaceState(null, "", settings.address(true));
    bench.startRun();
    cells.startRun(bench.copy.code.map(({ id }) => id), from);
    progress.removeAttribute("value");
    say("running", `Running${on()}…`);
    engine.run({ ...request(), from }, follow);
  }

  /** An unseen run fetches, parses and computes all that the first change will need. */
  function prepare(from?: string): void {
    if (!warm) engine.run({ ...request(), from }, ({ type }) => bar.dataset.rehearsal = type);
    warm = true;
  }

  function warnOfStorage(refused: boolean): void {
    const text =
      "The browser's storage is full or turned off, so what you type will not outlast this page.";
    const save = create(
      "button",
      { onclick: () => bench.download("ipynb") },
      "Download the notebook",
    );
    if (refused !== unsaved) notify("storage", refused ? text : "", save);
    unsaved = refused;
  }

  find<HTMLFormElement>("form", panel).onsubmit = (event) => {
    event.preventDefault();
    // Enter in a field is both a change and a submission.
    if (bar.dataset.state !== "running" || performance.now() - began > 50) run();
  };
  offerAnswerBoxes(page.notebook, store);
  cancel.onclick = () => {
    engine.stop();
    cells.endEarly();
    say("cancelled", `The run${on()} was cancelled. Faded outputs are older.`);
  };
  find("#reset").onclick = () => {
    history.replaceState(null, "", settings.address(false));
    location.reload();
  };
  panel.onkeydown = ({ key }) => void (key === "Escape" && panel.togglePopover(false));
  moveFigures(engine, request);
  find("#needs-script").remove();
  find<HTMLFieldSetElement>("fieldset", panel).disabled = false;

  if (page.lesson) setTimeout(prepare, REHEARSAL_DELAY_MS);
  if (settings.linked || !page.saved || bench.edited) run();
}
