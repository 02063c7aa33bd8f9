// What the plans of water networks and feeders share: the search, and the answer around each kind's own lists.
import type { Plan } from "../../recursion/run.js";
import { tidy } from "../kind.js";
import { searchSizing } from "./sizing-search.js";
import type { Size, Sizing } from "./sizing.js";

/** The fields of an answer that tell of the search. */
export interface SizingNotes {
  /** Why there is no solution. */
  reason?: string;
  tables: number;
}

/** `whyNot` is asked about a node that cannot be served, and `describe` is given each node's size, if there is a solution. */
export function planSizing<Answer>(
  sizing: Sizing,
  whyNot: (node: number) => string,
  describe: (chosen: Size[] | undefined, cost: number) => Answer,
): Plan<Size[], Answer & SizingNotes> {
  return {
    search: (ledger) => searchSizing(sizing, ledger),
    objectiveOf: tidy,
    exact: false,
    describe: ({ incumbent, cost, tables }) => ({
      ...describe(incumbent, cost),
      ...(sizing.failing >= 0 && { reason: whyNot(sizing.failing) }),
      tables,
    }),
  };
}
