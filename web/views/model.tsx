import type { VNode } from "preact";
import type { ReadSettings } from "../../src/formats/source.js";
import type { Setting } from "../../src/model/errors.js";
import { count, describeFault, describeLimit, sentence, settingLabel } from "../format.js";
import { Callout, Chip } from "../parts/controls.js";
import type { Source } from "../question.js";
import { reading, showFault } from "../state/answers.js";
import { settingActions } from "../state/files.js";
import { ask } from "../state/what-if.js";
import { edit, question } from "../state/work.js";
import { TableEditor } from "./table-editor.js";
import { TextEditor } from "./text-editor.js";

const MOST_WARNINGS = 20;

function settle(changes: ReadSettings): void {
  const { source } = question.value!;
  edit({ source: { ...source, settings: { ...source.settings, ...changes } } });
}

function Trouble({ source }: { source: Source }): VNode | null {
  const { fault, layout, warnings = [] } = reading.value ?? {};
  if (layout?.dataRows.length === 0) {
    return (
      <Callout tone="note">
        Give each option a line; one option of each variable is chosen. On the <b>goal</b> line, write <b>max</b> or{" "}
        <b>min</b> under one quantity, and limits such as <b>{"<= 80"}</b> under others. You can paste cells from a
        spreadsheet.
      </Callout>
    );
  }
  if (fault) {
    const file = source.kind === "text" && source.files.length > 1 && fault.location.file;
    const jump = fault.location.line
      ? [{ label: source.kind === "table" ? "Go to the cell" : "Go to the line", run: showFault }]
      : [];
    return (
      <Callout tone="error" actions={[...settingActions(fault.setting, settle), ...jump]}>
        <span id="fault">{(file ? `${file}: ` : "") + describeFault(fault)}</span>
      </Callout>
    );
  }
  if (warnings.length === 0) return null;
  return (
    <Callout tone={source.kind === "table" ? "note" : "warning"}>
      {warnings.slice(0, MOST_WARNINGS).map((warning) => (
        <p>{sentence(warning)}</p>
      ))}
      {warnings.length > MOST_WARNINGS && <p>And {count(warnings.length - MOST_WARNINGS, "more warning")}.</p>}
    </Callout>
  );
}

/** Without this, an edit of such a limit in the text would seem to do nothing. */
function Overruled(): VNode | null {
  const { limits } = question.value!;
  const inForce = limits.filter((_, at) => !reading.value?.outline?.strays[at]);
  if (inForce.length === 0) return null;
  return (
    <Callout tone="warning" actions={[{ label: "Use the text's limits", run: () => ask({ limits: [] }) }]}>
      This is solved with {inForce.map((limit) => `${limit.quantity} ${describeLimit(limit)}`).join(", ")}, whatever the
      text says.
    </Callout>
  );
}

function describeModel(): string {
  const { outline, application, layout, fault } = reading.value ?? {};
  if (application) return `An application problem: ${application}`;
  if (!outline) return fault ? "Not ready to solve" : "Reading…";
  const { sense, objective, variables, limits } = outline;
  const goal =
    sense === "satisfy" ? "Any solution will do" : `${sense === "maximize" ? "Maximise" : "Minimise"} ${objective}`;
  const options = layout && layout.optionColumn >= 0 && count(layout.dataRows.length, "option");
  return [goal, count(variables.length, "variable"), options, count(limits.length, "limit")]
    .filter(Boolean)
    .join(" · ");
}

export function Model({ source }: { source: Source }): VNode {
  const settings = Object.entries(source.settings).filter(([, value]) => value);
  return (
    <>
      {source.kind === "table" ? <TableEditor source={source} /> : <TextEditor source={source} />}
      <Overruled />
      <Trouble source={source} />
      <div class="model-foot">
        <span>{describeModel()}</span>
        {settings.length > 0 && (
          <ul class="row" aria-label="How the table is read">
            {settings.map(([name, value]) => (
              <Chip
                text={settingLabel(name as Setting["name"], String(value))}
                onRemove={() => settle({ [name]: undefined })}
              />
            ))}
          </ul>
        )}
      </div>
    </>
  );
}
