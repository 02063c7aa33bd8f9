import * as signals from "../../kernel/signals.js";
import { CUTS, FIRST_TRY, GUESSING, LINKING, RESTARTS, VICINITIES } from "../../kernel/techniques.js";
import { hasContinuous, isLinearProgram, type Problem } from "../../model/problem.js";
import type { Steps } from "../../model/slices.js";
import { atMost } from "../context.js";
import { projected } from "../derived.js";
import { LONG_EFFORT, searchExactly, SHORT_EFFORT } from "../exact/search.js";
import { restOf } from "../rest.js";
import type { Ending, Solve, Subproblem } from "../subproblem.js";
import { coarseTies, tiedFace } from "../ties/faces.js";
import { KernelInstance } from "./instance.js";
import { KernelSearch } from "./kernel-search.js";
import { areWithin, load } from "./load.js";

/** "endless": the relaxation has no bound. A number: that integer variable has none, or no near one. */
export type Finding = Ending | "endless" | number;

/** The first try lasts this many ticks on a sparse program; on a dense one, which presolve seldom helps, far longer. */
const FIRST_TRY_TICKS = { sparse: 6e6, reduced: 2e7, dense: 5e7, denseForEachAmount: 1e4 };

/** A sparse program with more amounts than this would not get through its relaxation in a first try. */
const MOST_TRIED_AMOUNTS = 5000;

/** From this many amounts a row on, a linear program takes so few pivots that presolve would cost more than it saves. */
const WIDE_ROW = 100;

export interface Detours {
  /** Whether to search integers between their bounds, however far out those are. */
  readonly takesFarEnds?: boolean;
  /** Is called once the search has proved slow, or has given up. If it gives an ending, that is the search's. */
  readonly onceSlow?: ((isSparse: boolean) => Steps<Ending | undefined>) | undefined;
  /** Whether presolve has been through the problem. What `onceSlow` has left to try pays less often, and waits longer. */
  readonly isReduced?: boolean;
  /** Solves what is left once sifting has fixed a good share of the variables. */
  readonly restart?: Solve;
}

/** With continuous variables, amounts of these sizes overflow or vanish in the kernel's sums. */
function hasExtremeAmounts(problem: Problem): boolean {
  return hasContinuous(problem) && !areWithin(problem.amounts.near, 1e-100, 1e30);
}

/** Has the kernel search a problem, and settles whatever its doubles cannot. */
export function* searchInKernel(subproblem: Subproblem, detours: Detours = {}): Steps<Finding> {
  const { problem, context, terms } = subproblem;
  const instance = KernelInstance.acquire(context.webAssembly, context.spare);
  context.instances.add(instance);
  try {
    const loading =
      hasExtremeAmounts(problem) || (yield* load(instance, problem, terms, detours.takesFarEnds ?? false));
    if (loading === "infeasible" || typeof loading === "number") return loading === "infeasible" ? "proved" : loading;
    const search = loading !== true && new KernelSearch(instance, subproblem, loading);
    const finding = yield* search
      ? subproblem.follow(search, drive(subproblem, search, detours))
      : searchExactly(subproblem);
    if (finding === "undecided")
      context.obstacle = "part of the model could not be searched to its end; bounds on its integers may help";
    return finding;
  } catch (error) {
    throw instance.ranOutOfMemory(error) ? new RangeError("The kernel is out of memory", { cause: "memory" }) : error;
  } finally {
    context.instances.delete(instance);
    instance.release(context.spare);
  }
}

/** Whether a problem is sure to take the sparse path, and too large for a first try there. */
export function skipsFirstTry(problem: Problem): boolean {
  const isLarge = problem.amounts.near.length > MOST_TRIED_AMOUNTS;
  return isLarge && hasContinuous(problem) && !isWideAndLinear(problem) && !hasExtremeAmounts(problem);
}

function isWideAndLinear(problem: Problem): boolean {
  return problem.amounts.near.length >= WIDE_ROW * problem.quantityNames.length && isLinearProgram(problem);
}

