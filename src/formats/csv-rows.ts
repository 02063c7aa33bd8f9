import Papa from "papaparse/papaparse.min.js";
import { OtsevError } from "../model/errors.js";

const DELIMITERS = [",", ";", "\t", "|"] as const;

/** A table's rows, from text or from a grid. */
export interface Rows {
  /** None for a sheet of a workbook. */
  readonly delimiter: string | undefined;
  readonly each: (visit: (cells: string[], line: number) => void) => void;
}

/** How a table's text divides into cells. */
export interface Dialect {
  readonly delimiter: string;
  /** The text after any `sep=` line. */
  readonly body: string;
  readonly firstLine: number;
}

/** How well a delimiter fits: the lines that have the commonest number of cells, and then that number. */
function fit(head: string, delimiter: string): number {
  const counts = new Map<number, number>();
  const rows = Papa.parse<string[]>(head, { delimiter, newline: "\n", preview: 50 }).data;
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...Array.from(counts, ([width, lines]) => lines + width / (width + 1)));
}

export function dialectOf(text: string): Dialect {
  const declared = /^"?sep=([^\n"\w])"?[,;\t ]*\n/i.exec(text);
  if (declared) return { delimiter: declared[1], body: text.slice(declared[0].length), firstLine: 2 };
  const head = text.slice(0, 1 << 16).trimStart();
  const fits = DELIMITERS.map((delimiter) => (head.includes(delimiter) ? fit(head, delimiter) : 0));
  return { delimiter: DELIMITERS[fits.indexOf(Math.max(...fits))], body: text, firstLine: 1 };
}

function clean(cell: string): string {
  const trimmed = cell.trim();
  // The parser sees a quote only right after a delimiter, but people type a space there.
  return trimmed !== cell && cell[0] !== '"' && /^"[^"]*"$/.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
}

/** Visits each row that has anything in it, as trimmed cells up to the last that is not empty. */
export function eachRow(dialect: Dialect, file: string, visit: (cells: string[], line: number) => void): void {
  const { body, delimiter } = dialect;
  let line = dialect.firstLine;
  let lineEnd = body.indexOf("\n");
  Papa.parse<string[]>(body, {
    delimiter,
    newline: "\n",
    // The fast mode would hold every line at once.
    fastMode: false,
    step: ({ data: cells, errors, meta }) => {
      if (errors.length > 0) {
        const reason =
          errors[0].code === "MissingQuotes"
            ? "a quote is never closed"
            : 'a quote inside a quoted cell must be doubled ("")';
        throw new OtsevError("invalid", reason, { file, line });
      }
      for (let at = 0; at < cells.length; at++) cells[at] = clean(cells[at]);
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) visit(cells, line);
      for (; lineEnd >= 0 && lineEnd < meta.cursor; lineEnd = body.indexOf("\n", lineEnd + 1)) line++;
    },
  });
}

/** Names that a spreadsheet would run as formulas, or that mean something in a table, go behind an apostrophe. */
const NEEDS_MARK = /^'*(?:[=+\-@]|(?:goal|option)$)/i;

export function markAsText(name: string): string {
  return NEEDS_MARK.test(name) ? `'${name}` : name;
}

export function unmark(cell: string): string {
  return cell[0] === "'" && NEEDS_MARK.test(cell) ? cell.slice(1) : cell;
}

/** One line of comma-separated text. Other delimiters are quoted too, so that no reader takes them for the real one. */
export function joinRow(cells: readonly string[], delimiter: string = ","): string {
  return cells.map((cell) => (/[",;\t|\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
}
