import manifest from "../../deno.json" with { type: "json" };
import type { InputRecord } from "../datasets/mod.ts";
import type { ParameterValue, Session } from "./session.ts";

/** What it takes to repeat a run. */
export interface Provenance {
  /** The version of this layout. */
  layout: 1;
  /** Orbitbook's version. */
  version: string;
  data: string | null;
  synthetic: boolean;
  /** The first day and the number of days, where the user chose them. */
  from?: string;
  days?: number;
  parameters: Record<string, ParameterValue>;
  inputs: InputRecord[];
}

export function provenanceOf(
  { data, parameters }: Pick<Session, "data" | "parameters">,
): Provenance {
  return {
    layout: 1,
    version: manifest.version,
    data: data?.name ?? null,
    synthetic: data?.synthetic ?? false,
    from: data?.window.from?.date(),
    days: data?.window.days,
    parameters: Object.fromEntries([...parameters].map(([name, { value }]) => [name, value])),
    inputs: data?.inputs ?? [],
  };
}
