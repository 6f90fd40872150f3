/** Decimals for every column, or by column. */
export type Digits = number | Readonly<Record<string, number>>;

/** How a missing value is shown. */
export const MISSING = "–";

/** A column as a reader sees it. */
export interface TextColumn {
  /** The column's name, and then its values. */
  cells: string[];
  /** Whether it holds numbers, which are set to the right. */
  right: boolean;
}

function numberFormat(values: number[], digits: number | undefined): (value: number) => string {
  if (digits !== undefined) return (value) => value.toFixed(digits);
  const sizes = values.filter((value) => value !== 0 && Number.isFinite(value)).map(Math.abs);
  if (sizes.every(Number.isInteger) && sizes.every((size) => size < 1e10)) return String;
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const decimals = Math.max(2, 4 - Math.floor(Math.log10(largest)));
  if (largest < 1e10 && decimals <= 7 && sizes.every((size) => size >= 10 ** -decimals)) {
    const decimalsOf = (size: number) =>
      size.toFixed(decimals).replace(/0+$/, "").split(".")[1].length;
    const needed = sizes.reduce((most, size) => Math.max(most, decimalsOf(size)), 0);
    return (value) => value.toFixed(needed);
  }
  return (value) => {
    const ordinary = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e10);
    return ordinary
      ? String(Number(value.toPrecision(Math.abs(value) < 1e4 ? 5 : 11)))
      : value.toExponential(3);
  };
}

/** @param describe Words a value that is neither a number nor missing. */
export function textColumn(
  name: string,
  column: ArrayLike<unknown>,
  digits: Digits | undefined,
  describe: (value: unknown) => string,
): TextColumn {
  const values = Array.from(column), numeric = values.filter((value) => typeof value === "number");
  const format = numberFormat(numeric, typeof digits === "object" ? digits[name] : digits);
  const cells = values.map((value) =>
    value === null || value === undefined || Number.isNaN(value)
      ? MISSING
      : typeof value === "number"
      ? format(value).replace(/^-(?=[0.]+$)/, "")
      : describe(value)
  );
  return { cells: [name, ...cells], right: numeric.length > 0 };
}
