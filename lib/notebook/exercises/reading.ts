// Reads numbers as people type them: `3.4 km`, `3,4`, `26 560` or `0.34*10`.
import { calculate } from "./arithmetic.ts";
import { conversion } from "./units.ts";

/** One way to understand a typed answer. */
export interface Reading {
  numbers: number[];
  /** It named a unit, and the exercise has none to convert it to. */
  unitIgnored: boolean;
}

/** Longer text is no answer, and would nest the calculator's calls too deep. */
const LONGEST = 300;

/** Tried in turn, since a comma or a space may also lie within a number. */
const SEPARATORS = [/;/, /,\s+|\s+and\s+/, /,/, /\s+(?=[-−+]?[\d.])/];

/** `3,400` may have a decimal comma or a thousands separator. The likelier meaning comes first. */
function spellings(text: string): string[] {
  const ungrouped = (mark: string) =>
    text.replace(
      new RegExp(`(?<![\\d.,])[1-9]\\d{0,2}(?:[${mark}]\\d{3})+(?!\\d)`, "g"),
      (digits) => digits.replace(/\D/g, ""),
    );
  const ways = [
    ungrouped(",\\s'’_"),
    ungrouped("\\s'’_"),
    ...text.includes(",") ? [ungrouped(".")] : [],
  ];
  return ways.map((way, k) => k === 0 ? way : way.replace(/(?<=\d),(?=\d)/g, "."));
}

/** The longest start of the text that is a number, and the unit after it. */
function quantity(text: string): { value: number; unit: string } {
  for (let end = text.length; end > 0; end--) {
    const unit = text.slice(end).trim();
    if (!/^(?:[\p{L}°%][\p{L}°%²³/ ]*)?$/u.test(unit)) continue;
    const value = calculate(text.slice(0, end));
    if (!Number.isNaN(value)) return { value, unit };
  }
  return { value: NaN, unit: "" };
}

function read(items: string[], wanted?: string): Reading {
  const parts = items.map(quantity), last = parts.at(-1)!.unit;
  return {
    // In "1, 2, 3 km" the unit is that of all three.
    numbers: parts.map(({ value, unit }) =>
      (unit ||= last) && wanted ? value * conversion(unit, wanted) : value
    ),
    unitIgnored: !wanted && parts.some(({ unit }) => unit),
  };
}

/** Every way to read the text as `count` numbers in `unit`. Without a count, as any number of them. */
export function readingsOf(typed: string, count?: number, unit?: string): Reading[] {
  if (typed.length > LONGEST) return [];
  const text = typed.trim().replace(/^(?:[=≈~]|about\s)\s*/i, "").replace(/(?<=\p{L})\.$/u, "");
  const list = text.replace(/[[\]]/g, " ").replace(/^\(([^()]*)\)/, "$1").trim();
  const splits = [
    [text],
    ...SEPARATORS.map((mark) => list.split(mark).filter((item) => item.trim())),
  ];
  return splits.filter(({ length }) => length > 0 && length === (count ?? length))
    .flatMap((items) => {
      const spelt = items.map(spellings);
      return [0, 1, 2].map((k) => read(spelt.map((ways) => ways[k] ?? ways[1]), unit));
    })
    .filter(({ numbers }) => numbers.every(Number.isFinite));
}
