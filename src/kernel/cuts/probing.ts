import { Ints, newInts } from "../machine/arrays.js";
import { Heap } from "../machine/heap.js";
import { greater } from "../machine/scalars.js";
import { Domains } from "../program/domains.js";
import { RowSieve } from "../rules/rows.js";
import { Relaxation } from "../simplex/relaxation.js";
import { CutPool } from "./cut-pool.js";
import { Implications } from "./implications.js";
import { Separator } from "./separator.js";

const MOST_PROBED: i32 = 128;

/**
 * Tries both values of the binaries that the relaxation leaves undecided, each only once. What W1 then finds holds
 * for every solution with that value, so:
 *
 * - a value that ends in a contradiction leaves;
 * - a bound on another variable gives a cut that is that bound at this value, and the old bound at the other;
 * - a row that can no longer reach its limit gives the same kind of cut, which is the row with a tighter coefficient;
 * - binaries of which each excludes all the others make a clique, and at most one of them is taken.
 */
export class Probing extends Separator {
  private readonly probed: Ints = newInts(MOST_PROBED);
  private count: i32 = 0;
  /** In a very wide program one try can take the effort of many rounds, which then go without. */
  private overdraft: f64 = 0;
  /** Each probed binary's position among them, plus one. */
  private readonly positionOf: Ints;
  /** Whether one probed binary at 1 puts another at 0. */
  private readonly excludes: Ints = newInts(MOST_PROBED * MOST_PROBED);
  private readonly members: Ints = newInts(MOST_PROBED);
  private readonly ranking: Heap;
  private readonly implications: Implications;

  constructor(
    private readonly domains: Domains,
    rows: RowSieve,
    private readonly relaxation: Relaxation,
    pool: CutPool,
  ) {
    super(pool, false);
    this.implications = new Implications(domains, rows, pool.ranges, pool.meter);
    this.positionOf = newInts(domains.program.variableCount);
    this.ranking = new Heap(domains.program.variableCount);
  }

  override separate(): void {
    const implications = this.implications;
    const deadline = this.deadline() - this.overdraft;
    implications.review();
    this.choose();
    for (let index = 0; index < this.count; index++) {
      const variable = this.probed[index];
      for (let literal = 2 * variable; literal < 2 * variable + 2 && this.domains.isFree(variable); literal++)
        if (!implications.tried.has(literal) && this.meter.ticks < deadline) implications.probe(literal);
    }
    this.overdraft = greater(0, this.meter.ticks - deadline);
    for (let index = 0; index < this.count; index++)
      for (let value = 0; value < 2 && this.domains.isFree(this.probed[index]); value++) this.recall(index, value);
    for (let index = 0; index < this.count; index++) this.growClique(index);
  }

  /** Lists the undecided binaries by falling level. */
  private choose(): void {
    const domains = this.domains;
    const relaxation = this.relaxation;
    for (let index = 0; index < this.count; index++) this.positionOf[this.probed[index]] = 0;
    this.ranking.size = 0;
    for (let index = 0; index < relaxation.undecidedCount; index++) {
      const variable = relaxation.undecided[index];
      const isBinary =
        !domains.program.isTable[variable] && domains.lower[variable] == 0 && domains.upper[variable] == 1;
      if (isBinary) this.ranking.append(-relaxation.point[variable], variable);
    }
    this.ranking.arrange();
    for (this.count = 0; this.count < MOST_PROBED && this.ranking.size > 0; this.count++) {
      this.probed[this.count] = this.ranking.pop();
      this.positionOf[this.probed[this.count]] = this.count + 1;
    }
    for (let at = 0; at < this.count * this.count; at++) this.excludes[at] = 0;
  }

  private recall(index: i32, value: i32): void {
    const implications = this.implications;
    const program = this.domains.program;
    const numbers = implications.numbers.items;
    const literal = 2 * this.probed[index] + value;
    if (!implications.tried.has(literal)) return;
    for (let at = implications.from[literal]; at < implications.to[literal]; at += 2) {
      const end = numbers[at] as i32;
      const other = end >> 1 < program.valueCount ? this.positionOf[program.variableOf[end >> 1]] - 1 : -1;
      if (other >= 0 && value == 1 && end & 1 && numbers[at + 1] == 0)
        this.excludes[index * this.count + other] = this.excludes[other * this.count + index] = 1;
      this.offerImplied(end >> 1, end & 1 ? 1 : -1, numbers[at + 1], program.firstValue[literal >> 1], value as f64);
    }
    this.meter.ticks += 2 * ((implications.to[literal] - implications.from[literal]) as f64);
  }

  /** The binary at this value keeps a column, on the side of `sign`, within `end`. */
  // @inline
  private offerImplied(column: i32, sign: f64, end: f64, binary: i32, value: f64): void {
    const ranges = this.ranges;
    const level = ranges.tableau.level;
    const gap = sign * ((sign > 0 ? ranges.upper[column] : ranges.lower[column]) - end);
    if (!(gap > 0 && gap < Infinity) || sign * (level[column] - end) <= gap * Math.abs(level[binary] - value) + 1e-6)
      return;
    const cut = this.cut;
    cut.clear();
    cut.add(column, sign);
    cut.add(binary, value == 0 ? -gap : gap);
    cut.raise(sign * end);
    cut.raise(value * gap);
    this.meter.ticks += 60;
    this.pool.offer(cut);
  }

  private growClique(first: i32): void {
    const point = this.relaxation.point;
    let size = 1;
    let total = point[this.probed[first]];
    this.members[0] = first;
    for (let other = 0; other < this.count; other++) {
      let member = 0;
      while (member < size && this.excludes[this.members[member] * this.count + other]) member++;
      if (member < size) continue;
      this.members[size++] = other;
      total += point[this.probed[other]];
    }
    this.meter.ticks += 3 * (this.count as f64);
    if (size < 3 || total < 1.01) return;
    const cut = this.cut;
    cut.clear();
    cut.raise(1);
    for (let member = 0; member < size; member++)
      cut.add(this.domains.program.firstValue[this.probed[this.members[member]]], 1);
    this.pool.offer(cut);
  }
}
