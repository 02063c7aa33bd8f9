import type { VNode } from "preact";
import { Button } from "../parts/controls.js";
import { future, past, redo, undo } from "../state/work.js";

export function History(): VNode {
  return (
    <div class="row end">
      <Button look="bare" icon="undo" label="Undo" disabled={past.value.length === 0} onClick={undo} />
      <Button look="bare" icon="redo" label="Redo" disabled={future.value.length === 0} onClick={redo} />
    </div>
  );
}
