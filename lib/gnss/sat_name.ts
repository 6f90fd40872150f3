import { refuse } from "../errors/arguments.ts";
import { parseSelection } from "./satellites.ts";

/** One satellite's name in canonical form: `g7` gives `G07`. */
export function satNamed(name: string): string {
  if (typeof name === "string" && /^[A-Z]\d\d+$/.test(name)) return name;
  const isOne = typeof name === "string" && /^\s*[a-z]\d\d?\s*$/i.test(name);
  return isOne ? parseSelection(name)[0] : refuse('One satellite, such as "G07",', name);
}
