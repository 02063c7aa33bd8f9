import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const root = fileURLToPath(new URL(".", import.meta.url)).replaceAll("\\", "/");

/** Tests share their processes, which saves loading and compiling the source again for each file. Those that mock a module cannot. */
const mocking = readdirSync(new URL("test", import.meta.url), { recursive: true })
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((path) => /\.test\.[jt]s$/.test(path) && readFileSync(root + path, "utf8").includes("vi.mock("));

/** Vitest starts the largest files first. These are slow for their size, and at the end would leave the other cores idle. */
const SLOW = /\/(brute-force|files|reductions|numerics|manual|types|proofs|solver-books)\.test\.js$/;

/** The tests of the package take longest. Those that mock come next, since a shared process ends when one of them is due. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const turnOf = ({ moduleId, project }) =>
      [moduleId.endsWith("package.test.js"), project.name === "mocking", SLOW.test(moduleId), true].indexOf(true);
    return (await super.sort(files)).sort((one, other) => turnOf(one) - turnOf(other));
  }
}

/** Node itself loads the source and the tests' helpers. Vitest would turn each use of an import into a getter's call. */
const loadedByNode = {
  execArgv: ["--import", new URL("test/support/typescript.js", import.meta.url).href],
  setupFiles: "test/support/source-lines.js",
  server: { deps: { external: [new RegExp(`^${root.replace(/[^\w/]/g, "\\$&")}(src|dist|test)/(?!.*\\.test\\.)`)] } },
};

const project = (name, own) => ({ test: { name, testTimeout: 120_000, hookTimeout: 120_000, ...own } });

export default defineConfig({
  test: {
    projects: [
      project("shared", { include: ["test/**/*.test.{js,ts}"], exclude: mocking, isolate: false, ...loadedByNode }),
      project("mocking", { include: mocking }),
    ],
    // In watch mode, Vitest cannot tell which tests use a file that Node loads.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, `${root}src/**`, `${root}test/**/!(*.test).js`],
    globalSetup: "test/support/build.js",
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
  },
});
