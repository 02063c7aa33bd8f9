import { brokenLimits, solutionOf } from "../../model/evaluate.js";
import { add, floorDivide, multiply, negate, subtract, toNumber, type Exact } from "../../model/exact.js";
import { beats, betterOf, type Part, type Restriction } from "../../model/parts.js";
import { exactAt, type Problem, type Variant } from "../../model/problem.js";
import { objectiveOf, type Solution } from "../../model/result.js";
import type { Work } from "../../model/types.js";
import * as signals from "../signals.js";
import type { Engine, Job } from "./engine.js";
import type { Loading } from "./load.js";
import type { Pool } from "./pool.js";

/** The kernel works for about this many ticks between looks at the clock. */
const SLICE_TICKS = 1e6;
/** Deeper splits are left out of the remainder, which only makes its last part larger. */
const MOST_PARTS = 200;
const RELATIONS = [">=", "<=", "!="] as const;

/** The host's side of one search by the kernel: it speaks of the problem's own variables and exact objective values. */
export class Pass {
  private readonly job: Job;
  private floor: Exact | undefined;
  /** The kernel's incumbent, evaluated exactly, and how many solutions the kernel had found by then. */
  private known: Solution | undefined;
  private knownCount: number = 0;

  constructor(
    private readonly engine: Engine,
    private readonly problem: Problem,
    private readonly loading: Loading,
    private readonly pool: Pool | undefined,
  ) {
    this.job = loading.job;
    engine.judge = () => this.judge();
    if (pool) engine.kernel.keepAll(this.job);
    if (this.constant !== 0)
      engine.kernel.offset(this.job, toNumber(multiply(this.constant, this.unit(-loading.exponent))));
  }

  /** Gives the search a variant to start from. It need not be feasible. */
  suggest(variant: Variant): void {
    const { engine, job } = this;
    engine
      .floats(engine.kernel.sourceFloats(job, signals.SUGGESTION), variant.length)
      .set(Array.from(variant, toNumber));
    engine.attend();
    engine.kernel.suggest(job);
  }

  /** From now on only solutions that beat this objective count, or with `tiesCount`, that reach it. */
  demand(objective: Exact, tiesCount: boolean = false): void {
    this.floor = betterOf(this.problem, this.floor, objective);
    this.engine.kernel.demand(this.job, this.toProfit(objective, tiesCount), tiesCount);
  }

  /** A view of the search's pseudo-costs, good until the kernel next works. */
  experience(): Float64Array {
    return this.engine.floats(this.engine.kernel.experience(this.job), 4 * this.problem.kinds.length + 4);
  }

  /** Starts from the pseudo-costs of a search of another part. */
  teach(experience: Float64Array): void {
    const own = this.experience();
    if (experience.length !== own.length) return;
    own.set(experience);
    this.engine.kernel.teach(this.job);
  }

  /** Says that no solution beats this objective. */
  cap(objective: Exact): void {
    this.engine.kernel.cap(this.job, this.toProfit(objective, false));
  }

  /** Works for about a millisecond. True once the search is complete. */
  step(): boolean {
    this.engine.attend();
    return Boolean(this.engine.kernel.advance(this.job, SLICE_TICKS));
  }

  figure(which: number): number {
    return this.engine.kernel.figure(this.job, which);
  }

  work(): Work {
    return {
      rounds: this.figure(signals.ROUNDS),
      nodes: this.figure(signals.NODES),
      pivots: this.figure(signals.PIVOTS),
      states: this.figure(signals.STATES),
    };
  }

  /** No solution reaches the user without evaluation against the problem as it was given. */
  solution(): Solution | undefined {
    const count = this.figure(signals.SOLUTIONS);
    if (count !== this.knownCount) {
      this.known = this.evaluate(this.engine.kernel.incumbent(this.job));
      this.knownCount = count;
      if (!this.isFeasible(this.known)) throw new Error("Otsev's search accepted an infeasible variant");
    }
    return this.known;
  }

