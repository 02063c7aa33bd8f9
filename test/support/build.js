import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isBuilt } from "../../scripts/stamp.js";

/** The engine's tests need the generated kernel, and the command's tests run dist/otsev.cjs. */
export default function setUp(project) {
  const script = fileURLToPath(new URL("../../scripts/build.js", import.meta.url));
  const kernel = new URL("../../src/engine/search/binary.generated.ts", import.meta.url);
  const build = () => {
    if (!isBuilt() || !existsSync(kernel)) execFileSync(process.execPath, [script, "--quick"], { stdio: "inherit" });
  };
  build();
  project.onTestsRerun(build);
}
