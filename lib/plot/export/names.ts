/** A title's first words as the stem of a file's name, such as `3d-error-by-satellite`. */
export function fileStem(title: string, otherwise: string): string {
  const plain = title.normalize("NFKD").replace(/\p{M}|['’]/gu, "").toLowerCase();
  return plain.match(/[\p{L}\d]+/gu)?.slice(0, 8).join("-").slice(0, 80) ?? otherwise;
}

/** The stem, numbered from 2 if it is `taken`, to which it is added. */
export function unique(stem: string, taken: Set<string>): string {
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
  taken.add(name);
  return name;
}
