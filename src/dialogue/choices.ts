// What a user has fixed and forbidden.
import { OtsevError, quote } from "../model/errors.js";
import type { Fields } from "../model/inspector.js";
import { CONTINUOUS, type Problem } from "../model/problem.js";
import { indexOf, readValue, type Assignment, type Value } from "./values.js";

/** Both hold, so a variable that is fixed at a forbidden value has none left. */
export interface Choice {
  readonly fixed?: string | number | undefined;
  readonly forbidden: ReadonlySet<string | number>;
}

/** By variable. Never changed in place, so that what was proved under them can refer to them. */
export type Choices = ReadonlyMap<number, Choice>;

export const NO_CHOICES: Choices = new Map();

function readChosen(problem: Problem, variable: number, given: unknown, purpose: string): string | number {
  const value = readValue(problem, variable, given, purpose);
  const refuse = (cause: string): never => {
    throw new OtsevError(
      "unsupported",
      `cannot ${purpose} a value of ${quote(problem.variableNames[variable])}: ${cause}`,
    );
  };
  if (purpose === "forbid" && problem.kinds[variable] === CONTINUOUS) refuse("it is continuous");
  if (typeof value === "object") return refuse("the value has more digits than a double holds");
  return value;
}

/** A fixed value replaces the one before it, and forbidden values add up. */
export function withChoices(problem: Problem, choices: Choices, fix?: Fields, forbid?: Fields): Choices {
  if (fix === undefined && forbid === undefined) return choices;
  const result = new Map(choices);
  for (const [name, given] of Object.entries(fix ?? {})) {
    const variable = indexOf(problem.variableNames, name, "variable", "fix");
    const forbidden = result.get(variable)?.forbidden ?? new Set();
    if (given !== undefined) result.set(variable, { fixed: readChosen(problem, variable, given, "fix"), forbidden });
  }
  for (const [name, given = []] of Object.entries(forbid ?? {})) {
    const variable = indexOf(problem.variableNames, name, "variable", "forbid a value of");
    const values = [given].flat().map((value) => readChosen(problem, variable, value, "forbid"));
    const { fixed, forbidden = [] } = result.get(variable) ?? {};
    if (values.length > 0) result.set(variable, { fixed, forbidden: new Set([...forbidden, ...values]) });
  }
  return result;
}

export function permits({ fixed, forbidden }: Choice, value: Value): boolean {
  return (fixed === undefined || fixed === value) && !forbidden.has(value as string | number);
}

export function permitsAll(choices: Choices, values: Assignment): boolean {
  for (const [variable, choice] of choices) if (!permits(choice, values[variable])) return false;
  return true;
}

/** True only if `wider` permits whatever `choices` permit. */
export function liesWithin(choices: Choices, wider: Choices): boolean {
  for (const [variable, outer] of wider) {
    const inner = choices.get(variable);
    if (inner === undefined) return false;
    const isWithin =
      inner.fixed === undefined
        ? outer.fixed === undefined && [...outer.forbidden].every((value) => inner.forbidden.has(value))
        : permits(outer, inner.fixed) || inner.forbidden.has(inner.fixed);
    if (!isWithin) return false;
  }
  return true;
}
