/**
 * Keeps `NAME.ts` and `NAME.ipynb` in step. Only what the files say counts, never their dates.
 *
 * Only the text and kind of cells count as a change: not outputs or empty cells. Ids, attachments
 * and metadata stay in the `.ipynb`. Tags and titles also show on the script's markers, and follow
 * whichever side changed them.
 *
 * What the two last agreed on comes from the record (record.ts). Where that does not say, as in a
 * fresh clone, the last commit in which they agree does, or the starter of version 0.1.0. Failing
 * that, the user must choose a side.
 */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { writeAtomically } from "../../datasets/cache.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { digestOf } from "../digest.ts";
import { emptyIpynb, formatIpynb, type Ipynb, ipynbContents, parseIpynb } from "../ipynb_file.ts";
import { type CellContent, scriptContents, withLineFeeds } from "../script.ts";
import { readText, replaceFile } from "../text_file.ts";
import { committedAgreement, starterAgreement } from "./history.ts";
import { matchCells, saySame } from "./match.ts";
import {
  type Agreement,
  agreementOn,
  lastAgreement,
  noteAgreement,
  recordOf,
  withRecord,
  writeAside,
} from "./record.ts";
import { mergeMetadata, rewriteIpynb, rewriteScript } from "./rewrite.ts";

export type Side = "ts" | "ipynb";

export function parseSide(text?: string): Side | undefined {
  if (text === undefined || text === "ts" || text === "ipynb") return text;
  throw new UsageError(`--keep takes ts or ipynb, not "${text}".`);
}

/** What syncing a pair would do. */
export interface Plan {
  /** The path of both files, without the extension. */
  stem: string;
  /** The side whose cells the other takes. None if they agree. */
  from?: Side;
  /** True if the other side gives up edits of its own, by the user's choice. */
  forced: boolean;
  /** How the other side changes, such as "1 cell added". */
  changes: string;
  before: Partial<Record<Side, string>>;
  script: string;
  ipynb: Ipynb;
}

function describeChanges(before: CellContent[], after: CellContent[]): string {
  const was = matchCells(before, after), kept = was.filter((k) => k !== undefined);
  const counts = Object.entries({
    added: after.length - kept.length,
    edited: was.filter((b, a) => b !== undefined && !saySame(before[b], after[a])).length,
    removed: before.length - kept.length,
    moved: kept.filter((b, k) => b < kept[k - 1]).length,
  }).filter(([, count]) => count > 0);
  return counts.map(([what, count], k) =>
    `${count} ${k > 0 ? "" : count > 1 ? "cells " : "cell "}${what}`
  ).join(", ");
}

function conflict(stem: string, known: boolean, cells: Record<Side, CellContent[]>): DataError {
  const name = basename(stem);
  const unmatched = (side: Side, other: Side) =>
    cells[side].filter((cell) => !cells[other].some((twin) => saySame(cell, twin))).map((cell) => {
      const seen = new Set(cells[other].flatMap(({ source }) => source.split("\n")));
      const lines = cell.source.split("\n"), line = lines.find((line) => !seen.has(line));
      return `  only in ${name}.${side}: ${(line ?? lines[0]).trim().slice(0, 60)}\n`;
    }).slice(0, 5).join("");
  return new DataError(
    `${stem}.ts and ${name}.ipynb ${
      known ? "have both changed since they last agreed" : "differ, with no record of which changed"
    }, so both are left as they are.\n${unmatched("ts", "ipynb")}${unmatched("ipynb", "ts")}` +
      "Copy what you need into one, and add --keep ts or --keep ipynb to say which. The other is backed up.",
  );
}

/** What the two last agreed on: preferably something that one of them still says. */
function baseOf(stem: string, file: Ipynb, cells: Record<Side, CellContent[]>) {
  const sides = [cells.ts, cells.ipynb], digests = sides.map(digestOf), path = `${stem}.ipynb`;
  const holds = (base?: Agreement) => digests.includes(base?.cells ?? "");
  const last = lastAgreement(file, path);
  if (holds(last) || digests[0] === digests[1]) return last;
  // Notes do not travel with a clone. A commit of the recorded cells is older than they are.
  const committed = committedAgreement(stem);
  if (holds(committed) && committed?.cells !== recordOf(file, path)?.cells) return committed;
  return last ?? starterAgreement(basename(stem), sides) ?? committed;
}

/**
 * Decides, and writes nothing.
 * @param keep The side to take whatever the other says. Without it, a conflict throws.
 */
