/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

/** An element that the builder wrote into the page. */
export function find<T extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): T {
  return within.querySelector<T>(selector)!;
}

export function findAll<T extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): T[] {
  return [...within.querySelectorAll<T>(selector)];
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Lets the keyboard reach, and so scroll, whatever is wider than the page. */
export function focusScrollers(within: ParentNode): void {
  for (
    const element of findAll("pre, .katex-display, .scroller, :is(main, .source) > table", within)
  ) {
    if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
  }
}
