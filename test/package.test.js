// Installs the package as a user would. It needs the npm registry and a few minutes, so it runs only on request.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import ts from "typescript";
import { preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { isBuilt } from "../scripts/stamp.js";
import { hardKnapsack } from "./dialogue/support.js";
import { THOROUGHNESS } from "./support/solving.js";
import { launch, startUi } from "./web/support.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const wanted = process.env.OTSEV_TEST_PACKAGE === "1";
if (!wanted) console.warn("Skipping the tests that install the package; set OTSEV_TEST_PACKAGE=1 to run them.");

const MODEL = { maximize: "f", variables: { roof: { options: { leave: {}, patch: { f: 2.5 } } } } };

const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const ENTRIES = Object.keys(exports).flatMap((entry) => (exports[entry].types ? `otsev${entry.slice(1)}` : []));

const LOOPBACK = { host: "127.0.0.1", port: 0 };
const USE_SOLVE = 'import { solve } from "otsev"; globalThis.solve = solve;';

const USE_LIBRARY = `
import { readFileSync } from "node:fs";
import { OtsevError, solve } from "otsev";
import { readModel } from "otsev/formats";
console.log(solve(readModel(readFileSync("node_modules/otsev/examples/portfolio.csv"))).objective);
console.log(JSON.parse(readFileSync(new URL(import.meta.resolve("otsev/model.schema.json")), "utf8")).type);
try {
  readModel("{");
} catch (error) {
  console.log(error instanceof OtsevError);
}`;

const USE_TYPES = `
import { ModelBuilder, solve, sum, type Model } from "otsev";
import { readModel } from "otsev/formats";
import solver, { type ConstraintRelation, type SolverAPI } from "otsev/javascript-lp-solver";
${ENTRIES.map((entry, at) => `export * as entry${at} from "${entry}";`).join("\n")}
const result = solve(${JSON.stringify(MODEL)});
export const choice: "leave" | "patch" | undefined = result.values?.roof;
// @ts-expect-error: no variable has this name
result.values?.wall;
export const model: Model = readModel("");
export const total: number = sum(new ModelBuilder().binary("x", { over: [[1, 2]] })).valueIn(result);
export const api: [SolverAPI, ConstraintRelation] = [solver, "max"];
solver.Solve({ constraints: { room: "max" }, variables: {} });`;

/** Gives what it finds as a list. A workbook is read by a part that is loaded on demand. */
const USE_REQUIRE = `
const { readFileSync } = require("node:fs");
const { OtsevError, solve, solveAsync } = require("otsev");
const { readModel, readWorkbook } = require("otsev/formats");
const solver = require("otsev/javascript-lp-solver");
for (const entry of ${JSON.stringify(ENTRIES)}) require(entry);
module.exports = async () => {
  const model = await readWorkbook(readFileSync("node_modules/otsev/examples/portfolio.xlsx"));
  const fault = await (async () => readModel("{"))().catch((error) => error);
  const shared = await solveAsync(require("./hard.json"), { threads: 2, timeLimit: 1 });
  const text = solver.ReformatLP(["max: 3 x", "2 x <= 5", "int x"]);
  return [solve(model).objective, fault instanceof OtsevError, shared.warnings ?? [], solver.Solve(text).result];
};`;
const REQUIRED = [91.25, true, [], 6];

const USE_THREADS = `
import { solveAsync } from "otsev";
import hard from "./hard.json";
let threads = 0;
process.on("worker", () => threads++);
solveAsync(hard, { threads: 2, timeLimit: 2 }).then(({ warnings }) => console.log(JSON.stringify({ threads, warnings })));`;

const KERNEL_FILES = ["binary", "small-binary"].map((name) => `src/engine/search/${name}.generated.ts`);
const TOOLS = ["jest@30.5.2", "webpack@5.113.0"];

// What npm tells the scripts of this checkout would mislead the npm that installs elsewhere.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_local_prefix|GIT_(DIR|INDEX_FILE|WORK_TREE))$/.test(name),
  ),
);
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** npm installs a clone's tools, builds it, and packs it as `npm pack` does. */
function asRepository(source) {
  run(source, "git", "init");
  run(source, "git", "add", ".");
  // Compiling the kernel once more would take a minute. The build keeps these only if they are of these very sources.
  for (const file of KERNEL_FILES) cpSync(join(root, file), join(source, file));
  run(source, "git", "add", "--force", ...KERNEL_FILES);
  run(source, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "Snapshot");
  return `git+${pathToFileURL(source)}`;
}

