import { writeXlsx } from "hucre/xlsx";
import { toText } from "../model/exact.js";
import type { Sheet } from "./sheets.js";

export function writeWorkbook(sheets: readonly Sheet[]): Promise<Uint8Array> {
  return writeXlsx({
    sheets: sheets.map(({ name, rows }) => ({
      name,
      rows: rows.map((row) => row.map((cell) => (typeof cell === "object" && cell !== null ? toText(cell) : cell))),
    })),
  });
}
