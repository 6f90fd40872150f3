/** The `// %%` line that opens a cell in Jupytext's percent format. */

export type CellKind = "code" | "markdown" | "raw";
export type CellMetadata = Record<string, unknown>;

const PAIR = /([\w.@/-]+)=/y;
const KIND = /\[(markdown|md|raw)\]/;

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** `key=JSON` pairs. A value ends at the first space at which it is whole. */
function parsePairs(text: string): CellMetadata | undefined {
  const pairs: [string, unknown][] = [];
  for (let rest = text; rest;) {
    PAIR.lastIndex = 0;
    const key = PAIR.exec(rest)?.[1];
    if (!key) return undefined;
    const tail = rest.slice(key.length + 1);
    const end = tail.matchAll(/ |$/g).find(({ index }) =>
      parsed(tail.slice(0, index)) !== undefined
    );
    if (!end) return undefined;
    pairs.push([key, parsed(tail.slice(0, end.index))]);
    rest = tail.slice(end.index).trim();
  }
  return Object.fromEntries(pairs);
}

/** Reads `// %% Title [markdown] key=JSON`, or the same with one JSON object for the pairs. */
export function parseMarker(line: string): { kind: CellKind; metadata: CellMetadata } {
  const text = line.replace(/^\s*\/\/ ?%+/, "").trim();
  const start = text.search(/(?<!\S)[\w.@/-]+=|\{/), options = start < 0 ? "" : text.slice(start);
  const values = options.startsWith("{") ? parsed(options) as CellMetadata : parsePairs(options);
  // What cannot be read as metadata is all title.
  const head = values && start >= 0 ? text.slice(0, start) : text;
  const named = KIND.exec(head)?.[1], title = head.replace(KIND, "").trim();
  return {
    kind: named === "raw" ? "raw" : named ? "markdown" : "code",
    metadata: { ...title && { title }, ...values },
  };
}

export function formatMarker(kind: CellKind, metadata: CellMetadata): string {
  const { title, ...rest } = metadata;
  const plain = typeof title === "string" && /^[^\s={[]+( [^\s={[]+)*$/.test(title);
  const pairs = Object.entries(plain ? rest : metadata);
  const options = pairs.every(([key]) => /^[\w.@/-]+$/.test(key))
    ? pairs.map(([key, value]) => `${key}=${JSON.stringify(value)}`)
    : [JSON.stringify(Object.fromEntries(pairs))];
  return ["// %%", plain && title, kind !== "code" && `[${kind}]`, ...options].filter(Boolean)
    // JSON leaves these two as they are, and in JavaScript they would end the comment.
    .join(" ").replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
}
