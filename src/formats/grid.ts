// A table as cells that can be shown and edited, and then read by the same rules as a file.
import type { Problem } from "../model/problem.js";
import { readTable } from "./csv-reader.js";
import { dialectOf, eachRow, unmark, type Rows } from "./csv-rows.js";
import { decode } from "./decode.js";
import type { ReadOptions } from "./format.js";

/** Plain data. Titles and empty rows are kept, so `rows[i][j]` is line i + 1, column j + 1. Rows may differ in length. */
export interface Grid {
  rows: string[][];
  /** What divided the cells, if they came from text. */
  delimiter?: string;
  /** The sheet that the cells came from, and the workbook's sheets that could be chosen. */
  sheet?: string;
  sheets?: string[];
}

/** Where a table's parts are. Rows and columns count from 0, and -1 stands for none. */
export interface Layout {
  readonly headerRow: number;
  readonly goalRows: readonly number[];
  readonly variableColumn: number;
  /** -1 in a table of yes/no items. */
  readonly optionColumn: number;
  readonly quantityColumns: readonly { readonly column: number; readonly name: string }[];
  /** With names as the problem has them. A yes/no item has no option, and is chosen where its value is 1. */
  readonly dataRows: readonly { readonly row: number; readonly variable: string; readonly option?: string }[];
}

function rowsOf({ rows, delimiter }: Grid): Rows {
  return {
    delimiter,
    each: (visit) =>
      rows.forEach((row, at) => {
        const cells = row.map((cell) => cell.trim());
        while (cells.at(-1) === "") cells.pop();
        if (cells.length > 0) visit(cells, at + 1);
      }),
  };
}

/** The cells of a CSV or TSV file, of pasted text, or of a workbook's sheet. */
export async function gridOf(input: Uint8Array | string, options: ReadOptions = {}): Promise<Grid> {
  const { file = "input" } = options;
  const dialect = dialectOf(decode(input, file).text);
  const rows: string[][] = [];
  eachRow(dialect, file, (cells, line) => {
    while (rows.length < line - 1) rows.push([]);
    rows.push(cells);
  });
  return { rows, delimiter: dialect.delimiter };
}

export function readGrid(grid: Grid, options: ReadOptions = {}): Problem {
  const { file = "input", warn = () => {} } = options;
  return readTable(rowsOf(grid), { ...options, file, warn });
}

/** Never throws, so that a table with faults can still be shown. */
export function layoutOf(grid: Grid): Layout {
  let [headerRow, optionColumn, variable] = [-1, -1, ""];
  const goalRows: number[] = [];
  const quantityColumns: Layout["quantityColumns"][number][] = [];
  const dataRows: Layout["dataRows"][number][] = [];
  rowsOf(grid).each((cells, line) => {
    if (headerRow < 0) {
      if (cells.length < 2) return;
      headerRow = line - 1;
      cells.forEach((cell, column) => {
        if (column > 0 && /^option$/i.test(cell)) optionColumn = column;
        else if (column > 0 && cell) quantityColumns.push({ column, name: unmark(cell) });
      });
    } else if (/^goal$/i.test(cells[0]) && !cells[optionColumn]) goalRows.push(line - 1);
    else {
      variable = unmark(cells[0]) || variable;
      dataRows.push({
        row: line - 1,
        variable,
        ...(optionColumn >= 0 && { option: unmark(cells[optionColumn] ?? "") }),
      });
    }
  });
  return { headerRow, goalRows, variableColumn: headerRow < 0 ? -1 : 0, optionColumn, quantityColumns, dataRows };
}
