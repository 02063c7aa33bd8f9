import { SUBSTITUTED } from "../signals.js";
import { isWhole, productOf, quotientOf, sumOf } from "./decimals.js";
import { Model } from "./model.js";
import { KEEPS_ALL, Reduction } from "./reduction.js";

/** No variable is written as a multiple of another that is larger than this, or smaller than its inverse. */
export const LARGEST_FACTOR: f64 = 1e3;
/** Nor may the objective get terms that cancel and are this much larger than the gains that they join. */
const LARGEST_CANCELLATION: f64 = 1e4;
const MOST_TRIES: i32 = 8;
const MOST_FILL: f64 = 4;

/**
 * An equality gives one of its variables in terms of the others, which then take its place everywhere. An integer goes
 * only for whole multiples of integers. Its bounds become the row's limits, unless the rows imply them. All of it is
 * exact, or is not done, so solutions correspond one to one.
 */
export class Substitution extends Reduction {
  constructor(model: Model) {
    super(model, true, false, KEEPS_ALL);
  }

  override visit(row: i32): void {
    const model = this.model;
    const size = model.rows.size[row];
    if (size < 2 || model.min[row] != model.max[row]) return;
    model.measure(row);
    // Continuous variables go first, and of either kind those in no other row.
    for (let pass = 0, tries = 0; pass < 4 && model.min[row] == model.max[row]; pass++) {
      if (pass == 2 && !model.isWholeRow[row]) return;
      for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
        const column = model.columnOf[entry];
        const height = model.columns.size[column];
        if (2 * model.isInteger[column] + (height > 1 ? 1 : 0) != pass || model.lower[column] == model.upper[column])
          continue;
        if (((size - 2) as f64) * ((height - 2) as f64) > MOST_FILL) continue;
        if (tries++ == MOST_TRIES) return;
        const isFree = this.isImplied(column, 1) && this.isImplied(column, -1);
        if (!(isFree || size == 2 || (height == 1 && model.gain[column] == 0)) || !this.isPossible(entry)) continue;
        if (this.rewrite(entry, isFree, false)) {
          this.rewrite(entry, isFree, true);
          return;
        }
      }
    }
  }

  /** Whether a column's end in a direction is missing, or follows from some row and the other columns' ends. */
  private isImplied(column: i32, direction: f64): boolean {
    const model = this.model;
    const start = model.startOf(column, direction);
    const end = -model.startOf(column, -direction);
    for (let entry = model.firstInColumn(column); entry >= 0 && end < Infinity; entry = model.columns.next[entry]) {
      const row = model.rowOf[entry];
      const side: f64 = direction * model.amount[entry] > 0 ? 1 : -1;
      if (model.limitOf(row, side) == Infinity) continue;
      model.measure(row);
      if (model.openOf(row, side) > (start == -Infinity ? 1 : 0)) continue;
      const room = model.limitOf(row, side) - model.leastOf(row, side) + 2 * model.error[row];
      if (room <= Math.abs(model.amount[entry]) * (end - (start == -Infinity ? 0 : start))) return true;
    }
    return end == Infinity;
  }

  private isPossible(pivot: i32): boolean {
    const model = this.model;
    const row = model.rowOf[pivot];
    const column = model.columnOf[pivot];
    for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
      const factor = Math.abs(model.amount[entry] / model.amount[pivot]);
      if (model.isInteger[column] && !isWhole(quotientOf(model.amount[entry], model.amount[pivot]))) return false;
      if (model.columns.size[column] > 1 && (factor > LARGEST_FACTOR || factor < 1 / LARGEST_FACTOR)) return false;
    }
    if (model.isInteger[column] && !isWhole(quotientOf(model.max[row], model.amount[pivot]))) return false;
    return (
      (model.rows.size[row] as f64) * (model.columns.size[column] as f64) <
      ((model.entryCapacity - model.entryCount) as f64)
    );
  }

  /** Works the substitution out, and writes it if told to. False if some number would not be short. */
  private rewrite(pivot: i32, isFree: boolean, writes: boolean): boolean {
    const model = this.model;
    const row = model.rowOf[pivot];
    const column = model.columnOf[pivot];
    const amount = model.amount[pivot];
    const total = model.max[row];
    const min = isFree
      ? -Infinity
      : sumOf(total, -productOf(amount, amount > 0 ? model.upper[column] : model.lower[column]));
    const max = isFree
      ? Infinity
      : sumOf(total, -productOf(amount, amount > 0 ? model.lower[column] : model.upper[column]));
    const gainShare = quotientOf(model.gain[column], amount);
    if (isNaN(min) || isNaN(max) || isNaN(gainShare)) return false;
    for (let own = model.firstInColumn(column); own >= 0; own = model.columns.next[own])
      if (own != pivot && !takeOff(model, pivot, model.rowOf[own], quotientOf(model.amount[own], amount), writes))
        return false;
    for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
      if (entry == pivot) continue;
      const other = model.columnOf[entry];
      const old = model.gain[other];
      const gain = sumOf(old, -productOf(gainShare, model.amount[entry]));
      if (isNaN(gain) || (model.isMixed && old != 0 && Math.abs(gain / old) > LARGEST_CANCELLATION)) return false;
      if (writes) model.gain[other] = gain;
    }
    if (!writes) return true;
    recordSubstitution(model, row, column, amount);
    model.addConstant(gainShare, total);
    model.removeColumn(column);
    model.setLimits(row, min, max);
    return true;
  }
}

/** Notes that a column, with this amount, makes up what the other columns of an equality miss by. */
export function recordSubstitution(model: Model, row: i32, column: i32, amount: f64): void {
  const start = model.record.size;
  for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
    if (model.columnOf[entry] == column) continue;
    model.record.push(model.columnOf[entry] as f64);
    model.record.push(model.amount[entry]);
  }
  model.record.push(((model.record.size - start) >> 1) as f64);
  model.record.push(model.max[row]);
  model.record.push(amount);
  model.record.push(model.isInteger[column] as f64);
  model.record.push(column as f64);
  model.record.push(SUBSTITUTED);
}

/** Takes the pivot's row, so many times and without the pivot, off another. */
export function takeOff(model: Model, pivot: i32, target: i32, times: f64, writes: boolean): boolean {
  const row = model.rowOf[pivot];
  const shift = -productOf(times, model.max[row]);
  const min = sumOf(model.min[target], shift);
  const max = sumOf(model.max[target], shift);
  if (isNaN(min) || isNaN(max)) return false;
  for (let other = model.firstInRow(row); other >= 0; other = model.rows.next[other]) {
    if (other == pivot) continue;
    const entry = entryAt(model, target, model.columnOf[other]);
    const sum = sumOf(entry < 0 ? 0 : model.amount[entry], -productOf(times, model.amount[other]));
    if (isNaN(sum)) return false;
    if (writes && entry < 0) model.addEntry(target, model.columnOf[other], sum);
    else if (writes) model.setAmount(entry, sum);
  }
  if (writes) {
    model.min[target] = min;
    model.max[target] = max;
  }
  return true;
}

function entryAt(model: Model, row: i32, column: i32): i32 {
  const isByRow = model.rows.size[row] < model.columns.size[column];
  const next = isByRow ? model.rows.next : model.columns.next;
  let entry = isByRow ? model.firstInRow(row) : model.firstInColumn(column);
  while (entry >= 0 && (model.rowOf[entry] != row || model.columnOf[entry] != column)) entry = next[entry];
  return entry;
}
