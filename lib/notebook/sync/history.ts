/** What a pair once agreed on, where no record says. */
import { basename, dirname } from "node:path";
import { DataError } from "../../errors/mod.ts";
import { digestOf } from "../digest.ts";
import { ipynbContents, parseIpynb } from "../ipynb_file.ts";
import { type CellContent, scriptContents } from "../script.ts";
import { type Agreement, agreementOn } from "./record.ts";

/** The cells that `new` of Orbitbook 0.1.0 wrote, under the heading `# TITLE`. */
const FIRST_STARTER = "0019131a225f7b20";
const COMMITS_SEARCHED = 50;

/** The heading that `new` gives a notebook of this name. */
export function titleFor(name: string): string {
  return name.replace(/[-_]+/g, " ").replace(/^./, (first) => first.toUpperCase());
}

/** The side that is still that starter, under the heading of its name or of the other side. */
export function starterAgreement(name: string, sides: CellContent[][]): Agreement | undefined {
  const headings = sides.map((cells) => cells[0]?.source.split("\n")[0]);
  const untouched = sides.find(([first, ...rest], k) =>
    first && [`# ${titleFor(name)}`, headings[1 - k]].includes(headings[k]) &&
    digestOf([{ ...first, source: first.source.replace(/.*/, "# TITLE") }, ...rest]) ===
      FIRST_STARTER
  );
  return untouched && { cells: digestOf(untouched) };
}

/** What git prints, or nothing if it fails, is absent or may not be started. */
function git(cwd: string, ...args: string[]): string | undefined {
  if (Deno.permissions.querySync({ name: "run" }).state !== "granted") return undefined;
  try {
    const { success, stdout } = new Deno.Command("git", { args, cwd }).outputSync();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** The cells of the latest commit in which the two files agree. */
export function committedAgreement(stem: string): Agreement | undefined {
  const folder = dirname(stem),
    files = ["ts", "ipynb"].map((type) => `./${basename(stem)}.${type}`);
  const commits = git(folder, "rev-list", `-${COMMITS_SEARCHED}`, "HEAD", "--", ...files);
  for (const commit of commits?.match(/\w+/g) ?? []) {
    const [script, ipynb] = files.map((file) =>
      git(folder, "cat-file", "blob", `${commit}:${file}`)
    );
    if (script === undefined || ipynb === undefined) return undefined;
    try {
      const agreement = agreementOn(scriptContents(script));
      if (agreement.cells === digestOf(ipynbContents(parseIpynb(ipynb, commit)))) return agreement;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
    }
  }
}
