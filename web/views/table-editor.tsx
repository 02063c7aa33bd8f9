import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { withColumn, withoutColumns, withoutRows } from "../grid/cells.js";
import { Editor } from "../grid/editor.js";
import { Grid } from "../grid/grid.js";
import { layout, markOf, options } from "../grid/marks.js";
import { Button } from "../parts/controls.js";
import { Menu } from "../parts/menu.js";
import type { Choice, TableSource } from "../question.js";
import { onceRead, reading } from "../state/answers.js";
import { chooseSheet } from "../state/files.js";
import { toggle } from "../state/what-if.js";
import { editRows, question } from "../state/work.js";
import { GoalForm } from "./goal-form.js";
import { History } from "./history.js";

function Shape({ editor }: { editor: Editor }): VNode {
  const addRow = (below: boolean): void => {
    const row = below ? editor.block.value.bottom + 1 : editor.block.value.top;
    editRows(editor.rows.value.toSpliced(row, 0, []));
    editor.select({ row, column: 0 });
  };
  const addColumn = (right: boolean): void => {
    const column = right ? editor.block.value.right + 1 : editor.block.value.left;
    editRows(withColumn(editor.rows.value, column));
    editor.select({ row: Math.max(0, layout.value?.headerRow ?? 0), column });
  };
  const remove = (without: typeof withoutRows): void => {
    const block = editor.block.value;
    onceRead(() => {
      editRows(without(editor.rows.value, block, layout.value));
      editor.select({ row: block.top, column: block.left });
    });
  };
  const item = (label: string, change: () => void): { label: string; run: () => void } => ({
    label,
    run() {
      change();
      document.querySelector<HTMLElement>("[role=grid]")?.focus();
    },
  });
  const rows = [
    item("Add a row above", () => addRow(false)),
    item("Add a row below", () => addRow(true)),
    item("Delete the selected rows", () => remove(withoutRows)),
  ];
  const columns = [
    item("Add a column to the left", () => addColumn(false)),
    item("Add a column to the right", () => addColumn(true)),
    item("Delete the selected columns", () => remove(withoutColumns)),
  ];
  return (
    <Menu
      label="Rows and columns"
      icon="table"
      groups={[
        { title: "Rows", items: rows },
        { title: "Columns", items: columns },
      ]}
    />
  );
}

function Rules({ editor }: { editor: Editor }): VNode {
  const option = options.value.get(editor.active.value.row);
  const { rule } = markOf(option);
  const apply = (wanted: Choice["rule"], row: number): void =>
    onceRead(() => options.value.has(row) && toggle({ rule: wanted, ...options.value.get(row)! }));
  return (
    <>
      {(["pin", "forbid"] as const).map((wanted) => (
        <Button
          look="quiet shrinks"
          icon={wanted}
          label={wanted === "pin" ? "Pin" : "Forbid"}
          title={`${wanted === "pin" ? "Require" : "Rule out"} the option on the selected line, and solve again`}
          pressed={rule === wanted}
          disabled={!option}
          onClick={() => apply(wanted, editor.active.value.row)}
        />
      ))}
    </>
  );
}

/** A sheet that cannot be opened must not stay named above another's cells. */
async function showSheet(list: HTMLSelectElement): Promise<void> {
  await chooseSheet(list.value);
  const source = question.value?.source;
  if (source?.kind === "table") list.value = source.grid.sheet ?? "";
}

export function TableEditor({ source }: { source: TableSource }): VNode {
  const { grid, book } = source;
  const { outline } = reading.value ?? {};
  const wantsGoals = useSignal<boolean | undefined>(undefined);
  // The form opens by itself for a table that lacks goals, and then stays while more are set.
  if (outline && (outline.sense === "satisfy" || outline.limits.length === 0)) wantsGoals.value ??= true;
  const hasQuantities = Boolean(layout.value?.quantityColumns.length);
  const editor = useMemo(() => new Editor(), [grid.sheet]);
  return (
    <>
      <div class="toolbar">
        {book && (
          <select aria-label="Sheet" value={grid.sheet} onChange={({ currentTarget }) => showSheet(currentTarget)}>
            {grid.sheets?.map((sheet) => (
              <option value={sheet}>{sheet}</option>
            ))}
          </select>
        )}
        <Shape editor={editor} />
        <Button
          look="quiet shrinks"
          icon="goal"
          label="Goals"
          title="Set the objective, or a limit"
          pressed={wantsGoals.value === true}
          disabled={!hasQuantities}
          onClick={() => (wantsGoals.value = !wantsGoals.value)}
        />
        <Rules editor={editor} />
        <History />
      </div>
      {wantsGoals.value && hasQuantities && <GoalForm source={source} layout={layout.value!} />}
      <Grid editor={editor} />
    </>
  );
}
