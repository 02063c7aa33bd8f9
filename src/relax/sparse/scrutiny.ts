// With continuous variables the simplex's word is final, so what its tolerances let pass gets a second look. A small
// number is taken as real unless it is what is left of much larger terms that cancel.
import { clearFloats, Floats } from "../../machine/arrays.js";
import { greater, lesser } from "../../machine/scalars.js";
import { Tableau } from "./tableau.js";

/** The size below which a column's product with some weights on the rows may be rounding. */
export function noiseOf(tableau: Tableau, column: i32, weights: Floats, largestWeight: f64): f64 {
  const columns = tableau.matrix.columns;
  if (column >= tableau.matrix.columnCount) return 1e-11 * largestWeight;
  let noise: f64 = 0;
  for (let at = columns.first[column]; at < columns.first[column + 1]; at++) {
    const weight = Math.abs(weights[columns.index[at]]);
    noise += Math.abs(columns.entry[at]) * (weight > 1e-11 * largestWeight ? 1e-7 * weight : 2 * weight);
  }
  return noise;
}

export function largestOf(weights: Floats, count: i32): f64 {
  let largest: f64 = 0;
  for (let at = 0; at < count; at++) largest = greater(largest, Math.abs(weights[at]));
  return largest;
}

/** The least real reduced cost that has been let pass though following it would matter, or Infinity. Call just after pricing. */
export function overlookedCost(tableau: Tableau): f64 {
  const matrix = tableau.matrix;
  const duals = tableau.duals;
  const largest = largestOf(duals, matrix.rowCount);
  const matters = 1e-9 * (tableau.gainScale + Math.abs(tableau.objective));
  let least: f64 = Infinity;
  for (let column = 0; column < matrix.columnCount + matrix.rowCount; column++) {
    if (tableau.basis.placeOf[column] >= 0 || tableau.lower[column] == tableau.upper[column]) continue;
    const cost = tableau.gain[column] - tableau.productOf(column, duals);
    const way =
      cost > 0 ? tableau.upper[column] - tableau.level[column] : tableau.level[column] - tableau.lower[column];
    if (!(Math.abs(cost) * way > matters)) continue;
    if (Math.abs(cost) > noiseOf(tableau, column, duals, largest)) least = lesser(least, Math.abs(cost));
  }
  return least;
}

/** Some basic column would reach a bound. */
export const BLOCKED: i32 = 0;
/** Nothing is in the way, but nothing is gained. */
const FLAT: i32 = 1;
export const RISING: i32 = 2;

/** What comes of taking every column on a stand-in further for ever. `shift` is scratch room. */
export function followStandIns(tableau: Tableau, shift: Floats): i32 {
  const matrix = tableau.matrix;
  const profit = tableau.program.profit;
  let gain: f64 = 0;
  let size: f64 = 0;
  clearFloats(shift, 0, matrix.rowCount);
  for (let column = 0; column < matrix.columnCount + matrix.rowCount; column++) {
    if (!tableau.isOnStandIn(column)) continue;
    const way: f64 = tableau.level[column] > 0 ? 1 : -1;
    tableau.addColumn(column, -way, shift);
    if (column >= matrix.columnCount) continue;
    gain += way * profit[column] * matrix.columnScale[column];
    size += Math.abs(profit[column] * matrix.columnScale[column]);
  }
  tableau.basis.factors.solve(shift);
  for (let place = 0; place < matrix.rowCount; place++) {
    const column = tableau.basis.head[place];
    const end = shift[place] > 0 ? tableau.upper[column] : tableau.lower[column];
    if (Math.abs(end) < Infinity && Math.abs(shift[place]) > 1e-11) return BLOCKED;
    if (column >= matrix.columnCount || Math.abs(end) < Infinity) continue;
    gain += shift[place] * profit[column] * matrix.columnScale[column];
    size += Math.abs(shift[place] * profit[column] * matrix.columnScale[column]);
  }
  return gain > 1e-11 * size ? RISING : FLAT;
}
