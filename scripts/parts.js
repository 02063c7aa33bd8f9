// The files that dist/ is cut into.

/** Code that most runs of the command never call. Each gets a file, which is loaded when a name is first used. */
export const ON_DEMAND = [
  { file: "gunzip", from: "pako", names: ["Inflate"] },
  { file: "json", from: "jsonc-parser/lib/esm/main.js", names: ["printParseErrorCode", "visit"] },
  { file: "readers", from: "./on-demand/readers.js", room: "formats", names: ["readForeignJson", "readOpb"] },
  { file: "writers", from: "./on-demand/writers.js", room: "formats", names: ["writeCsv", "writeLp", "writeMps"] },
  { file: "script", from: "./on-demand/script.js", room: "sieve/host", names: ["appointJudge", "script"] },
  { file: "classic", from: "./on-demand/classic.js", names: ["startClassic", "startExplanation"] },
  { file: "problems", from: "./on-demand/problems.js", names: ["solveKind"] },
  { file: "checkpoint", from: "./on-demand/checkpoint.js", names: ["SavedSearch"] },
  { file: "threads", from: "./on-demand/threads.js", names: ["recruit"] },
  { file: "queue", from: "./on-demand/queue.js", names: ["runWorker", "withQueue"] },
  { file: "sweep", from: "./on-demand/sweep.js", names: ["readRange", "reportSweep", "startSweep", "sweepSheet"] },
  {
    file: "sheets",
    from: "./on-demand/sheets.js",
    names: ["problemToXlsx", "readSavedResult", "readWorkbook", "resultSheets", "sheetsToCsv", "sheetsToXlsx"],
  },
  { file: "diagnose", from: "./on-demand/diagnose.js", names: ["readChoice", "startQuestions"] },
];

/** The library's, as package.json exports them, the one that its threads run, and its two sets of kernels. */
export const ENTRY_POINTS = {
  index: "src/index.ts",
  thread: "src/parallel/threads/entry.ts",
  kernels: "src/sieve/host/kernels.ts",
  "small-kernels": "src/sieve/host/small-kernels.ts",
  "no-wasm": "src/no-wasm.ts",
  formats: "src/formats/index.ts",
  yalps: "src/compat/yalps.ts",
  "javascript-lp-solver": "src/compat/javascript-lp-solver.ts",
  classic: "src/classic/index.ts",
  diagnose: "src/diagnose/index.ts",
  recursion: "src/recursion/index.ts",
  problems: "src/problems/index.ts",
};
