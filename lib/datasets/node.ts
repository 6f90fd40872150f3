// Node's functions, whose modules start at the first call: importing them would take 40 ms and 12 MB.
import type * as fs from "node:fs";
import type * as os from "node:os";
import type * as path from "node:path";
import type * as url from "node:url";
import { builtin } from "../packages/builtin.ts";

function functionsOf<Module extends object>(specifier: string): Module {
  return new Proxy({} as Module, {
    get: (_, name) => (...args: unknown[]) =>
      Reflect.get(builtin<object>(specifier), name)(...args),
  });
}

export const { appendFileSync, existsSync, globSync, mkdirSync, readFileSync, statSync } =
  functionsOf<typeof fs>("node:fs");
export const { homedir } = functionsOf<typeof os>("node:os");
export const { basename, dirname, extname, isAbsolute, join, relative, resolve } = functionsOf<
  typeof path
>("node:path");
export const { fileURLToPath } = functionsOf<typeof url>("node:url");
