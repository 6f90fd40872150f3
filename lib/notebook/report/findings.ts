// Chooses what a report opens with.
import type { Table } from "../../tables/mod.ts";
import type { Execution } from "../execute.ts";
import { originOf } from "../origin.ts";
import type { Output } from "../output.ts";

export interface Findings {
  charts: Output[];
  /** Text and tables, the weightiest first. */
  outputs: Output[];
  /** Whether the notebook chose those itself. */
  chosen: boolean;
  /** How the claims fared, in a sentence. Empty if there are none. */
  tally: string;
}

/** The verdict on a claim that only synthetic data has tested. */
export const WITHHELD = "none: synthetic data";

const VERDICTS = {
  "reproduced": "reproduced",
  "not reproduced": "not reproduced",
  "not testable on this data": "not testable on this data",
  [WITHHELD]: "left without a verdict, since the data is synthetic",
};

/** The `verdict` column of a table that `verdicts` made. */
function verdictsIn(table: Table | undefined): string[] {
  const found = table?.columnNames().includes("verdict") ? [...table.array("verdict")] : [];
  return found.every((verdict) => Object.hasOwn(VERDICTS, verdict)) ? found : [];
}

const isWithheld = (verdict: string) => verdict === WITHHELD;

function tallyOf(verdicts: readonly string[]): string {
  const parts = Object.entries(VERDICTS).flatMap(([verdict, words]) => {
    const count = verdicts.filter((one) => one === verdict).length;
    return count > 0 ? `${count} ${words}` : [];
  });
  const claims = `${verdicts.length} published claim${verdicts.length > 1 ? "s" : ""}`;
  if (verdicts.length > 0 && verdicts.every(isWithheld)) {
    return `The data is synthetic, so there is no verdict on the ${claims}.`;
  }
  return parts.length > 0 ? `Of ${claims}: ${parts.join("; ")}.` : "";
}

/**
 * What the notebook marked `lead`. Where it marked no chart, the first that is drawn from its data;
 * where it marked nothing else, its verdicts and its key tables.
 */
export function findingsOf({ outputs, results }: Execution): Findings {
  const shown = outputs.flat(), isChart = (output: Output) => "image/svg+xml" in output;
  const marked = shown.filter((output) => originOf(output).lead);
  const offered = shown.filter((output) => originOf(output).lead !== false);
  const charts = offered.filter(isChart);
  const first = charts.find((output) => originOf(output).fromData !== false) ?? charts[0];
  const verdicts = (output: Output) => verdictsIn(originOf(output).table);
  const keys = [...results.values()].filter(({ key }) => key).map(({ output }) => output);
  const usual = [
    ...offered.filter((output) => !verdicts(output).every(isWithheld)),
    ...offered.filter((output) => keys.includes(output) && verdicts(output).length === 0),
  ];
  const chosen = marked.filter((output) => !isChart(output));
  return {
    charts: marked.some(isChart) ? marked.filter(isChart) : first ? [first] : [],
    outputs: chosen.length > 0 ? chosen : usual,
    chosen: chosen.length > 0,
    tally: tallyOf(shown.flatMap(verdicts)),
  };
}
