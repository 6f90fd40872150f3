import { sortSats } from "../gnss/mod.ts";
import { ColumnSource, type OrbitSource } from "./source.ts";
import type { StateColumn, States } from "./states.ts";

/** Takes each satellite from a source of its own. */
export class MergedOrbits extends ColumnSource {
  readonly sats: readonly string[];

  constructor(readonly sourceOf: ReadonlyMap<string, OrbitSource>) {
    super();
    this.sats = sortSats(sourceOf.keys());
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    const part = this.sourceOf.get(sat)!.states(out.epochs, [sat]);
    for (const [name, column] of Object.entries(part.columns)) {
      out.columns[name as StateColumn].set(column, firstRow);
    }
    out.omitted.push(...part.omitted);
  }
}
