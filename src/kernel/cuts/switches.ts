import { Floats, Ints, newFloats, newInts } from "../machine/arrays.js";
import { CutPool } from "./cut-pool.js";
import { Separator } from "./separator.js";

/**
 * A column's switch is an integer that is 0 only if the column is. Take a row in which no term is negative: the terms that
 * share a switch are 0 while it is, and within the row's limit otherwise, so they are within the limit times the switch.
 */
export class SwitchCuts extends Separator {
  /** Each column's switch that is least on, or -1. An integer from 0 may be its own. */
  readonly switchOf: Ints;
  /** Whether a row is no more than a column and its switch. */
  readonly isSwitchRow: Ints;
  /** The switch of each row that is a capacity, or -1; and whether any holds several columns. */
  readonly keyOfRow: Ints;
  hasCapacities: boolean = false;
  /** Whether some column that is not a binary has a switch. */
  hasFlows: boolean = false;
  private readonly sums: Floats;

  constructor(pool: CutPool) {
    super(pool, true);
    const matrix = pool.ranges.tableau.matrix;
    this.switchOf = newInts(matrix.columnCount + matrix.rowCapacity);
    this.isSwitchRow = newInts(matrix.rowCapacity);
    this.keyOfRow = newInts(matrix.rowCapacity);
    this.sums = newFloats(matrix.columnCount);
  }

  override separate(): void {
    if (!this.findSwitches()) return;
    for (let row = 0; row < this.tableau.program.rowCount; row++) {
      const slack = this.matrix.columnCount + row;
      this.separateRow(row, 1, -this.ranges.lower[slack]);
      this.separateRow(row, -1, this.ranges.upper[slack]);
    }
  }

  /** A row that keeps columns at 0 while one integer is 0 makes that their switch. False if there is none. */
  private findSwitches(): boolean {
    const rows = this.matrix.rows;
    const ranges = this.ranges;
    const level = this.tableau.level;
    let isAny = false;
    for (let column = 0; column < this.matrix.columnCount + this.matrix.rowCount; column++)
      this.switchOf[column] =
        column < this.matrix.columnCount && ranges.unit[column] == 1 && ranges.lower[column] == 0 ? column : -1;
    for (let row = 0; row < this.tableau.program.rowCount; row++) {
      const slack = this.matrix.columnCount + row;
      this.keyOfRow[row] = -1;
      for (let sign: f64 = -1; sign < 2; sign += 2) {
        const key = (sign > 0 ? ranges.lower[slack] >= 0 : ranges.upper[slack] <= 0) ? this.keyOf(row, sign) : -1;
        for (let at = rows.first[row]; key >= 0 && at < rows.first[row + 1]; at++) {
          const column = rows.index[at];
          const old = this.switchOf[column];
          if (column == key || (old >= 0 && old != column && level[old] <= level[key])) continue;
          this.switchOf[column] = key;
          isAny = true;
          if (ranges.upper[column] > 1 || ranges.unit[column] == 0) this.hasFlows = true;
        }
        if (key < 0) continue;
        this.keyOfRow[row] = key;
        if (rows.first[row + 1] - rows.first[row] == 2) this.isSwitchRow[row] = 1;
        else this.hasCapacities = true;
      }
    }
    this.meter.ticks += 12 * (rows.first[this.tableau.program.rowCount] as f64);
    return isAny;
  }

  /** The one column of a row that is negative under a sign, if it is an integer and no column can be under 0; or -1. */
  private keyOf(row: i32, sign: f64): i32 {
    const rows = this.matrix.rows;
    let key = -1;
    for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
      const column = rows.index[at];
      if (this.ranges.lower[column] < 0) return -1;
      if (sign * rows.entry[at] > 0) continue;
      if (key >= 0 || this.ranges.unit[column] != 1 || this.ranges.lower[column] != 0) return -1;
      key = column;
    }
    return key;
  }

  private separateRow(row: i32, sign: f64, limit: f64): void {
    const rows = this.matrix.rows;
    const level = this.tableau.level;
    const from = rows.first[row];
    const to = rows.first[row + 1];
    if (!(limit > 0 && limit < Infinity)) return;
    for (let at = from; at < to; at++) if (sign * rows.entry[at] < 0 || this.ranges.lower[rows.index[at]] < 0) return;
    for (let at = from; at < to; at++)
      if (this.switchOf[rows.index[at]] >= 0)
        this.sums[this.switchOf[rows.index[at]]] += sign * rows.entry[at] * level[rows.index[at]];
    for (let at = from; at < to; at++) {
      const key = this.switchOf[rows.index[at]];
      if (key < 0) continue;
      const isBroken = this.sums[key] > limit * (level[key] + 1e-3);
      this.sums[key] = 0;
      if (!isBroken) continue;
      this.cut.clear();
      this.cut.add(key, -limit);
      for (let other = from; other < to; other++)
        if (this.switchOf[rows.index[other]] == key) this.cut.add(rows.index[other], sign * rows.entry[other]);
      this.meter.ticks += 3 * ((to - from) as f64);
      this.pool.offer(this.cut);
    }
  }
}
