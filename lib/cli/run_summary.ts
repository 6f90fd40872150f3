// What `orbitbook run` prints of a finished notebook.
import type { Execution } from "../notebook/execute.ts";
import { originOf } from "../notebook/origin.ts";
import { type Output, tableOutput } from "../notebook/output.ts";
import { findingsOf, WITHHELD } from "../notebook/report/findings.ts";
import { aq } from "../tables/mod.ts";

const WIDTH = 100;

/** Paragraphs and list items filled to the width. Markdown's tables and quotations keep their lines. */
function filled(text: string): string {
  const lineOfWords = new RegExp(`(.{1,${WIDTH}}|\\S+)(?: |$)`, "g");
  return text.split(/\n(?=\n|[-*>|] |\d+\. )|(?<=\n)\n/).map((block) =>
    block.startsWith("|")
      ? block
      : block.replace(/(?<=.)\n/g, " ").replace(lineOfWords, "$1\n").trimEnd()
  ).join("\n");
}

/** An output as text, without the claims that synthetic data leaves unjudged. Empty if that is all. */
function printed(output: Output): string {
  const { table, ...style } = originOf(output);
  if (!table) return filled(output["text/plain"]);
  const withheld = table.column("verdict") && [...table.array("verdict")].includes(WITHHELD);
  if (!withheld) return output["text/plain"];
  const judged = table.filter(aq.escape((d: { verdict: string }) => d.verdict !== WITHHELD));
  return judged.numRows() > 0 ? tableOutput(judged, style)["text/plain"] : "";
}

/**
 * The key tables, and then the findings, which so stay on the screen.
 * @param brief Leaves out the key tables of a notebook that has findings.
 */
export function runSummary(execution: Execution, brief: boolean): string {
  const { outputs, chosen, tally } = findingsOf(execution), findings = chosen ? outputs : [];
  const keys = [...execution.results.values()]
    .filter(({ key, output }) => key && !findings.includes(output) && !(brief && chosen))
    .map(({ output }) => output);
  return [...[...keys, ...findings].map(printed), execution.data?.synthetic ? "" : tally]
    .filter(Boolean).map((text) => `${text}\n\n`).join("");
}
