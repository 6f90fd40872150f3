import { create } from "../browser/dom.ts";
import { type CopyCell, isChanged, textOf } from "./reader_copy.ts";

function change(cell: CopyCell, k: number): Node[] {
  const what = cell.deleted ? "deleted" : cell.base === undefined ? "added" : "changed";
  const known = new Set(cell.base?.split("\n"));
  const lines = textOf(cell).split("\n")
    .map((line) => known.has(line) ? `${line}\n` : create("mark", {}, `${line}\n`));
  return [
    create("h3", {}, `Cell ${k + 1}: ${cell.kind === "code" ? "code" : "text"} ${what}`),
    create("pre", {}, ...lines),
  ];
}

/** Shows what a link would change, as plain text, and says whether the reader agrees to run it. */
export function askConsent(cells: readonly CopyCell[], hasOwn: boolean): Promise<boolean> {
  const dialog = create(
    "dialog",
    { id: "consent", ariaLabel: "Edits from a link" },
    create("h2", {}, "This link carries edits"),
    create(
      "p",
      {},
      "They are not the book's, and nothing of them has run. They would run in this browser, " +
        "with no network, and can show any result that their author likes.",
      hasOwn ? " Your own edits to this page are kept apart." : "",
    ),
    create(
      "div",
      { tabIndex: 0 },
      ...cells.flatMap((cell, k) => isChanged(cell) ? change(cell, k) : []),
    ),
    create(
      "form",
      { method: "dialog" },
      create("button", { value: "run", className: "primary" }, "Run these edits"),
      create("button", { autofocus: true }, "Ignore them"),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector("mark")?.scrollIntoView({ block: "nearest" });
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "run");
    };
  });
}
