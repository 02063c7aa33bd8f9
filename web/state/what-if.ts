// Changes that are answered at once: limits, pins and bans.
import type { Layout } from "../../src/formats/grid.js";
import type { Choice, Limit, Question, TableSource } from "../question.js";
import { reading, solve } from "./answers.js";
import { edit, editRows, question } from "./work.js";

/** A number as this table writes them, and never with exactly three decimals, which could pass for thousands. */
function numberIn({ grid, settings }: TableSource, { quantityColumns, headerRow }: Layout, number: string): string {
  const hasComma = (row: string[], at: number): boolean =>
    at > headerRow && quantityColumns.some(({ column }) => /\d,(?:\d{1,2}|\d{4,})\D*$/.test(row[column] ?? ""));
  const usesComma = settings.decimal ? settings.decimal === "comma" : grid.rows.some(hasComma);
  const plain = /\.\d{3}$/.test(number) ? `${number}0` : number;
  return usesComma ? plain.replace(".", ",") : plain;
}

function withGoal(source: TableSource, layout: Layout, limit: Limit): string[][] {
  const [min, max] = [limit.min, limit.max].map((end) => numberIn(source, layout, end));
  const goal = min && max ? (min === max ? `== ${min}` : `${min}..${max}`) : max ? `<= ${max}` : min && `>= ${min}`;
  const { column } = layout.quantityColumns.find(({ name }) => name === limit.quantity)!;
  const rows = [...source.grid.rows];
  const limitRows = layout.goalRows.filter((row) => /\d/.test(rows[row][column] ?? ""));
  for (const row of limitRows) rows[row] = rows[row].with(column, row === limitRows[0] ? goal : "");
  return rows;
}

export function ask(changes: Partial<Question>): void {
  edit(changes);
  void solve();
}

/** The quantity must have a limit already. */
export function setLimit(limit: Limit): void {
  const { source, limits } = question.value!;
  if (source.kind === "text")
    return ask({ limits: [...limits.filter(({ quantity }) => quantity !== limit.quantity), limit] });
  editRows(withGoal(source, reading.value!.layout!, limit));
  void solve();
}

export function isChosen({ rule, variable, value }: Choice): boolean {
  const { choices } = question.value!;
  return choices.some((other) => other.rule === rule && other.variable === variable && other.value === value);
}

/** Each replaces whatever would contradict it. */
export function choose(added: readonly Choice[]): void {
  const isReplaced = (old: Choice): boolean =>
    added.some(
      ({ rule, variable, value }) =>
        variable === old.variable && (value === old.value || (rule === "pin" && old.rule === "pin")),
    );
  ask({ choices: [...question.value!.choices.filter((old) => !isReplaced(old)), ...added] });
}

export function toggle(choice: Choice): void {
  if (!isChosen(choice)) return choose([choice]);
  const { choices } = question.value!;
  ask({ choices: choices.filter(({ variable, value }) => variable !== choice.variable || value !== choice.value) });
}
