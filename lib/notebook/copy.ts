/** A reader's copy of a notebook, which knows when its code has been changed. */
import { codeUpTo } from "./digest.ts";
import { ipynbOf } from "./ipynb.ts";
import { type Ipynb, ipynbContents } from "./ipynb_file.ts";
import { scriptContents } from "./script.ts";
import { matchCells } from "./sync/match.ts";
import { agreementOn, withRecord } from "./sync/record.ts";
import { rewriteIpynb, rewriteScript } from "./sync/rewrite.ts";

/** For a copy that is opened away from the library. */
export const SET_UP_NOTE =
  `> If the next cell fails with \`Import "orbitbook" not a dependency\`, this folder does not know the
> library yet. Install Orbitbook as its README says, run \`orbitbook lab\` in this folder, and restart
> the kernel.`;

/**
 * Both files of a copy, in step. Each cell that calls `check` gets the mark that `isEdited` reads.
 * @param saved An `.ipynb` whose outputs the copy is to have.
 * @param note Markdown to put before the first code cell.
 */
export function copyOf(
  script: string,
  saved: Ipynb = ipynbOf(script),
  note?: string,
): { script: string; ipynb: Ipynb } {
  const cells = scriptContents(script).map((cell, k, all) =>
    cell.kind === "code" && /\bcheck\(/.test(cell.source)
      ? { ...cell, metadata: { original: codeUpTo(all, k), ...cell.metadata } }
      : cell
  );
  const first = cells.findIndex(({ kind }) => kind === "code");
  if (note && first >= 0) cells.splice(first, 0, { kind: "markdown", source: note, metadata: {} });
  const own = ipynbContents(saved), was = matchCells(own, cells);
  const withOwn = cells.map((cell, k) => ({
    ...cell,
    metadata: { ...own[was[k] ?? -1]?.metadata, ...cell.metadata },
  }));
  const ipynb = withRecord(rewriteIpynb(saved, withOwn), agreementOn(cells));
  return { script: rewriteScript(script, cells), ipynb };
}
