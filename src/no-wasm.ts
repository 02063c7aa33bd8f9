// Importing this lets a bundle for the browser solve where WebAssembly cannot run.
import { appointJudge, script } from "./sieve/host/on-demand/script.js";
import { supplyScriptBuild } from "./sieve/host/small-kernels.js";

supplyScriptBuild({ script, appointJudge });
