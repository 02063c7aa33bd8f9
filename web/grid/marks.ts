// What each line of the open table stands for.
import { computed } from "@preact/signals";
import { number } from "../format.js";
import { own, type Choice } from "../question.js";
import { current, isSourceRead, reading } from "../state/answers.js";
import { question } from "../state/work.js";
import { holdsPercentages } from "./goals.js";

export type Option = Omit<Choice, "rule">;

export const layout = computed(() => reading.value?.layout);

/** By row. A yes/no item is taken where its value is 1. */
export const options = computed(
  () =>
    new Map<number, Option>(
      layout.value?.dataRows.map(({ row, variable, option }) => [row, { variable, value: option ?? "1" }]),
    ),
);

/** The quantities that the table writes as percentages. */
export const percentages = computed(() => {
  const [source, parts] = [question.peek()?.source, layout.value];
  if (source?.kind !== "table" || !parts) return new Set<string>();
  const columns = parts.quantityColumns.filter(({ column }) => holdsPercentages(source, parts, column));
  return new Set(columns.map(({ name }) => name));
});

export function amountOf(quantity: string, value: number, digits: number): string {
  return percentages.value.has(quantity) ? `${number(100 * value, digits)}%` : number(value, digits);
}

export function markOf(option: Option | undefined): { isChosen: boolean; rule: Choice["rule"] | undefined } {
  if (option === undefined) return { isChosen: false, rule: undefined };
  const { variable, value } = option;
  const found = own(current.value?.result.values, variable);
  return {
    isChosen: isSourceRead.value && found !== undefined && String(found) === value,
    rule: question.value?.choices.find((choice) => choice.variable === variable && choice.value === value)?.rule,
  };
}
