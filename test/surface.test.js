// What has been released must keep working, so a name may be added to these lists and never taken out.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./cli/support.js";

const { otsev } = workspace();
const { exports } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

const NAMES = {
  ".": "ModelBuilder OtsevError Solver check solve solveAsync solveStream",
  "./formats": "readModel readWorkbook writeModel writeWorkbook",
  "./classic": "explain solve steps",
  "./diagnose": "why whyNot",
  "./yalps": "defaultOptions equalTo greaterEq inRange lessEq solve",
  "./javascript-lp-solver": "Solve default",
  "./recursion": "solveChain solveChainAsync solveTree solveTreeAsync",
  "./problems": `drawProblem readProblem solveFeeder solveGas solvePlacement solveProblem solveProblemAsync
    solveProfile solveRedundancy solveSchedule solveWater`,
  "./no-wasm": "",
};

const READING = "maximize minimize limit format sheet encoding decimal empty duplicates";
const FLAGS = {
  solve: `json output time-limit gap absolute-gap memory-limit threads redis fix forbid start seed best all-optima
    checkpoint svg why why-not method small enumerate ${READING}`,
  sweep: `vary step to output time-limit gap absolute-gap memory-limit fix forbid seed ${READING}`,
  explain: `to lang max-steps time-limit gap absolute-gap small enumerate ${READING}`,
  convert: `to ${READING}`,
  check: `json ${READING}`,
  worker: "redis",
  ui: "port no-open",
};

const words = (text) => (text.match(/\S+/g) ?? []).sort();

test("each entry point exports its names, and no others", async () => {
  const found = {};
  for (const [entry, { default: file }] of Object.entries(exports)) {
    if (file) found[entry] = Object.keys(await import(new URL(`../${file}`, import.meta.url))).sort();
  }
  expect(found).toEqual(Object.fromEntries(Object.entries(NAMES).map(([entry, names]) => [entry, words(names)])));
});

test.each(Object.entries(FLAGS))("otsev %s has its flags, and no others", (name, flags) => {
  const listed = otsev([name, "--help"]).stdout.match(/(?<=^ {2}--)[\w-]+/gm);
  expect(listed.sort()).toEqual(words(flags));
});
