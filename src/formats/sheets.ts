// Tables on their way out, to CSV or to a workbook. A string is always text there, and never a formula.
import { toText, type Exact } from "../model/exact.js";
import { joinRow, markAsText } from "./csv-rows.js";
import type { ReadSettings } from "./source.js";

export type Cell = string | Exact | null;

export interface Sheet {
  readonly name: string;
  /** The first is the header. */
  readonly rows: readonly (readonly Cell[])[];
}

/**
 * The tables one under another, with an empty line between. The byte-order mark is what tells Excel that this is UTF-8.
 * Decimal commas come with semicolons between cells, as spreadsheets in those countries expect.
 */
export function sheetsToCsv(sheets: readonly Sheet[], decimal: ReadSettings["decimal"] = "point"): string {
  const [mark, delimiter] = decimal === "comma" ? [",", ";"] : [".", ","];
  const textOf = (cell: Cell): string =>
    cell === null ? "" : typeof cell === "string" ? markAsText(cell) : toText(cell).replace(".", mark);
  const tables = sheets.map(({ rows }) => rows.map((row) => `${joinRow(row.map(textOf), delimiter)}\n`).join(""));
  return `\uFEFF${tables.join("\n")}`;
}

export async function sheetsToXlsx(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const { writeWorkbook } = await import("./on-demand/workbook.js");
  return writeWorkbook(sheets);
}
