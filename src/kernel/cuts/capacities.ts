import { CutPool } from "./cut-pool.js";
import { Rounding } from "./rounding.js";
import { Separator } from "./separator.js";
import { Sum } from "./sum.js";
import { SwitchCuts } from "./switches.js";

/** A row may waste this share of what its switch gives when it is fully on. */
const MOST_WASTE: f64 = 0.2;

/**
 * A demand that is met out of capacities with switches needs enough of those: five lessons, at most two on a day that the
 * teacher is present, take three days. The rows of the capacities are added to the demand's, and the sum is rounded.
 * Any sum of rows holds, so which are chosen bears only on the cut's strength.
 */
export class CapacityCuts extends Separator {
  private readonly sum: Sum;
  private nextRow: i32 = 0;

  constructor(
    pool: CutPool,
    private readonly switches: SwitchCuts,
    private readonly rounding: Rounding,
  ) {
    super(pool, false);
    this.sum = new Sum(pool.ranges);
  }

  override separate(): void {
    const rowCount = this.tableau.program.rowCount;
    const deadline = this.deadline();
    for (let tried = 0; tried < rowCount && this.switches.hasCapacities && this.meter.ticks < deadline; tried++) {
      const row = this.nextRow++ % rowCount;
      const slack = this.matrix.columnCount + row;
      const sign: f64 = this.ranges.upper[slack] < 0 ? -1 : this.ranges.lower[slack] > 0 ? 1 : 0;
      if (sign != 0 && this.ranges.depthOf(slack) < 1e-6) this.meet(row, sign);
    }
  }

  /** Under the sign, the row's supplies are negative. Those in use are replaced first. */
  private meet(row: i32, sign: f64): void {
    const rows = this.matrix.rows;
    const sum = this.sum;
    let replaced = 0;
    sum.clear();
    this.addRow(sum, row, sign);
    for (let pass = 0; pass == 0 || (pass == 1 && replaced > 0); pass++)
      for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
        const column = rows.index[at];
        const isInUse = this.tableau.level[column] > 1e-6;
        if (isInUse == (pass == 0) && sum.coefficient[column] < -1e-9 && this.replace(column)) replaced++;
      }
    if (replaced == 0) return;
    this.meter.ticks += 100 + 50 * (sum.count as f64);
    const divisor = this.rounding.load(sum, false) ? this.rounding.bestDivisor() : 0;
    if (divisor > 0 && this.rounding.writeRounded(divisor, this.cut)) this.pool.offer(this.cut);
  }

  /** Cancels a supply by the capacity that wastes least at the point, and of equal ones by the widest. False if none will do. */
  private replace(column: i32): boolean {
    const columns = this.matrix.columns;
    const rows = this.matrix.rows;
    const sum = this.sum;
    let least = MOST_WASTE;
    let chosen = -1;
    for (let entry = columns.first[column]; entry < columns.first[column + 1]; entry++) {
      const row = columns.index[entry];
      const key = row < this.tableau.program.rowCount ? this.switches.keyOfRow[row] : -1;
      if (key < 0 || key == column || this.switches.isSwitchRow[row]) continue;
      const times = -sum.coefficient[column] / columns.entry[entry];
      let waste = Math.abs(times) * this.ranges.depthOf(this.matrix.columnCount + row);
      let capacity: f64 = 0;
      for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
        const other = rows.index[at];
        const amount = times * rows.entry[at];
        if (other == key) capacity = -amount;
        else waste += Math.max(0, amount + Math.min(0, sum.coefficient[other])) * this.tableau.level[other];
      }
      this.meter.ticks += 6 * ((rows.first[row + 1] - rows.first[row]) as f64);
      const share = waste / capacity - 1e-3 * (capacity / (capacity - sum.coefficient[column]));
      if (!(capacity > 0 && share < least)) continue;
      least = share;
      chosen = entry;
    }
    this.meter.ticks += 3 * ((columns.first[column + 1] - columns.first[column]) as f64);
    if (chosen < 0) return false;
    this.addRow(sum, columns.index[chosen], -sum.coefficient[column] / columns.entry[chosen]);
    return true;
  }
}
