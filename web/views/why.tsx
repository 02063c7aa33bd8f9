import type { VNode } from "preact";
import type { Repair } from "../../src/diagnose/conflict.js";
import { count, describeFault, describeLimit, inPercent } from "../format.js";
import { amountOf, percentages } from "../grid/marks.js";
import { Busy, Button, Callout, Section } from "../parts/controls.js";
import type { Limit } from "../question.js";
import { diagnoser } from "../state/answers.js";
import { ask, setLimit } from "../state/what-if.js";
import type { Why as Found } from "../worker/dialogue.js";
import type { Outline } from "../worker/read.js";

const MOST_LINES = 50;

function describe({ quantity, min, max }: Limit): string {
  const written = (end: string): string => (end && percentages.value.has(quantity) ? `${inPercent(end)}%` : end);
  return describeLimit({ min: written(min), max: written(max) });
}

function Conflicting({ limit, repair }: { limit: Limit; repair: Repair | undefined }): VNode {
  const { quantity, min, max } = limit;
  const mended = repair && {
    ...limit,
    ...(min === max && { min: repair.exactLimit, max: repair.exactLimit }),
    [repair.end]: repair.exactLimit,
  };
  return (
    <li>
      <div>
        <b>
          {quantity} {describe(limit)}
        </b>
        <p class="hint">
          {repair
            ? `${repair.end === "max" ? "Raising" : "Lowering"} it by ${amountOf(quantity, repair.by, 10)} ${repair.enough ? "gives a solution" : "ends this conflict, though others may remain"}.${repair.least ? "" : " Less may do."}`
            : "No change of this limit alone was found to help."}
        </p>
      </div>
      {mended && <Button label={`Set ${quantity} ${describe(mended)}`} onClick={() => setLimit(mended)} />}
    </li>
  );
}

function Findings({ found, limits }: { found: Found; limits: readonly Limit[] }): VNode {
  const { conflict, irreducible, repairs, emptyVariable, blamesChoices } = found;
  const names = new Set(conflict);
  const conflicting = limits.filter(({ quantity }) => names.has(quantity));
  const several = irreducible
    ? "These limits cannot all be met, though without any one of them the rest can."
    : "These limits cannot all be met. It is not proved that each of them plays a part.";
  return (
    <>
      <p>
        {emptyVariable !== null
          ? `${emptyVariable} has no value left that it could take.`
          : conflicting.length === 1
            ? "This limit cannot be met."
            : several}
      </p>
      {conflicting.length > 0 && (
        <ul class="panel-list" aria-label="Conflict">
          {conflicting.slice(0, MOST_LINES).map((limit) => (
            <Conflicting limit={limit} repair={repairs?.find(({ row }) => row === limit.quantity)} />
          ))}
        </ul>
      )}
      {conflicting.length > MOST_LINES && (
        <p class="hint">And {count(conflicting.length - MOST_LINES, "more limit")}.</p>
      )}
      {blamesChoices && (
        <Callout tone="note" actions={[{ label: "Release them", run: () => ask({ choices: [] }) }]}>
          There is a solution without the pinned and forbidden choices.
        </Callout>
      )}
    </>
  );
}

export function Why({ outline }: { outline: Outline }): VNode {
  const { output, fault } = diagnoser.state.value ?? {};
  const stop = !output && !fault && <Button look="small" label="Show what is known" onClick={() => diagnoser.stop()} />;
  return (
    <Section title="Why there is no solution" aside={stop}>
      {output ? (
        <Findings found={output} limits={outline.limits} />
      ) : fault ? (
        <Callout tone="warning">{describeFault(fault)}</Callout>
      ) : (
        <Busy>Looking for limits that conflict…</Busy>
      )}
    </Section>
  );
}
