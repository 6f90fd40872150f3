// Scripts and Jupyter run without type checks, so entry points check what they are given.
import { described, UsageError } from "./errors.ts";
import { warn } from "./warnings.ts";

/** A file that `load` or `read` gave. */
export interface LoadedFile {
  readonly name: string;
  readonly format: string;
}

export type OneOrMany<Item> = Item | readonly Item[];

/** Throws for a wrong argument: `refuse("A time", 5, "Write …")`. */
export function refuse(wanted: string, given: unknown, remedy = ""): never {
  throw new UsageError(
    `${wanted} is needed here, but this is ${described(given)}. ${remedy}`.trim(),
  );
}

export function isLoadedFile(value: unknown): value is LoadedFile {
  return typeof (value as LoadedFile)?.format === "string" && "name" in (value as LoadedFile);
}

const LOAD_FIRST = 'Read a path first, with load("FILE") or loadAll("FOLDER").';

/** One file or several, as a list. */
export function fileList<File extends object>(given: OneOrMany<File>): File[] {
  const files = [given].flat(2) as File[];
  const wrong = files.findIndex((file) => typeof file !== "object" || !isLoadedFile(file));
  return wrong < 0 ? files : refuse("A loaded file", files[wrong], LOAD_FIRST);
}

/**
 * The items among one or several, where a file stands for those that it lists under `key`. Files
 * of other kinds are passed over, unless there is nothing else.
 * @param mark A property that every item has, or a path to one: `columns.x`.
 */
export function itemsOf<Item>(
  given: OneOrMany<Item | LoadedFile>,
  wanted: string,
  mark: string,
  key = "",
): readonly Item[] {
  const [outer, inner] = mark.split(".");
  const isItem = (one: unknown): one is Item =>
    (inner ? Object(one)[outer]?.[inner] : Object(one)[outer]) !== undefined;
  if (Array.isArray(given) && given.every(isItem)) return given;
  const all = [given].flat(2) as unknown[];
  const items = all.flatMap((one): Item[] => {
    if (isItem(one)) return [one];
    if (isLoadedFile(one)) return [Object(one)[key] ?? []].flat().filter(isItem);
    return refuse(wanted, one, typeof one === "string" ? LOAD_FIRST : "");
  });
  return items.length > 0 || all.length === 0 ? items : refuse(wanted, all[0]);
}

/**
 * Refuses options that are no object, and warns of one whose name is not known.
 * @param names Those that `owner` takes, between blanks.
 */
export function checkOptions(owner: string, options: unknown, names: string): void {
  const known = names.trim().split(/\s+/);
  const isOther = Array.isArray(options) || options instanceof Promise || isLoadedFile(options);
  if (typeof options !== "object" || !options || isOther) {
    throw new UsageError(`${owner} takes { ${known.join(", ")} }, not ${described(options)}.`);
  }
  for (const name of Object.keys(options).filter((name) => !known.includes(name))) {
    warn(`${owner} has no option "${name}", and ignores it. It takes ${known.join(", ")}.`);
  }
}
