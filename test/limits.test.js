import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

/** Read from the source, so that no constant has to be exported for this test alone. */
function constant(file, name) {
  const written = new RegExp(`const ${name} = (.+);`).exec(read(`src/${file}.ts`))?.[1];
  expect(written, `${name} in ${file}`).toBeDefined();
  return Number(written.replaceAll("_", ""));
}

/** In the order of the page's table, each with a word of its row. */
const LIMITS = [
  ["Bytes", "formats/decode", "MAX_BYTES"],
  ["Lines", "formats/decode", "MAX_LINES"],
  ["Digits", "model/exact", "MAX_DIGITS"],
  ["exponent", "model/exact", "MAX_EXPONENT"],
  ["name", "model/sizes", "MAX_NAME_LENGTH"],
  ["Variables", "model/sizes", "MAX_NAMED"],
  ["quantities", "model/sizes", "MAX_NAMED"],
  ["Options", "model/sizes", "MAX_NAMED"],
  ["Amounts", "model/sizes", "MAX_AMOUNTS"],
  ["double", "model/sizes", "MAX_LONG_AMOUNTS"],
  ["gives", "model/sizes", "MAX_TABULATED"],
  ["each", "model/sizes", "MAX_PAIRS"],
  ["Cells of", "formats/table/rows", "MAX_DELIMITERS"],
  ["Columns", "formats/table/reader", "MAX_QUANTITY_COLUMNS"],
  ["workbench", "formats/table/grid", "MAX_GRID_LINES"],
  ["Rules", "formats/table/rules/book", "MAX_RULES"],
  ["look at", "model/sizes", "MAX_AMOUNTS"],
  ["Characters", "formats/table/rules/syntax", "MAX_RULE_LENGTH"],
  ["Conditions", "formats/table/rules/syntax", "MAX_CONDITIONS"],
  ["Characters", "formats/algebra/scanner", "MAX_CHARACTERS"],
  ["Brackets", "formats/algebra/sum", "MAX_DEPTH"],
  ["Digits", "formats/algebra/sum", "MAX_DIGITS"],
  ["stand for", "formats/algebra/reader", "MAX_EXPANSIONS"],
  ["Cells", "formats/workbook/parts", "MAX_CELLS"],
  ["tags in a sheet", "formats/workbook/parts", "MAX_SHEET_TAGS"],
  ["after", "formats/workbook/parts", "MAX_TAGS_AFTER_CELLS"],
  ["other part", "formats/workbook/parts", "MAX_OTHER_TAGS"],
  ["Cells", "formats/workbook/solver/cells", "MOST_CELLS"],
  ["one range", "formats/workbook/solver/model", "MOST_CELLS"],
  ["Defined names", "formats/workbook/solver/calculation", "MOST_NESTED_NAMES"],
  ["Brackets", "formula/syntax", "MOST_NESTED"],
  ["Operations", "formula/graph", "MOST_NODES"],
  ["go through", "formula/graph", "MOST_WORK"],
  ["Combinations", "formula/picking", "MOST_COMBINATIONS"],
  ["nesting", "formats/json/syntax", "MAX_DEPTH"],
  ["Values", "formats/json/syntax", "MAX_VALUES"],
  ["Keys", "model/sizes", "MAX_NAMED"],
  ["string", "formats/json/syntax", "MAX_STRING_LENGTH"],
  ["MPS", "formats/mps/lines", "MAX_LINE_LENGTH"],
  ["OPB", "formats/opb/reader", "MAX_OPB_DIGITS"],
  ["Entries", "problems/shape", "MAX_ENTRIES"],
  ["Size", "problems/shape", "LARGEST"],
  ["Smallest", "problems/shape", "SMALLEST"],
  ["Edges", "model/sizes", "MAX_PAIRS"],
  ["profile", "problems/chains/profile-road", "MAX_LEVELS"],
  ["Units", "problems/chains/redundancy", "MAX_UNITS"],
  ["sweep", "dialogue/sweep", "MOST_STEPS"],
];

test("the manual's table of limits has the figures of the code", () => {
  const rows = Array.from(read("docs/limits.md").matchAll(/^\|(.*)\| *([\d,e-]*\d) *\|$/gm), ([, what, figure]) => [
    what,
    Number(figure.replaceAll(",", "")),
  ]);
  expect(rows).toEqual(LIMITS.map(([word, file, name]) => [expect.stringContaining(word), constant(file, name)]));
});
