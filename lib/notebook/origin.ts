// What an output was made from. It stays out of the output itself, which is stored in an .ipynb.
import type { Chart } from "../plot/mod.ts";
import type { Table } from "../tables/mod.ts";
import type { Output, TableStyle } from "./output.ts";

export interface Origin extends TableStyle {
  /** As shown, with its stamp. */
  chart?: Chart;
  /** With all its rows, and no column that labels them synthetic: its caption does. */
  table?: Table;
  fromData?: boolean;
  lead?: boolean;
  name?: string;
}

const origins = new WeakMap<Output, Origin>();

/** Adds to what is known of an output, and gives it back. */
export function noteOrigin(output: Output, origin: Origin): Output {
  origins.set(output, { ...origin, ...origins.get(output) });
  return output;
}

export function originOf(output: Output): Origin {
  return origins.get(output) ?? {};
}
