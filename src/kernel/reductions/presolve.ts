import { lesser } from "../machine/scalars.js";
import { Bounds } from "./bounds.js";
import { Cliques } from "./cliques.js";
import { Coefficients } from "./coefficients.js";
import { Deviations } from "./deviations.js";
import { DominatedColumns } from "./dominated-columns.js";
import { DualFixing } from "./dual-fixing.js";
import { FixedVariables } from "./fixed-variables.js";
import { ImpliedIntegers } from "./implied-integers.js";
import { Model } from "./model.js";
import { ParallelColumns } from "./parallel-columns.js";
import { ParallelRows } from "./parallel-rows.js";
import { Probing } from "./probing.js";
import { ReachableTotals } from "./reachable-totals.js";
import { KEEPS_ALL, Reduction } from "./reduction.js";
import { RedundantRows } from "./redundant-rows.js";
import { SingletonRows } from "./singleton-rows.js";
import { Substitution } from "./substitution.js";
import { Switches } from "./switches.js";
import { Symmetry } from "./symmetry.js";
import { WholeObjective } from "./whole-objective.js";

/** The effort is capped, which keeps the time close to linear: in all, and for one pass. Both grow with the entries. */
const EFFORT: f64 = 4e6;
const EFFORT_AN_ENTRY: f64 = 7;
const PASS_EFFORT: f64 = 3e5;
const PASS_EFFORT_AN_ENTRY: f64 = 2;
const MOST_EARNED: f64 = 2e7;
const STEP_EFFORT: f64 = 2e5;
const MOST_ROUNDS: i32 = 50;
const MOST_SLOW_ROUNDS: i32 = 5;

/** Applies the fast reductions until they find nothing more, then the slow ones, and so on while those find something. */
export class Presolve {
  readonly reductions: Reduction[] = [];
  private isSlow: boolean = false;
  private rounds: i32 = 0;
  private slowRounds: i32 = 0;
  private roundStart: f64 = 0;
  /** The present pass: its reduction, its next line or -1 before it begins, what counts as changed, and its cap. */
  private index: i32 = 0;
  private line: i32 = -1;
  private since: f64 = 0;
  private deadline: f64 = 0;
  private earned: f64 = 0;

  /** `chosen` has a bit for each reduction that is to be used, in the order of this list. */
  constructor(
    readonly model: Model,
    private readonly chosen: i32,
    private readonly keepsAll: boolean,
  ) {
    this.reductions.push(new FixedVariables(model));
    this.reductions.push(new SingletonRows(model));
    this.reductions.push(new RedundantRows(model));
    this.reductions.push(new DualFixing(model));
    this.reductions.push(new Substitution(model));
    this.reductions.push(new Bounds(model));
    this.reductions.push(new Coefficients(model));
    this.reductions.push(new ImpliedIntegers(model));
    this.reductions.push(new Symmetry(model));
    this.reductions.push(new ParallelRows(model));
    this.reductions.push(new ParallelColumns(model));
    this.reductions.push(new WholeObjective(model));
    this.reductions.push(new DominatedColumns(model));
    this.reductions.push(new ReachableTotals(model));
    this.reductions.push(new Switches(model));
    this.reductions.push(new Probing(model));
    this.reductions.push(new Cliques(model));
    this.reductions.push(new Deviations(model));
    this.roundStart = model.changes;
    model.effort = 0;
  }

  /** Works for about a millisecond. True when it is done. */
  advance(): boolean {
    const model = this.model;
    for (const pauseAt = model.effort + STEP_EFFORT; model.effort < pauseAt;) {
      if (model.isInfeasible || model.effort > this.earned + EFFORT + EFFORT_AN_ENTRY * (model.entryCount as f64))
        return true;
      if (this.index < this.reductions.length) this.goOn(this.reductions[this.index], pauseAt);
      else if (!this.beginRound()) return true;
    }
    return false;
  }

  private beginRound(): boolean {
    const hasChanged = this.model.changes > this.roundStart;
    if (this.isSlow && !hasChanged) return false;
    this.isSlow = !this.isSlow && (!hasChanged || ++this.rounds % MOST_ROUNDS == 0);
    this.roundStart = this.model.changes;
    this.index = 0;
    return !this.isSlow || this.slowRounds++ < MOST_SLOW_ROUNDS;
  }

  private goOn(reduction: Reduction, pauseAt: f64): void {
    const model = this.model;
    const lines = reduction.visitsRows ? model.rows : model.columns;
    if (this.line < 0) {
      if (
        !(this.chosen & (1 << this.index)) ||
        (this.keepsAll && reduction.keeps != KEEPS_ALL) ||
        reduction.isSlow != this.isSlow ||
        reduction.lastPass == model.changes
      ) {
        this.index++;
        return;
      }
      // A slow reduction that has found nothing so far gets less for its next pass.
      const share: f64 = reduction.isSlow && reduction.lastPass >= 0 && reduction.changes == 0 ? 0.1 : 1;
      this.since = reduction.isSlow ? -1 : reduction.lastPass;
      reduction.lastPass = model.changes;
      reduction.begin();
      this.deadline = model.effort + share * (PASS_EFFORT + PASS_EFFORT_AN_ENTRY * (model.entryCount as f64));
      this.line = 0;
    }
    const before = model.changes;
    for (
      ;
      this.line < lines.count && model.effort < pauseAt && model.effort < this.deadline && !model.isInfeasible;
      this.line++
    ) {
      model.effort += 0.25;
      if (lines.isLive[this.line] && lines.changedAt[this.line] > this.since) reduction.visit(this.line);
    }
    const earned = lesser(reduction.earned, MOST_EARNED - this.earned);
    this.earned += earned;
    this.deadline += earned;
    reduction.earned = 0;
    reduction.changes += model.changes - before;
    if (this.line < lines.count && model.effort < this.deadline) return;
    this.line = -1;
    this.index++;
  }
}
