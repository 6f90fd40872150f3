// Completion and hover help, from the library's doc comments and the values of the last run.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { create } from "../browser/dom.ts";
import type { Members } from "../protocol.ts";
import type { Help } from "./help_index.ts";

export interface Surroundings {
  /** The code of the whole notebook. */
  code(): string;
  /** Of the value at a path such as `["data", "window"]`, if the worker has it. */
  members(path: string[]): Promise<Members | undefined>;
}

let loading: Promise<Map<string, Help>> | undefined;

function library(): Promise<Map<string, Help>> {
  return loading ??= fetch("assets/help.json").then((response) => response.json())
    .then((index) => new Map(Object.entries<Help>(index)), () => {
      loading = undefined;
      return new Map();
    });
}

function card({ code, comment, url }: Help): HTMLElement {
  const words = comment.split("`").map((text, k) => k % 2 ? create("code", {}, text) : text);
  return create(
    "div",
    { className: "help" },
    create("pre", {}, code),
    create("p", {}, ...words),
    create("a", { href: url, target: "_blank" }, "Reference"),
  );
}

const isProse = (state: EditorState, at: number) =>
  /String|Comment|RegExp/.test(syntaxTree(state).resolveInner(at, -1).name);

/** For a place after a dot, the names before it: none if it follows a call. Otherwise undefined. */
function pathBefore(state: EditorState, at: number): string[] | undefined {
  const text = state.sliceDoc(state.doc.lineAt(at).from, at);
  if (!/(?<!\.|\b\d+)\.$/.test(text)) return undefined;
  return /(?<![\w$.])(?:[\w$]+\??\.)+$/.exec(text)?.[0].match(/[\w$]+/g) ?? [];
}

/** The members of what a path names, each with its help if it has any. */
async function membersAt(path: string[], around: Surroundings): Promise<Map<string, Help | null>> {
  const [index, live] = await Promise.all([library(), around.members(path)]);
  const owners = live?.classes ?? (index.get(path.join())?.members ? path : [...index.keys()]);
  const documented = new Map(
    owners.toReversed().flatMap((name) => Object.entries(index.get(name)?.members ?? {})),
  );
  documented.delete("constructor");
  if (!live) return documented;
  return new Map(live.names.map((name) => [name, documented.get(name) ?? null]));
}

/** The names in a notebook's imports and declarations. Reading them loosely suits unfinished code. */
function namesIn(code: string): Set<string> {
  const lists =
    /^(?:import|const|let|var|class|(?:async )?function)\s+(?:type )?(\{[^}]*|\[[^\]]*|[\w$]+)/gm;
  return new Set([...code.matchAll(lists)].flatMap(([, names]) => names.match(/[\w$]+/g) ?? []));
}

/** Completes a name, and imports it at the head of the cell. */
const importing = (help: Help): Completion["apply"] => (view, { label }, from, to) => {
  const name = /^(type|interface)$/.test(help.kind) ? `type ${label}` : label;
  const list = /^(import \{ [^}\n]*) \} from "orbitbook"/.exec(view.state.doc.toString());
  const changes = list
    ? { from: list[1].length, insert: `, ${name}` }
    : { from: 0, insert: `import { ${name} } from "orbitbook";\n` };
  view.dispatch(insertCompletionText(view.state, label, from, to), { changes, sequential: true });
};

async function complete(
  context: CompletionContext,
  around: Surroundings,
): Promise<CompletionResult | null> {
  const { state, pos } = context, { from } = context.matchBefore(/[\w$]*/)!;
  const path = pathBefore(state, from), before = state.sliceDoc(0, from);
  const naming = /\b(const|let|var|function|class|as)\s+$/.test(before);
  if (isProse(state, pos) || naming || /^\d/.test(state.sliceDoc(from, pos))) return null;
  if (from === pos && !path && !context.explicit) return null;
  const option = (label: string, help?: Help | null): Completion => ({
    label,
    info: help ? () => card(help) : undefined,
  });
  if (path) {
    const options = Array.from(await membersAt(path, around), (member) => option(...member));
    return { from, options, validFor: /^[\w$]*$/ };
  }
  const index = await library(), known = namesIn(around.code());
  const inImport = /\bimport\s*(type\s*)?\{[^}]*$/.test(before);
  const own = inImport ? [] : [...known].map((name) => option(name, index.get(name)));
  const others = [...index].filter(([name, help]) =>
    !help.deprecated && (inImport || !known.has(name))
  )
    .map(([name, help]) => ({
      ...option(name, help),
      ...!inImport && { detail: "import", boost: -1, apply: importing(help) },
    }));
  return { from, options: [...own, ...others], validFor: /^[\w$]*$/ };
}

export function libraryHelp(around: Surroundings): Extension {
  return [
    autocompletion({
      override: [(context) => complete(context, around)],
      icons: false,
      // Enter then never takes a name that was not chosen.
      selectOnOpen: false,
    }),
    hoverTooltip(async ({ state }, at) => {
      const word = state.wordAt(at);
      if (!word || isProse(state, word.to)) return null;
      const name = state.sliceDoc(word.from, word.to), path = pathBefore(state, word.from);
      // A member of an unknown value could be any class's.
      const known = path && (await around.members(path) || (await library()).has(path.join()));
      const help = (path ? known && await membersAt(path, around) || undefined : await library())
        ?.get(name);
      return help ? { pos: word.from, end: word.to, create: () => ({ dom: card(help) }) } : null;
    }),
  ];
}
