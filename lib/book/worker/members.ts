// What the editor can offer after a dot, from the values of the last run.
import * as library from "../../mod.ts";
import type { Members } from "../protocol.ts";

/** @param path Such as `["data", "window"]`. It starts at a variable, a library name or a global. */
export function membersOf(path: string[], variables: object): Members | undefined {
  const scope = [variables, library, globalThis].find((names) => path[0] in names);
  let value: unknown;
  try {
    value = path.reduce<unknown>((owner, name) => Object(owner)[name], scope);
  } catch {
    return undefined;
  }
  if (value === undefined || value === null) return undefined;
  const names: string[] = [], classes: string[] = [];
  const root = (owner: unknown) =>
    !owner || owner === Object.prototype || owner === Function.prototype;
  for (let owner = Object(value); !root(owner); owner = Object.getPrototypeOf(owner)) {
    // A list's own keys are its indices.
    const isList = owner === value && Symbol.iterator in owner && "length" in owner;
    names.push(...isList ? ["length"] : Object.getOwnPropertyNames(owner));
    classes.push(
      ...Object.entries(library)
        .filter(([, type]) => type === owner || Object(type).prototype === owner)
        .map(([name]) => name),
    );
  }
  const usual = names.filter((name) => /^(?!constructor$|prototype$)[a-z$][\w$]*$/i.test(name));
  return { names: [...new Set(usual)], classes };
}
