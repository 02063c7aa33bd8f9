import { greater } from "../machine/scalars.js";
import { ABSOLUTE_TOLERANCE } from "../tolerances.js";
import { productOf, sumOf } from "./decimals.js";
import { Model } from "./model.js";
import { KEEPS_ALL, Reduction } from "./reduction.js";

/** By how much a row can pass its limit on a side, with any spared column at 0: exactly, or NaN. */
export function excessOf(model: Model, row: i32, side: f64, spared: i32 = -1): f64 {
  let excess = -model.limitOf(row, side);
  for (let entry = model.firstInRow(row); entry >= 0 && !isNaN(excess); entry = model.rows.next[entry]) {
    if (model.columnOf[entry] == spared) continue;
    const amount = side * model.amount[entry];
    excess = sumOf(excess, productOf(Math.abs(amount), -model.startOf(model.columnOf[entry], -amount)));
  }
  return excess;
}

/**
 * A limit that no variant within the bounds can break is dropped, and one that none can meet ends the problem. Where
 * tolerances apply, a near miss is neither: it is left to the search, or let pass if the row has no variable left.
 */
export class RedundantRows extends Reduction {
  constructor(model: Model) {
    super(model, true, false, KEEPS_ALL);
  }

  override visit(row: i32): void {
    const model = this.model;
    model.measure(row);
    const low = model.openBelow[row] > 0 ? -Infinity : model.least[row];
    const high = model.openAbove[row] > 0 ? Infinity : model.most[row];
    const min = model.min[row];
    const max = model.max[row];
    const error = model.error[row];
    const miss = greater(greater(low - max, min - high), min - max);
    const needsMin = this.canPass(row, -1, min - low);
    const needsMax = this.canPass(row, 1, high - max);
    if (miss > error + (model.isMixed ? 1e3 * error + ABSOLUTE_TOLERANCE : 0)) model.isInfeasible = true;
    else if (model.rows.size[row] == 0) {
      if (miss <= (model.isMixed ? 0.1 * ABSOLUTE_TOLERANCE : 0)) model.removeRow(row);
    } else if (min == max) {
      // An equality stays one, as other reductions can make more of that.
      if (!needsMin && !needsMax) model.removeRow(row);
    } else if ((min > -Infinity && !needsMin) || (max < Infinity && !needsMax))
      model.setLimits(row, needsMin ? min : -Infinity, needsMax ? max : Infinity);
  }

  /** Where the sums leave it in doubt, as they do once a big M is tight, exact decimals decide. */
  private canPass(row: i32, side: f64, excess: f64): boolean {
    const error = this.model.error[row];
    return excess > error || (excess > -error && !(excessOf(this.model, row, side) <= 0));
  }
}
