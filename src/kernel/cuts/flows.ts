import { Floats, Ints, newFloats, newInts } from "../machine/arrays.js";
import { greater, lesser, ROUNDING } from "../machine/scalars.js";
import { CutPool } from "./cut-pool.js";
import { Separator } from "./separator.js";
import { Sum } from "./sum.js";
import { SwitchCuts } from "./switches.js";

const MOST_ROWS: i32 = 40;
const MOST_TERMS: i32 = 600;
const LEAST_BREACH: f64 = 0.01;

/**
 * Cuts for fixed charges: cut sets, and paths as in lot sizing. Rows are added up one by one, each cancelling a flow. With
 * every column measured from an end, and those that only take away dropped, each sum says "these supplies reach a demand".
 *
 * Of the sums with rising demands, take the last in which
 * no chosen supply is switched on: the other supplies meet its demand, and each later sum has a switch that is on. So the
 * other supplies, with each switch counting for the rises in demand of the sums that have its supply, reach the last demand.
 */
export class FlowCuts extends Separator {
  private readonly path: Sum;
  private readonly switchOf: Ints;
  /** For the supplies of the path so far: the largest weight, the rises of the sums that have it, and its weight in the last. */
  private readonly largest: Floats;
  private readonly rises: Floats;
  private readonly latest: Floats;
  private readonly rowStamp: Ints;
  private stamp: i32 = 0;
  private demand: f64 = 0;
  private nextRow: i32 = 0;

  constructor(
    pool: CutPool,
    private readonly switches: SwitchCuts,
  ) {
    super(pool, true);
    const matrix = pool.ranges.tableau.matrix;
    const width = matrix.columnCount + matrix.rowCapacity;
    this.path = new Sum(pool.ranges);
    this.switchOf = switches.switchOf;
    this.largest = newFloats(width);
    this.rises = newFloats(width);
    this.latest = newFloats(width);
    this.rowStamp = newInts(matrix.rowCapacity);
  }

  override separate(): void {
    const rowCount = this.tableau.program.rowCount;
    const deadline = this.deadline();
    if (!this.switches.hasFlows) return;
    for (let tried = 0; tried < rowCount && this.meter.ticks < deadline; tried++) {
      const row = this.nextRow++ % rowCount;
      if (this.switches.isSwitchRow[row] || this.ranges.depthOf(this.matrix.columnCount + row) > 1e-6) continue;
      for (let way = 0; way < 4; way++) this.follow(row, way & 1 ? 1 : -1, way >= 2);
    }
  }

  /** Grows a path from a row, along the flows that leave it or those that supply it, and offers its first cuts. */
  private follow(row: i32, sign: f64, followsSupply: boolean): void {
    const path = this.path;
    for (let at = 0; at < path.count; at++) this.largest[path.columns[at]] = this.rises[path.columns[at]] = 0;
    path.clear();
    this.demand = 0;
    this.rowStamp[row] = ++this.stamp;
    this.addRow(path, row, sign);
    for (let length = 1, found = 0; found < 2; length++) {
      const demand = this.measure();
      if (!(demand > -1e-9)) return;
      if (demand > 1e-9 && this.offer(demand, false)) found++;
      if (!followsSupply && demand > this.demand * (1 + 1e-6) + 1e-9) {
        const isFirst = this.demand == 0;
        this.takeRise(demand);
        if (!isFirst && this.offer(demand, true)) found++;
      }
      if (length == MOST_ROWS || path.count > MOST_TERMS || !this.extend(demand, followsSupply)) return;
    }
  }

  /** A column with a switch is measured from 0, and another from its nearer end. */
  private isFromUpper(column: i32): boolean {
    const level = this.tableau.level[column];
    const key = this.switchOf[column];
    return (key < 0 || key == column) && this.ranges.upper[column] - level < level - this.ranges.lower[column];
  }

  private distanceOf(column: i32): f64 {
    const level = this.tableau.level[column];
    return this.isFromUpper(column) ? this.ranges.upper[column] - level : level - this.ranges.lower[column];
  }

  /** Sets each column's latest weight, which is 0 unless it is a supply. Gives at most the demand, or NaN if there is none. */
  private measure(): f64 {
    const path = this.path;
    let demand = -path.limit;
    let size = Math.abs(demand);
    for (let at = 0; at < path.count; at++) {
      const column = path.columns[at];
      const coefficient = path.coefficient[column];
      this.latest[column] = 0;
      if (coefficient == 0) continue;
      const isFromUpper = this.isFromUpper(column);
      const term = coefficient * (isFromUpper ? this.ranges.upper[column] : this.ranges.lower[column]);
      demand += term;
      size += Math.abs(term);
      if (this.ranges.lower[column] < this.ranges.upper[column])
        this.latest[column] = greater(0, isFromUpper ? coefficient : -coefficient);
    }
    this.meter.ticks += 40 * (path.count as f64);
    return demand - ROUNDING * (path.count as f64) * size;
  }

