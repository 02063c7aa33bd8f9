// Changes that are answered at once: limits, pins and bans.
import { withGoal } from "../grid/goals.js";
import type { Choice, Limit, Question } from "../question.js";
import { onceRead, reading, solve } from "./answers.js";
import { edit, editRows, question } from "./work.js";

export function ask(changes: Partial<Question>): void {
  edit(changes);
  void solve();
}

export function setLimit(limit: Limit): void {
  const { source, limits } = question.value!;
  if (source.kind === "text")
    return ask({ limits: [...limits.filter(({ quantity }) => quantity !== limit.quantity), limit] });
  onceRead(() => {
    editRows(withGoal(source, reading.value!.layout!, limit));
    void solve();
  });
}

export function isChosen({ rule, variable, value }: Choice): boolean {
  const { choices } = question.value!;
  return choices.some((other) => other.rule === rule && other.variable === variable && other.value === value);
}

/** Each replaces whatever would contradict it. */
export function choose(added: readonly Choice[]): void {
  const isReplaced = (old: Choice): boolean =>
    added.some(
      ({ rule, variable, value }) =>
        variable === old.variable && (value === old.value || (rule === "pin" && old.rule === "pin")),
    );
  ask({ choices: [...question.value!.choices.filter((old) => !isReplaced(old)), ...added] });
}

export function toggle(choice: Choice): void {
  if (!isChosen(choice)) return choose([choice]);
  const { choices } = question.value!;
  ask({ choices: choices.filter(({ variable, value }) => variable !== choice.variable || value !== choice.value) });
}
