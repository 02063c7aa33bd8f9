import assert from "node:assert/strict";
import { expect } from "vitest";
import { compare } from "../../src/model/exact.js";
import { Run } from "../../src/engine/run.js";

/** How many times the usual number of cases the engine's property tests try. */
export const THOROUGHNESS = Number(process.env.OTSEV_THOROUGHNESS ?? 1);

export function solveProblem(problem, switches, options) {
  const run = new Run(problem, options, switches);
  run.advance(Infinity);
  return run.result();
}

/** Solves in the smallest slices, checking every bound and incumbent on the way against the true answer. */
export function expectAnswer(problem, truth, switches, label) {
  const run = new Run(problem, {}, switches);
  const sign = problem.sense === "minimize" ? -1 : 1;
  while (!run.advance(0)) {
    const { bound, objective } = run.progress();
    if (!truth.feasible) continue;
    // A call of `expect` costs more than most slices.
    const optimum = Number(truth.exactObjective);
    assert(bound === null || sign * compare(bound, optimum) >= 0, `${label}: the bound ${bound} cuts off ${optimum}`);
    assert(objective === null || sign * compare(objective, optimum) <= 0, `${label}: ${objective} beats ${optimum}`);
  }
  const result = run.result();
  expect([result.status, result.exactObjective], label).toEqual([
    truth.feasible ? "optimal" : "infeasible",
    truth.exactObjective,
  ]);
  return result;
}
