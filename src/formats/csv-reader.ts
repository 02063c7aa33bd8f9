import { Draft } from "../model/draft.js";
import { OtsevError, quote } from "../model/errors.js";
import { parseExact, toNumber, type Decimal } from "../model/exact.js";
import { INTEGER, OPTIONS, type Problem } from "../model/problem.js";
import { Column, type Fault } from "./csv-column.js";
import { dialectOf, eachRow, unmark, type Rows } from "./csv-rows.js";
import { splitLimit } from "./goals.js";
import type { Source } from "./source.js";

class TableReader {
  private readonly source: Source;
  private readonly dialect: Rows;
  private readonly draft = new Draft();

  /** The cells in the header; 0 until it is met. */
  private width = 0;
  /** Where the option column is; -1 in a table of yes/no items. */
  private optionAt = -1;
  private readonly columns: Column[] = [];
  private readonly unnamed: number[] = [];
  private objective: Column | undefined = undefined;

  private readonly variables = new Map<string, number>();
  private readonly labels = new Map<string, string>();
  /** Per row of data: its variable and its line. */
  private readonly owners: number[] = [];
  private readonly lines: number[] = [];

  constructor(rows: Rows, source: Source) {
    this.source = source;
    this.dialect = rows;
  }

  read(): Problem {
    this.dialect.each((cells, line) => this.row(cells, line));
    if (this.width === 0) this.fail('found no header, such as "variable,option,benefit,cost"', 1);
    if (this.owners.length === 0) this.fail("the table has a header but no variables", 1);
    const kept = this.columns.filter((column) => this.keeps(column));
    this.refuseDoubts(kept);
    for (const column of kept) this.draft.addQuantity(column.name, column.min, column.max);
    if (this.objective) this.draft.objective = kept.indexOf(this.objective);
    const outline = this.draft.finish();
    const rows = this.rowsInOrder(outline);
    if (this.optionAt >= 0) this.refuseRepeatedOptions(outline, rows);
    return { ...outline, ...entriesOf(kept, rows) };
  }

  private fail(reason: string, line: number, position?: number): never {
    const column = position === undefined ? undefined : position + 1;
    throw new OtsevError("invalid", reason, { file: this.source.file, line, column });
  }

  private warn({ line, reason }: Fault): void {
    this.source.warn(`${this.source.file}, line ${line}: ${reason}`);
  }

  private row(cells: string[], line: number): void {
    if (this.width === 0) {
      if (cells.length > 1) this.header(cells, line);
      else this.warn({ line, reason: `took ${quote(cells[0])} for a title, and skipped it` });
      return;
    }
    const stray = cells.length > this.width ? cells.length - 1 : this.unnamed.find((position) => cells[position]);
    if (stray !== undefined)
      this.fail(`${quote(cells[stray])} is in a column that has no name in the header`, line, stray);
    if (cells[0].length === 4 && cells[0].toLowerCase() === "goal" && !cells[this.optionAt]) this.goals(cells, line);
    else this.data(cells, line);
  }

  private header(cells: string[], line: number): void {
    this.width = cells.length;
    const names = new Set<string>();
    for (let position = 1; position < cells.length; position++) {
      const isOption = cells[position].toLowerCase() === "option";
      const name = unmark(cells[position]);
      if (isOption ? this.optionAt >= 0 : names.has(name))
        this.fail(`two columns are named ${quote(name)}`, line, position);
      if (isOption) this.optionAt = position;
      else if (name === "") this.unnamed.push(position);
      else {
        names.add(name);
        this.columns.push(new Column(name, position));
      }
    }
    if (this.columns.length === 0) this.fail("the header names no quantity, such as a cost", line);
    if (this.optionAt < 0 && this.columns.every(({ name }) => parseExact(name) !== undefined)) {
      this.fail("the first line must be a header that names the columns, but it holds numbers", line);
    }
  }

