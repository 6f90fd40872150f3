// Deno starts Node's modules when its global `process` is first read. A notebook may give that name to
// something else, so the getter is taken now, and if it has gone the module is imported.
const SPECIFIER = "node:process";
const { get } = Object.getOwnPropertyDescriptor(globalThis, "process") ?? {};
const imported = !get && "Deno" in globalThis ? await import(SPECIFIER) : undefined;

/** One of Node's own modules, such as "node:fs", without an import that would start it at once. */
export function builtin<Module>(specifier: string): Module {
  return (imported?.default ?? get!()).getBuiltinModule(specifier);
}
