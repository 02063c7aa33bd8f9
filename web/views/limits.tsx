import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { LimitUse, Result } from "../../src/model/types.js";
import { describeLimit, inPercent, typedNumber } from "../format.js";
import { amountOf, percentages } from "../grid/marks.js";
import { Finder, Section } from "../parts/controls.js";
import { LongList } from "../parts/long-list.js";
import { own, type Limit } from "../question.js";
import { setLimit } from "../state/what-if.js";
import type { Outline } from "../worker/read.js";

const MOST_ROWS = 10;
const MOST_TOTALS = 12;

function EndInput({
  quantity,
  label,
  sign,
  value,
  onChange,
}: {
  quantity: string;
  label: string;
  sign: string;
  value: string;
  onChange: (value: string) => void;
}): VNode {
  const draft = useSignal<string | undefined>(undefined);
  const isPercent = percentages.value.has(quantity);
  const typed = draft.value === undefined ? value : typedNumber(draft.value, isPercent);
  const advice = isPercent ? "Write a percentage, such as 30%" : "Write a plain number, such as 1250.5";
  const commit = (): void => {
    const wanted = typedNumber(draft.value ?? "", isPercent);
    if (wanted === undefined) return;
    draft.value = undefined;
    if (wanted !== value) onChange(wanted);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") draft.value = undefined;
    if (event.key !== "Enter" || draft.value === undefined) return;
    // A new limit is solved anyway, and Ctrl+Enter would then stop that search.
    event.stopPropagation();
    commit();
  };
  return (
    <label class="end">
      <span aria-hidden="true">{sign}</span>
      <input
        aria-label={`${label} ${quantity}`}
        aria-invalid={typed === undefined}
        title={typed === undefined ? advice : "Change this, and press Enter"}
        value={draft.value ?? (isPercent ? `${inPercent(value)}%` : value)}
        onInput={({ currentTarget }) => (draft.value = currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={commit}
      />
    </label>
  );
}

function Ends({ limit }: { limit: Limit }): VNode {
  const { quantity, min, max } = limit;
  if (min === max)
    return (
      <EndInput
        quantity={quantity}
        label="Exact"
        sign="="
        value={min}
        onChange={(end) => setLimit({ quantity, min: end, max: end })}
      />
    );
  return (
    <>
      {min && (
        <EndInput
          quantity={quantity}
          label="Least"
          sign="≥"
          value={min}
          onChange={(end) => setLimit({ ...limit, min: end })}
        />
      )}
      {max && (
        <EndInput
          quantity={quantity}
          label="Most"
          sign="≤"
          value={max}
          onChange={(end) => setLimit({ ...limit, max: end })}
        />
      )}
    </>
  );
}

/** The track runs from 0, or from the lowest figure, to the highest. A notch marks a lower limit. */
function Bar({ quantity, use: { use, min, max, slack } }: { quantity: string; use: LimitUse }): VNode {
  const figures = [0, use, min ?? 0, max ?? 0];
  const [low, high] = [Math.min(...figures), Math.max(...figures)];
  const share = (value: number): string => `${high === low ? 100 : (100 * (value - low)) / (high - low)}%`;
  return (
    <div
      class={slack <= 0 ? "bar tight" : "bar"}
      role="meter"
      aria-label={`Use of ${quantity}`}
      aria-valuemin={low}
      aria-valuemax={high}
      aria-valuenow={use}
    >
      <div class="bar-use" style={{ width: share(use) }} />
      {typeof min === "number" && min !== max && <div class="bar-notch" style={{ left: share(min) }} />}
    </div>
  );
}

function describeSlack(quantity: string, { use, max, slack }: LimitUse): string {
  if (slack <= 0) return "at the limit";
  return `${amountOf(quantity, slack, 7)} ${max !== null && Math.abs(max - use - slack) <= 1e-9 * Math.abs(max) ? "left" : "above the minimum"}`;
}

/** Without an outline, the limits cannot be changed here. */
export function Limits({ result, outline }: { result: Result; outline: Outline | undefined }): VNode | null {
  const filter = useSignal("");
  const all =
    outline?.limits ??
    Object.entries(result.limits ?? {}).map(([quantity, { min, max }]) => ({
      quantity,
      min: String(min ?? ""),
      max: String(max ?? ""),
    }));
  const totals = Object.entries(result.totals ?? {}).filter(([name], at) =>
    outline ? name !== outline.objective : at > 0,
  );
  if (all.length + totals.length === 0) return null;
  const isLong = all.length > MOST_ROWS;
  const limits = isLong
    ? all.filter(({ quantity }) => quantity.toLowerCase().includes(filter.value.toLowerCase()))
    : all;
  const aside = isLong ? (
    <Finder label="Find a limit" text={filter} />
  ) : (
    outline && all.length > 0 && <span class="hint">Change one to see what it is worth</span>
  );
  return (
    <Section title={all.length > 0 ? "Limits" : "Totals"} aside={aside}>
      <LongList
        label="Limits"
        items={limits}
        rowHeight={48}
        mostRows={isLong ? MOST_ROWS / 2 : MOST_ROWS}
        keyOf={({ quantity }) => quantity}
      >
        {(limit) => {
          const use = own(result.limits, limit.quantity);
          return (
            <div class="limit">
              <div class="limit-use">
                <div class="limit-text">
                  <b title={limit.quantity}>{limit.quantity}</b>
                  {use && <span class="hint">{describeSlack(limit.quantity, use)}</span>}
                  {use && <span class="amount">{amountOf(limit.quantity, use.use, 9)}</span>}
                </div>
                {use ? <Bar quantity={limit.quantity} use={use} /> : <div class="bar" />}
              </div>
              {outline ? <Ends limit={limit} /> : <span class="end">{describeLimit(limit)}</span>}
            </div>
          );
        }}
      </LongList>
      {totals.length > 0 && (
        <dl class="totals">
          {totals.slice(0, MOST_TOTALS).map(([name, total]) => (
            <div>
              <dt>{name}</dt>
              <dd>{amountOf(name, total, 9)}</dd>
            </div>
          ))}
        </dl>
      )}
    </Section>
  );
}
