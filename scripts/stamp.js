// Tells whether dist/ is a whole build of these very sources, so that it need not be made again.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Holds the hash of the sources. Every build removes it, and scripts/prepare.js writes it. */
export const STAMP = join(root, "dist/.sources");

export function hashSources() {
  const inFolders = ["src", "web", "scripts", "examples"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256").update(`${process.version} ${process.env.OTSEV_PROFILE}`);
  for (const name of ["package.json", "package-lock.json", "tsconfig.json", ...inFolders.sort()]) {
    const path = join(root, name);
    if (!name.endsWith(".generated.ts") && statSync(path, { throwIfNoEntry: false })?.isFile())
      hash.update(name).update(readFileSync(path));
  }
  return hash.digest("hex");
}

export const isBuilt = (sources = hashSources()) => existsSync(STAMP) && readFileSync(STAMP, "utf8") === sources;