  private takeRise(demand: f64): void {
    for (let at = 0; at < this.path.count; at++) {
      const column = this.path.columns[at];
      if (this.latest[column] == 0) continue;
      this.largest[column] = greater(this.largest[column], this.latest[column]);
      this.rises[column] += (demand - this.demand) * (1 + 100 * ROUNDING);
    }
    this.demand = demand;
  }

  /** How far a supply's switch is on, or Infinity if it has none. */
  private switchLevelOf(column: i32): f64 {
    const key = this.switchOf[column];
    if (key == column || (key < 0 && this.ranges.unit[column] == 1)) return this.distanceOf(column);
    return key < 0 || this.ranges.lower[column] != 0 ? Infinity : this.tableau.level[key];
  }

  /** Offers the cut of the whole path, or of its last sum alone, if the point breaks it. */
  private offer(demand: f64, isWhole: boolean): boolean {
    const path = this.path;
    const weights = isWhole ? this.largest : this.latest;
    let supplied: f64 = 0;
    for (let pass = 0; pass < 2; pass++) {
      for (let at = 0; at < path.count; at++) {
        const column = path.columns[at];
        if (weights[column] == 0) continue;
        const rise = isWhole ? this.rises[column] : demand;
        const own = weights[column] * this.distanceOf(column);
        const key = this.switchOf[column];
        const reach = weights[column] * (this.ranges.upper[column] - this.ranges.lower[column]);
        const switched = rise * this.switchLevelOf(column);
        const usesSwitch = switched < own - 1e-9 * demand || (switched <= own + 1e-9 * demand && rise < reach);
        if (pass == 0) supplied += lesser(own, switched);
        else if (usesSwitch && key >= 0 && key != column) this.cut.add(key, -rise);
        else this.addSupply(column, usesSwitch ? rise : weights[column]);
      }
      if (pass == 1) break;
      if (!(supplied < (1 - LEAST_BREACH) * demand)) return false;
      this.cut.clear();
      this.cut.raise(-demand);
    }
    return this.pool.offer(this.cut);
  }

  private addSupply(column: i32, weight: f64): void {
    const isFromUpper = this.isFromUpper(column);
    this.cut.add(column, isFromUpper ? weight : -weight);
    this.cut.raise(isFromUpper ? weight * this.ranges.upper[column] : -weight * this.ranges.lower[column]);
  }

  /** Adds the tight row that cancels the largest supply, or the largest flow that was dropped. False if there is none. */
  private extend(demand: f64, followsSupply: boolean): boolean {
    const path = this.path;
    const columns = this.matrix.columns;
    let highest: f64 = 1e-7;
    let chosen = -1;
    let chosenEntry = -1;
    for (let index = 0; index < path.count; index++) {
      const column = path.columns[index];
      if (
        column >= this.matrix.columnCount ||
        path.coefficient[column] == 0 ||
        this.latest[column] > 0 != followsSupply
      )
        continue;
      let size = Math.abs(path.coefficient[column]) * this.distanceOf(column);
      if (followsSupply && demand > 1e-9) size = lesser(size, demand * this.switchLevelOf(column));
      if (!(size > highest) || this.ranges.upper[column] * this.ranges.unit[column] == 1) continue;
      for (let at = columns.first[column]; at < columns.first[column + 1]; at++) {
        const row = columns.index[at];
        const slack = this.matrix.columnCount + row;
        if (row >= this.tableau.program.rowCount || this.switches.isSwitchRow[row] || this.rowStamp[row] == this.stamp)
          continue;
        const isEquation = this.ranges.lower[slack] == this.ranges.upper[slack];
        if (this.ranges.depthOf(slack) > 1e-6 || (chosen == column && !isEquation)) continue;
        highest = size;
        chosen = column;
        chosenEntry = at;
      }
    }
    if (chosen < 0) return false;
    this.rowStamp[columns.index[chosenEntry]] = this.stamp;
    this.addRow(path, columns.index[chosenEntry], -path.coefficient[chosen] / columns.entry[chosenEntry]);
    return path.discard(chosen);
  }
}
