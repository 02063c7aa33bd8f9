import type { VNode } from "preact";
import { Section } from "../parts/controls.js";
import type { TextFile } from "../question.js";

const LINES = [
  ["Minimize", "Or Maximize. With no objective, leave the next line out."],
  [" cost: 3 x + 2 y + 5 z", "A name and a colon, in place of “cost =”"],
  ["Subject To"],
  [" need: x + 3 y + z >= 6", "Variables, then <=, >= or =, then a number"],
  [" x - y <= 2", "Rows with no name become c1, c2, … by their place"],
  ["Bounds", "Optional: each variable is 0 or more unless told"],
  [" x <= 10"],
  ["General", "Whole numbers. Those not listed may be fractions."],
  [" x y"],
  ["Binary", "0 or 1"],
  [" z"],
  ["End"],
];

/** Pasted text has no extension. */
export function looksLikeLp({ name, text }: TextFile): boolean {
  return name.includes(".") ? /\.lp$/i.test(name) : /^\s*m(?:ax|in)/i.test(text);
}

/** For someone who types a problem as a textbook prints it. */
export function LpGuide(): VNode {
  return (
    <Section title="How an LP model is written">
      <div class="plain-table lp-guide">
        <table>
          <tbody>
            {LINES.map(([line, meaning]) => (
              <tr>
                <td>
                  <code>{line}</code>
                </td>
                <td class="hint">{meaning}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Section>
  );
}
