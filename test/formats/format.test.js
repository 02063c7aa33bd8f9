import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode } from "../../src/formats/decode.js";
import { formatOfName, FORMATS, readProblem, writeProblem } from "../../src/formats/format.js";
import { readModel, writeModel } from "../../src/formats/index.js";
import { OtsevError } from "../../src/model/errors.js";
import { flatten } from "../../src/model/flatten.js";
import { toModel } from "../../src/model/unflatten.js";
import { bruteForce } from "../support/brute-force.js";
import { faultOf } from "../support/faults.js";
import { models } from "../support/models.js";

const portfolio = readModel(readFileSync(new URL("../../examples/portfolio.csv", import.meta.url)));

test("an extension tells the format", () => {
  const names = ["a.CSV", "a.tsv", "a.json.gz", "a.lp", "a.mps.gz", "a.gz", "lp"];
  expect(names.map(formatOfName)).toEqual(["csv", "csv", "json", "lp", "mps", undefined, undefined]);
});

test.each(FORMATS)("%s is recognised by its content in any encoding", (format) => {
  const text = writeModel(portfolio, { format });
  const utf16 = (body) => Buffer.from(body, "utf16le");
  const forms = [
    Buffer.from(`\uFEFF${text}`),
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    utf16(`\uFEFF${text}`),
    utf16(`\uFEFF${text}`).swap16(),
    utf16(text),
    gzipSync(text),
    Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]),
  ];
  for (const form of forms) expect(readModel(form)).toEqual(readModel(text, { format }));
});

test("faulty bytes are refused", () => {
  const packed = gzipSync("item,a\nx,1\n");
  const messageOf = (input) => faultOf(() => readModel(input)).message;
  expect(messageOf(packed.subarray(0, -3))).toMatch(/cut short/);
  expect(messageOf(packed.map((byte, at) => (at === packed.length - 6 ? ~byte : byte)))).toMatch(/damaged/);
  expect(messageOf(Buffer.from("item,a\né,1", "latin1"))).toMatch(/line 2.*UTF-8/);
  expect(messageOf(Buffer.from("PK\x03\x04"))).toMatch(/workbook/);
  expect(messageOf(" \n")).toMatch(/empty/);
  expect(messageOf("hello")).toMatch(/name its format/);
  expect(messageOf(undefined)).toMatch(/string or a Uint8Array/);
  expect(faultOf(() => writeModel(portfolio, { format: "xls" })).message).toMatch(/one of csv, json/);
  expect(faultOf(() => decode(gzipSync(Buffer.alloc(1e6)), "a.gz", 1e5)).message).toMatch(/limit of 100000 bytes/);
});

test("a code page in a comment does no harm", () => {
  const text = writeModel(portfolio, { format: "lp" });
  expect(readModel(Buffer.from(`\\ Café\n${text}`, "latin1"))).toEqual(readModel(text));
});

describe.each(["csv", "json"])("%s", (format) => {
  test("writing then reading keeps the optimum", () => {
    const property = fc.property(models, (model) => {
      const problem = flatten(model);
      const expected = bruteForce(problem);
      let text;
      try {
        text = writeProblem(problem, format, () => {});
      } catch (error) {
        expect(error.message).toMatch(expected.feasible ? /no variables/ : /no variables|has no values/);
        return;
      }
      expect(bruteForce(readProblem(text, { format }))).toEqual(expected);
    });
    fc.assert(property, { seed: 7, numRuns: 250 });
  });

  test("a damaged text gives a valid problem or a located error", () => {
    const text = writeModel(portfolio, { format });
    const scraps = [
      ...'",;\n\t{}[]:.-\\ ',
      "",
      "goal",
      "option",
      "max",
      "..",
      "<=",
      "1e400",
      "null",
      "__proto__",
      "\0",
    ];
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), fc.constantFrom(...scraps)), { maxLength: 4 });
    const property = fc.property(edits, (drawn) => {
      const damaged = drawn.reduce((now, [at, cut, scrap]) => now.slice(0, at) + scrap + now.slice(at + cut), text);
      let problem;
      try {
        problem = readProblem(damaged, { format });
      } catch (error) {
        expect(error).toBeInstanceOf(OtsevError);
        expect(error.location.line).toBeLessThanOrEqual(damaged.split("\n").length);
        return;
      }
      if (format === "json") expect(() => JSON.parse(damaged)).not.toThrow();
      expect(flatten(toModel(problem)).labels).toHaveLength(problem.labels.length);
    });
    fc.assert(property, { seed: 8, numRuns: 2000 });
  });
});
