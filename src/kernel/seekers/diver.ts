import { Floats, newFloats } from "../machine/arrays.js";
import { Heap } from "../machine/heap.js";
import { Random } from "../machine/random.js";
import { greater, lesser } from "../machine/scalars.js";
import { Stack } from "../machine/stack.js";
import { Allowance } from "../search/allowance.js";
import { Proof, Tactic } from "../search/proof.js";
import { Space } from "../search/space.js";
import { Splitter } from "../search/splitter.js";
import { SOLVED, UNFINISHED } from "../simplex/relaxation.js";
import { roundByLocks } from "./rounding.js";

// The ways to choose what to round next.
const UPWARD: i32 = 0;
const BY_LOCKS: i32 = 1;
const BY_COSTS: i32 = 2;
const GUIDED: i32 = 3;
const BY_LENGTH: i32 = 4;
const WAYS: i32 = 5;

/** A dive ends after it has had to take back this many roundings. */
const MOST_RETREATS: i32 = 12;
/** Solving for an incumbent's continuous values can cost as much as the root did. Past this it is left to the vicinities. */
const CHEAP_ROOT: f64 = 2e7;

/** Rounds a few integers, sifts and solves the relaxation again, until its point is whole. It goes back only a short way. */
export class Diver extends Tactic {
  private readonly space: Space;
  private readonly ranking: Heap;
  private readonly levels: Floats;
  /** Three numbers for each rounding, which has a mark of its own: the variable, the cut and the side, or 2 once it is turned. */
  private readonly taken: Stack = new Stack();
  private dives: i32 = 0;
  private way: i32 = 0;
  /** The ticks that each way has taken, less those of dives that paid. The least goes next. */
  private readonly wasted: Floats = newFloats(WAYS);
  private wanted: f64 = 0;
  /** The share of the undecided integers that are rounded at once, and how many roundings stood at the last solved point. */
  private batchShare: f64 = 0;
  private solvedSize: i32 = 0;
  private retreats: i32 = 0;
  private start: f64 = 0;
  private deadline: f64 = 0;
  private readonly allowance: Allowance;
  /** The profit of the last incumbent whose continuous values were solved for. */
  private refitted: f64 = -Infinity;

  constructor(
    private readonly proof: Proof,
    private readonly splitter: Splitter,
    private readonly random: Random,
  ) {
    super();
    this.space = proof.space;
    this.allowance = new Allowance(proof, 0.015, 0.2);
    this.ranking = new Heap(proof.space.program.variableCount);
    this.levels = newFloats(proof.space.program.variableCount);
  }

  override begin(): boolean {
    const space = this.space;
    const ticks = space.meter.ticks;
    const isFirst = this.dives < (this.proof.hasIncumbent ? 1 : 3);
    if (space.incumbent.keepsAll || space.proposal != SOLVED || !(isFirst || this.allowance.isDue)) return false;
    // A whole point that is no solution is the tree's to look into, with more care.
    if (space.relaxation.undecidedCount == 0) return false;
    this.allowance.open();
    this.dives++;
    for (let way = WAYS - 1; way >= 0; way--) if (this.wasted[way] <= this.wasted[this.way]) this.way = way;
    this.wanted = space.incumbent.wanted;
    this.batchShare = this.dives <= 3 || this.random.next() < 0.5 ? 0.1 : 0;
    this.retreats = this.solvedSize = 0;
    this.start = ticks;
    const usual = 2e6 + (0.5 + 2 * this.proof.doubt) * lesser(ticks, 3 * this.proof.rootTicks);
    // With an incumbent there are vicinities to search, which a long dive would keep waiting.
    this.deadline = ticks + (this.proof.hasIncumbent && this.dives > 1 ? lesser(usual, 3e7 + 0.15 * ticks) : usual);
    space.save(0);
    space.mark();
    const isUnfitted =
      space.program.hasContinuous && space.incumbent.hasPoint && space.incumbent.wanted > this.refitted;
    if (isUnfitted && !isFirst && this.proof.rootTicks < CHEAP_ROOT) this.holdIncumbent();
    return true;
  }

  override step(): boolean {
    const space = this.space;
    if (space.meter.ticks < this.deadline && this.descend()) return false;
    if (this.solvedSize > 0 && space.incumbent.wanted == this.wanted) this.proof.leadTo(this.levels);
    this.wasted[this.way] += (space.incumbent.wanted > this.wanted ? 0.25 : 1) * (space.meter.ticks - this.start) + 1e5;
    while (this.taken.size > 0) this.takeBack();
    space.undo();
    space.restore(0);
    space.relaxation.care = 0;
    if (this.allowance.close() || this.refitted == Infinity) this.refitted = space.incumbent.wanted;
    return true;
  }

  /** A solution that no relaxation gave may have better continuous values, so a dive first holds its integers. */
  private holdIncumbent(): void {
    const domains = this.space.domains;
    const point = this.space.incumbent.point;
    this.refitted = Infinity;
    this.dives--;
    for (let at = domains.freeCount - 1; at >= 0; at--) {
      const variable = domains.free[at];
      if (!domains.program.isContinuous[variable] && domains.holds(variable, point[variable]))
        domains.narrow(variable, point[variable], point[variable]);
    }
  }

