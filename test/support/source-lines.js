// Vitest gives a stack trace the sources' lines only for the files that it has loaded itself. This does so for the rest.
import { findSourceMap } from "node:module";

function inSource(place, url, line, column) {
  const entry = findSourceMap(url)?.findEntry(line - 1, column - 1);
  return entry?.originalLine === undefined ? place : `${url}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
}

const prepare = Error.prepareStackTrace;
const withSourceLines = (error, sites) => prepare(error, sites).replace(/(file:\S+\.ts):(\d+):(\d+)/g, inSource);
// This file runs again before each test file of a process.
if (prepare.name !== withSourceLines.name) Error.prepareStackTrace = withSourceLines;
