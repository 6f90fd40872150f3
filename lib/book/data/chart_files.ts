import { originOf } from "../../notebook/origin.ts";
import type { Output } from "../../notebook/output.ts";
import { CHART_FILES_TYPE, CHART_FORMS, chartForm } from "../chart_forms.ts";
import { hashOf } from "./store.ts";

/** The other forms of a run's charts, by their paths in the site. Each chart's output gains their name. */
export function chartFiles(outputs: readonly Output[]): Record<string, string> {
  return Object.fromEntries(outputs.flatMap((output) => {
    const { chart } = originOf(output);
    if (!chart) return [];
    const forms = CHART_FORMS.map((form) => chartForm(chart, form));
    const name = hashOf(...forms).slice(0, 16);
    Object.assign(output, { [CHART_FILES_TYPE]: name });
    return CHART_FORMS.map((form, k) => [`charts/${name}-${form}`, forms[k]]);
  }));
}
