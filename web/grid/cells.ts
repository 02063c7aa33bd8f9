// Edits of a table's cells. Each gives new rows, and shares those that stay the same with the old.
import { safeCell } from "../safe-cell.js";

export type Rows = string[][];

export interface Place {
  readonly row: number;
  readonly column: number;
}

/** Ends included. */
export interface Block {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export function blockBetween(one: Place, other: Place): Block {
  return {
    top: Math.min(one.row, other.row),
    bottom: Math.max(one.row, other.row),
    left: Math.min(one.column, other.column),
    right: Math.max(one.column, other.column),
  };
}

export function widthOf(rows: Rows): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 1);
}

export function padded(cells: readonly string[] | undefined, length: number): string[] {
  return Array.from({ length: Math.max(length, cells?.length ?? 0) }, (_, at) => cells?.[at] ?? "");
}

/** The table grows to hold the block. */
export function filled(
  rows: Rows,
  { top, bottom, left, right }: Block,
  textAt: (down: number, across: number) => string,
): Rows {
  const result = [...rows];
  for (let row = top; row <= bottom; row++) {
    result[row] = padded(rows[row], right + 1);
    for (let column = left; column <= right; column++) result[row][column] = textAt(row - top, column - left);
  }
  return result;
}

export function withColumn(rows: Rows, at: number): Rows {
  return rows.map((cells) => padded(cells, at).toSpliced(at, 0, ""));
}

export function withoutColumns(rows: Rows, { left, right }: Block): Rows {
  return rows.map((cells) => cells.toSpliced(left, right - left + 1));
}

export function withoutRows(rows: Rows, { top, bottom }: Block): Rows {
  const rest = rows.toSpliced(top, bottom - top + 1);
  return rest.length > 0 ? rest : [[]];
}

/** As a spreadsheet puts it on the clipboard. */
export function textOf(rows: Rows, { top, bottom, left, right }: Block): string {
  const quoted = (cell: string): string => (/["\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const lines = rows.slice(top, bottom + 1).map((cells) => padded(cells, right + 1).slice(left, right + 1));
  return lines.map((cells) => cells.map((cell) => quoted(safeCell(cell))).join("\t")).join("\n");
}
