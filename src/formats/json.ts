import { OtsevError } from "../model/errors.js";
import { flatten } from "../model/flatten.js";
import { describe, isRecord, PathError, type Fields } from "../model/inspector.js";
import type { Problem } from "../model/problem.js";
import type { Model } from "../model/types.js";
import { toModel } from "../model/unflatten.js";
import { locate, parseJson } from "./json-text.js";
import { readForeignJson } from "./on-demand/readers.js";
import type { Source } from "./source.js";

const VERSION = 1;
const OWN_KEYS = ["version", "maximize", "minimize", "limits", "constants"];

/** A list that tells each kind of application problem from the kinds after it. */
const KIND_OF_LIST = Object.entries({
  jobs: "schedule",
  components: "redundancy",
  points: "profile",
  sections: "gas",
  conductors: "feeder",
  pipes: "water",
  edges: "placement",
});

/** A network or a schedule is no model of variables, and has a reader of its own. */
export class KindError extends OtsevError {}

function checkVersion(version: unknown, text: string, file: string): void {
  if (version === undefined || version === VERSION) return;
  const location = { file, ...locate(text, ["version"]) };
  if (Number.isInteger(version) && (version as number) > VERSION) {
    throw new OtsevError(
      "unsupported",
      `version ${version} needs a later Otsev; this one reads version ${VERSION}`,
      location,
    );
  }
  throw new OtsevError("invalid", `version must be ${VERSION}, not ${describe(version)}`, location);
}

/** YALPS and javascript-lp-solver need "constraints", which is no key of Otsev's own models. */
function isForeign(data: Fields): boolean {
  if (OWN_KEYS.some((key) => key in data)) return false;
  return "constraints" in data || (!("variables" in data) && isRecord(data.model) && "constraints" in data.model);
}

/** Passes over whatever has no sign of being a network or a schedule. */
function refuseProblem(data: Fields, text: string, file: string): void {
  if ("kind" in data) {
    const reason = 'a problem with a "kind" is not a model; only "otsev solve" and "otsev/problems" take it';
    throw new KindError("unsupported", reason, { file, ...locate(text, ["kind"]) });
  }
  const [list, kind] = KIND_OF_LIST.find(([key]) => key in data) ?? [];
  if (list === undefined) return;
  const reason = `"kind" is missing; a problem with "${list}" needs one, such as "kind": "${kind}"`;
  throw new OtsevError("invalid", reason, { file, ...locate(text, []) });
}

export function readJson(text: string, source: Source): Problem {
  const { file } = source;
  let data = parseJson(text, file);
  if (isRecord(data)) {
    if (!("variables" in data)) refuseProblem(data, text, file);
    if (isForeign(data)) return readForeignJson(data, text, source);
    checkVersion(data.version, text, file);
    data = { ...data, version: undefined, $schema: undefined };
  }
  try {
    return flatten(data as Model);
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    throw new OtsevError(error.kind, error.reason, { file, ...locate(text, error.path) });
  }
}

/** Whether an object's members get a line each: a limit, a numeric variable and an option each fit on one. */
function isSpread(value: object, depth: number, key: string, section: string): boolean {
  if (depth <= 1) return true;
  return section === "variables" && (depth === 2 ? "options" in value : depth === 3 && key === "options");
}

function print(value: unknown, depth: number, key: string, section: string): string {
  // JSON has no infinite number, so an open end is a string.
  if (value === -Infinity) return '"-Infinity"';
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => print(item, depth + 1, "", section)).join(", ")}]`;
  const members = Object.entries(value).map(
    ([name, member]) => `${JSON.stringify(name)}: ${print(member, depth + 1, name, depth === 0 ? name : section)}`,
  );
  if (members.length === 0) return "{}";
  if (!isSpread(value, depth, key, section)) return `{ ${members.join(", ")} }`;
  const indent = "  ".repeat(depth);
  return `{\n${indent}  ${members.join(`,\n${indent}  `)}\n${indent}}`;
}

/** Numbers beyond a double are written as strings, so that no other program's JSON parser rounds them. */
export function writeJson(problem: Problem): string {
  return `${print({ version: VERSION, ...toModel(problem) }, 0, "", "")}\n`;
}
