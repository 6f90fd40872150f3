import { described } from "../errors/errors.ts";
import { UsageError, warn } from "../errors/mod.ts";
import { Time } from "../time/mod.ts";
import { display } from "./display.ts";
import { kernel } from "./kernel.ts";
import { md } from "./output.ts";
import { session } from "./session.ts";

/** The place at which two values differ most. A difference of kind or shape is infinite. */
interface Gap {
  size: number;
  path: string;
  ours: unknown;
  theirs: unknown;
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

function widestGap(ours: unknown, theirs: unknown, path = ""): Gap {
  const gap = (size: number): Gap => ({ size: size >= 0 ? size : Infinity, path, ours, theirs });
  if (typeof ours === "number" && typeof theirs === "number") return gap(Math.abs(ours - theirs));
  if (ours instanceof Time && theirs instanceof Time) return gap(Math.abs(ours.since(theirs)));
  if (ours instanceof Date && theirs instanceof Date) return gap(Math.abs(+ours - +theirs) / 1000);
  // Two missing values do not agree: nothing has been compared.
  if (ours === null || ours === undefined) return gap(Infinity);
  if (typeof ours !== "object" || !theirs || typeof theirs !== "object") {
    return gap(ours === theirs ? 0 : Infinity);
  }
  if (isList(ours) ? !isList(theirs) || ours.length !== theirs.length : isList(theirs)) {
    return gap(Infinity);
  }
  let widest: Gap | undefined;
  for (const [key, value] of Object.entries(ours)) {
    const step = isList(ours) ? `[${key}]` : `.${key}`;
    const inner = widestGap(value, (theirs as Record<string, unknown>)[key], path + step);
    if (!widest || inner.size > widest.size) widest = inner;
  }
  return widest ?? gap(Infinity);
}

const short = (value: number): string => String(Number(value.toPrecision(2)));
const shown = (value: unknown): string =>
  typeof value === "number" || value instanceof Time ? String(value) : described(value);

/**
 * Holds a step worked by hand to the library's value, or to a published one, and says how close it
 * came. A disagreement fails a run. It is a warning in Jupyter, and in a copy that has been edited.
 *
 * A copy's cell that calls it is marked `original="1a2b3c4d"`, a digest of the code up to its end,
 * by which an edit is known. A `check` in a cell of the reader's own has no such mark, and fails
 * the run.
 * @param byHand A number, a time, text, or an array or object of them. Of an object, its own keys count.
 * @param tolerance The largest difference allowed in any number, in its own unit. Default: none.
 *
 * @example
 * ```ts
 * check("The speed of light", 299_792_458, SPEED_OF_LIGHT);
 * check("The origin of longitude", Site.fromDegrees(0, 0).position, [6_378_137, 0, 0], 1e-6);
 * ```
 */
export function check(what: string, byHand: unknown, expected: unknown, tolerance = 0): void {
  if (typeof what !== "string" || !(tolerance >= 0 && tolerance < Infinity)) {
    throw new UsageError(
      'Write check("The position", byHand, expected, 1e-3), with a tolerance that is a number.',
    );
  }
  const { size, path, ours, theirs } = widestGap(byHand, expected);
  if (size <= tolerance) {
    const closeness = size === 0 ? "exactly" : `to ${short(size)}, where ${tolerance} is allowed`;
    return display(md`✓ ${what} agrees ${closeness}.`, { fromData: false });
  }
  const message =
    `${what} disagrees${path && ` at ${path.replace(/^\./, "")}`}: it is ${shown(ours)}, ` +
    `and ${shown(theirs)} was expected${
      size < Infinity ? `. That is ${short(size)} apart, where ${tolerance} is allowed` : ""
    }.`;
  const { show, edited } = session();
  if (!edited && (show || !kernel())) {
    throw new Error(
      `${message} To experiment with a step, work in a copy: "orbitbook new NAME --from NOTEBOOK".`,
    );
  }
  warn(message);
}
