import { parseScript } from "./script.ts";

const IMPORT = /^import\b(?!\s*[(.])[^"']*(["'])(.+?)\1(?:\s*with\s*\{[^}]*\})?;?/gm;

/** A cell's import statements, and the rest of its code. */
export function splitImports(code: string): { imports: string; rest: string } {
  return { imports: code.match(IMPORT)?.join("\n") ?? "", rest: code.replace(IMPORT, "").trim() };
}

/**
 * The script as a module whose default export runs it, calling back as each code cell starts.
 * A function, unlike a module, can run again and lets its data be freed. Lines keep their numbers.
 * @param url Where the script lies, for its relative imports.
 */
export function toRunnableModule(script: string, url: URL): string {
  const lines = script.split(/\r?\n/);
  parseScript(script).forEach(({ kind, markerLine }, index) => {
    if (kind === "code" && markerLine >= 0) lines[markerLine] = `;await enterCell$(${index});`;
  });
  const imports: string[] = [];
  const body = lines.join("\n").replace(IMPORT, (statement, quote, specifier) => {
    const absolute = specifier.startsWith(".") ? new URL(specifier, url).href : specifier;
    imports.push(statement.replace(quote + specifier + quote, () => JSON.stringify(absolute)));
    return statement.replace(/[^\n]/g, "");
  }).replace(/^export (?=const|let|function|async|class|interface|type)/gm, "");
  return `export default async function (enterCell$: (index: number) => unknown) {${body}\n}\n${
    imports.join("\n")
  }`;
}
