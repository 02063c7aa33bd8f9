import { clearFloats, Floats, newFloats } from "../machine/arrays.js";
import { Heap } from "../machine/heap.js";
import { CutPool } from "./cut-pool.js";
import { Rounding } from "./rounding.js";
import { Separator } from "./separator.js";
import { Sum } from "./sum.js";

const MOST_TABLEAU_ROWS: f64 = 15;

/** Gomory's cuts: mixed-integer roundings of the tableau's rows. */
export class GomoryCuts extends Separator {
  private readonly sum: Sum;
  private readonly inverseRow: Floats;
  private readonly unitRow: Floats;
  private readonly ranking: Heap;

  constructor(
    pool: CutPool,
    private readonly rounding: Rounding,
  ) {
    super(pool, false);
    const capacity = pool.ranges.tableau.matrix.rowCapacity;
    this.sum = new Sum(pool.ranges);
    this.inverseRow = newFloats(capacity);
    this.unitRow = newFloats(capacity);
    this.ranking = new Heap(capacity);
  }

  override separate(): void {
    const tableau = this.tableau;
    const ranking = this.ranking;
    const deadline = this.deadline();
    ranking.size = 0;
    for (let place = 0; place < this.matrix.rowCount; place++) {
      const column = tableau.basis.head[place];
      if (column >= this.matrix.columnCount || this.ranges.unit[column] == 0) continue;
      const fraction = tableau.level[column] - Math.floor(tableau.level[column]);
      if (fraction > 0.01 && fraction < 0.99)
        ranking.append(-(fraction * (1 - fraction)) / tableau.basis.weight[column], place);
    }
    ranking.arrange();
    for (
      let left = this.pool.zeal * MOST_TABLEAU_ROWS;
      ranking.size > 0 && left > 0 && this.meter.ticks < deadline;
      left--
    ) {
      clearFloats(this.inverseRow, 0, this.matrix.rowCount);
      const place = ranking.pop();
      this.inverseRow[place] = this.unitRow[place] = 1;
      tableau.basis.factors.solveTransposed(this.inverseRow);
      if (tableau.program.hasContinuous) tableau.refiner.refineWeights(this.inverseRow, this.unitRow, 0);
      this.unitRow[place] = 0;
      this.sum.clear();
      for (let row = 0; row < this.matrix.rowCount; row++)
        if (Math.abs(this.inverseRow[row]) > 1e-11) this.addRow(this.sum, row, this.inverseRow[row]);
      for (let at = 0; at < this.sum.count; at++) {
        if (Math.abs(this.sum.coefficient[this.sum.columns[at]]) < 1e-12) this.sum.discard(this.sum.columns[at]);
      }
      this.meter.ticks += (this.matrix.rowCount + 30 * this.sum.count) as f64;
      if (this.rounding.load(this.sum, true) && this.rounding.writeRounded(1, this.cut)) this.pool.offer(this.cut);
    }
  }
}
