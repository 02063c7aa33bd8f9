import { Meter } from "../machine/meter.js";
import { powerOf } from "../machine/logarithms.js";
import { lesser } from "../machine/scalars.js";
import { Matrix } from "../simplex/sparse/matrix.js";
import { Tableau } from "../simplex/sparse/tableau.js";
import { CutPool } from "./cut-pool.js";
import { Ranges } from "./ranges.js";
import { Sum } from "./sum.js";

/** The ticks that a kind of cut may take at one point: for each entry of the rows, for each of its last cuts, and at most. */
const EFFORT_AN_ENTRY: f64 = 25;
const EFFORT_A_CUT: f64 = 1.2e4;
const MOST_EFFORT: f64 = 4e6;
/** Before the first round, a kind of cut is given the benefit of the doubt. */
export const FIRST_CHOSEN: f64 = 30;

/** Finds cuts of one kind that the simplex's point breaks, and offers them to the pool. */
export abstract class Separator {
  /** How many of its cuts were chosen in the last round. */
  chosen: f64 = FIRST_CHOSEN;
  /** For how many rounds in a row none has been. Each halves its effort. */
  misses: f64 = 0;
  protected readonly ranges: Ranges;
  protected readonly tableau: Tableau;
  protected readonly matrix: Matrix;
  protected readonly meter: Meter;
  /** Room to write a cut in. */
  protected readonly cut: Sum;

  /** Not every kind of cut pays below the root, and probing needs the whole box. */
  constructor(
    protected readonly pool: CutPool,
    readonly cutsParts: boolean,
  ) {
    this.ranges = pool.ranges;
    this.tableau = pool.ranges.tableau;
    this.matrix = pool.ranges.tableau.matrix;
    this.meter = pool.meter;
    this.cut = new Sum(pool.ranges);
  }

  /** The simplex is solved, and the ranges have been read. In a part, a cut may rest on those alone and not on the box. */
  abstract separate(): void;

  /** The tick at which a search that begins now is to end. */
  protected deadline(): f64 {
    const entries = this.matrix.rows.first[this.tableau.program.rowCount] as f64;
    return (
      this.meter.ticks +
      this.pool.zeal *
        Math.sqrt(this.pool.zeal) *
        powerOf(0.5, lesser(this.misses, 3)) *
        lesser(MOST_EFFORT, 4e4 + EFFORT_AN_ENTRY * entries + EFFORT_A_CUT * this.chosen)
    );
  }

  protected addRow(sum: Sum, row: i32, times: f64): void {
    sum.addRow(row, times);
    this.meter.ticks += 5 * ((this.matrix.rows.first[row + 1] - this.matrix.rows.first[row]) as f64);
  }
}