  /** False when the dive is over. */
  private descend(): boolean {
    const space = this.space;
    const wanted = greater(space.incumbent.wanted, -1e300);
    if (!space.sift()) return this.retreat();
    space.relaxation.cutoff = wanted;
    const proposal = space.relaxation.propose();
    if (proposal == UNFINISHED) return true;
    if (proposal != SOLVED || space.relaxation.claim < wanted) return this.retreat();
    this.solvedSize = this.taken.size;
    if (space.relaxation.undecidedCount == 0) {
      if (space.offer(space.relaxation.point) || !space.relaxation.exposeFractions()) return false;
    } else roundByLocks(space, this.levels);
    space.copyPoint(this.levels);
    this.rank();
    // As its time runs out, a dive rounds more at once.
    const haste = (space.meter.ticks - this.start) / (this.deadline - this.start);
    const count = 1 + greater(this.batchShare, this.retreats == 0 ? haste * haste : 0) * (this.ranking.size as f64);
    for (let rounded: f64 = 1; rounded <= count && this.ranking.size > 0; rounded++) {
      const choice = this.ranking.pop();
      const variable = choice >> 1;
      const cut = Math.floor(this.levels[variable]);
      if (!(space.domains.lower[variable] <= cut && cut < space.domains.upper[variable])) continue;
      if (this.tryRounding(variable, cut, (choice & 1) as f64)) continue;
      // Only the first of a batch is known to fail by itself.
      if (this.taken.size == this.solvedSize + 3) return this.retreat();
      this.takeBack();
      break;
    }
    return this.taken.size > this.solvedSize;
  }

  private tryRounding(variable: i32, cut: f64, side: f64): boolean {
    this.space.mark();
    this.taken.push(variable as f64);
    this.taken.push(cut);
    this.taken.push(side);
    return this.space.domains.keepSide(variable, cut, side == 1 || side == 3) && this.space.sift();
  }

  private takeBack(): void {
    this.taken.size -= 3;
    this.space.undo();
  }

  /** Shortens the last batch to its first rounding, or else turns the last rounding that has not been turned. */
  private retreat(): boolean {
    const taken = this.taken;
    if (taken.size > this.solvedSize + 3) {
      while (taken.size > this.solvedSize + 3) this.takeBack();
      this.batchShare /= 2;
      return true;
    }
    while (taken.size > 0 && this.retreats++ < MOST_RETREATS) {
      this.takeBack();
      const side = taken.items[taken.size + 2];
      this.solvedSize = taken.size;
      if (side < 2 && this.tryRounding(taken.items[taken.size] as i32, taken.items[taken.size + 1], 3 - side))
        return true;
    }
    return false;
  }

  /** Ranks the undecided integers, each with the side to round it to, the most promising first. */
  private rank(): void {
    const relaxation = this.space.relaxation;
    const program = this.space.program;
    const locks = this.space.members.locks;
    this.ranking.size = 0;
    for (let index = 0; index < relaxation.undecidedCount; index++) {
      const variable = relaxation.undecided[index];
      const level = this.levels[variable];
      const fraction = level - Math.floor(level);
      const profit = program.profit[variable];
      let isUp = this.way == UPWARD ? fraction > 0.1 : fraction > 0.5;
      let weight: f64 = 1;
      if (this.way == BY_LOCKS) {
        if (locks[2 * variable] != locks[2 * variable + 1]) isUp = locks[2 * variable + 1] < locks[2 * variable];
        else isUp = true;
        weight = 1 + (locks[2 * variable + (isUp ? 1 : 0)] as f64);
      } else if (this.way == BY_COSTS) {
        const lean =
          (fraction * this.splitter.costOf(variable, 0) + 1e-9) /
          ((1 - fraction) * this.splitter.costOf(variable, 1) + 1e-9);
        isUp = fraction > 0.7 || (fraction > 0.3 && lean > 1);
        weight = isUp ? 1 / lean : lean;
      } else if (this.way == GUIDED && this.space.incumbent.hasPoint)
        isUp = this.space.incumbent.point[variable] > level;
      else if (this.way == BY_LENGTH) {
        isUp = profit <= 0;
        weight =
          (Math.abs(profit) + 1e-9) / ((1 + program.firstSlot[variable + 1] - program.firstSlot[variable]) as f64);
      }
      if (this.way == UPWARD && !isUp) weight = 100;
      const blur = 1 + (this.dives > WAYS ? 0.5 : 1e-3) * this.random.next();
      this.ranking.append(weight * blur * ((isUp ? 1 - fraction : fraction) + 1e-3), 2 * variable + (isUp ? 1 : 0));
    }
    this.ranking.arrange();
    this.space.meter.ticks += 40 * (relaxation.undecidedCount as f64);
  }
}
