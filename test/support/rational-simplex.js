// The slow, obvious twin of the solver for models with continuous variables. It shares no code with src/.
import {
  add,
  floor,
  fraction,
  fractionOf,
  greatestDivisor,
  isLess,
  isWhole,
  multiply,
  negate,
  ONE,
  subtract,
  total,
  ZERO,
} from "./fractions.js";
import { boundsOf, limitsOf, objectiveOf } from "./plain-model.js";

/** The positive multiple of a row of fractions that clears their denominators. */
function wholeRow(row) {
  const common = row.reduce((least, { bottom }) => (least / greatestDivisor(least, bottom)) * bottom, 1n);
  return row.map(({ top, bottom }) => top * (common / bottom));
}

/**
 * A simplex dictionary over variables that are 0 or more. Row `i` says that the variable `basic[i]` is
 * `(row[0] + Σ row[j] · nonbasic[j]) / denominator`, and `costs` says the same of the objective.
 */
class Dictionary {
  denominator = 1n;

  constructor(costs, rows) {
    this.costs = wholeRow(costs);
    this.rows = rows.map(wholeRow);
    this.nonbasic = costs.map((_, column) => column);
    this.basic = rows.map((_, row) => costs.length + row);
  }

  /** Every entry is a determinant of the first dictionary, so the division leaves no remainder (Bareiss). */
  pivot(leaving, entering) {
    const pivotRow = this.rows[leaving];
    const pivot = pivotRow[entering];
    const sign = pivot < 0n ? -1n : 1n;
    const divisor = sign * this.denominator;
    const substituted = (row) =>
      row.map((entry, at) => {
        if (at === entering) return sign * entry;
        // Most entries are 0, and arithmetic on bigints is slow even then.
        if (row[entering] === 0n || pivotRow[at] === 0n) return entry === 0n ? 0n : (entry * pivot) / divisor;
        return (entry * pivot - row[entering] * pivotRow[at]) / divisor;
      });
    const solved = pivotRow.map((entry, at) => (at === entering ? divisor : -sign * entry));
    this.rows = this.rows.map((row, at) => (at === leaving ? solved : substituted(row)));
    this.costs = substituted(this.costs);
    this.denominator = sign * pivot;
    [this.basic[leaving], this.nonbasic[entering]] = [this.nonbasic[entering], this.basic[leaving]];
  }

  /** Bland's rule, which cannot cycle: the rows that qualify, with the lowest variable first. */
  rowsWhere(qualifies) {
    const rows = [...this.rows.keys()].filter((at) => qualifies(this.rows[at]));
    return rows.sort((a, b) => this.basic[a] - this.basic[b]);
  }

  lowestColumnWhere(qualifies) {
    const columns = [...this.nonbasic.keys()].slice(1).filter(qualifies);
    return columns.sort((a, b) => this.nonbasic[a] - this.nonbasic[b])[0];
  }

  /** The dual simplex with no objective. False if some negative variable can never rise. */
  makeFeasible() {
    for (;;) {
      const [leaving] = this.rowsWhere((row) => row[0] < 0n);
      if (leaving === undefined) return true;
      const entering = this.lowestColumnWhere((column) => this.rows[leaving][column] > 0n);
      if (entering === undefined) return false;
      this.pivot(leaving, entering);
    }
  }

  /** The primal simplex. False if the objective falls without end. */
  minimize() {
    for (;;) {
      const entering = this.lowestColumnWhere((column) => this.costs[column] < 0n);
      if (entering === undefined) return true;
      const blocking = this.rowsWhere((row) => row[entering] < 0n);
      if (blocking.length === 0) return false;
      const step = (at) => ({ top: this.rows[at][0], bottom: -this.rows[at][entering] });
      this.pivot(
        blocking.reduce((first, at) => (isLess(step(at), step(first)) ? at : first)),
        entering,
      );
    }
  }

  valueOf(variable) {
    const row = this.rows[this.basic.indexOf(variable)];
    return row ? fraction(row[0], this.denominator) : ZERO;
  }
}

const evaluate = ({ constant, amounts }, values) =>
  add(constant, total(amounts.map((amount, at) => multiply(amount, values[at]))));

