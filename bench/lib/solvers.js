// Runs one solver once. Each gives { claim, seconds, megabytes, values?, detail? }, where the claim is "solved",
// "infeasible", "unbounded", "unfinished" or "failed", and `values` follows the order of the problem's variables.
// With `ownLimit`, CBC, HiGHS and CP-SAT stop themselves after that many seconds and give their best solution.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { launch } from "./launch.js";
import { scratchFolder } from "./models.js";
import { benchFolder, command } from "./setup.js";

/** Time allowed for what is not measured: starting, loading the model and printing the solution. */
const UNTIMED_SECONDS = 120;

function withoutAnswer({ killed, stderr, code, megabytes }, seconds) {
  if (killed) return { claim: "unfinished", seconds, megabytes };
  const lines = stderr.split("\n").filter(Boolean);
  const detail = lines.find((line) => /^\w*Error/.test(line)) ?? lines[0] ?? `exit code ${code}`;
  return { claim: "failed", seconds, megabytes, detail: detail.slice(0, 200) };
}

async function runOtsev({ path, problem }, { cutoff, gap }, script = command) {
  const flags = ["--json", "--threads", "1", "--time-limit", String(cutoff), "--gap", String(gap)];
  const run = await launch([process.execPath, script, "solve", resolve(path), ...flags], cutoff * 1.1 + 20);
  if (run.killed || !run.stdout.startsWith("{")) return withoutAnswer(run, cutoff);
  const { status, stopped, seconds, values, work } = JSON.parse(run.stdout);
  const finished = stopped === "proved" || stopped === "gap";
  return {
    claim: !finished ? "unfinished" : values ? "solved" : status,
    seconds,
    megabytes: run.megabytes,
    values: values && problem.variableNames.map((name) => values[name]),
    work,
  };
}

/** Reads CBC's solution file: a line of status, then the index, name and value of each non-zero variable. */
function readCbcSolution(text, variableNames) {
  const [status, ...lines] = text.trim().split("\n");
  if (/^(Integer i|I)nfeasible/.test(status)) return { claim: "infeasible" };
  if (status.startsWith("Unbounded")) return { claim: "unbounded" };
  if (/^Stopped on time.*no integer solution/.test(status)) return { claim: "unfinished" };
  const stopped = status.startsWith("Stopped on time");
  if (!stopped && !status.startsWith("Optimal")) return { claim: "failed", detail: status };
  const given = new Map(lines.map((line) => line.replace("**", "").trim().split(/\s+/).slice(1, 3)));
  return {
    claim: stopped ? "unfinished" : "solved",
    values: variableNames.map((name) => Number(given.get(name) ?? 0)),
  };
}

async function runCbc({ path, problem }, { cutoff, gap, ownLimit }) {
  const solution = join(scratchFolder, "cbc-solution.txt");
  rmSync(solution, { force: true });
  // CBC takes no sense from an MPS file. It uses one thread unless told otherwise.
  const sense = problem.sense === "maximize" && /\.mps$/i.test(path) ? ["-maximize"] : [];
  const flags = [...sense, "-log", "0", "-ratioGap", String(gap), "-allowableGap", "0"];
  if (ownLimit) flags.push("-timeMode", "elapsed", "-seconds", String(ownLimit));
  const run = await launch(["cbc", resolve(path), ...flags, "-solve", "-solution", solution, "-quit"], cutoff);
  if (run.killed || !existsSync(solution)) return withoutAnswer(run, cutoff);
  const answer = readCbcSolution(readFileSync(solution, "utf8"), problem.variableNames);
  return { ...answer, seconds: run.wall, megabytes: run.megabytes };
}

function npmPeer(adapter) {
  return async ({ matrixFile }, { cutoff, gap, ownLimit }) => {
    let stage = 0;
    const commandLine = [process.execPath, join(benchFolder, "peers/host.js"), adapter, matrixFile(), String(gap)];
    if (ownLimit) commandLine.push(String(ownLimit));
    const run = await launch(commandLine, UNTIMED_SECONDS, (text, allow) => {
      const reached = text.startsWith("started\nended\n") ? 2 : text.startsWith("started\n") ? 1 : 0;
      if (reached > stage) allow(reached === 1 ? cutoff : UNTIMED_SECONDS);
      stage = reached;
    });
    if (run.killed || run.code !== 0) return withoutAnswer(run, cutoff);
    return { ...JSON.parse(run.stdout.trim().split("\n").at(-1)), megabytes: run.megabytes };
  };
}

/** A folder in which another commit of Otsev has been built. It then counts as the peer "earlier". */
const earlier = process.env.OTSEV_EARLIER;

/** In the order of running: a race ends soonest when the peers that tend to win come first. */
export const SOLVERS = {
  otsev: { run: runOtsev },
  ...(earlier && { earlier: { run: (input, limits) => runOtsev(input, limits, resolve(earlier, "dist/otsev.cjs")) } }),
  cbc: { run: runCbc },
  glpk: { run: npmPeer("glpk"), npm: "glpk.js" },
  highs: { run: npmPeer("highs"), npm: "highs" },
  "cp-sat": { run: npmPeer("cp-sat"), npm: "or-tools-wasm" },
  yalps: { run: npmPeer("yalps"), npm: "yalps" },
  jslp: { run: npmPeer("jslp"), npm: "javascript-lp-solver" },
};

/** The solver's package and version, or undefined for a CBC that is not installed. */
export function versionOf(solver) {
  if (solver === "earlier") return "an earlier build of Otsev";
  if (solver === "cbc") {
    const { error, stdout } = spawnSync("cbc", ["-quit"], { encoding: "utf8" });
    return error ? undefined : `CBC ${/Version: (\S+)/.exec(stdout)?.[1]} (native)`;
  }
  const folder = solver === "otsev" ? ".." : `node_modules/${SOLVERS[solver].npm}`;
  const { name, version } = JSON.parse(readFileSync(join(benchFolder, folder, "package.json"), "utf8"));
  return `${name} ${version}`;
}
