import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, workspace } from "./support.js";

const { otsev, shell } = workspace();
const manual = readFileSync(join(root, "docs/command.md"), "utf8");
const withoutTimes = (text) => text.replace(/ in [\d.]+ m?s\./g, " in some time.");

/** The cells of the table under a heading, without its header. */
function tableUnder(heading, page = manual) {
  const [lines] = /(^\|.*\n)+/m.exec(page.slice(page.indexOf(`# ${heading}\n`)));
  const rows = lines.trim().split("\n").slice(2);
  return rows.map((row) =>
    row
      .replaceAll("`", "")
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

/** Each line that starts with `$`, and the output shown under it. */
const commandsOf = (page) => [...readFileSync(join(root, page), "utf8").matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];
const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && readFileSync(join(root, page), "utf8").includes("```console"),
);

test.each(pages)("the commands of %s print what it shows", (page) => {
  expect.hasAssertions();
  for (const [, line, output] of commandsOf(page)) {
    const { stdout, stderr } = shell(line);
    expect(withoutTimes(stderr + stdout), line).toBe(withoutTimes(output));
  }
});

test("the table of options is that of --help", () => {
  const sections = otsev(["--help"]).stdout.matchAll(/^Options of (\w+):\n((?: .*\n)+)/gm);
  const helped = [...sections].flatMap(([, name, lines]) =>
    lines
      .trim()
      .split("\n")
      .map((line) => [name, ...line.trim().split(/ {2,}/)].join(" | ")),
  );
  const listed = tableUnder("Options").flatMap(([flag, commands, meaning]) =>
    commands.split(", ").map((name) => [name, flag, meaning].join(" | ")),
  );
  expect(listed.sort()).toEqual(helped.sort());
});

test("the table of fields is that of --json", () => {
  const result = JSON.parse(otsev(["solve", "examples/integer.lp", "--json"]).stdout);
  const library = readFileSync(join(root, "docs/library.md"), "utf8");
  expect(tableUnder("Results", library).map(([field]) => field)).toEqual(Object.keys(result));
});
