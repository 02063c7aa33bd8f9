// Flow, path, switch, capacity and zero-half cuts: each kind is found on the models that it is meant for, and loses no solution.
import { describe, expect, test } from "vitest";
import { Run } from "../../src/engine/run.js";
import { CapacityCuts } from "../../src/kernel/cuts/capacities.js";
import { CutPool } from "../../src/kernel/cuts/cut-pool.js";
import { FlowCuts } from "../../src/kernel/cuts/flows.js";
import { GomoryCuts } from "../../src/kernel/cuts/gomory.js";
import { ParityCuts } from "../../src/kernel/cuts/parities.js";
import { PathCuts } from "../../src/kernel/cuts/paths.js";
import { SwitchCuts } from "../../src/kernel/cuts/switches.js";
import { DENSE, DIVING, JUMPING, LINKING, PROBING, REDUCING, SPLITTING } from "../../src/kernel/techniques.js";
import { flatten } from "../../src/model/flatten.js";
import { bruteForce } from "../support/brute-force.js";
import { times } from "../support/draft.js";
import { feasibleVariants } from "../support/feasible-variants.js";
import { faultIn } from "../support/guarantee.js";
import { intercept } from "../support/intercept.js";
import { solveExactly } from "../support/rational-simplex.js";
import { randomSource } from "../support/shaped-models.js";
import { expectAnswer, solveProblem, THOROUGHNESS } from "../support/solving.js";
import {
  capacityModel,
  fixedChargeModel,
  implicationModel,
  lotSizingModel,
  parityModel,
} from "../support/sparse-models.js";

/** No seeker may find an optimum that a cut has lost. */
const SETUP = { off: DENSE | PROBING | REDUCING | SPLITTING | LINKING | DIVING | JUMPING, webAssembly: false };
const SEPARATORS = {
  capacity: CapacityCuts,
  flow: FlowCuts,
  path: PathCuts,
  switch: SwitchCuts,
  gomory: GomoryCuts,
  parity: ParityCuts,
};

const SHAPES = {
  "fixed charges": (draw) => fixedChargeModel(draw, 7),
  "lot sizing": (draw) => lotSizingModel(draw, 6),
  "whole fixed charges": (draw) => fixedChargeModel(draw, 4, false),
  implications: (draw) => implicationModel(draw, 10),
  capacities: (draw) => capacityModel(draw, 3),
  "flowing capacities": (draw) => capacityModel(draw, 4, true),
  parities: (draw) => parityModel(draw, 8),
};

/** Has the pool refuse every other kind of cut. Gives a tally of those that it takes. */
function allowOnly(kind) {
  const tally = { taken: 0 };
  let present;
  for (const [name, Separator] of Object.entries(SEPARATORS))
    intercept(Separator, "separate", ({ pool }, separate) => {
      // Zero-half cuts wait until cutting is resumed.
      if (kind === "parity") pool.zeal = 2;
      present = name;
      separate();
    });
  intercept(CutPool, "offer", (_, offer) => {
    const isTaken = present === kind && offer();
    if (isTaken) tally.taken++;
    return isTaken;
  });
  return tally;
}

/** Checks each seed's model with one kind of cut alone. Gives how many of them got such a cut. */
function countCut(kind, check) {
  const tally = allowOnly(kind);
  const gotCuts = times(20 * THOROUGHNESS, (seed) => {
    tally.taken = 0;
    check(seed);
    return tally.taken > 0;
  });
  return gotCuts.filter(Boolean).length;
}

describe.each([
  ["fixed charges", ["flow", "path"]],
  ["lot sizing", ["flow", "path"]],
  ["flowing capacities", ["capacity"]],
])("%s", (shape, kinds) => {
  const truths = [];

  test.each(kinds)("%s cuts are found, and keep the guarantee", (kind) => {
    const cut = countCut(kind, (seed) => {
      const model = SHAPES[shape](randomSource(seed));
      truths[seed] ??= solveExactly(model);
      expect(faultIn(model, truths[seed], solveProblem(flatten(model), SETUP)), `seed ${seed}`).toBeUndefined();
    });
    expect(cut).toBeGreaterThan(4);
  });
});

describe.each([
  ["whole fixed charges", ["flow", "path"]],
  ["implications", ["switch", "path"]],
  ["capacities", ["capacity"]],
  ["parities", ["parity"]],
])("%s", (shape, kinds) => {
  const truths = [];

  test.each(kinds)("%s cuts are found, and keep the optimum", (kind) => {
    const cut = countCut(kind, (seed) => {
      const problem = flatten(SHAPES[shape](randomSource(seed)));
      expectAnswer(problem, (truths[seed] ??= bruteForce(problem)), SETUP, `seed ${seed}`);
    });
    expect(cut).toBeGreaterThan(2);
  });

  test.each(kinds)("%s cuts remove no feasible solution at all", (kind) => {
    const cut = countCut(kind, (seed) => {
      const model = SHAPES[shape](randomSource(seed));
      const run = new Run(flatten(model), {}, { ...SETUP, keep: { count: Infinity, optimaOnly: false } });
      run.advance(Infinity);
      expect(run.solutions.length, `seed ${seed}`).toBe(feasibleVariants(model).length);
      run.result();
    });
    expect(cut).toBeGreaterThan(2);
  });
});
