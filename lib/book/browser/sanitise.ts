import purify from "dompurify";

// A form in an output could pass for the page's own, and send what is typed to another host.
const FORBID_TAGS = ["form", "input", "button", "select", "textarea", "dialog"];
const FORBID_ATTR = ["popover", "popovertarget", "name"];

/** Markup from a cell or a link, without anything that could run. */
export function safeHtml(html: string): DocumentFragment {
  return purify.sanitize(html, {
    RETURN_DOM_FRAGMENT: true,
    // KaTeX keeps an equation's source in these.
    ADD_TAGS: ["semantics", "annotation"],
    ADD_ATTR: ["pointer-events"],
    FORBID_TAGS,
    FORBID_ATTR,
  });
}
