// What is shown of a value that is no table: the facts that a reader wants, and what to call next.
import { StudyData } from "../datasets/mod.ts";
import type { FileInfo } from "../formats/mod.ts";
import { FORMATS } from "../formats/registry.ts";
import { Site } from "../frames/mod.ts";
import { SYSTEM_NAMES } from "../gnss/mod.ts";
import { AlmanacOrbits, BroadcastOrbits, type OrbitSource, PreciseOrbits } from "../orbit/mod.ts";
import { Grid } from "../time/mod.ts";
import { counted, isRecord } from "./brief.ts";

export interface Summary {
  title?: string;
  facts: [name: unknown, value: unknown][];
}

/** Facts that are undefined do not apply. */
function titled(title: string, facts: Record<string, unknown>): Summary {
  return { title, facts: Object.entries(facts).filter(([, value]) => value !== undefined) };
}

function satellites(sats: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    Array.from(Map.groupBy(sats, (sat) => sat[0]), ([system, own]) => [
      SYSTEM_NAMES[system as keyof typeof SYSTEM_NAMES] ?? system,
      `${counted(own.length, "satellite")}: ${own.join(" ")}`,
    ]),
  );
}

function span(epochs: Grid): Record<string, unknown> {
  const { length, offsets } = epochs, step = offsets[1] - offsets[0];
  if (length === 0) return { epochs: 0 };
  const even = offsets.every((offset, k) => !(Math.abs(offset - offsets[k - 1] - step) > 1e-6));
  return {
    epochs: length,
    "first (GPS time)": epochs.at(0),
    "last (GPS time)": epochs.at(-1),
    "step (s)": length === 1 ? undefined : even ? step : "uneven",
  };
}

function methods(value: object): string | undefined {
  const names = new Set<string>();
  for (
    let owner = Object.getPrototypeOf(value);
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor") names.add(`${name}()`);
    }
  }
  return [...names].join(" ") || undefined;
}

const titleOfFormat = (name: unknown) => FORMATS.find(({ format }) => format === name)?.title;

export function isFile(value: unknown): value is FileInfo {
  const { format, sats, warnings } = Object(value);
  return Array.isArray(sats) && Array.isArray(warnings) && titleOfFormat(format) !== undefined;
}

/** A file as a row of a list of files. */
export function fileRow({ name, format, sats, epochs, warnings }: FileInfo): object {
  const counts = { satellites: sats.length, epochs: epochs?.length, warnings: warnings.length };
  return { name, format: titleOfFormat(format), ...counts };
}

function ofFile(file: FileInfo): Summary {
  const { name, format, version, sats, warnings, epochs, ...contents } = file;
  const listed = Object.entries(contents).map(([key, value]) => {
    const count = Array.isArray(value) && typeof value[0] === "object"
      ? value.length
      : (value as Map<unknown, unknown> | undefined)?.size;
    return count === undefined ? key : `${key} (${count.toLocaleString("en-US")})`;
  });
  return titled(name, {
    format: `${titleOfFormat(format)} ${version}`.trim(),
    ...epochs instanceof Grid ? span(epochs) : { epochs: epochs?.length },
    ...satellites(sats),
    warnings: warnings.length > 0 ? warnings : undefined,
    properties: listed.join(", ") || undefined,
  });
}

function ofSource(source: OrbitSource): Summary {
  const kinds = { Almanac: AlmanacOrbits, Broadcast: BroadcastOrbits, Precise: PreciseOrbits };
  const kind = Object.entries(kinds).find(([, type]) => source instanceof type)?.[0];
  return titled(kind ? `${kind} orbits` : "Orbits", {
    series: "series" in source ? source.series : undefined,
    ...source.sats.length > 0 ? satellites(source.sats) : { satellites: "none" },
    methods: "states(epochs, sats) at(sat, time)",
  });
}

function ofData(data: StudyData): Summary {
  const files = Array.from(
    Map.groupBy(data.contents, ({ format }) => format),
    ([format, own]) => [format, own.map(({ name }) => name)],
  );
  return titled(`Data: ${data.name}`, {
    kind: data.synthetic ? "synthetic" : "real",
    from: data.window.from?.date(),
    days: data.window.days,
    ...Object.fromEntries(files),
    methods: methods(data),
  });
}

function ofSite(site: Site): Summary {
  const { latitude, longitude, height } = site.geodetic;
  const degrees = (angle: number) => Number((angle * 180 / Math.PI).toFixed(8));
  const metres = (length: number) => Number(length.toFixed(4));
  return titled("Site", {
    "latitude (°)": degrees(latitude),
    "longitude (°)": degrees(longitude),
    "height (m)": metres(height),
    "position (m)": Array.from(site.position, metres),
    methods: methods(site),
  });
}

export function summarise(value: object): Summary {
  if (value instanceof StudyData) return ofData(value);
  if (value instanceof Site) return ofSite(value);
  if (value instanceof Grid) return titled("Grid", span(value));
  if (value instanceof Map) return { facts: [...value] };
  if (isFile(value)) return ofFile(value);
  const { sats, states } = value as Partial<OrbitSource>;
  if (Array.isArray(sats) && typeof states === "function") return ofSource(value as OrbitSource);
  const calls = isRecord(value) ? undefined : methods(value);
  return { facts: Object.entries(calls ? { ...value, methods: calls } : value) };
}
