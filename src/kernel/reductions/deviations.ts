import { FLOORED } from "../signals.js";
import { productOf, quotientOf, sumOf } from "./decimals.js";
import { Model } from "./model.js";
import { KEEPS_SOME_OPTIMUM, Reduction } from "./reduction.js";
import { excessOf } from "./redundant-rows.js";
import { LARGEST_FACTOR, recordSubstitution, takeOff } from "./substitution.js";

/**
 * An equality may have a deviation each way: a continuous variable from 0 that costs nothing, and that one other row caps,
 * as in "no shortfall is above the worst". Lowering both breaks nothing, so in some optimum one is 0, and each is the larger
 * of 0 and what the equality misses by. Its cap holds at 0 whatever the rest is, so the miss can take its place there.
 */
export class Deviations extends Reduction {
  constructor(model: Model) {
    super(model, true, true, KEEPS_SOME_OPTIMUM);
  }

  override visit(row: i32): void {
    const model = this.model;
    if (!model.isMixed || model.min[row] != model.max[row] || !model.hasRoomFor(2 * model.rows.size[row])) return;
    const under = this.find(row, 1);
    const over = under < 0 ? -1 : this.find(row, -1);
    if (over < 0 || model.rowOf[this.capOf(under)] == model.rowOf[this.capOf(over)]) return;
    const min = this.endOf(under);
    const max = this.endOf(over);
    if (isNaN(min) || isNaN(max)) return;
    // Neither may stand in the other's place, so both leave the equality first.
    const underAmount = model.amount[under];
    const overAmount = model.amount[over];
    model.setAmount(under, 0);
    model.setAmount(over, 0);
    this.replace(under, underAmount);
    this.replace(over, overAmount);
    model.setLimits(row, min, max);
  }

  /** The entry of a deviation whose amount has this sign, or -1. */
  private find(row: i32, sign: f64): i32 {
    const model = this.model;
    for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
      const column = model.columnOf[entry];
      const isFromZero = !model.isInteger[column] && model.lower[column] == 0 && model.gain[column] == 0;
      if (!isFromZero || sign * model.amount[entry] < 0 || model.columns.size[column] != 2) continue;
      const cap = this.capOf(entry);
      const side: f64 = model.amount[cap] > 0 ? 1 : -1;
      const times = quotientOf(model.amount[cap], model.amount[entry]);
      if (!(Math.abs(times) <= LARGEST_FACTOR && Math.abs(times) >= 1 / LARGEST_FACTOR)) continue;
      if (model.limitOf(model.rowOf[cap], -side) < Infinity) continue;
      if (excessOf(model, model.rowOf[cap], side, column) <= 0 && takeOff(model, entry, model.rowOf[cap], times, false))
        return entry;
    }
    return -1;
  }

  /** The other entry of an entry's column. */
  private capOf(entry: i32): i32 {
    const first = this.model.firstInColumn(this.model.columnOf[entry]);
    return first == entry ? this.model.columns.next[first] : first;
  }

  /** What the rest of the equality comes to when a deviation is at its greatest. */
  private endOf(entry: i32): f64 {
    const model = this.model;
    return sumOf(model.max[model.rowOf[entry]], -productOf(model.amount[entry], model.upper[model.columnOf[entry]]));
  }

  private replace(entry: i32, amount: f64): void {
    const model = this.model;
    const column = model.columnOf[entry];
    const cap = this.capOf(entry);
    takeOff(model, entry, model.rowOf[cap], quotientOf(model.amount[cap], amount), true);
    model.record.push(column as f64);
    model.record.push(FLOORED);
    recordSubstitution(model, model.rowOf[entry], column, amount);
    model.removeColumn(column);
  }
}
