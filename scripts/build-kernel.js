// Compiles the kernel's TypeScript to WebAssembly, and embeds that in two source files: as base64, and in a form that gzips well.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createHash } from "node:crypto";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encodeKernel } from "./encode-kernel.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const KERNEL_FILE = join(root, "src/engine/search/binary.generated.ts");

/** Gives the compiler a source file, or its twin in machine/wasm where it has one. */
function readSource(name) {
  const path = join(root, name.replaceAll("\\", "/").replace(/\.js\.ts$/, ".ts"));
  const twin = path.replace(/machine([\\/])(\w+\.ts)$/, "machine$1wasm$1$2");
  const chosen = [twin, path].find(existsSync);
  if (chosen === undefined) return null;
  // TypeScript allows no decorator on a function, so the sources keep theirs in comments.
  return readFileSync(chosen, "utf8").replace(/\/\/ (@inline|@external)/g, "$1");
}

async function fingerprint(flags) {
  const hash = createHash("sha256")
    .update(flags.join())
    .update(readFileSync(fileURLToPath(import.meta.url)))
    .update(readFileSync(join(root, "scripts/encode-kernel.js")));
  for (const name of (await readdir(join(root, "src/kernel"), { recursive: true })).sort()) {
    if (name.endsWith(".ts")) hash.update(name).update(readFileSync(join(root, "src/kernel", name)));
  }
  return hash.digest("hex");
}

/** With OTSEV_PROFILE set, function names are kept so that a profiler can show them. */
export async function buildKernel() {
  const flags = [
    "-O3",
    "--runtime",
    "stub",
    "--noAssert",
    "--enable",
    "simd",
    "--use",
    "abort=",
    // These two only renumber variables, so that gzip packs the code better.
    "--runPasses",
    "coalesce-locals-learning,reorder-locals",
    "--initialMemory",
    "64",
  ];
  if (process.env.OTSEV_PROFILE) flags.push("--debug");
  const header = `// Built by scripts/build-kernel.js from sources ${await fingerprint(flags)}\n`;
  if (existsSync(KERNEL_FILE) && readFileSync(KERNEL_FILE, "utf8").startsWith(header)) return;

  const { default: compiler } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await compiler.main(["src/kernel/index.js.ts", "--outFile", "kernel.wasm", ...flags], {
    readFile: readSource,
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm")) binary = contents;
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`The kernel did not compile:\n${stderr}`);
  writeFileSync(join(root, "src/engine/search/small-binary.generated.ts"), encodeKernel(binary));
  writeFileSync(
    KERNEL_FILE,
    `${header}export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}
