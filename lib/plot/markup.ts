/** Text made safe for HTML and SVG, in content and in quoted attributes. */
export function escapeMarkup(text: string): string {
  // XML forbids control characters even as references.
  return text.replace(/[^\P{Cc}\t\n\r]/gu, "\ufffd").replace(
    /[&<>"']/g,
    (c) => `&#${c.charCodeAt(0)};`,
  );
}

/** The part of a DOM node that `serialise` reads. */
interface Markup {
  localName?: string;
  textContent: string | null;
  attributes?: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<Markup>;
  /** Its content as XML, in place of nodes. */
  markup?: string;
}

/** XML rather than HTML, which an SVG file must be, with every value escaped. */
export function serialise(node: Markup): string {
  const { localName, textContent, attributes, childNodes, markup } = node;
  if (!attributes) return escapeMarkup(textContent ?? "");
  const listed = [...attributes].map(({ name, value }) => ` ${name}="${escapeMarkup(value)}"`).join(
    "",
  );
  const inner = markup ?? [...childNodes].map(serialise).join("");
  return inner ? `<${localName}${listed}>${inner}</${localName}>` : `<${localName}${listed}/>`;
}
