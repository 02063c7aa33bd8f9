// Loaded before the command with --require, this saves its bytecode for src/cli/launch.ts once the command has run.
const { renameSync, writeFileSync } = module.require("node:fs");

process.once("otsev:compiled", (script, cacheFile) =>
  process.once("exit", () => {
    writeFileSync(`${cacheFile}.${process.pid}`, script.createCachedData());
    renameSync(`${cacheFile}.${process.pid}`, cacheFile);
  }),
);
