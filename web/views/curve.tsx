import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Status } from "../../src/model/types.js";
import { count, describeFault, number, typedNumber } from "../format.js";
import { Chart } from "../parts/chart.js";
import { Busy, Button, Callout, Empty, Field } from "../parts/controls.js";
import { LongList } from "../parts/long-list.js";
import type { Limit } from "../question.js";
import { isQuick, isReadingCurrent, settled, sweeper } from "../state/answers.js";
import { setLimit } from "../state/what-if.js";
import { tab } from "../state/work.js";
import type { Curve, CurveRange } from "../worker/dialogue.js";
import type { Outline } from "../worker/read.js";
import { showValue } from "./choices.js";

const SIGNS = { "<=": "≤", ">=": "≥", "==": "=" };
const MOST_NAMED = 8;
const OUTCOMES: Readonly<Record<Status, string>> = {
  optimal: "",
  feasible: "not proved",
  infeasible: "no solution",
  unbounded: "unbounded",
  unknown: "none found",
};

/** For each end of a limit, round steps from about half of it to half as much again. */
function rangesOf({ quantity, min, max }: Limit): CurveRange[] {
  const ends =
    min === max
      ? ([["==", max]] as const)
      : ([
          ["<=", max],
          [">=", min],
        ] as const);
  return ends
    .filter(([, end]) => end !== "")
    .map(([relation, end]) => {
      const rough = Math.abs(Number(end)) / 15 || 1;
      const power = 10 ** Math.floor(Math.log10(rough));
      const round = power * (rough > 3.5 * power ? 5 : rough > 1.5 * power ? 2 : 1);
      const step = Number.isInteger(Number(end)) ? Math.max(1, round) : round;
      const reach = step * Math.max(2, Math.round((7.5 * rough) / step));
      const [from, to, stride] = [Number(end) - reach, Number(end) + reach, step].map((level) =>
        String(Number(level.toPrecision(12))),
      );
      return { quantity, relation, from, to, step: stride };
    });
}

function Points({ curve: { range, points, missed }, outline }: { curve: Curve; outline: Outline }): VNode {
  const { quantity, relation } = range;
  const levels = useMemo(() => points.map(({ level }) => Number(level)), [points]);
  const limit = outline.limits.find((other) => other.quantity === quantity);
  const use = (level: string): void => {
    tab.value = "result";
    setLimit({ ...limit!, ...(relation !== ">=" && { max: level }), ...(relation !== "<=" && { min: level }) });
  };
  const unproved = points.filter(({ status }) => status === "feasible" || status === "unknown").length;
  return (
    <>
      {missed + unproved > 0 && (
        <Callout tone="warning">
          {missed > 0 && `Stopped with ${count(missed, "level")} not reached. `}
          {unproved > 0 && `The search was cut short at ${count(unproved, "level")}, where better solutions may exist.`}
        </Callout>
      )}
      {points.some(({ objective }) => objective !== null) && (
        <Chart
          label={`The best ${outline.objective} at each level of ${quantity}`}
          look="points"
          height={230}
          xName={`${quantity} ${SIGNS[relation]}`}
          xs={levels}
          series={[{ name: outline.objective!, colour: "accent", values: points.map(({ objective }) => objective) }]}
        />
      )}
      <div>
        <div class="level level-head" aria-hidden="true">
          <span>{quantity}</span>
          <span>{outline.objective}</span>
          <span>What changes</span>
        </div>
        <LongList label="Levels" items={points} rowHeight={36} mostRows={25} keyOf={({ level }) => level}>
          {({ level, status, objective, differences }) => {
            const named = differences.slice(0, MOST_NAMED).map(({ variable, to }) => `${variable}: ${showValue(to)}`);
            const changes = [...named, ...(differences.length > MOST_NAMED ? ["…"] : [])].join(", ");
            const isNow = level === (relation === ">=" ? limit?.min : limit?.max);
            return (
              <div class={isNow ? "level now" : "level"}>
                <span>
                  {SIGNS[relation]} {number(Number(level))}
                </span>
                <b>{objective === null ? "–" : number(objective, 10)}</b>
                <span class="hint" title={changes}>
                  {[OUTCOMES[status], changes].filter(Boolean).join(" · ")}
                </span>
                {isNow ? (
                  <small>now</small>
                ) : (
                  objective !== null && (
                    <Button look="small" label="Use" title={`Set the limit to ${level}`} onClick={() => use(level)} />
                  )
                )}
              </div>
            );
          }}
        </LongList>
      </div>
    </>
  );
}

export function TradeOff({ outline }: { outline: Outline }): VNode {
  if (outline.limits.length > 0 && outline.sense !== "satisfy") return <Sweep outline={outline} />;
  return (
    <Empty icon="curve" title="There is nothing to trade">
      <p>
        A trade-off needs an objective and a limit, and this model has no{" "}
        {outline.limits.length === 0 ? "limit" : "objective"}.
      </p>
    </Empty>
  );
}

function Sweep({ outline }: { outline: Outline }): VNode {
  const { isRunning, progress = 0, output, fault } = sweeper.state.value ?? {};
  const ranges = useMemo(() => outline.limits.flatMap(rangesOf), [outline]);
  const typed = useSignal(output?.range);
  const at = ranges.findIndex(
    ({ quantity, relation }) => quantity === typed.value?.quantity && relation === typed.value.relation,
  );
  const range = at < 0 ? ranges[0] : typed.value!;
  const [from, to, step] = [range.from, range.to, range.step].map((text) => typedNumber(text));
  const isValid = {
    from: from !== undefined,
    to: to !== undefined,
    step: range.step.trim() === "" || Number(step) > 0,
  };
  const isReady = Object.values(isValid).every(Boolean);
  const draw = (): void => void (isReady && sweeper.run({ ...range, from: from!, to: to!, step: step ?? "" }));
  useLayoutEffect(() => {
    if (isQuick.value && isReadingCurrent.value && !sweeper.state.value) draw();
  }, [settled.value, outline]);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (isRunning) sweeper.stop();
    else draw();
  };
  const input = (label: string, key: keyof typeof isValid): VNode => (
    <Field label={label}>
      <input
        value={range[key]}
        aria-invalid={!isValid[key]}
        onInput={({ currentTarget }) => (typed.value = { ...range, [key]: currentTarget.value })}
      />
    </Field>
  );
  return (
    <>
      <form class="form" onSubmit={onSubmit}>
        <Field label="Limit">
          <select
            value={Math.max(0, at)}
            onChange={({ currentTarget }) => (typed.value = ranges[Number(currentTarget.value)])}
          >
            {ranges.map(({ quantity, relation }, index) => (
              <option value={index}>{`${quantity} ${SIGNS[relation]}`}</option>
            ))}
          </select>
        </Field>
        {input("From", "from")}
        {input("To", "to")}
        {input("Step", "step")}
        <Button
          submits
          icon={isRunning ? "stop" : "curve"}
          label={isRunning ? "Stop here" : "Draw the curve"}
          disabled={!isRunning && !isReady}
        />
      </form>
      {isRunning && <Busy>Solving at each level: {Math.round(100 * progress)}% done</Busy>}
      {fault && <Callout tone="warning">{describeFault(fault)}</Callout>}
      {output && <Points curve={output} outline={outline} />}
      {!sweeper.state.value && (
        <Empty icon="curve" title="What is a limit worth?">
          <p>See the best {outline.objective} at each level of one limit, and which choices change along the way.</p>
        </Empty>
      )}
    </>
  );
}
