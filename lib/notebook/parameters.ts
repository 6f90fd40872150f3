import { UsageError } from "../errors/mod.ts";
import { type Parameter, type ParameterValue, session } from "./session.ts";

type Widened<Value> = Value extends boolean ? boolean
  : Value extends string ? string
  : Value extends number ? number
  : Value;

const BOOLEANS = new Map([["true", true], ["on", true], ["1", true], ["false", false], [
  "off",
  false,
], ["0", false]]);

function parseItem(text: string, example: unknown): unknown {
  if (typeof example === "number") return text.trim() === "" ? NaN : Number(text);
  return typeof example === "boolean" ? BOOLEANS.get(text.toLowerCase()) : text.trim();
}

/** What is wrong with a value or a list's item, if anything. */
function objection(
  item: unknown,
  { min = -Infinity, max = Infinity, integer, choices }: Parameter,
): string | undefined {
  if (item === undefined) return "true or false";
  if (choices && !choices.includes(item as string)) return `one of ${choices.join(", ")}`;
  if (typeof item !== "number") return undefined;
  if (Number.isFinite(item) && item >= min && item <= max && (!integer || Number.isInteger(item))) {
    return undefined;
  }
  const bounds = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`].filter(
    Boolean,
  );
  return [integer ? "a whole number" : "a number", bounds.join(" and ")].filter(Boolean).join(", ");
}

function settle(name: string, parameter: Parameter, text: string | undefined): ParameterValue {
  const list = Array.isArray(parameter.value), defaults = [parameter.value].flat();
  const pieces = text === undefined
    ? undefined
    : !list
    ? [text]
    : text.split(",").filter((piece) => piece.trim());
  const items = pieces?.map((piece) => parseItem(piece, defaults[0])) ?? defaults;
  const expected = items.map((item) => objection(item, parameter)).find(Boolean);
  if (expected) {
    throw new UsageError(
      `${name} cannot be "${text ?? parameter.value}": ${
        list ? "each item" : "it"
      } must be ${expected}.`,
    );
  }
  return (list ? items : items[0]) as ParameterValue;
}

/**
 * Declares a notebook's parameters, once, and returns their values. Edit the defaults in the cell,
 * or override them with `orbitbook run --set name=value` (lists are comma-separated).
 *
 * @example
 * ```ts
 * const { maskDeg } = parameters({
 *   maskDeg: { value: 10, label: "Elevation mask (°)", min: 0, max: 60 },
 * });
 * console.log(maskDeg); // 10
 * ```
 */
export function parameters<Values extends Record<string, ParameterValue>>(
  declared: { [Name in keyof Values]: Parameter<Values[Name]> },
): { [Name in keyof Values]: Widened<Values[Name]> } {
  const { overrides, parameters: inForce, onParameters } = session();
  onParameters?.(Object.keys(declared));
  const values = Object.entries<Parameter>(declared).map(([name, parameter]) => {
    const value = settle(
      name,
      parameter,
      Object.hasOwn(overrides, name) ? overrides[name] : undefined,
    );
    inForce.set(name, { ...parameter, value });
    return [name, value];
  });
  return Object.fromEntries(values);
}

export function refuseUnknownParameters(
  overrides: Readonly<Record<string, string>>,
  declared: readonly string[],
): void {
  const unknown = Object.keys(overrides).find((key) => !declared.includes(key));
  if (unknown) {
    throw new UsageError(
      `There is no parameter "${unknown}". The parameters are: ${declared.join(", ") || "none"}.`,
    );
  }
}
