// Lets a run start in the middle of a notebook, where that gives what a run from the top would.
// Between cells it keeps the variables, each with a hash of all that it holds. A run resumes from the
// last checkpoint whose hashes still hold, and whose closures and private state no later cell has used.
import type { Piece } from "./compile.ts";
import { type Fingerprint, fingerprint } from "./fingerprint.ts";
import { type CellNames, UNSEEN_CHANGES } from "./names.ts";

type Values = Record<string, unknown>;

/** The variables as they were after some cells. */
interface Checkpoint<State> {
  cells: readonly CellNames[];
  values: Values;
  prints: Map<string, Fingerprint>;
  state: State;
}

/** What to compile, the names that it is to be given, and the state from which it goes on. */
export interface Plan<State> {
  pieces: Piece[];
  given: Values;
  state?: State;
}

/** Fingerprints may take this share of the time that they could save, except where the reader works. */
const EFFORT = 0.15;

const declaredIn = (cells: readonly CellNames[]) =>
  new Map(cells.flatMap(({ declared }) => [...declared]));

const namedIn = (cells: readonly CellNames[]) =>
  new Set(cells.flatMap(({ declared, imported }) => [...declared.keys(), ...imported]));

/** Whether the later cells can have copies of the earlier ones' variables, and none can tell. */
function canPart(earlier: readonly CellNames[], later: readonly CellNames[]): boolean {
  const declared = declaredIn(earlier), before = namedIn(earlier);
  const after = new Set(
    later.flatMap(({ declared: own, imported }) => [
      ...own.keys(),
      ...imported.filter((name) => !before.has(name) || declared.has(name)),
    ]),
  );
  const changing = new Set([
    ...earlier.flatMap(({ assignedLater }) => [...assignedLater]),
    ...later.flatMap(({ assigned }) => [...assigned]),
  ]);
  return earlier.every(({ plain, used, captured, imported }) =>
    plain && captured.isDisjointFrom(after) && used.difference(before).isDisjointFrom(after) &&
    ![...captured].some((name) => declared.get(name)?.mutable && changing.has(name)) &&
    !imported.some((name) => declared.has(name))
  );
}

/** @typeParam State What the runner needs to go on from a cell. */
export class Checkpoints<State> {
  /** The latest value of each variable, for the editor's completions. */
  variables: Values = {};
  #list: Checkpoint<State>[] = [];
  #settings = "";
  /** When the last checkpoint was made, and how long after it one was last given up. */
  #effort = { since: 0, failedAfter: 0 };

  /**
   * @param latest The index of the first cell that must run.
   * @param settings All else on which the cells depend.
   * @param stateNow Called between cells.
   */
  plan(
    cells: readonly CellNames[],
    latest: number,
    settings: string,
    stateNow: () => State,
  ): Plan<State> {
    const start = settings !== this.#settings
      ? undefined
      : this.#list.findLast((point) =>
        point.cells.length <= latest &&
        point.cells.every(({ id, source }, k) =>
          id === cells[k].id && source === cells[k].source
        ) &&
        canPart(point.cells, cells.slice(point.cells.length)) &&
        [...point.prints].every(([name, { hash }]) =>
          fingerprint(point.values[name])?.hash === hash
        )
      );
    const first = start?.cells.length ?? 0;
    this.#list = this.#list.filter((point) => point.cells.length <= first);
    this.#settings = settings;
    this.#effort = { since: performance.now(), failedAfter: 0 };

    const pieces = cells.flatMap((cell, k): Piece[] => {
      const upTo = cells.slice(0, k + 1);
      if (k < first) {
        const copies = [...cell.declared].map(([name, { mutable }]) =>
          `${mutable ? "let" : "const"} ${name} = kept$.${name};`
        );
        return [{ source: `;${cell.imports}${copies.join("")}` }];
      }
      if (!upTo.every(({ plain }) => plain)) return [cell];
      return [cell, { source: `keep$(${k + 1}, { ${[...declaredIn(upTo).keys()]} });` }];
    });
    const keep$ = (count: number, values: Values) => {
      const earlier = cells.slice(0, count);
      this.variables = { ...this.variables, ...values };
      if (canPart(earlier, cells.slice(count))) {
        this.#keep(earlier, values, stateNow(), count === latest);
      }
    };
    return { pieces, given: { kept$: start?.values, keep$ }, state: start?.state };
  }

  /** Forgets the checkpoints that a cell, which is about to run, may spoil unseen. */
  enter(cell: CellNames, cells: readonly CellNames[]): void {
    const reached = new Set(cell.used);
    for (const name of reached) {
      for (const { declared } of cells) {
        declared.get(name)?.uses?.forEach((other) => reached.add(other));
      }
    }
    this.#list = !reached.isDisjointFrom(UNSEEN_CHANGES)
      ? []
      : this.#list.filter(({ prints }) => ![...reached].some((name) => prints.get(name)?.hidden));
  }

  #keep(cells: readonly CellNames[], values: Values, state: State, wanted: boolean): void {
    const now = performance.now(), saved = now - this.#effort.since;
    if (!wanted && saved < 2 * this.#effort.failedAfter) return;
    const prints = new Map<string, Fingerprint>();
    for (const [name, { uses }] of declaredIn(cells)) {
      // A function at the top level holds nothing but the variables that it uses.
      if (uses && !/^class\b[^]*\bstatic\b/.test(String(values[name]))) continue;
      const print = fingerprint(values[name], wanted ? Infinity : now + EFFORT * saved);
      if (!print) return void (this.#effort.failedAfter = saved);
      prints.set(name, print);
    }
    this.#list.push({ cells, values, prints, state });
    this.#effort = { since: performance.now(), failedAfter: 0 };
  }
}
