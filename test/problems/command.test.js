import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedPipeTree, generatedProfile } from "../../bench/applications/data.js";
import { expectRefusal, root, workspace } from "../cli/support.js";
import { THOROUGHNESS } from "../recursion/support.js";

const { folder, otsev, write } = workspace();
const FOLDER = "examples/applications";
const examples = readdirSync(join(root, FOLDER)).filter((name) => name.endsWith(".json"));
const USUAL = "status objective exactObjective bound gap values limits totals stopped exact seconds work".split(" ");

test.each(examples)("%s is solved and drawn", (name) => {
  const { status, stdout, stderr } = otsev(["solve", `${FOLDER}/${name}`, "--json", "--svg", `${name}.svg`]);
  expect([status, stderr, JSON.parse(stdout).status]).toEqual([0, "", "optimal"]);
  expect(Object.keys(JSON.parse(stdout))).toEqual(expect.arrayContaining(USUAL));
  expect(readFileSync(join(folder, `${name}.svg`), "utf8")).toMatch(/^<svg [^]*<\/svg>\n$/);
});

const JOBS = JSON.stringify({
  kind: "schedule",
  minimize: "weighted-completion",
  jobs: [{ name: "a\u001b", time: 3 }],
});

test("standard input and output serve as files, and the rule is named", () => {
  const { stdout } = otsev(["solve", "-"], { input: JOBS });
  expect(stdout).toMatch(
    /a\\u001b.*\n\nThe rule of shortest time first is optimal here\.\nOptimal: weighted-completion = 3\./,
  );
  expect(otsev(["solve", "-", "--svg", "-"], { input: JOBS }).stdout).toMatch(/^<svg /);
});

test("with no solution it says why, draws nothing and exits with 1", () => {
  const dry = readFileSync(join(root, FOLDER, "water.json"), "utf8").replace('"head": 142', '"head": 130');
  const { status, stdout, stderr } = otsev(["solve", write(`${FOLDER}/dry.json`, dry), "--svg", "dry.svg"]);
  expect(stdout).toMatch(/^Why: "Cross" is [\d.]+ m short of its pressure even with the best pipes\.\nInfeasible/);
  expect([status, stderr]).toEqual([1, "otsev: warning: there is no solution to draw\n"]);
  expect(existsSync(join(folder, "dry.svg"))).toBe(false);
});

test("a feeder that fails its load flow is warned of in the report", () => {
  expect(otsev(["solve", `${FOLDER}/feeder.json`]).stdout).toMatch(
    /does not hold, .*\nWarning: under a load flow the drop at "Sawmill"/,
  );
});

test("a MATPOWER case is checked as it is built, under any of the limits of a search", () => {
  const { status, stdout, stderr } = otsev(["solve", `${FOLDER}/spur.m`, "--memory-limit", "9", "--absolute-gap", "1"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("checked as built")]);
  expect(stdout).toMatch(/Under a full load flow the design holds, with a drop of 4\.\d\d%, a rise of 0\.\d\d%, and/);
});

test.each([
  [["convert", `${FOLDER}/hamlet.inp`, "hamlet.lp"], /hamlet.inp: a network for EPANET is not a model/],
  [["solve", `${FOLDER}/gas.json`, "--limit", "cost<=3"], /--limit does not apply/],
  [["solve", `${FOLDER}/gas.json`, "--svg", `${FOLDER}/gas.json`], /is an input/],
  [["solve", `${FOLDER}/makespan.json`, "--svg", `${FOLDER}/jobs.csv`], /is an input/],
  [["solve", `${FOLDER}/gas.json`, "--svg", "-", "--json"], /cannot share standard output/],
  [["solve", "examples/portfolio.csv", "--svg", "a.svg"], /--svg draws a problem that has a "kind"/],
  [["convert", `${FOLDER}/gas.json`, "gas.lp"], /gas.json, line 3, column 3: a problem with a "kind" is not a model/],
  [["solve", write("lost.json", '{"kind":"schedule","jobs":"lost.csv"}')], /lost.csv: cannot read it/],
  [["solve", write("odd.json", '{\n"kind":"watr"}')], /odd.json, line 2, column 1: .*did you mean "water"/],
])("refuses %j", (args, cause) => {
  expectRefusal(otsev(args), cause);
});

const POINTS = Math.min(100_000, 25_000 * THOROUGHNESS);

test.each([
  ["a pipe tree of 10,000 nodes", 1000, () => generatedPipeTree(10_000, 100)],
  [
    `a profile of ${POINTS} points`,
    POINTS / 100,
    () => generatedProfile(POINTS, { run: 50, step: 0.5, maxGradeChange: undefined }),
  ],
])("%s is solved within %i MB", (_, megabytes, generate) => {
  const report = 'process.on("exit", () => require("node:fs").writeSync(2, `${process.resourceUsage().maxRSS}`));';
  const settings = { input: JSON.stringify(generate()), preload: write("peak.cjs", report) };
  const { stdout, stderr } = otsev(["solve", "-", "--json"], settings);
  expect(JSON.parse(stdout).status).toBe("optimal");
  expect(parseInt(stderr)).toBeLessThan(1000 * megabytes);
});
