import { CutStock } from "../cuts/stock.js";
import { copyInts, Ints, newInts } from "../machine/arrays.js";
import { greater, lesser } from "../machine/scalars.js";
import { removeDominated } from "../rules/dominance.js";
import { SOLVED, UNFINISHED } from "../simplex/relaxation.js";
import { SparseSimplex } from "../simplex/sparse/simplex.js";
import { DOMINANCE, LEARNING, PATIENCE } from "../techniques.js";
import { OpenParts } from "./open-parts.js";
import { PartCutter } from "./part-cutter.js";
import { Proof, Tactic } from "./proof.js";
import { Root } from "./root.js";
import { Round } from "./round.js";

/** With this many parts put aside, each plunge goes on to its end. */
const MOST_OPEN_PARTS: i32 = 1 << 20;
/** A plunge goes on while its bound is within this share of the gap from the best. */
const PLUNGING_SHARE: f64 = 0.35;
/** A plunge may come back up this many times, however good its bounds, before the search turns elsewhere. */
const FIRST_RETURNS: f64 = 20;
/** Once a solution is known, bounds close most parts, and learning has to pay for all but this share of the ticks. */
const LEARNING_SHARE: f64 = 0.04;
/** Starting elsewhere costs a new basis and several pivots, so a plunge lasts at least so many ticks. */
const SHORTEST_PLUNGE: f64 = 3e6;

/**
 * The search of a sparse program: best bound first, with plunges. A plunge is a round with the incumbent as its threshold,
 * which starts from a part that was put aside. When its bound has fallen well under the best, its own open parts are put aside.
 */
export class Tree extends Tactic {
  parts: OpenParts = new OpenParts();
  /** The node that the present plunge started from, or -1 between plunges. */
  base: i32 = -1;
  private stock: CutStock | null = null;
  private partCutter: PartCutter | null = null;
  /** The basis of the whole box, as the stock has written it down. */
  private wholeBasis: Ints = newInts(0);
  private isStarted: boolean = false;
  private returns: f64 = 0;
  private plunges: i32 = 0;
  private hasPoint: boolean = false;
  private wanted: f64 = 0;
  private pauseAt: f64 = 0;
  private plungeStart: f64 = 0;

  constructor(
    private readonly proof: Proof,
    private readonly root: Root,
    private readonly round: Round,
    private readonly simplex: SparseSimplex,
  ) {
    super();
  }

  get hasParts(): boolean {
    return this.base >= 0 || this.parts.count > 0;
  }

  /** Has the next plunge start from the whole box again. Call between plunges. */
  forget(): void {
    this.parts = new OpenParts();
    this.isStarted = false;
    this.plunges = 0;
    this.returns = 0;
  }

  override begin(): boolean {
    const space = this.proof.space;
    if (space.uses(DOMINANCE)) removeDominated(space.domains, space.meter);
    space.relaxation.focus();
    if (this.root.cutter) this.root.cutter!.readEnds();
    this.wanted = space.incumbent.wanted;
    this.pauseAt = 1.15 * space.meter.ticks + 2e6;
    if (!this.isStarted) this.start();
    this.stock!.write(this.simplex.tableau.basis.head, 0);
    copyInts(this.wholeBasis, 0, this.stock!.record, 0, this.stock!.recordLength);
    if (space.conflicts && this.proof.hasIncumbent) space.conflicts!.freeShare = LEARNING_SHARE;
    return true;
  }

  private start(): void {
    const space = this.proof.space;
    // What the first plunge learns before it splits holds for the whole box, so it is made under no mark.
    space.meter.rounds++;
    if (space.uses(LEARNING)) space.startLearning();
    if (!this.stock) {
      const stock = (this.stock = new CutStock(this.simplex, space.meter));
      if (this.root.cutter) this.partCutter = new PartCutter(this.proof, this.simplex, stock, this.root.cutter!);
      this.wholeBasis = newInts(stock.recordLength);
      this.root.keepFirstCuts();
    }
    this.stock!.reset();
    if (this.partCutter) this.partCutter!.reset();
    this.isStarted = true;
    this.base = 0;
    this.plungeStart = space.meter.ticks;
    this.round.resume();
    this.round.branches.cameBy(0, false, 0, Infinity);
  }

