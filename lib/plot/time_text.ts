// Lets Plot read the ISO text of `time` and `date` columns as time, on the axes that can take it.
import { toTable } from "../tables/mod.ts";
import { Plot } from "../packages/mod.ts";
import { Time } from "../time/mod.ts";

/** What is used here of a mark, beyond what Plot's types tell. */
interface Mark {
  data?: unknown;
  transform?: unknown;
  sort?: Record<string, unknown> | null;
  channels?: Record<string, Channel>;
  initialize?(...args: unknown[]): { channels: Record<string, Channel> };
}

interface Channel {
  scale?: string;
  type?: string;
  value?: unknown[];
}

const ISO = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?Z?)?$/;

const isTime = (value: unknown) =>
  value instanceof Time || typeof value === "string" && ISO.test(value);

function holdsTimes(values: unknown): values is unknown[] {
  return Array.isArray(values) &&
    values.every((value) => isTime(value) || value instanceof Date || (value ?? null) === null) &&
    values.some(isTime);
}

/** What each date was made from. */
const originals = new WeakMap<object, unknown>();

/** The date that puts the same clock reading on a UTC axis, whatever the machine's zone. */
function toDate(value: unknown): unknown {
  if (!isTime(value)) return value;
  const date = new Date(String(value).replace(/(T.*\d)$/, "$1Z"));
  originals.set(date, value);
  return date;
}

/** Results such as states stand for their table. */
function tabulated(data: unknown): unknown {
  return typeof Object(data).table === "function" ? toTable(data as never) : data;
}

/**
 * The rows, in which a column that is asked for by name holds dates, while a function of a row still
 * gets the text. Plot asks by `getChild` when its data looks like an Arrow table.
 */
export function withDateColumns(source: unknown): unknown {
  const data = tabulated(source) as Iterable<Record<string, unknown>>;
  if (!(Symbol.iterator in Object(data)) || "getChild" in Object(data)) return data;
  const rows = Array.from(data);
  if (!Object.values(rows[0] ?? {}).some(isTime)) return rows;
  const getChild = (name: string) => {
    const values = Plot.valueof(rows.slice(), name);
    return { toArray: () => holdsTimes(values) ? values.map(toDate) : values };
  };
  return Object.assign(rows, { getChild, toArray: () => rows, schema: { fields: [] } });
}

/** Whether a scale may become one of time: neither the user nor a mark wants it to list names. */
function takesTime(name: string, scale: Plot.ScaleOptions = {}, marks: Mark[]): boolean {
  if (scale.type) return scale.type === "utc";
  if (name !== "x" && name !== "y" || scale.transform) return false;
  const listed = [scale.domain, scale.range].some((ends) => ends && [...ends].length !== 2);
  const ordinal = marks.some(({ sort, channels = {} }) =>
    sort?.[name] || Object.values(channels).some(({ scale, type }) => scale === name && type)
  );
  if (listed || ordinal) return false;
  try {
    // A format that was written for text, such as `(date) => date.slice(5)`.
    if (typeof scale.tickFormat === "function") scale.tickFormat(new Date(0), 0);
    return true;
  } catch {
    return false;
  }
}

const SCALES = ["x", "y", "color", "opacity", "r"];

type Scales = Record<string, Plot.ScaleOptions | undefined>;

/** Gives a scale of time its dates, and any other its text back. */
function settle(channel: Channel, isTimed: boolean, scales: Scales): void {
  const { scale = "", type, value } = channel, first = value?.find?.(Boolean);
  if (!originals.has(first!) && !holdsTimes(value)) return;
  channel.value = value!.map(isTimed ? toDate : (each) => originals.get(each!) ?? each);
  // A bar or a colour for each day is meant. Plot, which makes its scales later, would warn of it.
  const byDay = scale === "color" && !String(channel.value.find(Boolean)).includes("T");
  const meant = type ?? (byDay ? "categorical" : undefined);
  if (meant && !isTimed) scales[scale] = { type: meant as Plot.ScaleType, ...scales[scale] };
}

/** The options, with marks that give dates to scales of time and text to all others. */
export function readingTime(given: Plot.PlotOptions): Plot.PlotOptions {
  const options = { ...given }, scales = options as Scales;
  const marks = (given.marks as unknown[] ?? []).flat(Infinity) as Mark[];
  const proper = marks.filter((mark) => mark?.initialize);
  const timed = SCALES.filter((name) => takesTime(name, scales[name] ?? {}, proper));
  for (const name of timed) {
    for (const key of ["domain", "ticks"] as const) {
      const values = scales[name]?.[key];
      if (holdsTimes(values)) scales[name] = { ...scales[name], [key]: values.map(toDate) };
    }
  }
  const tables = new Map<unknown, unknown>();
  // Plot knows the marks that share the facets' data by its identity.
  const shared = (data: unknown) => tables.get(data) ?? tables.set(data, tabulated(data)).get(data);
  const adapt = (mark: Mark) =>
    Object.assign(Object.create(mark), {
      data: shared(mark.data),
      initialize(this: Mark, ...args: unknown[]) {
        // Bins and intervals read their columns before there are any channels.
        const data = mark.transform && timed.length > 0 ? withDateColumns(this.data) : this.data;
        const state = mark.initialize!.apply(Object.assign(Object.create(mark), { data }), args);
        for (const channel of Object.values(state.channels)) {
          settle(channel, timed.includes(channel.scale!), scales);
        }
        return state;
      },
    });
  if (given.facet) options.facet = { ...given.facet, data: shared(given.facet.data) as Plot.Data };
  options.marks = marks.map((mark) => mark?.initialize ? adapt(mark) : mark);
  return options;
}
