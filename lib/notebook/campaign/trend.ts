import { chart, chartTime, PALETTE, Plot } from "../../plot/mod.ts";
import { escapeMarkup } from "../../plot/markup.ts";
import { aq } from "../../tables/mod.ts";
import { chartOutput, type Output, tableOutput } from "../output.ts";
import { htmlPage, outputHtml } from "../report/page.ts";
import type { DayRecord } from "./store.ts";

/** A day that gave no tables, and why. */
export interface MissingDay {
  date: string;
  reason: string;
}

type Row = Record<string, unknown>;

/** Each row's text names its series. Where that is not enough, so does its first number. */
function seriesNames(rows: Row[]): string[] {
  const text = (row: Row) =>
    Object.entries(row).filter(([name, value]) => typeof value === "string" && name !== "data").map(
      ([, value]) => value,
    ).join(" ");
  const names = rows.map(text);
  if (new Set(names).size === names.length) return names;
  return rows.map((row, k) =>
    `${names[k]} ${Object.values(row).find((value) => typeof value === "number")}`.trim()
  );
}

/** A chart against the date for each numeric column of a key table that changes from day to day. */
function tableTrends(
  table: string,
  dates: readonly string[],
  days: ReadonlyMap<string, DayRecord>,
  synthetic: boolean,
): Output[] {
  const byDate = dates.map((date) => {
    const rows = days.get(date)?.headline[table] ?? [];
    return new Map(seriesNames(rows).map((series, k) => [series, rows[k]]));
  });
  const series = [...new Set(byDate.flatMap((day) => [...day.keys()]))];
  const columns = new Set(
    byDate.flatMap((day) => [...day.values()]).flatMap((row) =>
      Object.keys(row).filter((name) => typeof row[name] === "number")
    ),
  );
  return [...columns].flatMap((column) => {
    const lines = series.map((name) =>
      dates.map((date, k) => ({
        date: chartTime(date),
        series: name,
        value: Number(byDate[k].get(name)?.[column] ?? NaN),
      }))
    );
    const varies = lines.some((line) =>
      new Set(line.map(({ value }) => value).filter((value) => !Number.isNaN(value))).size > 1
    );
    if (!varies && days.size > 1) return [];
    const drawn = chart({
      title: `${table}: ${column}`,
      x: { type: "utc", label: "Date" },
      y: { label: column, grid: true, nice: true },
      marks: [
        Plot.line(lines.flat(), {
          x: "date",
          y: "value",
          z: "series",
          stroke: series.length > 1 ? "series" : PALETTE[0],
          marker: dates.length <= 100,
        }),
      ],
    });
    return chartOutput(synthetic ? drawn.stamped("Synthetic data") : drawn);
  });
}

/** The report of a campaign: its key tables against the date, and the days that are missing. */
export function trendReport(
  title: string,
  dates: readonly string[],
  records: readonly DayRecord[],
  missing: readonly MissingDay[],
): string {
  const days = new Map(records.map((record) => [record.date, record])),
    first = records[0]?.provenance;
  const synthetic = records.some(({ provenance }) => provenance.synthetic);
  const tables = new Set(records.flatMap(({ headline }) => Object.keys(headline)));
  const list = (caption: string, rows: object[]) =>
    rows.length > 0 ? [tableOutput(aq.from(rows), { caption, rows: rows.length })] : [];
  const warned = records.filter(({ warnings }) => warnings.length > 0).map((
    { date, warnings },
  ) => ({ date, warnings: warnings.length, first: warnings[0] }));
  const outputs = [
    ...[...tables].flatMap((table) => tableTrends(table, dates, days, synthetic)),
    ...list("Missing days", [...missing]),
    ...list("Days with warnings", warned),
    ...list(
      "Parameters",
      Object.entries(first?.parameters ?? {}).map(([name, value]) => ({
        name,
        value: String(value),
      })),
    ),
    ...list(
      "Inputs",
      records.flatMap(({ date, provenance }) =>
        provenance.inputs.map((input) => ({ date, ...input }))
      ),
    ),
  ];
  const summary = `${records.length} of the ${dates.length} days from ${dates[0]} to ${
    dates.at(-1)
  }${first ? `, with Orbitbook ${first.version}` : ""}.`;
  return htmlPage(
    title,
    synthetic ? "Data: <strong>synthetic</strong>" : "",
    `<h1>${escapeMarkup(title)}</h1><p>${escapeMarkup(summary)}</p>${
      outputs.map(outputHtml).join("\n")
    }`,
  );
}
