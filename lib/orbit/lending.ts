// Lets a result read states later instead of being computed now. Anyone may write to a `States`'
// columns, so they are lent only while nobody has seen them, and whoever asks next gets a copy.

interface Lender {
  readonly length: number;
  readonly columns: object;
}

interface Holding {
  columns: object;
  status: "unseen" | "lent" | "seen";
}

/** Below this many rows, putting work off saves less than it costs. */
const FEWEST_ROWS = 1000;

const holdings = new WeakMap<Lender, Holding>();

/** Offers the columns of freshly filled states, to which their source keeps no reference. */
export function offerColumns<States extends Lender>(states: States): States {
  if (states.length < FEWEST_ROWS) return states;
  const holding: Holding = { columns: states.columns, status: "unseen" };
  holdings.set(states, holding);
  return Object.defineProperty(states, "columns", {
    get() {
      if (holding.status === "lent") holding.columns = structuredClone(holding.columns);
      holding.status = "seen";
      return holding.columns;
    },
    set: (columns) => Object.assign(holding, { columns, status: "seen" }),
  });
}

/** The columns as they are, for a reader that neither changes nor keeps them. */
export function peekColumns<States extends Lender>(states: States): States["columns"] {
  return (holdings.get(states) ?? states).columns;
}

/** Whether nothing will ever change the columns that `peekColumns` now gives for all these states. */
export function borrowColumns(...lenders: Lender[]): boolean {
  const all = lenders.map((states) => holdings.get(states));
  if (!all.every((holding) => holding && holding.status !== "seen")) return false;
  for (const holding of all) holding!.status = "lent";
  return true;
}
