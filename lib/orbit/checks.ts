import {
  isLoadedFile,
  itemsOf,
  type LoadedFile,
  type OneOrMany,
  refuse,
} from "../errors/arguments.ts";
import type { OrbitProduct } from "./precise/product.ts";
import type { OrbitSource } from "./source.ts";

/** The argument, once it is known to be an orbit source. */
export function checkSource(given: unknown): OrbitSource {
  if (typeof Object(given).states === "function") return given as OrbitSource;
  const isFiles = typeof given === "string" || [given].flat().some(isLoadedFile);
  return refuse(
    "An orbit source",
    given,
    isFiles ? 'Write orbitsFrom(load("FILE")).' : "Give what orbitsFrom(files) returns.",
  );
}

/** The orbit products among one file or several. */
export function orbitProducts(
  given: OneOrMany<OrbitProduct | LoadedFile>,
): readonly OrbitProduct[] {
  return itemsOf<OrbitProduct>(given, "An SP3 file", "columns.x");
}
