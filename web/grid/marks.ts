// What each line of the open table stands for.
import { computed } from "@preact/signals";
import { own, type Choice } from "../question.js";
import { current, reading } from "../state/answers.js";
import { question } from "../state/work.js";

export type Option = Omit<Choice, "rule">;

export const layout = computed(() => reading.value?.layout);

/** By row. A yes/no item is taken where its value is 1. */
export const options = computed(
  () =>
    new Map<number, Option>(
      layout.value?.dataRows.map(({ row, variable, option }) => [row, { variable, value: option ?? "1" }]),
    ),
);

export function markOf(option: Option | undefined): { isChosen: boolean; rule: Choice["rule"] | undefined } {
  if (option === undefined) return { isChosen: false, rule: undefined };
  const { variable, value } = option;
  const found = own(current.value?.result.values, variable);
  return {
    isChosen: found !== undefined && String(found) === value,
    rule: question.value?.choices.find((choice) => choice.variable === variable && choice.value === value)?.rule,
  };
}
