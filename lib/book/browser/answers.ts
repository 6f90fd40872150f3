// Answer boxes. Each marks by the question that its output carries, so by just what the page shows.
import {
  type AnswerFile,
  mark,
  type Question,
  type Value,
} from "../../notebook/exercises/marking.ts";
import { create, find, findAll } from "./dom.ts";
import { download } from "./downloads.ts";
import type { Store } from "./store.ts";

const questionIn = (output: HTMLElement): Question => JSON.parse(output.dataset.question!);

/** A field whose text outlives the page. */
function storedField(store: Store, key: string, onChange = () => {}): HTMLInputElement {
  const input = create("input", { type: "text", autocomplete: "off", spellcheck: false });
  const load = () => input.value = String(store.get(key) ?? "");
  input.oninput = () => store.set(key, input.value || undefined);
  store.watch(key, () => (load(), onChange()));
  load();
  return input;
}

/** It moves from each output of its exercise to the next, with what has been typed. */
class AnswerBox {
  readonly input: HTMLInputElement;
  readonly #status = create("p", { role: "status" });
  readonly #form = create("form");
  #question!: Question;

  constructor(name: string, store: Store) {
    this.input = storedField(store, `answer:${name}`, () => this.#check());
    this.input.ariaLabel = name;
    this.input.addEventListener("input", () => this.#say());
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      this.#check(true);
    };
  }

  get isShown(): boolean {
    return this.#form.isConnected;
  }

  get answer(): Value {
    return !this.#question.calls && this.input.value.trim() || this.#question.answer;
  }

  moveTo(output: HTMLElement): void {
    const { unit = "", calls, expected } = this.#question = questionIn(output);
    const button = create("button", {}, expected === undefined ? "Record" : "Check");
    this.#form.replaceChildren(...calls ? [] : [this.input, unit, button], this.#status);
    output.firstElementChild!.after(this.#form);
    this.#check();
  }

  #say(verdict = "", text = ""): void {
    this.#form.dataset.verdict = verdict;
    this.#status.textContent = text;
  }

  #check(asked = false): void {
    const { verdict, message, why = "" } = mark(this.#question, this.answer);
    if (verdict !== "unanswered") {
      this.#say(verdict, `${message.replace(/^(correct|could|your)/, capital)} ${why}`.trim());
    } else if (this.#question.calls) {
      this.#say(verdict, "Click the function above, complete it, and press Shift+Enter.");
    } else this.#say(verdict, asked ? "Type your answer first." : "");
  }
}

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

function handInForm(notebook: string, store: Store, boxes: Map<string, AnswerBox>): HTMLElement {
  const student = storedField(store, "student");
  student.required = true;
  const form = create(
    "form",
    { className: "hand-in" },
    create("label", {}, "Your name ", student),
    create("button", {}, "Save my answers"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const shown = new Map(findAll(".exercise").map(questionIn).map((one) => [one.name, one]));
    // After a cell has failed, the exercises below it are not on the page, but keep their answers.
    const answers = Array.from(boxes, ([name, { answer }]) => {
      const { code, run } = shown.get(name) ?? {};
      return { name, answer, code, run };
    });
    const file: AnswerFile = { layout: 1, notebook, student: student.value.trim(), answers };
    const name = `${notebook}-${file.student.replace(/[^\p{L}\d]+/gu, "-")}`;
    download(name, "json", JSON.stringify(file, null, 2));
  };
  return form;
}

/** Gives every exercise its box, now and whenever a run shows it anew. */
export function offerAnswerBoxes(notebook: string, store: Store): void {
  const main = find("main"), boxes = new Map<string, AnswerBox>();
  const handIn = handInForm(notebook, store, boxes);
  let focused: EventTarget | null = null;
  addEventListener("focusin", ({ target }) => focused = target);
  addEventListener("pointerdown", () => focused = null);

  function equip(): void {
    for (const output of findAll(".exercise[data-question]:not(:has(form))", main)) {
      const { name } = questionIn(output), box = boxes.get(name) ?? new AnswerBox(name, store);
      // A second exercise of the same name would take the box back and forth for ever.
      if (box.isShown) continue;
      boxes.set(name, box);
      box.moveTo(output);
      if (focused === box.input) box.input.focus({ preventScroll: true });
    }
    if (boxes.size > 0 && !handIn.isConnected) find(".downloads", main).before(handIn);
  }

  new MutationObserver(equip).observe(main, { childList: true, subtree: true });
  equip();
}
