import { Ints, newInts } from "../machine/arrays.js";
import { lesser } from "../machine/scalars.js";
import { CutPool } from "./cut-pool.js";
import { Rounding } from "./rounding.js";
import { Separator } from "./separator.js";
import { Sum } from "./sum.js";

const MOST_PATH_ROWS: i32 = 6;
const UNKNOWN: i32 = -2;

/** Mixed-integer roundings and lifted covers of single rows, and of short paths of rows. */
export class PathCuts extends Separator {
  private readonly path: Sum;
  private readonly sum: Sum;
  private readonly pathRows: Ints = newInts(MOST_PATH_ROWS);
  /** What `switchOf` has said of each column at this point. */
  private readonly switches: Ints;
  private nextRow: i32 = 0;

  constructor(
    pool: CutPool,
    private readonly rounding: Rounding,
  ) {
    super(pool, true);
    this.path = new Sum(pool.ranges);
    this.sum = new Sum(pool.ranges);
    this.switches = newInts(pool.ranges.tableau.matrix.columnCount);
  }

  override separate(): void {
    const deadline = this.deadline();
    const rowCount = this.tableau.program.rowCount;
    for (let column = 0; column < this.matrix.columnCount; column++) this.switches[column] = UNKNOWN;
    for (let tried = 0; tried < rowCount && this.meter.ticks < deadline; tried++)
      this.followPath(this.nextRow++ % rowCount);
  }

  /** Starts from a row, and adds others that cancel continuous columns lying deep within their bounds. */
  private followPath(row: i32): void {
    const slack = this.matrix.columnCount + row;
    if (!this.isPromising(row)) return;
    const isEquation = this.ranges.lower[slack] == this.ranges.upper[slack];
    const level = this.tableau.level[slack];
    const sign: f64 = level - this.ranges.lower[slack] <= this.ranges.upper[slack] - level ? 1 : -1;
    this.path.clear();
    this.addRow(this.path, row, sign);
    this.pathRows[0] = row;
    for (let length = 1; ; length++) {
      let found = this.tryPath(1);
      if (isEquation || length > 1) found = this.tryPath(-1) || found;
      if (found || length == MOST_PATH_ROWS || !this.extendPath(length)) return;
    }
  }

  /** A row is worth trying if it is nearly tight and has a column off the whole numbers or off its bounds. */
  private isPromising(row: i32): boolean {
    const rows = this.matrix.rows;
    let unsettled = false;
    let allUnit = true;
    if (this.ranges.depthOf(this.matrix.columnCount + row) > 1) return false;
    for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
      const column = rows.index[at];
      if (this.ranges.depthOf(column) > 1e-6) unsettled = true;
      if (this.ranges.unit[column] == 0 || Math.abs(rows.entry[at]) != Math.abs(rows.entry[rows.first[row]]))
        allUnit = false;
    }
    this.meter.ticks += 3 * ((rows.first[row + 1] - rows.first[row]) as f64);
    return unsettled && !allUnit;
  }

  private tryPath(sign: f64): boolean {
    const path = this.path;
    const sum = this.sum;
    sum.clear();
    // The path is an equation up to the rounding that its limit has gathered, so it may be turned round.
    sum.raise(path.limit);
    for (let at = 0; at < path.count; at++) sum.add(path.columns[at], sign * path.coefficient[path.columns[at]]);
    for (let at = 0; at < path.count; at++) this.useSwitch(path.columns[at]);
    this.meter.ticks += 100 + 50 * (sum.count as f64);
    if (!this.rounding.load(sum, false)) return false;
    const divisor = this.rounding.bestDivisor();
    const rounded = divisor > 0 && this.rounding.writeRounded(divisor, this.cut) && this.pool.offer(this.cut);
    return (this.rounding.writeCover(this.cut) && this.pool.offer(this.cut)) || rounded;
  }

  /** A switch is a row that bounds a continuous column by one integer column. Gives the entry of the tightest, or -1. */
  private switchOf(column: i32): i32 {
    const columns = this.matrix.columns;
    const rows = this.matrix.rows;
    if (this.switches[column] != UNKNOWN) return this.switches[column];
    let best = -1;
    for (let at = columns.first[column]; at < columns.first[column + 1]; at++) {
      const first = rows.first[columns.index[at]];
      if (rows.first[columns.index[at] + 1] != first + 2) continue;
      if (this.ranges.unit[rows.index[first] + rows.index[first + 1] - column] == 0) continue;
      if (best < 0 || this.gapAt(at) < this.gapAt(best)) best = at;
    }
    this.switches[column] = best;
    return best;
  }

  /** How far a column could move before the row of one of its entries is tight. */
  private gapAt(entry: i32): f64 {
    const columns = this.matrix.columns;
    return this.ranges.depthOf(this.matrix.columnCount + columns.index[entry]) / Math.abs(columns.entry[entry]);
  }

  /** Measures a continuous column from its switch where that is nearer than its bounds. */
  private useSwitch(column: i32): void {
    const coefficient = this.sum.coefficient[column];
    if (column >= this.matrix.columnCount || this.ranges.unit[column] > 0 || coefficient == 0) return;
    const entry = this.switchOf(column);
    if (entry < 0) return;
    const lead = this.ranges.depthOf(column) - this.gapAt(entry);
    if (
      lead < -1e-9 ||
      (lead <= 1e-9 && coefficient > 0 && this.tableau.level[column] < this.ranges.upper[column] - 1e-9)
    )
      return;
    this.cancel(this.sum, column, entry);
  }

  private extendPath(length: i32): boolean {
    const path = this.path;
    const columns = this.matrix.columns;
    const rows = this.matrix.rows;
    let deepest: f64 = 1e-6;
    let chosen = -1;
    let chosenEntry = -1;
    for (let index = 0; index < path.count; index++) {
      const column = path.columns[index];
      if (column >= this.matrix.columnCount || this.ranges.unit[column] > 0 || path.coefficient[column] == 0) continue;
      const switchEntry = this.switchOf(column);
      const depth = lesser(this.ranges.depthOf(column), switchEntry < 0 ? Infinity : this.gapAt(switchEntry));
      if (depth <= deepest) continue;
      let shortest = 1 << 30;
      for (let at = columns.first[column]; at < columns.first[column + 1]; at++) {
        const row = columns.index[at];
        const size = rows.first[row + 1] - rows.first[row];
        let used = row >= this.matrix.firstCutRow;
        for (let step = 0; step < length; step++) if (this.pathRows[step] == row) used = true;
        if (used || size >= shortest || this.gapAt(at) > 0.1 * depth || Math.abs(columns.entry[at]) < 1e-4) continue;
        shortest = size;
        deepest = depth;
        chosen = column;
        chosenEntry = at;
      }
    }
    if (chosen < 0) return false;
    this.pathRows[length] = columns.index[chosenEntry];
    this.cancel(path, chosen, chosenEntry);
    return true;
  }

  private cancel(sum: Sum, column: i32, entry: i32): void {
    const columns = this.matrix.columns;
    this.addRow(sum, columns.index[entry], -sum.coefficient[column] / columns.entry[entry]);
    sum.discard(column);
  }
}
