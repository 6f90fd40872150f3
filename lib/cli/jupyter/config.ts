/** The `deno.json` that lets a folder's scripts, editors and kernels import "orbitbook". */
import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { applyEdits, type JSONPath, modify, parse, type ParseError } from "jsonc-parser";
import manifest from "../../../deno.json" with { type: "json" };
import { projectPath } from "../../datasets/paths.ts";
import { readText, replaceFile } from "../../notebook/text_file.ts";
import { write } from "../streams.ts";

function nearestConfig(folder: string): string | undefined {
  const found = ["deno.json", "deno.jsonc"].map((name) => join(folder, name)).find((path) =>
    existsSync(path)
  );
  return found ?? (dirname(folder) === folder ? undefined : nearestConfig(dirname(folder)));
}

/** `links` makes the library's own imports resolve through its own configuration. */
function configFor(folder: string) {
  const home = `./${relative(Deno.realPathSync(folder), projectPath("")).replaceAll(sep, "/")}`;
  const modules = Object.entries(manifest.exports)
    .map(([name, path]) => [`orbitbook${name.slice(1)}`, home + path.slice(1)]);
  return { nodeModulesDir: "none", links: [home], imports: Object.fromEntries(modules) };
}

const asJson = (value: unknown) => JSON.stringify(value, null, 2) + "\n";

/** The text with the library added and all else as it was, unless that would take a choice. */
function withLibrary(text: string, folder: string): string | undefined {
  const errors: ParseError[] = [], own = parse(text, errors, { allowTrailingComma: true });
  const isMap = (value: unknown) => value?.constructor === Object;
  if (errors.length > 0 || !isMap(own) || own.importMap || !isMap(own.imports ?? {})) return;
  if (!Array.isArray(own.links ?? [])) return;
  const { links: [home], imports } = configFor(folder);
  const additions: [JSONPath, unknown][] = Object.entries(imports)
    .filter(([name]) => !own.imports?.[name]).map(([name, path]) => [["imports", name], path]);
  if (!own.links?.includes(home)) additions.push([["links", -1], home]);
  // Beside a package.json, Deno would look for the library's packages in node_modules alone.
  if (own.nodeModulesDir === undefined && existsSync(join(folder, "package.json"))) {
    additions.push([["nodeModulesDir"], "none"]);
  }
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length };
  return additions.reduce(
    (edited, [path, value]) =>
      applyEdits(edited, modify(edited, path, value, { formattingOptions })),
    text,
  );
}

/**
 * Writes a configuration if the folder is in no Deno project. To one that lacks the library it adds
 * the entries if it may `edit` it and the file is in this very folder, and otherwise prints them.
 */
export function makeImportable(folder: string, { edit }: { edit: boolean }): void {
  const found = nearestConfig(folder);
  if (!found) {
    replaceFile(join(folder, "deno.json"), asJson(configFor(folder)));
    return write(`Wrote ${join(folder, "deno.json")}\n`);
  }
  const text = readText(found), home = dirname(found);
  if (parse(text)?.imports?.orbitbook) return;
  const edited = edit && home === folder && withLibrary(text, home);
  if (edited) {
    replaceFile(found, edited);
    write(`Added the library to ${found}\n`);
  } else {
    console.error(
      `To import "orbitbook" in Jupyter and your editor, merge this into ${found}:\n${
        asJson(configFor(home))
      }`,
    );
  }
}
