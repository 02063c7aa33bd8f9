// The file that is run: dist/otsev.cjs. Compiling the command would take a quarter of a small solve's whole process,
// so this starts it from the bytecode that the build saved, if that was with this very Node.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "otsev-main.cjs");
const cacheFile = join(__dirname, `otsev-${process.version}-${process.platform}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

const source = `(function (module, exports, require, __dirname) {${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData: readCache() });

// The build listens, to save what its sample runs have compiled.
(process as NodeJS.EventEmitter).emit("otsev:compiled", script, cacheFile);
script.runInThisContext()(module, module.exports, require, __dirname);
