/**
 * Makes a node of the page like another by changing only what differs, which is little from one frame
 * to the next. The browser then need not style, lay out and paint the rest again.
 */
export function patch(shown: ChildNode, next: ChildNode): void {
  if (shown.isEqualNode(next)) return;
  const alike = shown instanceof Element && next instanceof Element &&
    shown.nodeName === next.nodeName && shown.namespaceURI === next.namespaceURI;
  if (!alike) return shown.replaceWith(next);
  for (const name of shown.getAttributeNames()) {
    if (!next.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { namespaceURI, name, value } of next.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttributeNS(namespaceURI, name, value);
  }
  patchChildren(shown, next);
}

export function patchChildren(shown: Element, next: ParentNode): void {
  const had = [...shown.childNodes], wanted = [...next.childNodes];
  wanted.forEach((child, k) => had[k] ? patch(had[k], child) : shown.append(child));
  had.slice(wanted.length).forEach((child) => child.remove());
}
