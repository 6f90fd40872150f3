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
