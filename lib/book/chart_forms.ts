// What a page may ask of a chart beyond its image. The worker answers for a live one, and files for a saved one.
import type { Chart } from "../plot/chart.ts";

/** Its image for a phone, and the readings of each image. */
export const CHART_FORMS = ["narrow.svg", "wide.json", "narrow.json"] as const;

export type ChartForm = typeof CHART_FORMS[number];

/** The type under which a saved output names its files: `charts/NAME-FORM`. */
export const CHART_FILES_TYPE = "application/vnd.orbitbook.chart-files";

/** The width in pixels of the image for a phone. */
const NARROW = 350;

/** The narrow image is shown in less room than this, where it is nearer its true size than the other. */
export const isNarrow = (room: number, ownWidth: number): boolean =>
  ownWidth > 1.15 * NARROW && room ** 2 < NARROW * ownWidth;

export function chartForm(chart: Chart, form: ChartForm): string {
  const size = form === "wide.json" ? {} : { width: NARROW };
  return form === "narrow.svg" ? chart.redrawn(size) : JSON.stringify(chart.readings(size));
}
