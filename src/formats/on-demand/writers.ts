// The writers, which a solve never calls. The command's build gives them a file of their own.
export { writeCsv } from "../csv-writer.js";
export { writeLp } from "../lp-writer.js";
export { writeMps } from "../mps-writer.js";