  /** True when it pauses for the other tactics, which is between plunges. */
  override step(): boolean {
    const proof = this.proof;
    const space = proof.space;
    const round = this.round;
    if (this.base < 0) {
      this.takeNext();
      return proof.isExhausted;
    }
    if (this.partCutter && this.partCutter!.isUnderWay) {
      this.partCutter!.step();
      return false;
    }
    const depth = round.branches.depth;
    const isOver = round.step();
    if (space.proposal != UNFINISHED) this.stock!.observe();
    if (!this.hasPoint && space.proposal == SOLVED) this.notePoint();
    if (round.branches.depth <= depth && round.isAtNewPart) this.returns++;
    if (!isOver && !this.shouldLeave()) return false;
    this.leave(isOver);
    proof.isExhausted = this.parts.bestBound < greater(space.incumbent.wanted, -1e300);
    if (proof.isExhausted) return true;
    if (!round.hasDoubts) proof.bound = lesser(proof.bound, space.program.roundDown(this.parts.bestBound));
    if (space.incumbent.wanted == this.wanted && space.meter.ticks < this.pauseAt) return false;
    this.stock!.hold(this.wholeBasis, 0);
    this.stock!.load(true);
    space.relaxation.care = 0;
    return true;
  }

  /** Leaves the part with the fewest splits to someone else. False if none is put aside. */
  shed(): boolean {
    const parts = this.parts;
    if (parts.count == 0) return false;
    parts.release(parts.take(parts.shallowest()), this.base);
    return true;
  }

  private notePoint(): void {
    this.proof.notePoint();
    this.hasPoint = true;
  }

  private shouldLeave(): boolean {
    const space = this.proof.space;
    const branches = this.round.branches;
    if (!this.round.isAtNewPart || branches.depth == 0 || this.parts.count >= MOST_OPEN_PARTS) return false;
    if (space.meter.ticks < this.plungeStart + SHORTEST_PLUNGE && space.uses(PATIENCE)) return false;
    if (this.returns > FIRST_RETURNS + 0.2 * (this.plunges as f64)) return true;
    const best = greater(this.parts.bestBound, branches.bestOpenBound());
    const wanted = space.incumbent.wanted;
    if (!this.proof.hasIncumbent) return false;
    const share = this.returns == 0 ? 1.5 * PLUNGING_SHARE : PLUNGING_SHARE;
    return branches.parentBound < best - share * (best - wanted);
  }

  /** Puts the plunge's open parts aside, unless it is over, and the space back to the whole box. */
  private leave(isOver: boolean): void {
    const parts = this.parts;
    const branches = this.round.branches;
    const basis = this.simplex.tableau.basis;
    const stock = this.stock!;
    let node = this.base;
    for (let depth = 1; !isOver && depth <= branches.depth; depth++) {
      const parent = node;
      const isHigh = branches.isHighAt(depth);
      const isKept = branches.hasOpenSide(depth) || depth == branches.depth;
      if (isKept && basis.isSaved(depth)) stock.write(basis.savedColumns, basis.startOf(depth));
      for (let side = branches.hasOpenSide(depth) ? 0 : 1; side < 2; side++) {
        const subject = branches.subjectAt(depth);
        const fraction = branches.fractionAt(depth);
        node = parts.addNode(
          parent,
          subject,
          branches.cutAt(depth),
          isHigh == (side == 1),
          fraction,
          branches.boundAt(depth),
        );
        if (side == 0 || depth == branches.depth) parts.enqueue(node, stock.record, stock.recordLength);
      }
    }
    branches.abandon();
    if (this.plunges++ > 0) this.proof.space.undo();
    parts.release(this.base, -1);
    this.base = -1;
  }

  /** Starts a plunge from the best part. Every so often, while no solution is known, it takes the least split one instead. */
  private takeNext(): void {
    const parts = this.parts;
    const space = this.proof.space;
    if (parts.bestBound < greater(space.incumbent.wanted, -1e300)) {
      this.proof.isExhausted = true;
      return;
    }
    const isShallow = !this.proof.hasIncumbent && this.plunges % 2 == 0 && parts.count < 10000;
    const node = parts.take(isShallow ? parts.shallowest() : 0);
    let holds = parts.boundOf(node) >= space.incumbent.wanted;
    if (space.conflicts) space.conflicts!.nogoods.tidy();
    space.mark();
    for (let step = node; step > 0 && holds; step = parts.parentOf(step))
      holds = space.domains.keepSide(parts.subjectOf(step), parts.cutOf(step), parts.isHigh(step));
    if (!holds || !space.sift()) {
      space.undo();
      parts.release(node, -1);
      return;
    }
    const slot = parts.slotOf(node);
    this.stock!.hold(slot < 0 ? this.wholeBasis : parts.bases, slot < 0 ? 0 : slot);
    if (this.partCutter) this.partCutter!.begin();
    else this.stock!.load(true);
    parts.dropBasis(node);
    this.base = node;
    this.returns = 0;
    this.plungeStart = space.meter.ticks;
    this.hasPoint = false;
    this.round.resume();
    this.round.branches.cameBy(parts.subjectOf(node), parts.isHigh(node), parts.fractionOf(node), parts.boundOf(node));
  }
}