/** Where npm has done the first two here, only the packing is left. It fails unless dist/ is of just the copied files. */
function asArchive(source) {
  cpSync(join(root, "dist"), join(source, "dist"), { recursive: true });
  return join(source, JSON.parse(run(source, "npm", "pack", "--json"))[0].filename);
}

describe.runIf(wanted)("the package", () => {
  let scratch, project;
  const node = (...args) => run(project, process.execPath, ...args);

  beforeAll(() => {
    scratch = mkdtempSync(join(tmpdir(), "otsev-package-"));
    const source = join(scratch, "source");
    // The files as they stand, so that nothing else that is built or ignored here can make the test pass.
    const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(source, file));
    const otsev = isBuilt() && THOROUGHNESS <= 1 ? asArchive(source) : asRepository(source);

    project = join(scratch, "project");
    mkdirSync(project);
    const own = {
      "package.json": "{}",
      "model.json.gz": gzipSync(JSON.stringify(MODEL)),
      "hard.json": JSON.stringify(hardKnapsack(250, 30, 1)),
      "use.mjs": USE_LIBRARY,
      "use.js": USE_REQUIRE,
      "use.test.js": `test("otsev", async () => expect(await require("./use.js")()).toEqual(${JSON.stringify(REQUIRED)}), 60000);`,
      "threads.mjs": USE_THREADS,
      "typed.ts": USE_TYPES,
      "typed.mts": USE_TYPES,
    };
    for (const [file, text] of Object.entries(own)) writeFileSync(join(project, file), text);
    run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", otsev, ...TOOLS);
  }, 600_000);
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  test("has its command and its library", () => {
    expect(run(project, join(project, "node_modules/.bin/otsev"), "solve", "model.json.gz")).toContain("f = 2.5.");
    expect(node("use.mjs")).toBe("91.25\nobject\ntrue\n");
  });

  // Without the flag, a Node that knows it takes the ES modules. With it, it is like those before 20.19.
  const OLDER = ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
  test.each([[[]], [OLDER]])("loads with require, under the flags %j", (flags) => {
    const printed = node(
      ...flags,
      "--eval",
      'require("./use.js")().then((found) => console.log(JSON.stringify(found)))',
    );
    expect(JSON.parse(printed)).toEqual(REQUIRED);
  });

  test("loads in Jest with no configuration", () => {
    expect(JSON.parse(node("node_modules/jest/bin/jest.js", "--json"))).toMatchObject({
      success: true,
      numPassedTests: 1,
    });
  });

  test.each([
    ["typed.ts", "commonjs", "node10"],
    ["typed.ts", "node16", "node16"],
    ["typed.mts", "nodenext", "nodenext"],
    ["typed.ts", "esnext", "bundler"],
  ])("has types for %s with the module %s and the resolution %s", (file, module, moduleResolution) => {
    const settings = { module, moduleResolution, target: "es2022", strict: true, skipDefaultLibCheck: true, types: [] };
    const program = ts.createProgram(
      [join(project, file)],
      ts.convertCompilerOptionsFromJson(settings, project).options,
    );
    const faults = ts.getPreEmitDiagnostics(program);
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  });

  test("keeps its threads in a webpack build for Node, and says so if their script is lost", () => {
    const settings = { mode: "production", target: "node", entry: "./threads.mjs", optimization: { minimize: false } };
    const report = "(error, stats) => console.log(error ?? stats.toString('errors-warnings'))";
    expect(node("--eval", `require("webpack")(${JSON.stringify(settings)}, ${report})`)).toContain(
      "compiled successfully",
    );
    const alone = join(scratch, "webpack");
    cpSync(join(project, "dist"), alone, { recursive: true });
    const solveThere = () => JSON.parse(run(alone, process.execPath, "main.js"));
    expect(solveThere()).toEqual({ threads: 1 });
    rmSync(
      join(
        alone,
        readdirSync(alone).find((name) => name.endsWith(".cjs")),
      ),
    );
    expect(solveThere().warnings).toEqual([expect.stringContaining("a thread failed")]);
  });

  describe("in a browser", () => {
    let browser;
    beforeAll(async () => {
      browser = await launch();
    });
    afterAll(() => browser?.close());

    /** Builds a page with Vite and no configuration. Gives the folder, and the gzipped size of each script in it. */
    function bundle(name, script, head = "") {
      const page = join(project, name);
      mkdirSync(page);
      writeFileSync(join(page, "index.html"), `<head>${head}<script type="module" src="./main.js"></script></head>`);
      writeFileSync(join(page, "main.js"), script);
      run(page, process.execPath, join(root, "node_modules/vite/bin/vite.js"), "build");
      const assets = join(page, "dist/assets");
      const sizes = readdirSync(assets).map((file) => [file, gzipSync(readFileSync(join(assets, file))).length]);
      return { folder: join(page, "dist"), sizes };
    }

    async function visit(folder, action, input) {
      const server = await preview({ configFile: false, build: { outDir: folder }, preview: LOOPBACK });
      try {
        const page = await browser.newPage();
        await page.goto(server.resolvedUrls.local[0]);
        return await action(page, input);
      } finally {
        await server.close();
      }
    }

    const solveThere = (page, model) => page.evaluate((model) => globalThis.solve(model).objective, model);
    const total = (sizes) => sizes.reduce((sum, [, size]) => sum + size, 0);

    test("serves the workbench, which solves a workbook", async () => {
      const args = ["node_modules/otsev/examples/portfolio.xlsx", "--port", "0", "--no-open"];
      const ui = await startUi(args, { cwd: project }, join(project, "node_modules/otsev"));
      try {
        const page = await browser.newPage();
        await page.goto(ui.url);
        await page
          .getByRole("button", { name: /^Solve/ })
          .first()
          .click();
        await page.getByText("91.25").first().waitFor();
      } finally {
        expect((await ui.stop()).status).toBe(0);
      }
    });

    test("bundles `solve` in under 150 kB", async () => {
      const { folder, sizes } = bundle("plain", USE_SOLVE);
      expect(total(sizes)).toBeLessThan(150_000);
      expect(await visit(folder, solveThere, MODEL)).toBe(2.5);
    });

    test("bundles the whole main entry in under 175 kB, and a script that only threads fetch", async () => {
      const { folder, sizes } = bundle("whole", 'import * as otsev from "otsev"; Object.assign(globalThis, otsev);');
      expect(total(sizes.filter(([file]) => !file.startsWith("thread")))).toBeLessThan(175_000);
      await visit(folder, async (page) => {
        const fetched = [];
        page.on("request", (request) => fetched.push(request.url()));
        expect(await page.evaluate((model) => globalThis.solveAsync(model), MODEL)).toMatchObject({ objective: 2.5 });
        expect(fetched).toEqual([]);
        const thread = page.waitForEvent("worker");
        const options = { threads: 2, timeLimit: 3 };
        const solving = page.evaluate((given) => globalThis.solveAsync(...given), [hardKnapsack(250, 30, 1), options]);
        expect((await thread).url()).toContain("/assets/thread");
        expect((await solving).status).toBe("feasible");
      });
    });

    test("names the import that formulas need, and then solves them", async () => {
      const model = { maximize: "worth", variables: { x: { max: 9 } }, formulas: { worth: "SQRT(x)" } };
      await expect(visit(join(project, "plain/dist"), solveThere, model)).rejects.toThrow('import "otsev/formulas"');
      const { folder } = bundle("formulas", `import "otsev/formulas";\n${USE_SOLVE}`);
      expect(await visit(folder, solveThere, model)).toBe(3);
    });

    test("says what to do where WebAssembly is forbidden, and then solves in JavaScript", async () => {
      const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">`;
      const refused = visit(bundle("forbidden", USE_SOLVE, policy).folder, solveThere, MODEL);
      await expect(refused).rejects.toThrow('import "otsev/no-wasm"');
      const { folder } = bundle("no-wasm", `import "otsev/no-wasm";\n${USE_SOLVE}`, policy);
      expect(await visit(folder, solveThere, MODEL)).toBe(2.5);
    });
  });
});
