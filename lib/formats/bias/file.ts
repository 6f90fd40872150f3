import { sortSats } from "../../gnss/mod.ts";
import type { BiasSet, SignalBias } from "../../models/mod.ts";
import type { FileInfo, Input } from "../format.ts";

/** Code and phase biases, for a `BiasCatalogue`. */
export interface BiasFile<Name extends "dcb" | "bias-sinex" = "dcb" | "bias-sinex">
  extends FileInfo, BiasSet {
  readonly format: Name;
}

export function biasFile<Name extends BiasFile["format"]>(
  format: Name,
  version: string,
  { name, warnings }: Input,
  biases: SignalBias[],
): BiasFile<Name> {
  const sats = sortSats(biases.flatMap(({ sat, station }) => station ? [] : sat));
  return { name, format, version, sats, warnings, biases };
}
