import { expect, test } from "vitest";
import { readProblem } from "../../src/formats/format.js";
import { withGoals } from "../../src/formats/goals.js";
import { toModel } from "../../src/model/unflatten.js";
import { faultOf } from "../support/faults.js";

const problem = readProblem("item,benefit,cost,a=b\nx,1,2,3\ngoal,max,1..9007199254740993");

test.each([
  [["cost<=80"], { cost: { max: 80 } }],
  [[" cost ≥ -0.5 "], { cost: { min: -0.5 } }],
  [["cost=2..5"], { cost: { min: 2, max: 5 } }],
  [["cost<=5", "cost>=2", "cost<=7"], { cost: { min: 2, max: 5 } }],
  [["a=b==4"], { cost: { min: 1, max: "9007199254740993" }, "a=b": { equal: 4 } }],
])("the limits %j replace those of their quantities", (limits, expected) => {
  expect(toModel(withGoals(problem, { limits })).limits).toEqual(expected);
});

test("the objective is replaced, in a copy", () => {
  const before = toModel(problem);
  expect(withGoals(problem, { minimize: "cost", limits: ["cost<=3"] })).toMatchObject({
    sense: "minimize",
    objective: 1,
  });
  expect(toModel(problem)).toEqual(before);
});

test.each([
  [{ maximize: "benefit", minimize: "cost" }, "one objective"],
  [{ maximize: "benefits" }, 'did you mean "benefit"?'],
  [{ limits: ["crew<=3"] }, 'no quantity "crew"'],
  [{ limits: ["cost<3"] }, "cannot read the limit"],
  [{ limits: ["cost"] }, "cannot read the limit"],
  [{ limits: ["cost<=1,000"] }, '"1,000" can be read in two ways'],
])("%j is refused", (goals, message) => {
  expect(faultOf(() => withGoals(problem, goals)).message).toContain(message);
});
