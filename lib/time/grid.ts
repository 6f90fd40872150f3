import { checkOptions, refuse } from "../errors/arguments.ts";
import { UsageError } from "../errors/mod.ts";
import { modulo } from "../math/mod.ts";
import { SECONDS_PER_DAY } from "./calendar.ts";
import { Time, type TimeLike } from "./time.ts";

/** A `Grid`, the span of an even one, a list of times, or one time. */
export type GridLike = Grid | GridSpan | readonly TimeLike[] | TimeLike;

const SPAN_EXAMPLE = 'Write { from: "2019-04-07", days: 1, step: 900 }.';

/** Epochs, as an origin and the seconds from it. They may be unevenly spaced. */
export class Grid implements Iterable<Time> {
  constructor(readonly origin: Time, readonly offsets: Float64Array) {}

  /** Epochs from any of their forms. */
  static from(epochs: GridLike): Grid {
    if (epochs instanceof Grid) return epochs;
    if (Array.isArray(epochs)) return Grid.of(epochs);
    if (typeof epochs === "string" || epochs instanceof Time || epochs instanceof Date) {
      return Grid.of([epochs]);
    }
    if ("from" in Object(epochs)) return grid(epochs as GridSpan);
    const remedy = Object(epochs).epochs ? "Give its .epochs." : SPAN_EXAMPLE;
    return refuse("A grid, a list of times or a span", epochs, remedy);
  }

  static of(times: readonly TimeLike[]): Grid {
    if (!Array.isArray(times)) return Grid.from(times);
    const instants = times.map(Time.from), origin = instants[0] ?? new Time(0);
    return new Grid(origin, Float64Array.from(instants, (time) => time.since(origin)));
  }

  get length(): number {
    return this.offsets.length;
  }

  /** A negative index counts from the end. */
  at(index: number): Time {
    const offset = this.offsets.at(index);
    if (offset === undefined) {
      throw new UsageError(`A grid of ${this.length} epochs has no epoch ${index}.`);
    }
    return this.origin.plus(offset);
  }

  /** The index of the epoch at this instant, to a microsecond; −1 if there is none. */
  indexOf(time: TimeLike): number {
    const wanted = Time.from(time).since(this.origin), { offsets } = this;
    const isIt = (offset: number) => Math.abs(offset - wanted) < 1e-6;
    const guess = Math.round((wanted - offsets[0]) / (offsets[1] - offsets[0]));
    return isIt(offsets[guess]) ? Math.abs(guess) : offsets.findIndex(isIt);
  }

  /** The index of an epoch that is given by its index, or by a time that must be among these. */
  indexFor(epoch: number | TimeLike, remedy = ""): number {
    if (typeof epoch === "number") return epoch;
    const index = this.indexOf(epoch);
    if (index >= 0) return index;
    throw new UsageError(`${Time.from(epoch)} is not among the epochs here. ${remedy}`.trim());
  }

  /** Each epoch's day, as `iso` starts. */
  dates(): string[] {
    let from = Infinity, to = -Infinity, date = "";
    return Array.from(this.offsets, (offset) => {
      if (offset >= from && offset < to) return date;
      const time = this.origin.plus(offset);
      from = offset - time.secondOfDay();
      // Closer to midnight than this, a time may be rounded into the next day.
      to = from + SECONDS_PER_DAY - 1e-6;
      date = time.date();
      return offset < to ? date : time.iso().slice(0, 10);
    });
  }

  /** Each epoch as ISO 8601 text in GPS time, as `Time.iso` gives it. */
  iso(): string[] {
    const start = this.origin.secondOfDay(), clocks = new Map<number, string>();
    return this.dates().map((date, k) => {
      const second = start + this.offsets[k];
      if (!Number.isInteger(second)) return this.at(k).iso();
      const ofDay = modulo(second, SECONDS_PER_DAY);
      if (!clocks.has(ofDay)) clocks.set(ofDay, this.at(k).iso().slice(10));
      return date + clocks.get(ofDay);
    });
  }

  filter(keep: (time: Time, index: number) => boolean): Grid {
    return new Grid(this.origin, this.offsets.filter((_, k) => keep(this.at(k), k)));
  }

  /** Whether both grids hold the same instants, to a nanosecond. */
  equals(other: Grid): boolean {
    if (other === this) return true;
    const shift = other.origin.since(this.origin);
    return this.length === other.length &&
      this.offsets.every((offset, k) => Math.abs(other.offsets[k] + shift - offset) < 1e-9);
  }

  *[Symbol.iterator](): Iterator<Time> {
    for (const offset of this.offsets) yield this.origin.plus(offset);
  }
}

/** Where an even grid starts and its spacing, with exactly one of `to`, `days` and `count`. */
export interface GridSpan {
  from: TimeLike;
  /** Seconds. */
  step: number;
  /** The last epoch, included if a step lands on it. */
  to?: TimeLike;
  /** Whole or fractional days; the epoch that ends the last day is left out. */
  days?: number;
  count?: number;
}

/** Three years at 1 Hz. More than this is a slip of units, and would exhaust memory. */
const MAX_EPOCHS = 100_000_000;

/** Where an even grid starts and how many epochs it holds, without making them. */
export function evenSpacing(
  { from, step, to, days, count }: GridSpan,
): { origin: Time; length: number } {
  if (!(step > 0 && step < Infinity)) {
    throw new UsageError(`The step must be a positive number of seconds, not ${step}.`);
  }
  if ([to, days, count].filter((end) => end !== undefined).length !== 1) {
    throw new UsageError("Say where the grid ends with exactly one of to, days and count.");
  }
  const origin = Time.from(from);
  const span = to === undefined ? 0 : Time.from(to).since(origin);
  if (span < 0) throw new UsageError(`The end, ${to}, is before the start, ${from}.`);
  // The margin keeps 0.3 / 0.1 from losing its last epoch to rounding.
  const length = count ??
    (days === undefined
      ? Math.floor(span / step + 1e-9) + 1
      : Math.ceil(days * SECONDS_PER_DAY / step - 1e-9));
  if (!Number.isInteger(length) || length < 1 || length > MAX_EPOCHS) {
    throw new UsageError(
      `A grid holds 1 to ${MAX_EPOCHS} epochs, and this one would hold ${length}. Check its span and step.`,
    );
  }
  return { origin, length };
}

/**
 * Evenly spaced epochs: `grid({ from: "2019-04-07", days: 3, step: 900 })`.
 *
 * @example
 * ```ts
 * console.log(grid({ from: "2025-04-07", days: 1, step: 900 }).length); // 96
 * ```
 */
export function grid(span: GridSpan): Grid {
  if (Object(span).from === undefined) refuse("A span", span, SPAN_EXAMPLE);
  checkOptions("grid", span, "from step to days count");
  const { origin, length } = evenSpacing(span), offsets = new Float64Array(length);
  for (let k = 0; k < length; k++) offsets[k] = k * span.step;
  return new Grid(origin, offsets);
}
