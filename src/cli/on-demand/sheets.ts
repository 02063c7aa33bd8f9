// Workbooks and saved results. The build makes this a file of its own, loaded when it is first called.
import { gridOf, readGrid } from "../../formats/grid.js";
import type { Source } from "../../formats/source.js";
import type { Problem } from "../../model/problem.js";

export { readSavedResult } from "../../formats/result-reader.js";
export { resultSheets } from "../../formats/result-table.js";
export { problemToXlsx, sheetsToCsv, sheetsToXlsx } from "../../formats/sheets.js";

export async function readWorkbook(bytes: Uint8Array, source: Source): Promise<Problem> {
  return readGrid(await gridOf(bytes, source), source);
}
