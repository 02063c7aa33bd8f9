import { readFileSync } from "node:fs";
import { engine, filesOf, percentBehind } from "./lib/engine.js";
import { threeDigits } from "./lib/report.js";
import { numberFlag, runScript, UsageError } from "./lib/setup.js";
import { geometricMean } from "./lib/statistics.js";

const USAGE = `Usage: node bench/rules.js [FOLDER...] [--ticks N]

Counts the work that the finer rules save, which have no switch of their own. It solves files of the public data
(OTSEV_DATA) in the kernel's JavaScript build, with one method at a time replaced. An unfinished run counts as the
limit (2e8 ticks, or a multiple for the hardest files). The counts are the same on any machine.`;

const { CapacityCuts, Cutter, Dealer, Grid, Meeting, Pareto, ParetoListing, Stages, TabuSearch, Thresholds } = engine;
const { Run, readProblem } = engine;
const nothing = () => false;

/**
 * For each folder: which of its files, and each rule with the method that stands in for its own. A set may have a longer
 * limit, and may end a run once it is within a percentage of the listed value, where no proof is in reach.
 */
const RULES = {
  knapsacks: [
    {},
    ["The second list, by size", ParetoListing, "addList", (_, addList, bySize) => bySize || addList()],
    ["The common divisor", Stages, "findDivisor", nothing],
    ["Dominated stages", Pareto, "passOver", nothing],
    ["Pairing", Pareto, "pair", nothing],
  ],
  tables: [{ only: "mknap" }, ["The grid of a meeting", Grid, "layOut", (grid) => grid.clear()]],
  frontier: [{ only: "gape" }, ["Giving up a round", Thresholds, "isTooFar", nothing]],
  large: [{ only: "mknapcb", longer: 5, within: 0.1 }, ["Tabu search", TabuSearch, "step", () => true]],
  classic: [{ only: "mas76", longer: 15 }, ["Meeting on a peak", Meeting, "suits", nothing]],
  mixed: [{}, ["New cuts below the root", Cutter, "cutPart", nothing]],
  everyday: [{ only: "facility" }, ["Cuts that count capacities", CapacityCuts, "separate", nothing]],
  symmetric: [{}, ["The jumper's deals", Dealer, "deal", nothing]],
};

function ticksOf({ file, status, objective }, problem, limit, within) {
  const run = new Run(problem, {}, { webAssembly: false });
  const isNear = () => within > 0 && percentBehind(problem, run.progress().objective, objective) <= within;
  while (!run.advance(0) && run.ticks < limit && !isNear());
  const wasNear = isNear();
  const result = run.result();
  if (wasNear) return Math.min(run.ticks, limit);
  if (result.stopped !== "proved") return limit;
  if (result.status !== status || Math.abs(result.objective - objective) > 1e-6 * Math.abs(objective))
    throw new UsageError(`${file}: wrong answer ${result.status} ${result.objective}`);
  return Math.min(run.ticks, limit);
}

function withReplaced({ prototype }, name, standIn, measure) {
  const own = prototype[name];
  if (!own) throw new UsageError(`the kernel has no method ${name}`);
  prototype[name] = function (...given) {
    return standIn(this, () => own.apply(this, given), ...given);
  };
  const measured = measure();
  prototype[name] = own;
  return measured;
}

function linesOf(folder, usualLimit) {
  const [{ only = "", longer = 1, within = 0 }, ...rules] = RULES[folder];
  const limit = longer * usualLimit;
  const files = filesOf(folder, only);
  const problems = files.map(({ path, file }) => readProblem(readFileSync(path), { file }));
  const measure = () => files.map((file, at) => ticksOf(file, problems[at], limit, within));
  const provedIn = (ticks) => ticks.filter((count) => count < limit).length;
  const usual = measure();
  return rules.map(([name, ...replacement]) => {
    const ticks = withReplaced(...replacement, measure);
    const ratios = ticks.map((count, at) => count / usual[at]);
    const worst = ratios.indexOf(Math.max(...ratios));
    const most = `${threeDigits(ratios[worst])}× on ${files[worst].file.replace(".gz", "")}`;
    const proved = `${provedIn(ticks)}, from ${provedIn(usual)}`;
    return `| ${name} | ${files.length} of ${folder} | ${proved} | ${threeDigits(geometricMean(ratios))}× | ${most} |`;
  });
}

await runScript(USAGE, { ticks: { type: "string", default: "2e8" } }, (flags, folders) => {
  const limit = numberFlag(flags, "ticks", 1);
  const unknown = folders.find((folder) => !Object.hasOwn(RULES, folder));
  if (unknown) throw new UsageError(`the folders are ${Object.keys(RULES).join(", ")}, and not "${unknown}"`);
  console.log("| Switched off | Files | Finished | Work | At most |\n| --- | --- | ---: | ---: | --- |");
  for (const folder of folders.length > 0 ? folders : Object.keys(RULES))
    console.log(linesOf(folder, limit).join("\n"));
});
