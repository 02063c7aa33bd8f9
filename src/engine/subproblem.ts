import { OPTIMALITY } from "../kernel/tolerances.js";
import { brokenLimits, solutionOf, type Solution } from "../model/evaluate.js";
import { toNumber, type Exact } from "../model/exact.js";
import { beats, betterOf, isBetter, tighterOf, WHOLE, type Part } from "../model/parts.js";
import { hasContinuous, type Problem, type Variant } from "../model/problem.js";
import { gapBetween, objectiveOf } from "../model/result.js";
import type { Steps } from "../model/slices.js";
import type { Context } from "./context.js";
import { projected, remapped, restored, type Derived } from "./derived.js";
import type { Collector } from "./solution-list.js";

/** "undecided": something other than effort stands in the way of a proof. */
export type Ending = "proved" | "unbounded" | "undecided";

export type Solve = (subproblem: Subproblem) => Steps<Ending>;

/** Work under way on a problem, and what it knows so far. */
export interface Stage {
  /** The same object until a better one is found. */
  solution(): Solution | undefined;
  /** From now on only what beats this objective, of a solution found elsewhere, counts. */
  demand(objective: Exact): void;
  /** Nothing beats both this and the best solution known. */
  bound?(): Exact | undefined;
  /** Parts that hold an optimum, unless the best solution known is one. The last is next. */
  remainder?(): Part[] | undefined;
  /** Gives up a part for someone else to search, if one can be spared now. */
  shed?(): Part | undefined;
  /** Pseudo-costs, four numbers a variable and four for all, for whoever takes that part. */
  experience?(): Float64Array | undefined;
}

/** What is asked of a search, and what it is given. */
export interface Terms {
  /** Only what beats this counts. */
  floor?: Exact | undefined;
  /** The objective of the best solution that is known anywhere, which has to be beaten too. */
  incumbent?: Exact | undefined;
  /** Nothing beats this. */
  cap?: Exact | undefined;
  /** A variant to start from, which need not be feasible. */
  start?: Variant | undefined;
  lessons?: Float64Array | undefined;
  /** Takes every solution that it wants, and not only better ones. */
  list?: Collector | undefined;
  /** Whether the search is the run's own, which the user's method steers, and not an errand. */
  isMain?: boolean | undefined;
  stopsAtFirst?: boolean | undefined;
  /** Bits from techniques.ts. */
  off: number;
}

/** The user's problem or one made from it, with what is known of it. Stages work on it, and it answers for them. */
export class Subproblem implements Stage {
  best: Solution | undefined;
  readonly terms: Terms;
  private readonly stages: Stage[] = [];

  constructor(
    readonly problem: Problem,
    readonly context: Context,
    { floor, incumbent, cap, start, lessons, list, isMain, stopsAtFirst, off }: Terms,
  ) {
    // Spreading terms, or adding to them later, would make a new hidden class each time and double a small solve.
    this.terms = { floor, incumbent, cap, start, lessons, list, isMain, stopsAtFirst, off };
  }

  solution(): Solution | undefined {
    for (const stage of this.stages) this.offer(stage.solution(), stage);
    return this.best;
  }

  /** Takes a feasible solution, if it is the best so far. */
  offer(solution: Solution | undefined, finder?: Stage): void {
    const { problem, best } = this;
    if (solution === undefined || solution === best) return;
    if (best && !isBetter(problem, solution, best)) return;
    this.best = solution;
    this.demand(objectiveOf(problem, solution.totals), finder);
  }

  demand(objective: Exact, finder?: Stage): void {
    if (this.terms.list) return;
    this.terms.incumbent = betterOf(this.problem, this.terms.incumbent, objective);
    for (const stage of this.stages) if (stage !== finder) stage.demand(objective);
  }

  /** The objective that a solution has to beat, if any. */
  toBeat(): Exact | undefined {
    this.solution();
    return betterOf(this.problem, this.terms.floor, this.terms.incumbent);
  }

  bound(): Exact | undefined {
    return this.stages.reduce((bound, stage) => tighterOf(this.problem, bound, stage.bound?.()), this.terms.cap);
  }

  remainder(): Part[] {
    const bound = this.bound();
    const parts = this.stages.at(-1)?.remainder?.() ?? [WHOLE];
    return parts.map((part) => ({ ...part, bound: tighterOf(this.problem, part.bound, bound) }));
  }

