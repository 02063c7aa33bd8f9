// The kinds of problem for the command. The build makes this a file of its own, loaded when it is first called.
import { dirname, join } from "node:path";
import type { Sheet } from "../../formats/csv-rows.js";
import { summarySheet } from "../../formats/result-summary.js";
import { printable, table, toJson } from "../../formats/text.js";
import { quote } from "../../model/errors.js";
import { toText } from "../../model/exact.js";
import { SOLVE_OPTIONS } from "../../model/options.js";
import { drawProblem } from "../../problems/draw/draw.js";
import { start, type ProblemResult } from "../../problems/kinds.js";
import { readProblemFrom } from "../../problems/read.js";
import { usageError, valueOf, type Arguments } from "../command.js";
import { isSameFile, readInput, writeWhole } from "../files.js";
import { aboutFile, sourceOfFlags } from "../read-flags.js";
import type { Output } from "../output.js";
import { verdict } from "../report.js";
import { readOptions, type complete as Complete } from "../search.js";
import { print, warn } from "../streams.js";

const FLAGS = ["json", "output", "svg", "format", "encoding", "decimal", "time-limit", "gap", "threads"];

const RULES = {
  "shortest-time": "shortest time first",
  "smith-ratio": "Smith's ratio of time to weight",
  "earliest-due-date": "earliest due date first",
};

type Row = Readonly<Record<string, string | number | null>>;

function headingOf(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** Floating-point figures are cut to what an engineer reads; --json has every digit. */
function tableOf(rows: readonly Row[], exact: boolean): string {
  if (rows.length === 0) return "";
  const keys = Object.keys(rows[0]).filter((key) => rows.some((row) => row[key] !== null));
  const cellOf = (value: Row[string]): string => {
    if (typeof value !== "number") return value ?? "";
    return toText(exact ? value : Number(Math.abs(value) < 1e4 ? value.toPrecision(6) : value.toFixed(2)));
  };
  const firstNumeric = keys.findIndex((key) => rows.some((row) => typeof row[key] === "number"));
  return table(
    [keys.map(headingOf), ...rows.map((row) => keys.map((key) => cellOf(row[key])))],
    firstNumeric < 0 ? Infinity : firstNumeric,
  );
}

/** The tables of a result that has a solution, by their names. */
function listsOf(result: ProblemResult): [string, Row[]][] {
  const limits = Object.entries(result.limits!).map(([limit, { max, use, slack }]) => ({ limit, max, use, slack }));
  if (result.kind === "redundancy") {
    const holdings = (name: string): string[] =>
      Object.entries(result.values![name]).map(([component, count]) => `${count} x ${component}`);
    const subsystems = result.subsystems!.map(({ name, ...rest }) => ({
      name,
      holds: holdings(name).join(", "),
      ...rest,
    }));
    return Object.entries({ subsystems, limits });
  }
  const lists = Object.entries(result).filter(([, field]) => Array.isArray(field)) as [string, Row[]][];
  if (result.kind === "placement")
    lists.unshift(["nodes", Object.entries(result.values!).map(([node, facility]) => ({ node, facility }))]);
  return [...lists, ["limits", limits]];
}

function sheetsOf(result: ProblemResult): Sheet[] {
  if (result.values === null) return [summarySheet(result)];
  const totals = Object.entries(result.totals!).map(([quantity, total]) => ({ quantity, total }));
  const lists = [...listsOf(result), ["totals", totals] as [string, Row[]]].filter(([, rows]) => rows.length > 0);
  const sheets = lists.map(([name, rows]) => {
    const keys = Object.keys(rows[0]);
    return { name: headingOf(name), rows: [keys, ...rows.map((row) => keys.map((key) => row[key] ?? null))] };
  });
  return [...sheets, summarySheet(result)];
}

function report(result: ProblemResult): string {
  const { reason, ...plain } = result as ProblemResult & { reason?: string };
  const [[objective] = [""], ...others] = Object.entries(result.totals ?? {});
  const sense = result.kind === "redundancy" ? "maximize" : "minimize";
  const ending = verdict({ objective: 0, quantityNames: [objective], sense }, plain);
  if (result.values === null) return (reason === undefined ? "" : `Why: ${printable(reason)}.\n`) + ending;
  const totals = others.map(([quantity, total]) => ({ quantity, total }));
  const tables = [...listsOf(result).map(([, rows]) => rows), totals].map((rows) => tableOf(rows, result.exact));
  const rule = result.kind === "schedule" && result.rule ? `The rule of ${RULES[result.rule]} is optimal here.\n` : "";
  return [...tables, rule + ending].filter(Boolean).join("\n");
}

/** Solves the JSON in `input`, which has a `kind`, and gives the exit code. */
export async function solveKind(
  given: Arguments,
  input: Uint8Array,
  output: Output | undefined,
  complete: typeof Complete,
): Promise<number> {
  const [path] = given.operands;
  const stray = [...given.flags.keys()].find((flag) => !FLAGS.includes(flag));
  if (stray) throw usageError(`--${stray} does not apply to a problem that has a "kind"`);
  const svg = valueOf(given, "svg");
  if (svg === "-" && given.flags.has("json")) throw usageError("--svg - and --json cannot share standard output");
  const protect = (file: string): string => {
    if (svg !== undefined && isSameFile(file, svg)) throw usageError(`${quote(svg)} is an input; draw to another file`);
    output?.protect(file);
    return file;
  };
  const open = (name: string): Uint8Array => readInput(protect(join(dirname(path), name)));
  const problem = aboutFile(path, () => readProblemFrom(input, sourceOfFlags(given, protect(path)), open));
  const result = (await complete(path, () => start(problem, readOptions(given, SOLVE_OPTIONS)))) as ProblemResult;

  // The result comes first, so that a drawing that cannot be written does not lose it.
  if (svg !== "-") print(given.flags.has("json") ? toJson(result) : report(result));
  await output?.write({ json: () => toJson(result), sheets: () => sheetsOf(result) });
  if (svg !== undefined && result.values === null) warn("there is no solution to draw");
  else if (svg === "-") print(drawProblem(problem, result));
  else if (svg !== undefined) writeWhole(svg, drawProblem(problem, result));
  return result.values === null ? 1 : 0;
}
