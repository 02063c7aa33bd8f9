import { Ints, newInts } from "../machine/arrays.js";
import { Meter } from "../machine/meter.js";
import { Stack, Stamps } from "../machine/stack.js";
import { Domains } from "../program/domains.js";
import { RowSieve } from "../rules/rows.js";
import { Ranges } from "./ranges.js";

/** Past so many numbers, all is forgotten. */
const MOST_NUMBERS: i32 = 1 << 21;

/**
 * What W1 finds in the whole box once a binary has a value. It holds for every solution with that value, and goes on holding
 * as the box shrinks, so it is kept. A literal is twice its variable, plus its value.
 */
export class Implications {
  /** Two numbers each: twice a column of the matrix, plus one for its upper end; and where that end then is. */
  readonly numbers: Stack = new Stack();
  /** Where each literal's numbers start and end. */
  readonly from: Ints;
  readonly to: Ints;
  readonly tried: Stamps;
  private freeCount: f64 = 0;

  constructor(
    private readonly domains: Domains,
    private readonly rows: RowSieve,
    private readonly ranges: Ranges,
    private readonly meter: Meter,
  ) {
    this.from = newInts(2 * domains.program.variableCount);
    this.to = newInts(2 * domains.program.variableCount);
    this.tried = new Stamps(2 * domains.program.variableCount);
  }

  /** Call on the whole box. If that has shrunk much, trying again may find more. */
  review(): void {
    if ((this.domains.freeCount as f64) > 0.9 * this.freeCount && this.numbers.size < MOST_NUMBERS) return;
    this.freeCount = this.domains.freeCount as f64;
    this.numbers.size = 0;
    this.tried.renew();
  }

  /** Tries a literal on the whole box. If it ends in a contradiction, it leaves. */
  probe(literal: i32): void {
    const domains = this.domains;
    const value = (literal & 1) as f64;
    domains.mark();
    this.rows.mark();
    domains.narrow(literal >> 1, value, value);
    const survives = this.rows.sift();
    if (survives) this.harvest(literal);
    domains.undo();
    this.rows.undo();
    this.meter.ticks += 100 + 8 * (domains.program.rowCount as f64);
    if (!survives) domains.narrow(literal >> 1, 1 - value, 1 - value);
  }

  private harvest(literal: i32): void {
    const domains = this.domains;
    const program = domains.program;
    const matrix = this.ranges.tableau.matrix;
    this.from[literal] = this.numbers.size;
    for (let change = 0; change < domains.changesSinceMark; change++) {
      const variable = domains.changedSinceMark(change);
      const column = program.firstValue[variable];
      if (program.isTable[variable] || variable == literal >> 1) continue;
      const scale = matrix.columnScale[column];
      this.note(column, domains.lower[variable] / scale, domains.upper[variable] / scale);
    }
    for (let row = 0; row < program.rowCount; row++) {
      const scale = -matrix.rowScale[row];
      if (program.rounding[row] == 0)
        this.note(matrix.columnCount + row, scale * this.rows.mostOf(row), scale * this.rows.leastOf(row));
    }
    this.to[literal] = this.numbers.size;
    this.tried.claim(literal);
  }

  // @inline
  private note(column: i32, lower: f64, upper: f64): void {
    if (upper < this.ranges.upper[column]) this.push(2 * column + 1, upper);
    if (lower > this.ranges.lower[column]) this.push(2 * column, lower);
  }

  private push(end: i32, level: f64): void {
    this.numbers.push(end as f64);
    this.numbers.push(level);
  }
}
