/** About how wide text is in a sans-serif font, in the unit of its `size`. No font is at hand to ask. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const c of text) {
    ems += /[ il.,:;'()ftjr-]/.test(c) ? 0.33 : /[A-Zmw%]/.test(c) ? 0.74 : 0.59;
  }
  return ems * size;
}

/** Text broken at spaces into lines that fit a width. */
export function wrapped(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of text ? String(text).split(" ") : []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