  /** Nothing that beats the floor and the incumbent beats this. */
  bound(): Exact | undefined {
    return this.toObjective(this.figure(signals.BOUND));
  }

  /** Parts that hold a best solution of `part`, which this pass searches, unless one is known. The last is next. */
  remainder(part: Part): Part[] {
    const bound = this.bound() ?? part.bound;
    if (this.figure(signals.IS_IN_ROUND) === 0) return [{ ...part, bound }];
    const below = this.toObjective(this.figure(signals.BELOW_ROUND));
    const parts: Part[] = below === undefined ? [] : [{ ...part, bound: below }];
    const floor = betterOf(this.problem, part.floor, below);
    const { engine, job } = this;
    const length = engine.kernel.listBranches(job);
    const numbers = engine.floats(engine.kernel.branchList(job), length);
    const path = [...part.restrictions];
    let other: Restriction[] = [];
    for (let at = 0; at < length && (parts.length < MOST_PARTS || other.length > 0); at += 4) {
      const restriction: Restriction = [numbers[at + 1], RELATIONS[numbers[at + 2]], numbers[at + 3]];
      if (numbers[at] === signals.OF_OTHER_SIDE) other.push(restriction);
      else if (numbers[at] === signals.OF_THIS_SIDE) path.push(restriction);
      else {
        parts.push({ restrictions: [...path, ...other], floor, bound });
        other = [];
      }
    }
    return [...parts, { restrictions: path, floor, bound }];
  }

  /** Gives up the largest part that the present round has not begun, if there is one. */
  shed(part: Part): Part | undefined {
    if (this.figure(signals.IS_IN_ROUND) === 0) return undefined;
    const sides = this.remainder(part).slice(Number.isFinite(this.figure(signals.BELOW_ROUND)) ? 1 : 0, -1);
    if (sides.length > 0) this.engine.kernel.shed(this.job);
    return sides[0];
  }

  private get constant(): Exact {
    return this.problem.objective < 0 ? 0 : exactAt(this.problem.constants, this.problem.objective);
  }

  private unit(exponent: number): Exact {
    return { units: this.problem.sense === "minimize" ? -1n : 1n, exponent };
  }

  /** Exact profits are whole, so rounding to a whole number first keeps the double on the right side of each. */
  private toProfit(objective: Exact, roundsUp: boolean): number {
    const { exponent, divisor } = this.loading;
    const profit = multiply(subtract(objective, this.constant), this.unit(-exponent));
    if (divisor === 1 && this.figure(signals.PROFIT_STEP) === 0) return toNumber(profit);
    return toNumber(roundsUp ? negate(floorDivide(negate(profit), divisor)) : floorDivide(profit, divisor));
  }

  private toObjective(profit: number): Exact | undefined {
    const { exponent, divisor } = this.loading;
    return Number.isFinite(profit)
      ? add(multiply(multiply(profit, this.unit(exponent)), divisor), this.constant)
      : undefined;
  }

  private evaluate(array: Float64Array): Solution {
    return solutionOf(this.problem, this.engine.floats(array, this.problem.kinds.length).slice());
  }

  private isFeasible({ totals, variant }: Solution): boolean {
    return brokenLimits(this.problem, totals, variant).length === 0;
  }

  /** The kernel asks when its doubles cannot tell whether a candidate is feasible and better, and for a pool. */
  private judge(): number {
    const { problem, pool } = this;
    const candidate = this.evaluate(this.engine.kernel.candidate(this.job));
    const objective = objectiveOf(problem, candidate.totals);
    if (!pool && this.floor !== undefined && !beats(problem, objective, this.floor)) return signals.NO_BETTER;
    if (!this.isFeasible(candidate)) return signals.INFEASIBLE;
    if (pool && !pool.offer(candidate)) return signals.NO_BETTER;
    const bar = pool?.bar;
    if (bar) this.demand(bar.objective, bar.tiesCount);
    if (!pool) this.floor = objective;
    this.known = candidate;
    this.knownCount++;
    return signals.ACCEPTED;
  }
}
