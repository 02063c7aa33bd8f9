import { buildSync } from "esbuild";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { dataFolder, expectedAnswers } from "../../test/support/data.js";
import { scratchFolder } from "./models.js";
import { ensureBuilt, rootFolder, UsageError } from "./setup.js";

const SOURCES = [
  "index",
  "model/flatten",
  "engine/reduce/reduce",
  "engine/run",
  "kernel/cuts/capacities",
  "kernel/cuts/cutter",
  "kernel/finishers/meeting",
  "kernel/finishers/grid",
  "kernel/finishers/one-limit/listing",
  "kernel/finishers/one-limit/pareto",
  "kernel/finishers/one-limit/stages",
  "kernel/search/thresholds",
  "kernel/seekers/dealer",
  "kernel/seekers/tabu",
  "kernel/signals",
  "kernel/techniques",
  "formats/format",
  "dialogue/dialogue",
];

// The build makes the kernel, which the sources import.
ensureBuilt();
const outfile = join(scratchFolder, "engine.cjs");
buildSync({
  stdin: { contents: SOURCES.map((name) => `export * from "./src/${name}.js";`).join("\n"), resolveDir: rootFolder },
  bundle: true,
  // Only starting a thread needs the module's address, and these benchmarks start none.
  logOverride: { "empty-import-meta": "silent" },
  platform: "node",
  outfile,
});

/** The bundle that `engine` comes from, for other processes to load. */
export const engineFile = outfile;

/** The library with the parts of it that are not public. */
export const engine = (await import(pathToFileURL(outfile))).default;

/** The lines of a folder's expected.tsv, without the option tables that repeat an LP file. */
export function filesOf(folder, only) {
  const files = expectedAnswers(folder);
  if (files.length === 0) throw new UsageError(`${join(dataFolder, folder)} holds no expected.tsv; set OTSEV_DATA`);
  return files.filter(({ file }) => file.includes(only) && !file.endsWith(".csv"));
}

const signOf = (problem) => (problem.sense === "minimize" ? -1 : 1);

/** How far an objective falls short of another, in percent; negative where it is better. */
export function percentBehind(problem, objective, best) {
  return objective === null ? Infinity : (100 * signOf(problem) * (best - objective)) / Math.abs(best);
}

export function finished(search) {
  search.advance(Infinity);
  return search.result();
}
