import { UsageError } from "../../../errors/mod.ts";
import type { GridColumns } from "../../../tables/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { epochFields, exponential, fixed, textField, zeroPadded } from "../../text/fixed_width.ts";
import type { ClockFile } from "./file.ts";

/** Satellite clocks (s) without the relativistic term. A NaN is left out. */
export interface ClockContent
  extends
    GridColumns<"clock">,
    Partial<Pick<ClockFile, "agency" | "frame" | "comments" | "receivers">> {
  readonly columns: { readonly clock: Float64Array; readonly sigma?: Float64Array };
}

/** Clock RINEX in GPS time. Version 3.04 is needed for receiver names of nine characters. */
export function writeRinexClock(content: ClockContent, version: "3.00" | "3.04" = "3.00"): string {
  const { epochs, sats, columns, agency = "", frame = "", comments = [], receivers = [] } = content;
  const wide = version === "3.04", nameWidth = wide ? 9 : 4, perLine = wide ? 16 : 15;
  const line = (text: string, label: string) => textField(text, wide ? 65 : 60) + label;
  const systems = new Set(sats.map((sat) => sat[0]));
  const system = systems.size > 1 ? "M" : [...systems].join("");
  const kinds = [...new Set(receivers.map(({ kind }) => kind)), ...sats.length > 0 ? ["AS"] : []];
  const header = [
    line(
      wide
        ? `${version.padEnd(21)}${"C".padEnd(21)}${system}`
        : `${version.padStart(9).padEnd(20)}${"C".padEnd(20)}${system}`,
      "RINEX VERSION / TYPE",
    ),
    line("Orbitbook", "PGM / RUN BY / DATE"),
    ...comments.map((comment) => line(comment, "COMMENT")),
    line("   GPS", "TIME SYSTEM ID"),
    line(fixed(kinds.length, 6) + kinds.map((kind) => `    ${kind}`).join(""), "# / TYPES OF DATA"),
    line(agency, "ANALYSIS CENTER"),
    line(`${fixed(0, 6)}    ${frame}`, "# OF SOLN STA / TRF"),
    line(fixed(sats.length, 6), "# OF SOLN SATS"),
  ];
  for (let k = 0; k < sats.length; k += perLine) {
    header.push(line(sats.slice(k, k + perLine).join(" "), "PRN LIST"));
  }
  header.push(line("", "END OF HEADER"));

  const records: { time: Time; text: string }[] = [];
  const add = (kind: string, name: string, time: Time, clock: number, sigma = NaN) => {
    if (Number.isNaN(clock)) return;
    if (name.length > nameWidth) {
      throw new UsageError(`"${name}" is too long a name for clock RINEX ${version}.`);
    }
    const [year, month, day, hour, minute, second] = epochFields(time, 6);
    const date = [month, day, hour, minute].map((part) => zeroPadded(part, 2)).join(" ");
    const values = (Number.isNaN(sigma) ? [clock] : [clock, sigma])
      .map((value) => exponential(Math.abs(value) < 1e-99 ? 0 : value, 19, 12));
    const text = `${kind} ${name.padEnd(nameWidth)} ${year} ${date}${fixed(second, 10, 6)}` +
      `${fixed(values.length, 3)}   ${values.join(wide ? "  " : " ")}`;
    records.push({ time, text });
  };
  for (const { kind, name, epochs, clock, sigma } of receivers) {
    clock.forEach((value, k) => add(kind, name, epochs.at(k), value, sigma[k]));
  }
  [...epochs].forEach((time, k) =>
    sats.forEach((sat, s) => {
      const row = s * epochs.length + k;
      add("AS", sat, time, columns.clock[row], columns.sigma?.[row]);
    })
  );
  records.sort((a, b) => a.time.since(b.time));
  return [...header, ...records.map(({ text }) => text), ""].join("\n");
}
