import { Floats, newFloats } from "../machine/arrays.js";
import { greater, lesser, ROUNDING } from "../machine/scalars.js";
import { Space } from "./space.js";
import { Thresholds } from "./thresholds.js";

/** A solve is quick if it takes fewer ticks than this. */
export const QUICK_TICKS: f64 = 2e7;

/** How far the proof has come. The parts of the search meet here, and know nothing of each other. */
export class Proof {
  /** No solution has more profit than this, unless the incumbent has. */
  bound: f64 = Infinity;
  /** The relaxation's bound, from which thresholds are measured. */
  top: f64 = Infinity;
  /** Set once nothing better than the incumbent is left. */
  isExhausted: boolean = false;
  thresholds: Thresholds = new Thresholds();
  /** Ticks spent on looking for early solutions, and not on proof. */
  seekingTicks: f64 = 0;
  /** What bounding the whole box took. */
  rootTicks: f64 = 0;
  /** How many times the tree has started afresh, on a tighter relaxation. */
  beginnings: i32 = 0;
  /** The ticks and the memory that the host will give the search. */
  horizon: f64 = Infinity;
  mostBytes: f64 = Infinity;
  /** Whether `point` has been set. */
  hasPoint: boolean = false;
  /** A point of a relaxation that has not been rounded to a solution yet, for the jumper to start from; and its profit. */
  lead: Floats | null = null;
  leadProfit: f64 = 0;
  /** When the incumbent was last bettered. */
  betteredAt: f64 = 0;
  /** For a sparse program: a point of the relaxation, of the whole box or of a part with a good bound. */
  readonly point: Floats;

  constructor(readonly space: Space) {
    this.point = newFloats(space.program.isSparse ? space.program.variableCount : 0);
  }

  /** Whether a solution is known, to the search or to its host. */
  get hasIncumbent(): boolean {
    return this.space.incumbent.wanted > this.space.incumbent.firstWanted;
  }

  /** How far the incumbent may be from the optimum: 1 for a gap of a fifth of the objective or more, and near 0 for none. */
  get doubt(): f64 {
    const wanted = this.space.incumbent.wanted;
    const gap = Math.abs((this.bound - wanted) / (wanted + this.space.program.profitConstant));
    return this.hasIncumbent ? lesser(0.1 + Math.sqrt(4 * gap), 1) : 1;
  }

  /** Whether the gap is about a hundredth or more. */
  get isGapWide(): boolean {
    return this.doubt > 0.3;
  }

  /** How far off the proof seems: 1 while splitting has closed none of the gap, and 0 once it has closed a quarter. */
  get remoteness(): f64 {
    const closed = (this.top - this.bound) / (this.top - this.space.incumbent.wanted);
    return closed > 0 ? greater(0, 1 - 4 * closed) : 1;
  }

  get isComplete(): boolean {
    return this.isExhausted || this.bound < this.space.incumbent.wanted || this.bound == -Infinity;
  }

  /** The ticks that early solutions are owed, out of their third of all the work. */
  get seekingCredit(): f64 {
    return 0.33 * this.space.meter.ticks - this.seekingTicks;
  }

  /** Takes the relaxation's point, on the box as it is. */
  notePoint(): void {
    this.space.copyPoint(this.point);
    if (!this.hasPoint) this.leadTo(this.point);
    this.hasPoint = true;
  }

  /** Has the jumper start from the relaxation's last point, which is kept in these numbers. */
  leadTo(point: Floats): void {
    this.lead = point;
    this.leadProfit = this.space.relaxation.estimate;
  }

  lowerBound(bound: f64): void {
    this.top = lesser(this.top, bound);
    this.bound = lesser(this.bound, this.space.program.roundDown(bound));
  }

  /** Takes in a bound that is known from elsewhere. */
  cap(profit: f64): void {
    const program = this.space.program;
    const error = program.profitStep > 0 ? 0 : this.space.incumbent.error + ROUNDING * Math.abs(profit);
    this.bound = lesser(this.bound, program.roundDown(profit + error));
  }
}

/** A way of working on the whole box, in short steps: a bounding rule, a finisher, a dive or a round. */
export abstract class Tactic {
  /** Starts, if its time has come. The combination holds the scores of the box. True if it has started. */
  abstract begin(): boolean;

  /** True when it is over, and the space is as it was. */
  step(): boolean {
    return true;
  }
}
