// Builds dist/ unless it is a whole build of these very sources. An install from a git URL asks for it twice.
import { writeFileSync } from "node:fs";
import { hashSources, isBuilt, STAMP } from "./stamp.js";

const sources = hashSources();
if (!isBuilt(sources)) {
  await import("./build.js");
  writeFileSync(STAMP, sources);
}
