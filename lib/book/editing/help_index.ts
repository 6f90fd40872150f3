// What the editor knows of the library. The builder writes it as `assets/help.json`.
import type { ApiModule, Entry } from "../declarations.ts";

export interface Help {
  kind: string;
  /** The declaration, and its comment as Markdown. */
  code: string;
  comment: string;
  /** Its place in the reference. */
  url: string;
  members?: Record<string, Help>;
  deprecated?: boolean;
}

export function helpIndex(modules: readonly ApiModule[]): Record<string, Help> {
  return Object.fromEntries(modules.flatMap(({ folder, symbols }) => {
    const help = (name: string, kind: string, entries: Omit<Entry, "examples">[]): Help => ({
      kind,
      code: entries.map(({ code }) => code).join("\n"),
      comment: entries.find(({ comment }) => comment)?.comment ?? "",
      url: `api-${folder}.html#${name}`,
      deprecated: entries[0].deprecated !== undefined || undefined,
    });
    return symbols.map(({ name, kind, entries, members }) => {
      const own = members.map((one) => [one.name, help(name, "member", [one])]);
      const all = own.length > 0 && { members: Object.fromEntries(own.reverse()) };
      return [name, { ...help(name, kind, entries), ...all }];
    });
  }));
}
