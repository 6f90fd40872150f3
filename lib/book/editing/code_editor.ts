// CodeMirror, as a cell's editor. The page loads this when the first one is opened.
import {
  acceptCompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { libraryHelp, type Surroundings } from "./help.ts";

export interface EditorOptions extends Surroundings {
  text: string;
  isCode: boolean;
  onChange(text: string): void;
  onRun(): void;
  onLeave(): void;
}

/** The classes of the code that the builder highlights. */
const COLOURS = tagHighlighter([
  { tag: tags.keyword, class: "hljs-keyword" },
  { tag: [tags.number, tags.bool, tags.null, tags.typeName], class: "hljs-number" },
  { tag: [tags.string, tags.regexp], class: "hljs-string" },
  { tag: tags.comment, class: "hljs-comment" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.className],
    class: "hljs-title",
  },
]);

const setFault = StateEffect.define<number>();

/** Marks the line of an error, until the text changes. */
const fault = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const effect = effects.find((one) => one.is(setFault));
    if (!effect) return docChanged ? Decoration.none : marks;
    if (!(effect.value >= 1 && effect.value <= newDoc.lines)) return Decoration.none;
    return Decoration.set(
      Decoration.line({ class: "fault" }).range(newDoc.line(effect.value).from),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class CellEditor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, options: EditorOptions) {
    const { text, isCode, onChange, onRun, onLeave } = options;
    const key = (key: string, work: () => void) => ({ key, run: () => (work(), true) });
    const completeFirst = (view: EditorView) =>
      (selectedCompletion(view.state) || moveCompletionSelection(true)(view)) !== false &&
      acceptCompletion(view);
    const extensions = [
      keymap.of([
        key("Shift-Enter", onRun),
        key("Mod-Enter", onRun),
        key("Escape", onLeave),
        // Otherwise Tab leaves the editor, as it does any field.
        { key: "Tab", run: completeFirst },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      history(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        "aria-label": `${isCode ? "Code. Shift+Enter runs" : "Text. Shift+Enter shows"} it.`,
      }),
      // The status bar lies over the top of the page.
      EditorView.scrollMargins.of(() => ({ top: 100 })),
      // A dropped file is data for the page, and not text for the cell.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => !!dataTransfer?.files.length }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((one) => one.docChanged && !one.annotation(Transaction.remote))) {
          onChange(state.doc.toString());
        }
      }),
      !isCode ? [] : [
        lineNumbers(),
        javascript({ typescript: true }),
        syntaxHighlighting(COLOURS),
        bracketMatching(),
        closeBrackets(),
        indentOnInput(),
        libraryHelp(options),
        fault,
      ],
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
  }

  /** Shows a text that was not typed here. Undoing brings back the one before. */
  setText(text: string): void {
    const { doc } = this.#view.state;
    if (text === doc.toString()) return;
    const changes = { from: 0, to: doc.length, insert: text };
    this.#view.dispatch({ changes, annotations: Transaction.remote.of(true) });
  }

  markFault(line: number | undefined): void {
    this.#view.dispatch({ effects: setFault.of(line ?? 0) });
  }

  /** @param at An offset in the text, for the cursor. */
  focus(at?: number): void {
    const anchor = Math.min(
      at ?? this.#view.state.selection.main.head,
      this.#view.state.doc.length,
    );
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }
}
