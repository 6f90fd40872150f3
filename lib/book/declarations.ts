import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { listFiles } from "../datasets/files.ts";
import { denoTool, withLibraryCopy } from "./deno.ts";

/** A declaration as it is written, without any body, and its comment as Markdown. */
export interface Entry {
  code: string;
  comment: string;
  /** The code of each `@example`, without imports. */
  examples: string[];
  /** What its `@deprecated` tag says, if it has one. */
  deprecated?: string;
}

/** An exported name, with an entry for each overload. */
export interface ApiSymbol {
  name: string;
  kind: string;
  /** The folders below `lib` that hold its declaration, such as `["orbit", "precise"]`. */
  folders: string[];
  entries: Entry[];
  /** A class's public members, inherited ones included. */
  members: (Entry & { name: string })[];
}

export interface ApiModule {
  folder: string;
  comment: string;
  /** The names that are at home here. */
  symbols: ApiSymbol[];
  /** Names that it exports too, but that are at home in another module. */
  borrowed: string[];
}

// The parts of version 2 of `deno doc --json` that are read here. Lines count from 0.
interface Documented {
  location: { filename: string; line: number };
  jsDoc?: { doc?: string; tags?: { kind: string; name?: string; doc?: string }[] };
  accessibility?: string;
  name?: string;
}

interface Declaration extends Documented {
  kind: string;
  declarationKind: string;
  def?: Partial<Record<"constructors" | "properties" | "methods", Documented[]>> & {
    extends?: string;
    /** A namespace's. */
    elements?: DocSymbol[];
  };
}

interface DocSymbol {
  name: string;
  declarations: Declaration[];
}

const KINDS: Record<string, string> = { typeAlias: "type", variable: "constant" };

/** Lines of a constant's value that are shown. */
const LONGEST_VALUE = 12;

const sources = new Map<string, string[]>();

function linesOf(filename: string): string[] {
  if (!sources.has(filename)) {
    sources.set(filename, Deno.readTextFileSync(new URL(filename)).split("\n"));
  }
  return sources.get(filename)!;
}

/** The statement or member that starts at a line, as `deno fmt` laid it out. */
function statementAt({ filename, line }: Documented["location"]): string[] {
  const lines = linesOf(filename), indent = lines[line].search(/\S/);
  const continues = (text: string) =>
    /^[})\]>]/.test(text.slice(indent)) && !text.slice(0, indent).trim() ||
    text.search(/\S/) > indent;
  let end = line + 1;
  while (
    end < lines.length &&
    (continues(lines[end]) || !lines[end] && lines[end + 1]?.search(/\S/) > indent)
  ) end++;
  return lines.slice(line, end).map((text) => text.slice(indent).replace(/^export /, ""));
}

/** A function, class or member without its body. */
function heading({ location }: Documented): string {
  const lines = statementAt(location);
  const last = lines.findLastIndex((text) => /^\S.*\{\}?$|^\{$/.test(text));
  return (last < 0 ? lines : lines.slice(0, last + 1)).join("\n").replace(/\s*\{\}?$|;$/, "");
}

function signature(declaration: Declaration): string {
  if (["function", "class"].includes(declaration.kind)) return heading(declaration);
  const lines = statementAt(declaration.location);
  if (declaration.kind === "namespace") return lines[0].replace(/^\* as (\w+).*/, "namespace $1");
  const long = declaration.kind === "variable" && lines.length > LONGEST_VALUE;
  return (long ? [...lines.slice(0, LONGEST_VALUE - 2), "  // …", lines.at(-1)] : lines).join("\n");
}

function commentOf({ jsDoc, location }: Documented): Omit<Entry, "code"> {
  // `deno doc` loses the comment of a package's namespace.
  const doc = jsDoc?.doc ??
    /^\/\*\* (.*) \*\/$/.exec(linesOf(location.filename)[location.line - 1])?.[1];
  const { example = [], deprecated, other = [] } = Object.groupBy(
    jsDoc?.tags ?? [],
    ({ kind }) => kind === "example" || kind === "deprecated" ? kind : "other",
  );
  const notes = other.filter(({ doc }) => doc).map(({ kind, name, doc }) =>
    `- ${name ? `\`${name}\`` : kind}: ${doc}`
  );
  return {
    comment: [doc ?? "", notes.join("\n")].join("\n\n").trim(),
    examples: example.map(({ doc = "" }) => doc.replace(/^```.*$/gm, "").trim()),
    deprecated: deprecated && (deprecated[0].doc ?? ""),
  };
}

