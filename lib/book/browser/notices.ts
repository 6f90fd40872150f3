import { create, find } from "./dom.ts";

const shown = new Map<string, HTMLElement>();

/** Shows a message at the foot of the page, in place of the last on its subject. No text removes it. */
export function notify(subject: string, text?: string, ...controls: HTMLElement[]): void {
  shown.get(subject)?.remove();
  if (!text) return;
  const close = create("button", { ariaLabel: "Close", onclick: () => notify(subject) }, "×");
  shown.set(subject, create("div", {}, create("p", {}, text), ...controls, close));
  find("#notices").append(shown.get(subject)!);
}
