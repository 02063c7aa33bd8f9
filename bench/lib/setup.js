// What a benchmark needs before it starts: its flags, the peers, and a current build.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

export const benchFolder = fileURLToPath(new URL("..", import.meta.url));
export const rootFolder = join(benchFolder, "..");
export const generatedFolder = join(benchFolder, "generated");
export const command = join(rootFolder, "dist/otsev.cjs");

/** A fault in how a script was called. */
export class UsageError extends Error {}

/** Runs a script's `main` with its parsed flags. Bad usage or input gets a message, the usage text and exit code 2. */
export async function runScript(usage, options, main) {
  try {
    const { values, positionals } = parseArgs({
      options: { ...options, help: { type: "boolean" } },
      allowPositionals: true,
    });
    if (values.help) console.log(usage);
    else await main(values, positionals);
  } catch (error) {
    const expected = error instanceof UsageError || error.name === "OtsevError";
    if (!expected && !/^(ERR_PARSE_ARGS|ENOENT)/.test(error.code ?? "")) throw error;
    console.error(`${error.message}\n\n${usage}`);
    process.exitCode = 2;
  }
}

export function numberFlag(flags, name, least, { whole = false } = {}) {
  const value = flags[name].trim() === "" ? NaN : Number(flags[name]);
  if (value >= least && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
  throw new UsageError(`--${name} must be a ${whole ? "whole " : ""}number, ${least} or more`);
}

export function installPeers() {
  if (existsSync(join(benchFolder, "node_modules/.package-lock.json"))) return;
  console.error("Installing the peers under bench/ (about 330 MB)");
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: benchFolder, stdio: ["ignore", 2, 2] });
}

/** Keeps a build that is newer than the source, so that one made with special settings can be measured. */
export function ensureBuilt() {
  const source = join(rootFolder, "src");
  const isNewer = (name) => name.endsWith(".ts") && statSync(join(source, name)).mtimeMs > statSync(command).mtimeMs;
  if (existsSync(command) && !readdirSync(source, { recursive: true }).some(isNewer)) return;
  execFileSync(process.execPath, [join(rootFolder, "scripts/build.js"), "--quick"], { stdio: ["ignore", 2, 2] });
}

export function describeMachine() {
  return `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}, Node ${process.versions.node}`;
}

export function writeText(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export function writeJson(path, data) {
  writeText(path, `${JSON.stringify(data, null, 1)}\n`);
}
