import { clearFloats, copyFloats, Floats, Ints, newFloats, newInts } from "../../machine/arrays.js";
import { Meter } from "../../machine/meter.js";
import { gcd, modulo, greater, lesser, scatter } from "../../machine/scalars.js";
import { Program } from "../../program/program.js";
import { Combination } from "../../rules/combination.js";
import { RESIDUE_MODULUS } from "../../signals.js";

const DIVISOR_TRIALS: i32 = 5;
const MOST_ODD_STAGES: i32 = 40;

// @inline
export function centred(residue: f64): f64 {
  return residue - RESIDUE_MODULUS * Math.floor(residue * (1 / RESIDUE_MODULUS) + 0.5);
}

/** A residue times a whole number, by doubling, so that no product loses a digit. */
function multipleOf(residue: f64, times: f64): f64 {
  let sum: f64 = 0;
  for (; times > 0; times = Math.floor(times / 2), residue = centred(2 * residue))
    if (times != 2 * Math.floor(times / 2)) sum = centred(sum + residue);
  return sum;
}

/**
 * A program with one limit, as a base variant and stages. At each stage a variant takes at most one change. A table is one
 * stage. An interval is a stage for each of 1, 2, 4 and so on of the steps that it has left, whose sums are all its levels.
 *
 * The base is a best-scored variant, so by the identity in `Combination` each change has a loss: the price of the room that
 * it uses, less the profit that it gains. None is negative, but for roundings that come to less than `margin` together.
 */
export class Stages {
  count: i32 = 0;
  readonly firstChange: Ints;
  /** For each change: its variable, what it adds to that entry of a point, to the use of the room, and to the profit. */
  readonly variable: Ints;
  readonly move: Floats;
  readonly use: Floats;
  readonly gain: Floats;
  /** For a rough profit: the gain's residue. */
  readonly residue: Floats;

  readonly base: Floats;
  room: f64 = 0;
  profit: f64 = 0;
  /** The most room that a solution may leave: Infinity, unless the row is limited on both sides. */
  width: f64 = Infinity;
  price: f64 = 0;
  margin: f64 = 0;
  /** No solution in the box has more profit. */
  bound: f64 = Infinity;
  /** A number of which nearly all uses are multiples, or 1. */
  divisor: f64 = 1;
  /** 1 for a maximum and -1 for a minimum. */
  private side: f64 = 1;
  private changeCount: i32 = 0;
  /** How many intervals that tie are still to be added. */
  private tiedCount: f64 = 0;
  private readonly program: Program;
  private readonly totals: Floats;

  constructor(private readonly combination: Combination) {
    const domains = combination.domains;
    const program = domains.program;
    let most = program.valueCount;
    for (let variable = 0; variable < program.variableCount; variable++)
      for (let range = domains.upper[variable] - domains.lower[variable]; range > 1; range /= 2) most += 2;
    this.program = program;
    this.firstChange = newInts(most + 1);
    this.variable = newInts(most);
    this.move = newFloats(most);
    this.use = newFloats(most);
    this.gain = newFloats(most);
    this.residue = newFloats(program.isExact ? 0 : most);
    this.base = newFloats(program.variableCount);
    this.totals = newFloats(program.rowCount + 1);
  }

  // @inline
  lossOf(change: i32): f64 {
    return this.price * this.use[change] - this.gain[change];
  }

  // @inline
  hasOneChange(stage: i32): boolean {
    return this.firstChange[stage + 1] == this.firstChange[stage] + 1;
  }

  /** Takes the box as it is, leaving out the changes with which nothing reaches what is wanted. */
  fill(multiplier: f64, wanted: f64, meter: Meter): void {
    const program = this.program;
    const domains = this.combination.domains;
    this.side = program.hasMax[0] && (!program.hasMin[0] || !(multiplier < 0)) ? 1 : -1;
    if (program.hasMin[0] && program.hasMax[0]) this.width = domains.rowMax[0] - domains.rowMin[0];
    this.setPrice(this.side * multiplier);
    this.setPrice(this.nearestRatio());
    copyFloats(this.totals, 0, domains.fixedUse, 0, program.rowCount + 1);
    for (let variable = 0; variable < program.variableCount; variable++) {
      this.base[variable] = domains.isFree(variable) ? this.combination.best[variable] : domains.fixedAt(variable);
      if (domains.isFree(variable)) program.addEntry(variable, this.base[variable], 1, this.totals);
    }
    this.room = this.side > 0 ? domains.rowMax[0] - this.totals[0] : this.totals[0] - domains.rowMin[0];
    this.profit = this.totals[program.rowCount];
    const budget = this.combination.bound - wanted + this.margin;
    for (let at = 0; at < domains.freeCount; at++) if (this.isTiedInterval(domains.free[at])) this.tiedCount++;
    for (let at = 0; at < domains.freeCount; at++) {
      const variable = domains.free[at];
      if (program.isTable[variable]) this.addTable(variable, budget);
      else this.addInterval(variable, budget);
    }
    this.findDivisor();
    meter.ticks += 30 * ((program.variableCount + this.changeCount) as f64);
  }

  /** Whether some change of a stage uses no multiple of the divisor. */
  isOdd(stage: i32): boolean {
    for (let change = this.firstChange[stage]; this.divisor > 1 && change < this.firstChange[stage + 1]; change++)
      if (modulo(this.use[change], this.divisor) != 0) return true;
    return false;
  }

