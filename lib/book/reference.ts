import { highlightCode } from "../notebook/markdown.ts";
import { type ApiModule, type ApiSymbol, type Entry, readApi } from "./declarations.ts";
import { ESSENTIALS } from "./essentials.ts";
import { type Page, pageUrl } from "./layout.ts";
import { proseHtml } from "./outputs.ts";

/** The address of each name's entry. */
type Addresses = ReadonlyMap<string, string>;

const PART = "API reference", GENERAL = "General", DEPRECATED = "Deprecated";

/** The headings of those folders whose names do not serve as they are. */
const SUBJECTS: Record<string, string> = {
  almanac: "Almanacs",
  antex: "ANTEX",
  bias: "Biases",
  broadcast: "Broadcast orbits",
  crypto: "Cryptography",
  eop: "Earth orientation",
  field: "The navigation field",
  beidou: "BeiDou",
  glonass: "GLONASS",
  gps: "GPS",
  ionex: "IONEX",
  model: "The range model",
  osnma: "OSNMA",
  osnma2016: "OSNMA of 2016",
  ppp: "Precise point positioning",
  precise: "Precise orbits and clocks",
  rinex: "RINEX",
  sbas: "SBAS",
  sinex: "SINEX",
  slips: "Cycle slips",
  sp3: "SP3",
  spp: "Single point positioning",
  svoevp: "SVOEVP",
  tesla: "TESLA",
};

/** An example as a whole program, with an import of the public names that it uses. */
export function withImports(example: string, names: { has(name: string): boolean }): string {
  const code = example.replace(/"[^"\n]*"|\/\/.*/g, "");
  const declared = Array.from(code.matchAll(/\bconst ([^=]+)=/g), ([, left]) => left).join(" ")
    .match(/\w+/g);
  const used = new Set(code.match(/(?<![\w.])\w+\b(?!:)/g));
  const imports = [...used].filter((name) => names.has(name) && !declared?.includes(name))
    .sort((a, b) => a.localeCompare(b, "en"));
  return `import { ${imports.join(", ")} } from "orbitbook";\n\n${example}`;
}

function examplesHtml({ examples }: Entry, addresses: Addresses): string {
  return examples.map((example) =>
    `<div class="example">${highlightCode(withImports(example, addresses))}</div>`
  ).join("");
}

function isDeprecated({ deprecated }: Entry): boolean {
  return deprecated !== undefined;
}

function symbolHtml({ name, kind, entries, members }: ApiSymbol, addresses: Addresses): string {
  const link = (type: string) =>
    type !== name && addresses.has(type) ? `<a href="${addresses.get(type)}">${type}</a>` : type;
  // Comments and strings are matched first, so that the words in them stay as they are.
  const linked = (html: string) =>
    html.replace(/"hljs-(?:comment|string)">[^<]*|\b[A-Z]\w+/g, link);
  const entryHtml = (entry: Entry) =>
    linked(highlightCode(entry.code)) +
    (isDeprecated(entry) ? proseHtml(`**Deprecated.** ${entry.deprecated}`) : "") +
    proseHtml(entry.comment) + examplesHtml(entry, addresses);
  const currentFirst = members.toSorted((a, b) => +isDeprecated(a) - +isDeprecated(b));
  return `<h3 id="${name}" class="symbol">${name} <small>${kind}</small></h3>` +
    entries.map(entryHtml).join("") +
    (members.length ? `<div class="members">${currentFirst.map(entryHtml).join("")}</div>` : "");
}

function subjectOf({ entries, folders: [, folder] }: ApiSymbol): string {
  if (entries.every(isDeprecated)) return DEPRECATED;
  if (!folder) return GENERAL;
  return SUBJECTS[folder] ?? folder[0].toUpperCase() + folder.slice(1).replaceAll("_", " ");
}

/** General names first and deprecated ones last; within a subject, what can be called before types. */
function bySubject(symbols: readonly ApiSymbol[]): [string, ApiSymbol[]][] {
  const isType = ({ kind }: ApiSymbol) => +["type", "interface"].includes(kind);
  const rank = (subject: string) => +(subject === DEPRECATED) - +(subject === GENERAL);
  return [...Map.groupBy(symbols.toSorted((a, b) => isType(a) - isType(b)), subjectOf)]
    .sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b, "en"));
}