export function planSync(stem: string, keep?: Side): Plan {
  const read = (side: Side) =>
    existsSync(`${stem}.${side}`) ? readText(`${stem}.${side}`) : undefined;
  const before = { ts: read("ts"), ipynb: read("ipynb") };
  const present = (["ts", "ipynb"] as const).filter((side) => before[side] !== undefined);
  if (keep ? !present.includes(keep) : present.length === 0) {
    throw new DataError(`${stem}.${keep ?? "ts"} does not exist. Check the path.`);
  }
  let file = emptyIpynb(), damaged = false;
  try {
    if (before.ipynb !== undefined) file = parseIpynb(before.ipynb, `${stem}.ipynb`);
  } catch (error) {
    if (keep !== "ts") throw error;
    damaged = true;
  }
  const script = withLineFeeds(before.ts ?? "");
  const cells = { ts: scriptContents(script), ipynb: ipynbContents(file) };
  const base = present.length === 2 && !damaged ? baseOf(stem, file, cells) : undefined;
  const unchanged = present.filter((side) => digestOf(cells[side]) === base?.cells);

  let from = present.length === 1 || damaged ? present[0] : undefined;
  if (!from && digestOf(cells.ts) !== digestOf(cells.ipynb)) {
    from = keep ?? (unchanged.length > 0 ? otherSide(unchanged[0]) : undefined);
    if (!from) throw conflict(stem, base !== undefined, cells);
    // An editor or a full disk can leave a file empty, and that is no wish to empty the other.
    if (!keep && cells[from].length === 0) {
      throw new DataError(
        `${stem}.${from} has no cells. Add --keep ${otherSide(from)} to fill it again, ` +
          `or --keep ${from} to empty both.`,
      );
    }
  }

  const source = from ?? "ts", target = otherSide(source);
  const was = matchCells(cells[target], cells[source]);
  const merged = cells[source].map((cell, k) => {
    const index = { [source]: k, [target]: was[k] } as Record<Side, number>;
    const [ts, ipynb] = [cells.ts[index.ts], cells.ipynb[index.ipynb]];
    // The markers are recorded by their place on the side that has not changed.
    const recorded = ts && ipynb && base?.markers?.[index[unchanged[0]]] || {};
    return { cell, ...mergeMetadata(ts?.metadata ?? {}, ipynb?.metadata ?? {}, recorded) };
  });
  const forScript = merged.map(({ cell, script }) => ({ ...cell, metadata: script }));
  const forIpynb = merged.map(({ cell, ipynb }) => ({ ...cell, metadata: ipynb }));
  const stays = (side: Side, next: CellContent[]) =>
    from !== otherSide(side) &&
    next.every(({ metadata }, k) => isDeepStrictEqual(metadata, cells[side][k].metadata));
  return {
    stem,
    from,
    forced: from !== undefined && present.length === 2 && !unchanged.includes(target),
    changes: describeChanges(cells[target], cells[source]),
    before,
    script: stays("ts", forScript) ? before.ts! : rewriteScript(script, forScript),
    ipynb: stays("ipynb", forIpynb) ? file : withRecord(
      rewriteIpynb(file, forIpynb),
      agreementOn(forScript),
      crypto.randomUUID().slice(0, 8),
    ),
  };
}

export const otherSide = (side: Side): Side => side === "ts" ? "ipynb" : "ts";

/** Carries a plan out. Gives the sides that it wrote, and the backup of one that gave up edits. */
export function applySync(plan: Plan): { written: Side[]; backup?: string } {
  const { stem, from, before, script, ipynb } = plan;
  const after = { ts: script, ipynb: formatIpynb(ipynb) };
  const written = (["ts", "ipynb"] as const).filter((side) =>
    from === otherSide(side) ||
    (side === "ts"
      ? script !== before.ts
      : after.ipynb !== formatIpynb(parseIpynb(before.ipynb!, stem)))
  );
  let backup: string | undefined;
  for (const side of written) {
    const path = `${stem}.${side}`, old = before[side];
    if ((existsSync(path) ? readText(path) : undefined) !== old) {
      throw new DataError(`${path} was saved in the meantime, so it is left as it is. Try again.`);
    }
    if (old !== undefined && plan.forced && side !== from) {
      for (let k = 1; existsSync(backup = `${path}.${k}.bak`);) k++;
      writeAtomically(backup, old);
    } else if (old !== undefined && side !== from && from) writeAside(path, ".previous", old);
    replaceFile(path, after[side]);
  }
  noteAgreement(ipynb, `${stem}.ipynb`, agreementOn(scriptContents(withLineFeeds(script))));
  return { written, backup };
}
