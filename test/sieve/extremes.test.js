import { expect, test } from "vitest";
import { solve } from "../../src/index.js";

const items = (list) => Object.fromEntries(list.map((each, index) => [`x${index}`, { max: 1, each }]));

test.each([1e100, 1e130, "1e400"])("a row of %s that no change touches leaves the answer alone", (huge) => {
  const small = items([
    { f: 8, w: 5 },
    { f: 7, w: 4 },
    { f: 9, w: 6 },
    { f: 3, w: 3 },
    { f: 5, w: 4 },
  ]);
  for (let max = 6; max < 20; max++) {
    const variables = { ...small, fixed: { min: 1, max: 1, each: { r: huge } } };
    const expected = solve({ maximize: "f", limits: { w: { max } }, variables: small }).objective;
    expect(solve({ maximize: "f", limits: { w: { max }, r: { max: huge } }, variables }).objective).toBe(expected);
  }
});

test("ties among long amounts with a common divisor are not enumerated", () => {
  const variables = items(Array.from({ length: 40 }, () => ({ f: 1 / 3, count: 1 })));
  const result = solve({ maximize: "f", limits: { count: { max: 20 } }, variables });
  expect(result).toMatchObject({ status: "optimal", exactObjective: "6.666666666666666" });
  expect(result.work.nodes + result.work.states).toBeLessThan(1000);
});

test("a solution that numbers cannot hold is refused, not rounded", () => {
  const variables = { x: { each: { f: 1, r: 3 } }, y: { min: 1e6, each: { r: -1e13 } } };
  expect(() => solve({ minimize: "f", limits: { r: { equal: 2 } }, variables })).toThrow(/"x" is \d{19} .*2\^53/);
});

const real = (each) => ({ continuous: true, each });

test.each([1e9, 1e14, 1e15])("a tiny continuous value under an amount of %s is not tidied away", (size) => {
  const variables = { x: real({ f: 3 * size, r: size, q: size }), y: real({ f: 2, r: 1, q: 3 }) };
  expect(solve({ maximize: "f", limits: { r: { max: 4 }, q: { max: 6 } }, variables }).objective).toBeCloseTo(12, 6);
});

test.each([
  [1e-20, /"x" in "r".*under 1e-18/],
  ["1e-400", /under 1e-18/],
  [1e150, /"x" in "r".*over 1e15/],
])("with continuous variables, an amount of %s in a limit is refused", (r, cause) => {
  const variables = { x: real({ f: 1, r, q: 1 }), y: real({ f: -1, r: 1, q: 1 }) };
  expect(() => solve({ maximize: "f", limits: { r: { max: 4 }, q: { min: 0 } }, variables })).toThrow(cause);
});
