import { printable } from "../text/warnings.ts";

/** `ARCHIVE/MEMBER`; undefined for a folder or a hidden file. */
export function memberName(archive: string, path: string): string | undefined {
  if (/[/\\]$|(^|[/\\])(\.[^./\\]|__MACOSX)/.test(path)) return undefined;
  return `${archive}/${printable(path).replace(/^(\.?\/)+/, "")}`;
}