const searchBounded = (inner: Subproblem): Steps<Finding> => searchInKernel(inner, { takesFarEnds: true });

function firstTryOf({ problem, terms }: Subproblem, isSparse: boolean, isReduced?: boolean): number {
  const amounts = problem.amounts.near.length;
  if (terms.off & FIRST_TRY) return 0;
  if (isWideAndLinear(problem)) return Infinity;
  if (!isSparse) return FIRST_TRY_TICKS.dense + FIRST_TRY_TICKS.denseForEachAmount * amounts;
  return isReduced ? FIRST_TRY_TICKS.reduced : amounts > MOST_TRIED_AMOUNTS ? 0 : FIRST_TRY_TICKS.sparse;
}

function* drive(
  subproblem: Subproblem,
  search: KernelSearch,
  { onceSlow, restart, isReduced }: Detours,
): Steps<Exclude<Finding, number>> {
  const isSatisfied = (): boolean => Boolean(subproblem.terms.stopsAtFirst && subproblem.solution());
  const isSparse = search.figure(signals.IS_SPARSE) > 0;
  const slowAt = onceSlow ? firstTryOf(subproblem, isSparse, isReduced) : Infinity;
  for (;;) {
    if (onceSlow && search.figure(signals.TICKS) >= slowAt) {
      const ending = yield* onceSlow(isSparse);
      if (ending) return ending;
      if (subproblem.terms.cap !== undefined) search.cap(subproblem.terms.cap);
      onceSlow = undefined;
    }
    if (search.step() || isSatisfied()) break;
    if (search.figure(signals.REFERRAL) !== signals.NOTHING) {
      const before = subproblem.context.ticks;
      const finding = yield* settle(subproblem, search, restart);
      if (finding === "endless" || finding === "unbounded") return finding;
      search.answer(finding === "proved", subproblem.context.ticks - before);
    }
    yield;
  }
  if (search.figure(signals.IS_ENDLESS)) return "endless";
  const ties = isSatisfied() ? undefined : search.finish();
  const tied = ties && (yield* subproblem.through(coarseTies(ties, subproblem.problem.objective), searchBounded));
  if (tied !== "undecided" && !search.figure(signals.HAS_DOUBTS)) return "proved";
  return (onceSlow && !isSatisfied() && (yield* onceSlow(isSparse))) || "undecided";
}

/** Searches the part that the kernel has referred to the host. */
function* settle(subproblem: Subproblem, search: KernelSearch, restart: Solve | undefined): Steps<Finding> {
  const { problem, context, terms } = subproblem;
  const referral = search.figure(signals.REFERRAL);
  // A box that was sifted by a coarse objective has lost its ties, so it is not all that is left.
  if (referral === signals.RESTART && (!restart || search.loading.coarse)) return "undecided";
  const snapshot = search.snapReferral();
  const rest = restOf(problem, snapshot.box);
  if (referral === signals.RESTART) return yield* subproblem.through({ ...rest, isWhole: true }, restart!);
  if (referral === signals.VICINITY) {
    const off = terms.off | VICINITIES | GUESSING | LINKING | FIRST_TRY | RESTARTS;
    const { obstacle } = context;
    const steps = subproblem.through(rest, restart ?? searchBounded, { off, start: undefined });
    const finding = yield* atMost(context, search.figure(signals.REFERRAL_TICKS), steps);
    context.obstacle = obstacle;
    return finding === "proved" ? finding : "undecided";
  }
  if (referral === signals.TIE_UNDER_CUTS)
    return yield* subproblem.through(rest, searchBounded, { off: terms.off | CUTS });
  if (referral === signals.TIE) {
    const face = tiedFace(problem, rest, snapshot);
    return face ? yield* subproblem.through(face, searchBounded) : "undecided";
  }
  const effort = referral === signals.DOUBT ? SHORT_EFFORT : LONG_EFFORT;
  const near = { variant: projected(rest, snapshot.point)!, prices: snapshot.prices };
  return yield* subproblem.through(rest, (inner) => searchExactly(inner, effort, near));
}
