import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { describeFault } from "../format.js";
import { Busy, Button, Empty } from "../parts/controls.js";
import { isReadingCurrent, stepper } from "../state/answers.js";
import { question } from "../state/work.js";

/** The narration in three languages is loaded when it is first wanted. */
const player = signal<typeof import("./player.js") | "failed" | undefined>(undefined);

export function Steps(): VNode {
  const { output, fault } = stepper.state.value ?? {};
  useEffect(() => {
    import("./player.js").then(
      (loaded) => (player.value = loaded),
      () => (player.value = "failed"),
    );
  }, []);
  useEffect(() => {
    if (isReadingCurrent.value && !stepper.state.value) void stepper.run(undefined);
  }, [question.value, isReadingCurrent.value]);

  if (player.value === "failed") {
    return (
      <Empty icon="alert" title="The steps could not be loaded">
        <p>The page's server may have stopped. Start it again, and reload.</p>
      </Empty>
    );
  }
  if (fault) {
    return (
      <Empty icon="info" title="This model cannot be worked by hand">
        <p>{describeFault(fault)}</p>
        <p>
          The steps are those of the method as it is taught, which suits small integer problems. Solve does not depend
          on them.
        </p>
      </Empty>
    );
  }
  if (output && player.value) return <player.value.Player frames={output} />;
  return (
    <div class="row">
      <Busy>Working the problem by W1 and W2…</Busy>
      <Button look="small" label="Show the steps so far" onClick={() => stepper.stop()} />
    </div>
  );
}
