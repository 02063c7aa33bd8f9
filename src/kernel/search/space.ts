import { Reach, UNDERFLOW } from "../compile/measure.js";
import { copyFloats, Floats } from "../machine/arrays.js";
import { Meter } from "../machine/meter.js";
import { ROUNDING } from "../machine/scalars.js";
import { Domains } from "../program/domains.js";
import { Incumbent } from "../program/incumbent.js";
import { Members } from "../program/members.js";
import { Program } from "../program/program.js";
import { Assignment } from "../rules/assignment.js";
import { Combination } from "../rules/combination.js";
import { Conflicts } from "../rules/conflicts.js";
import { MixedCombination } from "../rules/mixed-combination.js";
import { siftByProfit } from "../rules/profit-row.js";
import { RowSieve } from "../rules/rows.js";
import { DenseSimplex } from "../simplex/dense/simplex.js";
import { Greedy } from "../simplex/greedy.js";
import { CONTRADICTED, CUT_OFF, FAILED, Relaxation, SOLVED, UNFINISHED } from "../simplex/relaxation.js";
import { SparseSimplex } from "../simplex/sparse/simplex.js";
import { DOMINANCE, MULTIPLIERS, PARETO } from "../techniques.js";

/** The variants left, and the rules that sift them. */
export class Space {
  readonly domains: Domains;
  readonly rows: RowSieve;
  readonly relaxation: Relaxation;
  readonly combination: Combination;
  readonly incumbent: Incumbent;
  /** Set once the search takes up knapsack bounds in place of the relaxation. */
  assignment: Assignment | null = null;
  /** Set once the search learns from the parts that it closes. */
  conflicts: Conflicts | null = null;
  private listedMembers: Members | null = null;
  /** What the relaxation last said. */
  proposal: i32 = UNFINISHED;

  /** `off` has a bit for each technique that is switched off. */
  constructor(
    readonly program: Program,
    reach: Reach,
    private off: i32,
    readonly meter: Meter,
    incumbent: Incumbent | null = null,
  ) {
    const domains = new Domains(program);
    this.domains = domains;
    this.incumbent = incumbent ? incumbent : new Incumbent(domains, reach.least[program.rowCount], meter);
    this.rows = new RowSieve(domains, reach, meter);
    this.combination = program.hasContinuous ? new MixedCombination(domains, meter) : new Combination(domains, meter);
    if (off & MULTIPLIERS && !program.hasContinuous) this.relaxation = new Greedy(domains, meter);
    else if (program.isSparse) this.relaxation = new SparseSimplex(domains, meter);
    else this.relaxation = new DenseSimplex(domains, meter);
  }

  /** For a program of intervals alone. */
  get members(): Members {
    if (this.listedMembers == null) this.listedMembers = new Members(this.program);
    return this.listedMembers!;
  }

  /** From now on every threshold must be the incumbent's. No mark may be standing. */
  startLearning(): void {
    if (this.conflicts) return;
    this.conflicts = new Conflicts(this.domains, this.members, this.meter);
    this.rows.nogoods = this.conflicts!.nogoods;
  }

  /** W1 on the rows. False if the box is empty. */
  sift(): boolean {
    if (this.rows.sift()) return true;
    if (this.conflicts) this.conflicts!.learnFromReason(this.rows.failure);
    return false;
  }

  /** For a program of intervals: W1 on the threshold row alone. False if nothing in the box beats the incumbent. */
  siftByProfit(): boolean {
    if (siftByProfit(this.domains, this.members, this.incumbent.wanted, this.meter)) return true;
    if (this.conflicts) this.conflicts!.learnFromReason(this.program.rowCount);
    return false;
  }

  /** Call just after a check has closed the box, with the bound that it gave. */
  learnFrom(bound: f64): void {
    const wanted = bound == -Infinity ? 0 : this.incumbent.wanted;
    if (this.conflicts) this.conflicts!.learnFromCombination(this.combination, wanted - this.combination.bound);
  }

  /** A second space over the whole program, with the same incumbent. */
  twin(): Space {
    const reach = new Reach(this.program);
    this.meter.ticks += 20 * ((this.program.slotCount + this.program.valueCount) as f64);
    return new Space(this.program, reach, this.off, this.meter, this.incumbent);
  }

  offer(point: Floats): boolean {
    return this.incumbent.offer(this.domains, point);
  }

  /** Offers the relaxation's point. The combination must hold the bound of the box. */
  offerProposal(): boolean {
    return this.incumbent.offer(this.domains, this.relaxation.point, this.combination.bound);
  }

  /** The rules that keep only some optimum are switched off. */
  keepAll(): void {
    this.off |= DOMINANCE | PARETO;
    this.incumbent.keepsAll = true;
  }

  uses(technique: i32): boolean {
    return (this.off & technique) == 0;
  }

  mark(): void {
    this.domains.mark();
    this.rows.mark();
    this.meter.ticks += this.program.isSparse ? 20 : 2 * (this.program.rowCount as f64);
  }

  undo(): void {
    this.domains.undo();
    this.rows.undo();
  }

  /** Keeps the proposals for the present part, to start from in another part split off at this depth. */
  save(depth: i32): void {
    this.relaxation.save(depth);
    if (this.assignment) this.assignment!.save(depth);
  }

  restore(depth: i32): void {
    this.relaxation.restore(depth);
    if (this.assignment) this.assignment!.restore(depth);
  }

  /**
   * Has the relaxation propose multipliers and the combination check them. Gives a proven bound on the box, which is
   * -Infinity if it is infeasible. Unless the bound is under the threshold, the combination's scores are the box's.
   */
  bound(threshold: f64): f64 {
    const relaxation = this.relaxation;
    relaxation.cutoff = threshold;
    for (;;) {
      this.proposal = relaxation.propose();
      const bound = this.check(this.proposal);
      if (bound < threshold || bound == -Infinity) return bound;
      if (this.proposal == CUT_OFF && relaxation.cutoff > -Infinity) relaxation.cutoff = -Infinity;
      else if (!this.isUnconfirmed(bound, threshold) || !relaxation.sharpen()) return bound;
    }
    return Infinity;
  }

  /** The bound that the relaxation's last proposal proves. */
  check(proposal: i32): f64 {
    const relaxation = this.relaxation;
    const combination = this.combination;
    const wanted = this.incumbent.wanted;
    if (proposal == CONTRADICTED && combination.refutes(relaxation.ray)) return -Infinity;
    const bound = combination.weigh(relaxation.multipliers);
    // Where the relaxation sees nothing better, its word needs confirming only to within what the result promises.
    if (!(relaxation.claim < wanted && bound >= wanted && bound < wanted + this.incumbent.leeway)) return bound;
    return (combination.bound = wanted - ROUNDING * Math.abs(wanted) - UNDERFLOW);
  }

  /** Whether the last proposal promised more than its check, which left the box open, has borne out. */
  private isUnconfirmed(bound: f64, threshold: f64): boolean {
    if (this.proposal != SOLVED) return this.proposal == CONTRADICTED || this.proposal == FAILED;
    if (bound == Infinity && this.relaxation.care == 0) return true;
    return this.relaxation.claim < threshold - 0.01 * this.program.profitStep;
  }

  /** Writes out the relaxation's point, with the variables that the box has fixed. */
  copyPoint(target: Floats): void {
    this.incumbent.complete(this.domains, this.relaxation.point);
    copyFloats(target, 0, this.incumbent.candidate, 0, this.program.variableCount);
  }
}
