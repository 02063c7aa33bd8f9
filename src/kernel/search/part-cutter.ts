import { Cutter } from "../cuts/cutter.js";
import { CutStock } from "../cuts/stock.js";
import { logOf } from "../machine/logarithms.js";
import { greater, lesser } from "../machine/scalars.js";
import { SOLVED, UNFINISHED } from "../simplex/relaxation.js";
import { loadCuts } from "../simplex/sparse/cut-rows.js";
import { SparseSimplex } from "../simplex/sparse/simplex.js";
import { PATIENCE } from "../techniques.js";
import { Proof } from "./proof.js";
import { Space } from "./space.js";

const MOST_SOLVES: f64 = 4;
/** A relaxation that is still not solved after this many calls is left to the plunge. */
const MOST_CALLS: f64 = 200;
/** New cuts may take this share of the ticks, and so many more for closing the whole of a part's gap. */
const FREE_SHARE: f64 = 0.02;
const TICKS_A_GAP: f64 = 1e7;
/** Tests may take this share, and less once the cuts have shown their worth. */
const TESTING_SHARE: f64 = 0.03;
const FIRST_WORTH: f64 = 0.5;

/**
 * Chooses the cuts that a plunge starts with. Its part gets the stock's cuts that its point breaks, and new ones while those
 * pay. Now and then a part is first solved with no cuts. If they turn out to gain too little for their size, the tree does without.
 */
export class PartCutter {
  private readonly space: Space;
  private roundsLeft: f64 = 0;
  private callsLeft: f64 = 0;
  /** The ticks that new cuts have earned by lowering bounds, less those that they have taken. */
  private credit: f64 = 0;
  /** The bound before the new cuts that are being taken up, or NaN. */
  private lastBound: f64 = NaN;
  private start: f64 = 0;
  /** Whether the part is being solved with no cuts, as a test; and its bound then, or NaN if there is none. */
  private isPlainTest: boolean = false;
  private plainBound: f64 = NaN;
  private testingTicks: f64 = 0;
  /** The logarithm of what the cuts seem to speed the tree up by, summed over recent tests. */
  private worth: f64 = 0;

  constructor(
    private readonly proof: Proof,
    private readonly simplex: SparseSimplex,
    private readonly stock: CutStock,
    private readonly cutter: Cutter,
  ) {
    this.space = proof.space;
  }

  get isUnderWay(): boolean {
    return this.roundsLeft > 0;
  }

  /** Call when the tree starts. */
  reset(): void {
    this.worth = FIRST_WORTH;
  }

  /** Sets the simplex up for the part that the box is at, from the basis that the stock holds. */
  begin(): void {
    const stock = this.stock;
    const ticks = this.space.meter.ticks;
    const isPlain = this.worth < 0;
    const mayTest = this.proof.hasIncumbent && this.testingTicks * (1 + this.worth) < TESTING_SHARE * ticks;
    const tests = mayTest && !isPlain && !stock.isEmpty;
    this.simplex.care = 0;
    this.roundsLeft = isPlain ? 0 : MOST_SOLVES;
    this.isPlainTest = tests;
    this.plainBound = NaN;
    this.callsLeft = MOST_CALLS;
    this.start = ticks;
    if ((tests || isPlain) && stock.needsCuts) this.cutter.dropAll();
    else stock.load(!tests && !isPlain);
  }

  /** Solves the relaxation, and adds a round of cuts. It closes nothing: the plunge does that. */
  step(): void {
    const space = this.space;
    const simplex = this.simplex;
    const cuts = space.program.cuts;
    const before = cuts.count;
    simplex.cutoff = space.incumbent.wanted;
    const proposal = simplex.propose();
    if (proposal == UNFINISHED && --this.callsLeft > 0) return;
    const bound = proposal == SOLVED || proposal == UNFINISHED ? simplex.estimate : space.incumbent.wanted;
    if (this.isPlainTest) {
      this.isPlainTest = false;
      if (proposal == SOLVED) this.plainBound = bound;
      this.testingTicks += space.meter.ticks - this.start;
      this.stock.load(true);
      return;
    }
    if (!isNaN(this.lastBound)) this.pay(bound);
    if (--this.roundsLeft > 0 && proposal == SOLVED && simplex.undecidedCount > 0) {
      this.stock.addBroken();
      if (cuts.count == before) this.separate();
    }
    if (cuts.count > before) {
      loadCuts(simplex.tableau, space.meter);
      simplex.focus();
      return;
    }
    this.roundsLeft = 0;
    if (!isNaN(this.plainBound)) this.weigh(bound);
  }

  private separate(): void {
    const space = this.space;
    const before = space.program.cuts.count;
    if (!this.stock.hasRoom || (this.credit + FREE_SHARE * space.meter.ticks < 0 && space.uses(PATIENCE))) return;
    this.start = space.meter.ticks;
    this.cutter.cutPart();
    this.stock.takeIn(before);
    if (space.program.cuts.count > before) this.lastBound = this.simplex.estimate;
    else this.credit -= space.meter.ticks - this.start;
  }

  /** New cuts earn ticks by the share of the part's gap that they close. */
  private pay(bound: f64): void {
    const gap = lesser(this.lastBound - this.space.incumbent.wanted, 1 + Math.abs(this.lastBound)) + 1e-9;
    this.credit += TICKS_A_GAP * lesser((this.lastBound - bound) / gap, 0.3) - (this.space.meter.ticks - this.start);
    this.lastBound = NaN;
  }

  /** Takes a part's tree to grow as the cube of its gap, and each node's cost as the square of the size of the rows. */
  private weigh(bound: f64): void {
    const matrix = this.simplex.tableau.matrix;
    const wanted = this.space.incumbent.wanted;
    const gapRatio = greater(1, (this.plainBound - wanted + 1e-9) / (bound - wanted + 1e-9));
    const size = (matrix.rows.first[matrix.rowCount] + 8 * matrix.rowCount) as f64;
    const plainSize = (matrix.rows.first[matrix.firstCutRow] + 8 * matrix.firstCutRow) as f64;
    this.worth = 0.8 * this.worth + 3 * logOf(lesser(gapRatio, 10)) - 2 * logOf(size / plainSize);
  }
}
