import type { CellContent } from "../script.ts";

export const saySame = (a: CellContent, b: CellContent): boolean =>
  a.kind === b.kind && a.source.trim() === b.source.trim();

const wordsOf = ({ source }: CellContent) => new Set(source.match(/[\p{L}\d_]+/gu));

/** Dice's coefficient, from 0 to 1. */
const likeness = (a: Set<string>, b: Set<string>) =>
  2 * a.intersection(b).size / (a.size + b.size || 1);

/**
 * For each cell of `after`, the index of the cell of `before` that it was, if any. Cells are found
 * in order, then moved, then edited, then rewritten in their place.
 */
export function matchCells(
  before: readonly CellContent[],
  after: readonly CellContent[],
): (number | undefined)[] {
  const was: (number | undefined)[] = after.map(() => undefined), free = new Set(before.keys());
  const link = (a: number, b: number) => {
    if (was[a] === undefined && before[b]?.kind === after[a].kind && free.delete(b)) was[a] = b;
  };

  // The longest common subsequence keeps cells that say the same from swapping outputs.
  const longest = Array.from({ length: after.length + 1 }, () => new Int32Array(before.length + 1));
  for (let a = after.length; a--;) {
    for (let b = before.length; b--;) {
      longest[a][b] = saySame(after[a], before[b])
        ? longest[a + 1][b + 1] + 1
        : Math.max(longest[a + 1][b], longest[a][b + 1]);
    }
  }
  for (let a = 0, b = 0; a < after.length && b < before.length;) {
    if (saySame(after[a], before[b])) link(a++, b++);
    else if (longest[a + 1][b] >= longest[a][b + 1]) a++;
    else b++;
  }

  const left = [...free].map((b) => ({ b, words: wordsOf(before[b]) }));
  after.flatMap((cell, a) => {
    const own = wordsOf(cell);
    return left.map(({ b, words }) => ({
      a,
      b,
      score: saySame(cell, before[b]) ? 2 : likeness(own, words),
    }));
  }).filter(({ score }) => score >= 0.5).sort((x, y) => y.score - x.score)
    .forEach(({ a, b }) => link(a, b));

  for (const a of after.keys()) link(a, a === 0 ? 0 : (was[a - 1] ?? NaN) + 1);
  return was;
}