  shed(): Part | undefined {
    return this.stages.at(-1)?.shed?.();
  }

  experience(): Float64Array | undefined {
    return this.stages.at(-1)?.experience?.();
  }

  /** Has a stage work. However it ends, its solution stays, and so does its bound unless it has a proof. */
  *follow<T>(stage: Stage, steps: Steps<T>): Steps<T> {
    this.stages.push(stage);
    let ending: T | undefined;
    try {
      return (ending = yield* steps);
    } finally {
      if (ending === undefined || ending === "undecided") this.terms.cap = this.bound();
      this.solution();
      this.stages.pop();
    }
  }

  /** Has `search` work on a problem made from this one. Its solutions are restored and verified as they are asked for. */
  *through<T>(
    derived: Derived,
    search: (inner: Subproblem) => Steps<T>,
    more?: Partial<Terms>,
  ): Steps<T | "undecided"> {
    this.solution();
    const { list, isMain, lessons, start = this.best?.variant } = this.terms;
    const restore = (found: Solution): Solution | undefined => this.restore(derived, found);
    const inner = new Subproblem(derived.problem, this.context, this.terms);
    const own: Partial<Terms> = {
      start: start && projected(derived, start),
      lessons: lessons && remapped(derived, lessons),
      list: list && { bar: () => list.bar(), offer: (found) => list.offer(restore(found)!) },
      isMain: isMain && derived.isWhole,
    };
    Object.assign(inner.terms, own, more);
    const stage = new Derivation(derived, inner, restore);
    const ending = yield* this.follow(stage, search(inner));
    return stage.hasLostBest() && ending === "proved" ? "undecided" : ending;
  }

  /** No solution reaches the user without evaluation against the problem as it was given. */
  private restore({ problem, lift }: Derived, found: Solution): Solution | undefined {
    if (!lift) return found;
    const variant = lift(found.variant);
    const solution = variant && solutionOf(this.problem, variant);
    if (!solution || brokenLimits(this.problem, solution.totals, variant).length > 0) return undefined;
    const [own, promised] = [objectiveOf(this.problem, solution.totals), objectiveOf(problem, found.totals)];
    const allowed = hasContinuous(this.problem) ? 0.1 * OPTIMALITY * (1 + Math.abs(toNumber(own))) : 0;
    return beats(problem, promised, own) && gapBetween(own, promised).absolute > allowed ? undefined : solution;
  }
}

/** The search of a derived problem, as a stage of the one that it was made from. */
class Derivation implements Stage {
  private seen: Solution | undefined;
  private lifted: Solution | undefined;

  constructor(
    private readonly derived: Derived,
    private readonly inner: Subproblem,
    private readonly restore: (found: Solution) => Solution | undefined,
  ) {}

  solution(): Solution | undefined {
    const found = this.inner.solution();
    if (found !== this.seen) this.lifted = this.restore((this.seen = found!));
    return this.lifted;
  }

  /** Whether the inner search prunes by a solution that is none of the outer problem's. It then proves nothing. */
  hasLostBest(): boolean {
    return this.solution() === undefined && this.seen !== undefined;
  }

  demand(objective: Exact): void {
    this.inner.demand(objective);
  }

  bound(): Exact | undefined {
    return this.speaksForAll() ? this.inner.bound() : undefined;
  }

  remainder(): Part[] | undefined {
    return this.speaksForAll() ? this.inner.remainder().map((part) => restored(this.derived, part)) : undefined;
  }

  shed(): Part | undefined {
    // A side that cannot be told in the outer problem's terms would be all of it, and be passed back and forth.
    const [side] = this.speaksForAll()
      ? this.inner.remainder().filter(({ restrictions }) => restrictions.length > 0)
      : [];
    const isTold =
      side && restored(this.derived, { restrictions: side.restrictions.slice(-1) }).restrictions.length > 0;
    const part = isTold ? this.inner.shed() : undefined;
    return part && restored(this.derived, part);
  }

  experience(): Float64Array | undefined {
    const lessons = this.inner.experience();
    return lessons && remapped(this.derived, lessons, true);
  }

  private speaksForAll(): boolean {
    return this.derived.isWhole && !this.hasLostBest();
  }
}
