import type { VNode } from "preact";
import { describeFault } from "../format.js";
import { Busy, Button, Callout, Empty } from "../parts/controls.js";
import { current, isSolving, latest, reading, showFault, solve, solver } from "../state/answers.js";
import { question } from "../state/work.js";
import { ApplicationResult } from "./application.js";
import { Choices } from "./choices.js";
import { Limits } from "./limits.js";
import { looksLikeLp, LpGuide } from "./lp-guide.js";
import { Summary } from "./summary.js";
import { WhatIfs } from "./what-ifs.js";
import { Why } from "./why.js";

function Unsolved(): VNode {
  if (isSolving.value) return <Busy>Starting the search…</Busy>;
  if (reading.value?.fault) {
    return (
      <Empty icon="table" title="The model is not ready">
        <p>Once it can be read, the best choice will be shown here.</p>
        {reading.value.fault.location.line && reading.value.layout?.dataRows.length !== 0 && (
          <Button label="Show where" onClick={showFault} />
        )}
      </Empty>
    );
  }
  return (
    <Empty icon="play" title="Ready to solve">
      <p>Otsev will find the best choice within the limits, and prove that there is none better.</p>
      <Button label="Find the best choice" onClick={solve} />
      <p class="hint">
        or press <kbd>Ctrl</kbd> <kbd>Enter</kbd>
      </p>
    </Empty>
  );
}

export function ResultView(): VNode {
  const earlier = latest.value?.answer;
  const answer = current.value ?? (earlier?.result.values ? earlier : undefined);
  const { outline, fault: modelFault } = reading.value ?? {};
  const fault = modelFault ? undefined : solver.state.value?.fault;
  const failure = fault && <Callout tone="error">{describeFault(fault)}</Callout>;
  const { source } = question.value!;
  const isLp = source.kind === "text" && source.files.some(looksLikeLp);
  const guide = modelFault && isLp && <LpGuide />;
  if (!answer) {
    return (
      <>
        {failure}
        <WhatIfs />
        <Unsolved />
        {guide}
      </>
    );
  }
  const isStale = current.value === undefined;
  const { result } = answer;
  return (
    <>
      {failure}
      {isStale && !isSolving.value && (
        <Callout
          tone="note"
          actions={[modelFault ? { label: "Show the problem", run: showFault } : { label: "Solve again", run: solve }]}
        >
          The model has changed since this result.
        </Callout>
      )}
      {guide}
      <div class={isStale ? "stack stale" : "stack"} aria-busy={isSolving.value}>
        <Summary answer={answer} state={isSolving.value ? "running" : isStale ? "stale" : "current"} />
        <WhatIfs />
        {result.status === "infeasible" && !isStale && outline && <Why outline={outline} />}
        {"kind" in result && <ApplicationResult answer={answer} />}
        <Limits result={result} outline={outline} />
        {outline && result.values && <Choices values={result.values} outline={outline} />}
      </div>
    </>
  );
}