/** Minimises the linear form `cost` over real values within `bounds`, with each of `rows` between its ends. */
function solveRelaxation(cost, rows, bounds) {
  // A variable is its origin plus or minus parts that are 0 or more: one part from a bound, or two if it is free.
  const origins = bounds.map(({ lower, upper }) => lower ?? upper ?? ZERO);
  const parts = bounds.flatMap(({ lower, upper }, variable) =>
    (lower ? [ONE] : upper ? [negate(ONE)] : [ONE, negate(ONE)]).map((direction) => ({ variable, direction })),
  );
  const inParts = (form) => [
    evaluate(form, origins),
    ...parts.map(({ variable, direction }) => multiply(direction, form.amounts[variable])),
  ];
  const slacks = [];
  for (const row of rows) {
    const [atOrigin, ...amounts] = inParts(row);
    if (row.lower) slacks.push([subtract(atOrigin, row.lower), ...amounts]);
    if (row.upper) slacks.push([subtract(row.upper, atOrigin), ...amounts.map(negate)]);
  }
  bounds.forEach(({ lower, upper }, at) => {
    if (lower && upper)
      slacks.push([subtract(upper, lower), ...parts.map(({ variable }) => (variable === at ? negate(ONE) : ZERO))]);
  });

  const dictionary = new Dictionary(inParts(cost), slacks);
  if (!dictionary.makeFeasible()) return { status: "infeasible" };
  if (!dictionary.minimize()) return { status: "unbounded" };
  const values = [...origins];
  parts.forEach(({ variable, direction }, at) => {
    values[variable] = add(values[variable], multiply(direction, dictionary.valueOf(at + 1)));
  });
  return { status: "optimal", objective: evaluate(cost, values), values };
}

/** Best bound first, so the first whole solution to come up is optimal. */
function branchAndBound(cost, rows, columns, nodeLimit) {
  const open = [];
  const visit = (bounds) => {
    const relaxation = solveRelaxation(cost, rows, bounds);
    if (relaxation.status === "optimal") open.push({ relaxation, bounds });
    return relaxation.status;
  };
  if (visit(columns) === "unbounded") {
    // With rational data, a program whose relaxation is unbounded is itself unbounded if it has any solution.
    const { status } = branchAndBound({ constant: ZERO, amounts: columns.map(() => ZERO) }, rows, columns, nodeLimit);
    return { status: status === "optimal" ? "unbounded" : status };
  }
  for (let nodes = 0; open.length > 0; nodes++) {
    if (nodes >= nodeLimit) return { status: "unknown" };
    const best = open.reduce((a, b) => (isLess(a.relaxation.objective, b.relaxation.objective) ? a : b));
    open.splice(open.indexOf(best), 1);
    const { relaxation, bounds } = best;
    const split = relaxation.values.findIndex((value, at) => columns[at].whole && !isWhole(value));
    if (split < 0) return relaxation;
    const below = floor(relaxation.values[split]);
    visit(bounds.with(split, { ...bounds[split], upper: below }));
    visit(bounds.with(split, { ...bounds[split], lower: add(below, ONE) }));
  }
  return { status: "infeasible" };
}

/** One column for an interval, and a binary one for each option of a table. */
function columnsOf(variable) {
  if (variable.values || variable.gives) throw new Error("only intervals with `each` and options are supported");
  if (!variable.options) return [{ ...boundsOf(variable), whole: !variable.continuous, each: variable.each ?? {} }];
  return Object.values(variable.options).map((each) => ({ lower: ZERO, upper: null, whole: true, each }));
}

/**
 * Solves a plain model exactly. The `status` is "optimal", with the `objective` as a fraction and the `values` of the
 * columns in order, "infeasible", "unbounded", or "unknown" once `nodeLimit` nodes are split.
 */
export function solveExactly(model, { nodeLimit = Infinity } = {}) {
  const groups = Object.values(model.variables).map((variable) => ({ variable, own: columnsOf(variable) }));
  const columns = groups.flatMap(({ own }) => own);
  const formOf = (quantity, sign = ONE) => ({
    constant: multiply(sign, fractionOf(model.constants?.[quantity] ?? 0)),
    amounts: columns.map(({ each }) => multiply(sign, fractionOf(each[quantity] ?? 0))),
  });
  const rows = limitsOf(model).map((limit) => ({ ...limit, ...formOf(limit.quantity) }));
  for (const { own } of groups.filter(({ variable }) => variable.options)) {
    rows.push({
      lower: ONE,
      upper: ONE,
      constant: ZERO,
      amounts: columns.map((column) => (own.includes(column) ? ONE : ZERO)),
    });
  }
  const sign = model.maximize === undefined ? ONE : negate(ONE);
  const answer = branchAndBound(formOf(objectiveOf(model), sign), rows, columns, nodeLimit);
  return answer.status === "optimal" ? { ...answer, objective: multiply(sign, answer.objective) } : answer;
}
