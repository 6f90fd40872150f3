import { sortSats, SYSTEM_NAMES, systemOf } from "./satellites.ts";

/** How many epochs of one satellite a result left out for one reason. */
export interface Omission {
  sat: string;
  reason: string;
  epochs: number;
}

/** Satellites for a message: by name if they are few, and otherwise counted by constellation. */
export function listSats(items: Iterable<string | { readonly sat: string }>): string {
  const sats = sortSats(Array.from(items, (item) => typeof item === "string" ? item : item.sat));
  return [...Map.groupBy(sats, systemOf)].map(([system, own]) =>
    own.length > 6 ? `${own.length} ${SYSTEM_NAMES[system]} satellites` : own.join(" ")
  ).join(", ");
}

/** Counts what a result leaves out. */
export class Omissions {
  readonly #counts = new Map<string, Map<string, number>>();

  add(sat: string, reason: string, epochs = 1): void {
    let bySat = this.#counts.get(reason);
    if (!bySat) this.#counts.set(reason, bySat = new Map());
    if (epochs > 0) bySat.set(sat, (bySat.get(sat) ?? 0) + epochs);
  }

  addAll(omitted: readonly Omission[], prefix = ""): void {
    for (const { sat, reason, epochs } of omitted) this.add(sat, prefix + reason, epochs);
  }

  list(): Omission[] {
    return [...this.#counts].flatMap(([reason, bySat]) =>
      sortSats(bySat.keys()).map((sat) => ({ sat, reason, epochs: bySat.get(sat)! }))
    );
  }
}