/** An index of every group's names, and then the groups, each under its heading. */
function grouped<Item extends { name: string }>(
  groups: [string, Item[]][],
  itemHtml: (item: Item) => string,
): Pick<Page, "body" | "sections"> {
  const sections = groups.map(([title]) => ({
    title,
    id: `on-${title.toLowerCase().replaceAll(" ", "-")}`,
  }));
  const index = groups.map(([title, items]) =>
    `<dt>${title}</dt><dd>${
      items.map(({ name }) => `<a href="#${name}">${name}</a>`).join(" ")
    }</dd>`
  );
  const bodies = groups.map(([title, items], k) =>
    `<h2 id="${sections[k].id}">${title}</h2>\n${items.map(itemHtml).join("\n")}`
  );
  return {
    body: `<nav aria-label="Names"><dl class="symbols">${index.join("")}</dl></nav>
${bodies.join("\n")}`,
    sections: groups.length > 1 ? sections : [],
  };
}

function modulePage(module: ApiModule, addresses: Addresses): Page {
  const { folder, comment, symbols, borrowed } = module;
  const title = `orbitbook/${folder}`, summary = proseHtml(comment);
  const { body, sections } = grouped(bySubject(symbols), (symbol) => symbolHtml(symbol, addresses));
  const links = borrowed.map((name) => `<a href="${addresses.get(name)}">${name}</a>`).join(", ");
  return {
    name: `api-${folder}`,
    title,
    part: PART,
    summary,
    body: `<h1>${title}</h1>${summary}
<p>Each name is also exported by <code>"orbitbook"</code>.</p>
${body}${links && `<hr><p>Exported here too, and described at their homes: ${links}.</p>`}`,
    sections,
    search: symbols.map(({ name, entries, members }) => ({
      url: address(folder, name),
      page: title,
      title: name,
      text: [
        ...entries.map(({ comment }) => comment),
        ...members.map(({ code, comment }) => `${code.split(/[(:=]/)[0]}: ${comment}`),
      ]
        .join(" ").replace(/\s+/g, " ").replaceAll("`", ""),
    })),
  };
}

function essentialsPage(symbols: readonly ApiSymbol[], addresses: Addresses): Page {
  const essentialHtml = ({ name }: { name: string }) => {
    const [owner, member] = name.split(".");
    const symbol = symbols.find((symbol) => symbol.name === owner);
    const entry = (member ? symbol?.members.filter(({ name }) => name === member) : symbol?.entries)
      ?.find(({ examples }) => examples.length > 0);
    if (!entry) throw new Error(`${name} leads the reference, but has no @example.`);
    return `<h3 id="${name}" class="symbol"><a href="${addresses.get(owner)}">${name}</a></h3>` +
      proseHtml(entry.comment.split("\n\n")[0]) + examplesHtml(entry, addresses);
  };
  const { body, sections } = grouped(
    Object.entries(ESSENTIALS).map(([title, names]) => [title, names.map((name) => ({ name }))]),
    essentialHtml,
  );
  const title = "The essentials";
  const summary = "<p>The names that do most of the work, each with an example.</p>";
  return {
    name: "api",
    title,
    part: PART,
    summary,
    body: `<h1>${title}</h1>${summary}
<p>The examples run as they are in a checkout, on the synthetic sample. A comment after
<code>console.log</code> is what it prints. Each heading leads to the name's full entry.</p>
${body}`,
    sections,
    search: [],
  };
}

function address(folder: string, name: string): string {
  return `${pageUrl({ name: `api-${folder}` })}#${name}`;
}

/** The essentials, and then a page for each module that the package exports. */
export async function referencePages(api?: readonly ApiModule[]): Promise<Page[]> {
  const modules = api ?? await readApi();
  const addresses = new Map(
    modules.flatMap(({ folder, symbols }) =>
      symbols.map(({ name }) => [name, address(folder, name)])
    ),
  );
  return [
    essentialsPage(modules.flatMap(({ symbols }) => symbols), addresses),
    ...modules.map((module) => modulePage(module, addresses)),
  ];
}