function membersOf({ kind, def = {}, location }: Declaration): Documented[] {
  if (kind !== "class") {
    return (def.elements ?? []).flatMap(({ name, declarations }) =>
      declarations.filter((one) => one.kind === "function").map((one) => ({ ...one, name }))
    );
  }
  const members = [def.constructors, def.properties, def.methods].flatMap((list) => list ?? []);
  return members.filter((member) =>
    !member.name?.startsWith("#") && (member.accessibility ?? "public") === "public" &&
    member.location.line > location.line && !heading(member).endsWith(",")
  ).sort((a, b) => a.location.line - b.location.line);
}

function withInherited(declaration: Declaration, all: Map<string, DocSymbol>): Documented[] {
  const own = membersOf(declaration);
  const base = declaration.kind === "class" ? all.get(declaration.def?.extends ?? "") : undefined;
  const inherited = base ? withInherited(base.declarations[0], all) : [];
  const documented = (member: Documented) =>
    member.jsDoc
      ? member
      : { ...member, jsDoc: inherited.find(({ name }) => name === member.name)?.jsDoc };
  return [
    ...own.map(documented),
    ...inherited.filter(({ name }) => !own.some((member) => member.name === name)),
  ];
}

function describe({ name, declarations }: DocSymbol, all: Map<string, DocSymbol>): ApiSymbol {
  return {
    name,
    kind: KINDS[declarations[0].kind] ?? declarations[0].kind,
    folders: declarations[0].location.filename.split("/lib/").at(-1)!.split("/").slice(0, -1),
    entries: declarations.map((item) => ({ code: signature(item), ...commentOf(item) })),
    members: declarations.flatMap((declaration) => withInherited(declaration, all))
      .map((member) => ({ name: member.name ?? "", code: heading(member), ...commentOf(member) })),
  };
}

/** Gives each name to one module: the one whose folder declares it, or else the first to export it. */
function atHome(modules: Omit<ApiModule, "borrowed">[]): ApiModule[] {
  const home = (symbol: ApiSymbol) => {
    const exporters = modules.filter(({ symbols }) =>
      symbols.some(({ name }) => name === symbol.name)
    );
    return exporters.find(({ folder }) => folder === symbol.folders[0]) ?? exporters[0];
  };
  return modules.map((module) => ({
    ...module,
    symbols: module.symbols.filter((symbol) => home(symbol) === module),
    borrowed: module.symbols.filter((symbol) => home(symbol) !== module).map(({ name }) => name),
  }));
}

/** What each module of the package exports. */
export function readApi(): Promise<ApiModule[]> {
  return withLibraryCopy(async (copy) => {
    const modules = Object.entries(manifest.exports).filter(([subpath]) => subpath !== ".")
      .map(([subpath, path]) => ({ folder: subpath.slice(2), path: join(copy, path) }));
    // A base class need not be public for its methods to be.
    const bases = listFiles(join(copy, "lib")).filter((path) =>
      /^export abstract class/m.test(Deno.readTextFileSync(path))
    );
    const urlOf = (path: string) => pathToFileURL(path).href;
    const json = await denoTool(copy, [
      "doc",
      "--json",
      ...[...modules.map(({ path }) => path), ...bases].map(urlOf),
    ]);
    const nodes: Record<string, { symbols: DocSymbol[] }> = JSON.parse(json).nodes;
    const exported = ({ declarations }: DocSymbol) => declarations[0].declarationKind === "export";
    // A name that two modules export is declared in one, and is a reference in the other.
    const all = new Map(
      Object.values(nodes).flatMap(({ symbols }) => symbols)
        .filter((symbol) => exported(symbol) && symbol.declarations[0].kind !== "reference")
        .map((symbol) => [symbol.name, symbol]),
    );
    return atHome(modules.map(({ folder, path }) => {
      const source = Deno.readTextFileSync(path);
      const symbols = nodes[urlOf(path)].symbols.filter(exported)
        .flatMap(({ name }) => all.has(name) ? describe(all.get(name)!, all) : []);
      const comment = /^\/\*\*([^]*?)@module/.exec(source)?.[1].replace(/^ \*/gm, "").trim() ?? "";
      return {
        folder,
        comment,
        symbols: symbols.sort((a, b) => a.name.localeCompare(b.name, "en")),
      };
    }));
  });
}
