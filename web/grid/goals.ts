// Writes objectives and limits into a table's goal lines.
import type { Layout } from "../../src/formats/grid.js";
import type { Limit, TableSource } from "../question.js";
import { padded, type Rows } from "./cells.js";

export type Goal = Limit | { readonly quantity: string; readonly sense: "max" | "min" };

/** A number as this table writes them, and never with exactly three decimals, which could pass for thousands. */
function numberIn({ grid, settings }: TableSource, { quantityColumns, headerRow }: Layout, number: string): string {
  const hasComma = (row: string[], at: number): boolean =>
    at > headerRow && quantityColumns.some(({ column }) => /\d,(?:\d{1,2}|\d{4,})\D*$/.test(row[column] ?? ""));
  const usesComma = settings.decimal ? settings.decimal === "comma" : grid.rows.some(hasComma);
  const plain = /\.\d{3}$/.test(number) ? `${number}0` : number;
  return usesComma ? plain.replace(".", ",") : plain;
}

function cellOf(source: TableSource, layout: Layout, goal: Goal): string {
  if ("sense" in goal) return goal.sense;
  const [min, max] = [goal.min, goal.max].map((end) => numberIn(source, layout, end));
  return min && max ? (min === max ? `== ${min}` : `${min}..${max}`) : max ? `<= ${max}` : `>= ${min}`;
}

/** In place of the table's objective, or of the quantity's limit. A goal line is added if none has room. */
export function withGoal(source: TableSource, layout: Layout, goal: Goal): Rows {
  const { goalRows, quantityColumns, variableColumn } = layout;
  const column = quantityColumns.find(({ name }) => name === goal.quantity)?.column;
  if (column === undefined) return source.grid.rows;
  const isReplaced = (cell: string, at: number): boolean =>
    "sense" in goal ? at !== variableColumn && /^\s*m(?:ax|in)\D*$/i.test(cell) : at === column && /\d/.test(cell);
  const rows = [...source.grid.rows];
  for (const row of goalRows) rows[row] = rows[row].map((cell, at) => (isReplaced(cell, at) ? "" : cell));
  let row = goalRows.find((other) => !rows[other][column]);
  if (row === undefined) {
    row = (goalRows.at(-1) ?? rows.length - 1) + 1;
    rows.splice(row, 0, padded([], variableColumn + 1).with(variableColumn, "goal"));
  }
  rows[row] = padded(rows[row], column + 1).with(column, cellOf(source, layout, goal));
  return rows;
}
