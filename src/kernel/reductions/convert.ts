// From a source to a model, and back.
import { Source } from "../compile/source.js";
import { newInts } from "../machine/arrays.js";
import { greater } from "../machine/scalars.js";
import { Stack } from "../machine/stack.js";
import { placesOf, productOf, unitsOf } from "./decimals.js";
import { Model } from "./model.js";

/** A continuous variable's bound this far out is none, as in LP and MPS files. */
const NO_BOUND: f64 = 1e30;
/** A model with fewer entries than this has room to grow to three times its size. */
const SMALL_ENTRIES: i32 = 5000;

/** The model has a column for each of the source's. A table becomes binaries, and a row that takes one of them. */
export function toModel(source: Source, objective: i32, sign: f64): Model {
  const spareRows = 100 + (source.columnCount >> 3);
  const entries = source.entryCount + source.columnCount;
  const model = new Model(
    source.quantityCount + source.variableCount + spareRows,
    source.columnCount,
    1000 + entries + (entries < SMALL_ENTRIES ? 2 * entries : entries >> 1),
  );
  const rowOf = newInts(source.quantityCount);
  for (let quantity = 0; quantity < source.quantityCount; quantity++) {
    const isLimited = source.min[quantity] > -Infinity || source.max[quantity] < Infinity;
    rowOf[quantity] = isLimited ? model.addRow(source.min[quantity], source.max[quantity]) : -1;
  }
  for (let variable = 0; variable < source.variableCount; variable++) {
    const choice = source.isTable(variable) ? model.addRow(1, 1) : -1;
    const isContinuous = source.isContinuous(variable);
    model.isMixed = model.isMixed || isContinuous;
    for (let column = source.firstColumn[variable]; column < source.firstColumn[variable + 1]; column++) {
      model.columns.add();
      model.isInteger[column] = isContinuous ? 0 : 1;
      model.lower[column] = -Infinity;
      model.upper[column] = Infinity;
      const lower = isContinuous && source.lower[variable] <= -NO_BOUND ? -Infinity : source.lower[variable];
      const upper = isContinuous && source.upper[variable] >= NO_BOUND ? Infinity : source.upper[variable];
      model.narrow(column, choice < 0 ? lower : 0, choice < 0 ? upper : 1);
      if (choice >= 0) model.addEntry(choice, column, 1);
      for (let entry = source.firstEntry[column]; entry < source.firstEntry[column + 1]; entry++) {
        const quantity = source.entryQuantities[entry];
        if (rowOf[quantity] >= 0) model.addEntry(rowOf[quantity], column, source.amounts[entry]);
        if (quantity == objective) model.gain[column] = sign * source.amounts[entry];
      }
    }
  }
  for (let row = 0; row < model.rows.count; row++) scaleToWhole(model, row);
  return model;
}

function scaleToWhole(model: Model, row: i32): void {
  let power: f64 = 1;
  let largest: f64 = 0;
  for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry]) {
    power = Math.max(power, model.isInteger[model.columnOf[entry]] ? placesOf(model.amount[entry]) : NaN);
    largest = greater(largest, Math.abs(model.amount[entry]));
    if (isNaN(power)) return;
  }
  const min = productOf(model.min[row], power);
  const max = productOf(model.max[row], power);
  if (power == 1 || largest * power > 1e13 || isNaN(min) || isNaN(max)) return;
  for (let entry = model.firstInRow(row); entry >= 0; entry = model.rows.next[entry])
    model.amount[entry] = unitsOf(model.amount[entry], power);
  model.setLimits(row, min, max);
}

/**
 * What is left of a model, for the host: the counts of rows, columns and entries; each row's limits; and for each column its
 * first place, whether it is an integer and is merged, its ends, its gain, its count of entries, and each one's row and amount.
 */
export function writeModel(model: Model, numbers: Stack): void {
  const places = newInts(model.rows.count);
  const counts = numbers.size;
  for (let at = 0; at < 3; at++) numbers.push(0);
  for (let row = 0; row < model.rows.count; row++) {
    if (!model.rows.isLive[row]) continue;
    places[row] = numbers.items[counts] as i32;
    numbers.items[counts]++;
    numbers.push(model.min[row]);
    numbers.push(model.max[row]);
  }
  for (let column = 0; column < model.columns.count; column++) {
    if (!model.columns.isLive[column]) continue;
    numbers.items[counts + 1]++;
    numbers.items[counts + 2] += model.columns.size[column] as f64;
    numbers.push(column as f64);
    numbers.push(model.isInteger[column] as f64);
    numbers.push(model.isMerged[column] as f64);
    numbers.push(model.lower[column]);
    numbers.push(model.upper[column]);
    numbers.push(model.gain[column]);
    numbers.push(model.columns.size[column] as f64);
    for (let entry = model.firstInColumn(column); entry >= 0; entry = model.columns.next[entry]) {
      numbers.push(places[model.rowOf[entry]] as f64);
      numbers.push(model.amount[entry]);
    }
  }
}