  /** Tries the common divisors of a few uses at a time. */
  private findDivisor(): void {
    let best: f64 = 1;
    for (let trial = 0; trial < DIVISOR_TRIALS && this.count > 8; trial++) {
      this.divisor = 0;
      for (let draw = 1; draw <= 6; draw++)
        this.divisor = gcd(
          this.divisor,
          this.use[Math.floor(scatter(6 * trial + draw) * (this.changeCount as f64)) as i32],
        );
      let oddCount = 0;
      for (let stage = 0; this.divisor > best && stage < this.count; stage++) if (this.isOdd(stage)) oddCount++;
      if (this.divisor > best && 5 * oddCount < this.count && oddCount <= MOST_ODD_STAGES) best = this.divisor;
    }
    this.divisor = best;
  }

  private setPrice(price: f64): void {
    clearFloats(this.totals, 0, this.program.rowCount);
    if (price > 0) this.totals[0] = this.side * price;
    this.bound = this.combination.weigh(this.totals);
    this.price = Math.abs(this.combination.multipliers[0]);
    this.margin = 3 * this.combination.margin;
  }

  /** The simplex's price is nudged. Only at the very ratio of a change's gain to its use do the changes that tie with it show. */
  private nearestRatio(): f64 {
    const program = this.program;
    const domains = this.combination.domains;
    let nearest = this.price;
    let distance = 1e-6 * this.price;
    for (let index = 0; index < domains.freeCount; index++) {
      const variable = domains.free[index];
      const first = program.firstValue[variable];
      const best = program.isTable[variable] ? (this.combination.best[variable] as i32) : -1;
      for (let at = first; at < first + domains.size[variable]; at++) {
        const value = domains.order[at];
        const ratio =
          (program.profit[value] - (best < 0 ? 0 : program.profit[best])) /
          (this.useOf(variable, value) - (best < 0 ? 0 : this.useOf(variable, best)));
        if (!(Math.abs(ratio - this.price) < distance)) continue;
        distance = Math.abs(ratio - this.price);
        nearest = ratio;
      }
    }
    return nearest;
  }

  // @inline
  private useOf(variable: i32, value: i32): f64 {
    const program = this.program;
    return program.firstSlot[variable] == program.firstSlot[variable + 1]
      ? 0
      : this.side * program.cells[program.firstCell[value]];
  }

  /** Whether a loss is so small that the base may have it at every variable. Ties then bring the base near the limit. */
  private isTie(loss: f64): boolean {
    return loss * (this.program.variableCount as f64) <= this.combination.margin;
  }

  private isTiedInterval(variable: i32): boolean {
    const domains = this.combination.domains;
    const value = this.program.firstValue[variable];
    if (this.program.isTable[variable] || this.useOf(variable, value) == 0) return false;
    return this.isTie(Math.abs(this.combination.score[value]) * (domains.upper[variable] - domains.lower[variable]));
  }

  private addTable(table: i32, budget: f64): void {
    const program = this.program;
    const domains = this.combination.domains;
    const score = this.combination.score;
    const from = program.firstValue[table];
    const to = from + domains.size[table];
    const best = this.base[table] as i32;
    let base = best;
    for (let at = from; at < to; at++) {
      const value = domains.order[at];
      const use = this.useOf(table, value) - this.useOf(table, base);
      if (!this.isTie(score[best] - score[value]) || !(Math.abs(this.room - use) < Math.abs(this.room))) continue;
      this.room -= use;
      base = value;
    }
    this.profit += program.profit[base] - program.profit[best];
    this.base[table] = base as f64;
    for (let at = from; at < to; at++) {
      const value = domains.order[at];
      if (value == base || score[best] - score[value] > budget) continue;
      if (!program.isExact) this.residue[this.changeCount] = program.residue[value] - program.residue[base];
      this.add(
        table,
        (value - base) as f64,
        this.useOf(table, value) - this.useOf(table, base),
        program.profit[value] - program.profit[base],
      );
    }
    this.endStage();
  }

  private addInterval(variable: i32, budget: f64): void {
    const program = this.program;
    const value = program.firstValue[variable];
    const lower = this.combination.domains.lower[variable];
    const upper = this.combination.domains.upper[variable];
    const use = this.useOf(variable, value);
    const loss = Math.abs(this.combination.score[value]);
    if (this.isTiedInterval(variable)) {
      // Each takes little more than its share, so that many can give a unit back.
      const fitting = Math.trunc(this.room / use);
      const share = lesser(Math.abs(fitting), Math.ceil((2 * Math.abs(fitting)) / this.tiedCount--));
      const steps = greater(
        lower - this.base[variable],
        lesser(upper - this.base[variable], fitting < 0 ? -share : share),
      );
      this.base[variable] += steps;
      this.room -= steps * use;
      this.profit += steps * program.profit[value];
    }
    for (let sign: f64 = -1; sign < 2; sign += 2) {
      let left = lesser(
        Math.floor(budget / loss),
        sign > 0 ? upper - this.base[variable] : this.base[variable] - lower,
      );
      for (let steps: f64 = 1; left > 0; left -= steps, steps = lesser(2 * steps, left)) {
        if (!program.isExact) this.residue[this.changeCount] = sign * multipleOf(program.residue[value], steps);
        this.add(variable, sign * steps, sign * steps * use, sign * steps * program.profit[value]);
        this.endStage();
      }
    }
  }

  private add(variable: i32, move: f64, use: f64, gain: f64): void {
    this.variable[this.changeCount] = variable;
    this.move[this.changeCount] = move;
    this.use[this.changeCount] = use;
    this.gain[this.changeCount++] = gain;
  }

  private endStage(): void {
    if (this.changeCount > this.firstChange[this.count]) this.firstChange[++this.count] = this.changeCount;
  }
}