  private goals(cells: string[], line: number): void {
    for (const column of this.columns) {
      const cell = cells[column.position]?.replace(/^'/, "");
      if (!cell) continue;
      column.hasGoal = true;
      if (!/^(?:max|min)(?:imi[sz]e|imum)?$/i.test(cell)) this.limit(column, cell, line);
      else if (this.objective) {
        this.fail(`${quote(this.objective.name)} is already the objective, and a model has one`, line, column.position);
      } else {
        this.objective = column;
        this.draft.sense = /^max/i.test(cell) ? "maximize" : "minimize";
      }
    }
  }

  private limit(column: Column, cell: string, line: number): void {
    const ends = splitLimit(cell);
    if (ends === undefined) {
      const forms = "max, min, <= 80, >= 3, == 4 or 2..5";
      this.fail(
        `${quote(cell)} under ${quote(column.name)} is not a goal; write it like ${forms}`,
        line,
        column.position,
      );
    }
    for (const side of ["min", "max"] as const) {
      const end = ends[side];
      if (end === undefined) continue;
      if (Number.isFinite(toNumber(column[side]))) {
        this.fail(`${quote(column.name)} already has such a limit`, line, column.position);
      }
      column[side] = column.read(end, line) ?? 0;
    }
  }

  private data(cells: string[], line: number): void {
    const variable = this.variableOf(cells, line);
    this.draft.addColumn(variable, this.optionAt < 0 ? "" : this.shared(unmark(cells[this.optionAt])));
    for (const column of this.columns) column.store(this.owners.length, cells[column.position] ?? "", line);
    this.owners.push(variable);
    this.lines.push(line);
  }

  /** Most tables repeat a few option names, and one copy of each will do. */
  private shared(label: string): string {
    const known = this.labels.get(label);
    if (known === undefined && this.labels.size < 10_000) this.labels.set(label, label);
    return known ?? label;
  }

  private variableOf(cells: string[], line: number): number {
    const name = unmark(cells[0]);
    const hasOptions = this.optionAt >= 0;
    if (hasOptions && !cells[this.optionAt]) {
      this.fail(
        `the line for ${quote(name)} names no option; only the "goal" line may leave it out`,
        line,
        this.optionAt,
      );
    }
    if (name === "") {
      // A name merged over several lines of a spreadsheet is saved on the first of them.
      return (hasOptions ? this.owners.at(-1) : undefined) ?? this.fail("the line has no name", line, 0);
    }
    const known = this.variables.get(name);
    if (known !== undefined) {
      if (hasOptions) return known;
      const advice = 'with no column named "option", each line is a separate yes/no item';
      this.fail(`${quote(name)} is also on line ${this.lines[known]}; ${advice}`, line, 0);
    }
    if (!hasOptions && /^(?:(?:grand |sub)?totals?|sum):?$/i.test(name)) {
      this.warn({ line, reason: `took ${quote(name)} for an item; remove the line if it is a sum of the others` });
    }
    const variable = hasOptions ? this.draft.addVariable(name, OPTIONS) : this.draft.addVariable(name, INTEGER, 0, 1);
    this.variables.set(name, variable);
    return variable;
  }

  /** A column that is not all numbers is left out only where it cannot be meant for a goal. */
  private keeps({ fault, hasGoal, numbers, name, position }: Column): boolean {
    if (fault === undefined) return true;
    if (hasGoal || (numbers > 0 && !this.columns.some((other) => other.hasGoal)))
      this.fail(fault.reason, fault.line, position);
    const why = numbers > 0 ? `: ${fault.reason}` : ", which holds no numbers";
    this.warn({ line: fault.line, reason: `left out the column ${quote(name)}${why}` });
    return false;
  }

  /** `1,234` is a decimal only where the table's other numbers show so, and likewise `1.234` among semicolons. */
  private refuseDoubts(columns: readonly Column[]): void {
    const comma = columns.some(({ plainMarks }) => plainMarks.has(","));
    const point = columns.some(({ plainMarks }) => plainMarks.has("."));
    const settled = { ",": comma && !point, ".": !comma && (point || this.dialect.delimiter !== ";") };
    for (const { doubts, position } of columns) {
      for (const [mark, { reason, line }] of doubts) if (!settled[mark]) this.fail(reason, line, position);
    }
  }

  /** The row behind each of the problem's columns. A variable's lines need not be next to each other. */
  private rowsInOrder({ firstColumn }: Problem): Int32Array {
    const next = firstColumn.slice();
    const rows = new Int32Array(this.owners.length);
    for (let row = 0; row < rows.length; row++) rows[next[this.owners[row]]++] = row;
    return rows;
  }

  private refuseRepeatedOptions({ labels, variableNames, firstColumn }: Problem, rows: Int32Array): void {
    const latest = new Map<string | number, number>();
    for (let column = 0; column < rows.length; column++) {
      const variable = this.owners[rows[column]];
      const earlier = latest.get(labels[column]) ?? -1;
      if (earlier >= firstColumn[variable]) {
        const option = `the option ${quote(String(labels[column]))} of ${quote(variableNames[variable])}`;
        this.fail(`${option} is also on line ${this.lines[rows[earlier]]}`, this.lines[rows[column]], this.optionAt);
      }
      if (column === firstColumn[variable] && latest.size > 1000) latest.clear();
      latest.set(labels[column], column);
    }
  }
}

/** Fills the entries in place, since a draft would hold several copies of a large table. */
function entriesOf(
  quantities: readonly Column[],
  rows: Int32Array,
): Pick<Problem, "firstEntry" | "entryQuantities" | "amounts"> {
  const size = quantities.reduce((sum, { nonZeros }) => sum + nonZeros, 0);
  const firstEntry = new Int32Array(rows.length + 1);
  const entryQuantities = new Int32Array(size);
  const near = new Float64Array(size);
  const long = new Map<number, Decimal>();
  let entry = 0;
  for (let column = 0; column < rows.length; column++) {
    for (let quantity = 0; quantity < quantities.length; quantity++) {
      const amount = quantities[quantity].at(rows[column]);
      if (amount === 0) continue;
      if (typeof amount !== "number") long.set(entry, amount);
      entryQuantities[entry] = quantity;
      near[entry++] = toNumber(amount);
    }
    firstEntry[column + 1] = entry;
  }
  return { firstEntry, entryQuantities, amounts: { near, long } };
}

/** Reads an option table, or a table of yes/no items. */
export function readCsv(text: string, source: Source): Problem {
  const dialect = dialectOf(text);
  return readTable({ delimiter: dialect.delimiter, each: (visit) => eachRow(dialect, source.file, visit) }, source);
}

export function readTable(rows: Rows, source: Source): Problem {
  return new TableReader(rows, source).read();
}
