// What the kernel's presolve leaves, as a problem, and the way from its solutions back to those of the given one.
import { CONSTANT, FIXED, FLOORED, MERGED } from "../../kernel/signals.js";
import { add, floorDivide, multiply, subtract, toNumber, type Exact } from "../../model/exact.js";
import { CONTINUOUS, exactAt, INTEGER, isTable, withNumber, type Problem, type Variant } from "../../model/problem.js";
import type { Derived } from "../derived.js";

const NO_LONG = new Map();

/** `numbers` is as kernel/reductions/convert.ts writes it. The new problem's last quantity is the objective. */
export function derivedFrom(given: Problem, numbers: Float64Array, record: Float64Array): Derived {
  const [rowCount, count, entryCount] = numbers;
  const sign = given.sense === "minimize" ? -1 : 1;
  const [min, max] = [-Infinity, Infinity].map((end) => new Float64Array(rowCount + 1).fill(end));
  let at = 3;
  for (let row = 0; row < rowCount; row++) [min[row], max[row]] = [numbers[at++], numbers[at++]];

  const owners = new Int32Array(given.labels.length);
  for (let variable = 0; variable < given.kinds.length; variable++)
    for (let column = given.firstColumn[variable]; column < given.firstColumn[variable + 1]; column++)
      owners[column] = variable;
  const [left, variables, positions] = [0, 1, 2].map(() => new Int32Array(count));
  const [kinds, lower, upper] = [new Uint8Array(count), new Float64Array(count), new Float64Array(count)];
  const [firstColumn, firstEntry] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  const [quantities, amounts] = [new Int32Array(entryCount + count), new Float64Array(entryCount + count)];
  let end = 0;
  for (let variable = 0; variable < count; variable++) {
    const owner = owners[(left[variable] = numbers[at++])];
    kinds[variable] = numbers[at++] ? INTEGER : CONTINUOUS;
    // A continuous variable that has become an integer is one only in some optimum, so no part may be cut by it.
    variables[variable] = numbers[at++] || given.kinds[owner] === CONTINUOUS ? -1 : owner;
    positions[variable] = isTable(given.kinds[owner]) ? left[variable] - given.firstColumn[owner] : -1;
    lower[variable] = numbers[at++];
    upper[variable] = numbers[at++];
    quantities[end] = rowCount;
    if ((amounts[end] = sign * numbers[at++]) !== 0) end++;
    for (let size = numbers[at++]; size > 0; size--, end++) {
      quantities[end] = numbers[at++];
      amounts[end] = numbers[at++];
    }
    firstColumn[variable + 1] = variable + 1;
    firstEntry[variable + 1] = end;
  }
  const start = given.objective < 0 ? 0 : exactAt(given.constants, given.objective);
  const problem: Problem = {
    name: undefined,
    sense: given.sense,
    objective: given.objective < 0 ? -1 : rowCount,
    quantityNames: new Array<string>(rowCount + 1).fill(given.quantityNames[given.objective] ?? ""),
    min: { near: min, long: NO_LONG },
    max: { near: max, long: NO_LONG },
    constants: withNumber(
      { near: new Float64Array(rowCount + 1), long: NO_LONG },
      rowCount,
      add(start, multiply(replay(record), sign)),
    ),
    variableNames: Array.from(left, (column) => given.variableNames[owners[column]]),
    kinds,
    lower: { near: lower, long: NO_LONG },
    upper: { near: upper, long: NO_LONG },
    firstColumn,
    labels: new Array<string>(count).fill(""),
    firstEntry,
    entryQuantities: quantities.subarray(0, end),
    amounts: { near: amounts.subarray(0, end), long: NO_LONG },
  };
  const lift = (variant: Variant): Variant | undefined => {
    const values = new Float64Array(owners.length);
    for (let variable = 0; variable < count; variable++) values[left[variable]] = variant[variable] as number;
    replay(record, values);
    return variantOf(given, values);
  };
  return {
    problem,
    isWhole: true,
    lift,
    origins: { count: given.kinds.length, variables, positions, firstColumn: given.firstColumn },
  };
}

/** Reads the record from its end. With `values`, fills in those of the columns that have gone; without, adds up the constant. */
function replay(record: Float64Array, values?: Float64Array): Exact {
  let constant: Exact = 0;
  for (let at = record.length; at > 0;) {
    const kind = record[--at];
    const column = record[--at];
    if (kind === CONSTANT) {
      if (!values) constant = add(constant, multiply(record[at - 1], column));
      at--;
    } else if (kind === FIXED) {
      if (values) values[column] = record[at - 1];
      at--;
    } else if (kind === FLOORED) {
      if (values) values[column] = Math.max(0, values[column]);
    } else if (kind === MERGED) {
      at -= 3;
      if (values)
        values[record[at + 2]] -= values[column] = Math.max(record[at + 1], values[record[at + 2]] - record[at]);
    } else {
      const [count, total, amount, isInteger] = record.subarray((at -= 4), at + 4);
      let rest: Exact = total;
      for (const first = at - 2 * count; at > first; at -= 2) {
        const value = values?.[record[at - 2]];
        if (value)
          rest = isInteger
            ? subtract(rest, multiply(record[at - 1], value))
            : (rest as number) - record[at - 1] * value;
      }
      if (values) values[column] = isInteger ? toNumber(floorDivide(rest, amount)) : (rest as number) / amount;
    }
  }
  return constant;
}

/** Undefined unless the columns' values are those of a variant. */
function variantOf({ kinds, firstColumn, lower, upper }: Problem, values: Float64Array): Variant | undefined {
  const variant = new Float64Array(kinds.length);
  for (let variable = 0; variable < kinds.length; variable++) {
    const first = firstColumn[variable];
    const isChoice = isTable(kinds[variable]);
    const value = isChoice ? values.indexOf(1, first) - first : values[first] + 0;
    const least = isChoice ? 0 : lower.near[variable];
    const most = isChoice ? firstColumn[variable + 1] - first - 1 : upper.near[variable];
    if (kinds[variable] !== CONTINUOUS && !(Number.isSafeInteger(value) && value >= least && value <= most))
      return undefined;
    variant[variable] = Math.max(least, Math.min(most, value));
  }
  return variant;
}
