// The two libraries' own test models, through the entry points that stand in for them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Solve } from "../../src/compat/javascript-lp-solver.js";
import { solve } from "../../src/compat/yalps.js";
import { dataFolder, hasData } from "../support/data.js";

/** A search that this stops is checked for what it did find. */
const TIMEOUT = 400;

function casesOf(library) {
  const folder = join(dataFolder, "jsmodels", library);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".json")) : [];
  return names.map((name) => [name, JSON.parse(readFileSync(join(folder, name), "utf8"))]);
}

function expectFeasible({ constraints, variables }, values) {
  const termsOf = new Map(Object.keys(constraints).map((name) => [name, []]));
  for (const [key, amounts] of Object.entries(variables))
    for (const [name, amount] of Object.entries(amounts)) termsOf.get(name)?.push([amount ?? 0, values[key] ?? 0]);
  for (const [name, { equal, min = equal, max = equal, weight, priority }] of Object.entries(constraints)) {
    if (weight !== undefined || priority !== undefined) continue;
    const terms = termsOf.get(name);
    const total = terms.reduce((sum, [amount, value]) => sum + amount * value, 0);
    // Each value was rounded to 1e-8.
    const room =
      1e-6 * Math.max(1, Math.abs(total)) + terms.reduce((sum, [amount]) => sum + 1e-8 * Math.abs(amount), 0);
    expect(total >= (min ?? total) - room && total <= (max ?? total) + room, name).toBe(true);
  }
}

function expectResult(result, expected, tolerance = 0) {
  expect(Math.abs(result - expected)).toBeLessThanOrEqual((tolerance + 1e-6) * Math.max(1, Math.abs(expected)));
}

describe.skipIf(!hasData("jsmodels"))("the public models", () => {
  test.each(casesOf("yalps"))("YALPS: %s", (_, { model, options, expected }) => {
    const { status, result, variables } = solve(model, { ...options, timeout: TIMEOUT });
    if (Number.isFinite(result)) expectFeasible(model, Object.fromEntries(variables));
    if (expected.status === "cycled") expect(["optimal", "infeasible", "unbounded"]).toContain(status);
    else expect(model.integers || model.binaries ? [expected.status, "timedout"] : [expected.status]).toContain(status);
    if (status === "optimal" && expected.status === "optimal")
      expectResult(result, expected.result, options?.tolerance);
  });

  test.each(casesOf("jslpsolver"))("javascript-lp-solver: %s", (_, { expects, ...model }) => {
    const answer = Solve({ ...model, options: { ...model.options, timeout: TIMEOUT } });
    if (answer.feasible && answer.bounded) expectFeasible(model, answer);
    // Where the original gives up on a cycle, it says "not feasible".
    if (answer.timedOut || (model.options?.exitOnCycles && answer.feasible)) return expect(answer.bounded).toBe(true);
    expect([answer.feasible, answer.bounded]).toEqual([expects.feasible, expects.bounded ?? true]);
    if (answer.feasible && answer.bounded) expectResult(answer.result, expects.result, model.options?.tolerance);
    if (Object.values(model.constraints).some(({ weight }) => weight)) expect(answer).toMatchObject(expects);
  });
});
