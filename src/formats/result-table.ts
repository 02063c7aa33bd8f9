// A result as tables for a spreadsheet.
import { multiply, parseExact } from "../model/exact.js";
import { exactAt, isTable, type Problem } from "../model/problem.js";
import type { Result, Values } from "../model/types.js";
import { sheetsToCsv, sheetsToXlsx, type Cell, type Sheet } from "./sheets.js";
import type { ReadSettings } from "./source.js";

/** Of the layout of these tables, which `check` and `--start` read back. */
export const RESULT_VERSION = 1;

/** With more quantities than this, a column for each would be a sparse matrix and no report. */
const MOST_AMOUNT_COLUMNS = 20;

function amountsOf(problem: Problem, variable: number, value: string | number): Cell[] {
  const { firstColumn, firstEntry, labels } = problem;
  const listed = isTable(problem.kinds[variable]);
  const column = listed ? labels.indexOf(value, firstColumn[variable]) : firstColumn[variable];
  const amounts: Cell[] = problem.quantityNames.map(() => 0);
  for (let entry = firstEntry[column]; entry < firstEntry[column + 1]; entry++) {
    amounts[problem.entryQuantities[entry]] = multiply(exactAt(problem.amounts, entry), listed ? 1 : (value as number));
  }
  return amounts;
}

function solutionSheet(problem: Problem, values: Values): Sheet {
  const detailed = problem.quantityNames.length <= MOST_AMOUNT_COLUMNS;
  const rows = problem.variableNames.map((name, variable) => [
    name,
    values[name],
    ...(detailed ? amountsOf(problem, variable, values[name]) : []),
  ]);
  return { name: "Solution", rows: [["variable", "choice", ...(detailed ? problem.quantityNames : [])], ...rows] };
}

function totalsSheet({ quantityNames }: Problem, { limits, totals }: Result): Sheet {
  const rows = quantityNames.map((name) => {
    if (!Object.hasOwn(limits!, name)) return [name, totals![name]];
    const { use, min, max, slack } = limits![name];
    return [name, use, min, max, slack];
  });
  return { name: "Totals", rows: [["quantity", "total", "min", "max", "slack"], ...rows] };
}

/** A line for each variable of each solution, since a model may have more variables than a sheet has columns. */
function listSheet({ variableNames }: Problem, solutions: NonNullable<Result["solutions"]>): Sheet {
  const rows = solutions.flatMap(({ exactObjective, values }, at) => {
    const objective = parseExact(exactObjective) ?? exactObjective;
    return variableNames.map((name) => [at + 1, objective, name, values[name]]);
  });
  return { name: "Alternatives", rows: [["rank", "objective", "variable", "choice"], ...rows] };
}

/** The fields that the results of models and of application problems share. */
export function summarySheet(
  result: Pick<Result, "status" | "objective" | "bound" | "gap" | "stopped" | "seconds"> & Partial<Result>,
  goal: readonly Cell[][] = [],
): Sheet {
  const rows: Cell[][] = [
    ["status", result.status],
    ...goal,
    ["objective", parseExact(result.exactObjective ?? "") ?? result.objective],
    ["bound", result.bound],
    ["absolute gap", result.gap?.absolute ?? null],
    ["relative gap", result.gap?.relative ?? null],
    ["stopped", result.stopped],
    ["reason", result.reason ?? null],
    ["listing", result.listing ?? null],
    ["exact", result.exact === undefined ? null : result.exact ? "yes" : "no"],
    ["seconds", Number(result.seconds.toFixed(4))],
    ["version", RESULT_VERSION],
  ];
  return { name: "Summary", rows: [["result", "value"], ...rows.filter(([, value]) => value !== null)] };
}

export function resultSheets(problem: Problem, result: Result): Sheet[] {
  const goal = problem.objective < 0 ? [] : [[problem.sense, problem.quantityNames[problem.objective]]];
  const summary = summarySheet(result, goal);
  if (result.values === null) return [summary];
  const list = result.solutions ? [listSheet(problem, result.solutions)] : [];
  return [solutionSheet(problem, result.values), totalsSheet(problem, result), summary, ...list];
}

export function resultToCsv(problem: Problem, result: Result, decimal?: ReadSettings["decimal"]): string {
  return sheetsToCsv(resultSheets(problem, result), decimal);
}

export function resultToXlsx(problem: Problem, result: Result): Promise<Uint8Array> {
  return sheetsToXlsx(resultSheets(problem, result));
}
