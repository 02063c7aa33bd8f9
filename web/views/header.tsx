import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Button } from "../parts/controls.js";
import { Menu, type MenuGroup } from "../parts/menu.js";
import type { Source } from "../question.js";
import { isSolving, reading, settled, solveOrStop } from "../state/answers.js";
import { download, exportAs, fileName } from "../state/files.js";
import type { Action } from "../state/notices.js";
import { isDark, toggleTheme } from "../state/preferences.js";
import { saving } from "../state/store.js";
import { isHome, work, type Work } from "../state/work.js";

const FORMATS = { xlsx: "Workbook (.xlsx)", csv: "CSV", json: "JSON", lp: "LP", mps: "MPS" };
const SAVING = { saved: "Saved", saving: "Saving…", failed: "Not saved" };

function modelExports(source: Source, hasLimitChanges: boolean): Action[] {
  const as = (format: keyof typeof FORMATS): Action => ({
    label: FORMATS[format],
    run: () => exportAs({ what: "model", format }),
  });
  const converted = reading.value?.outline ? (["json", "lp", "mps"] as const).map(as) : [];
  if (source.kind === "table") return [as("xlsx"), as("csv"), ...converted];
  const written = source.files.map(({ name, text }) => ({
    label: `${name}, as written${hasLimitChanges ? " (without the changed limits)" : ""}`,
    run: () => download(name.replace(/\.gz$/i, ""), text),
  }));
  return [...written, ...converted];
}

function exportsOf({ question: { source, limits } }: Work): MenuGroup[] {
  const answer = isSolving.value ? undefined : settled.value;
  const results = (["xlsx", "csv", "json"] as const).map((format) => ({
    label: FORMATS[format],
    run: () => exportAs({ what: "result", format, result: answer!.result }),
  }));
  const drawing = answer?.drawing
    ? [{ label: "Drawing (.svg)", run: () => download(fileName(".svg"), answer.drawing!) }]
    : [];
  return [
    {
      title: "Result",
      unavailable: answer ? undefined : isSolving.value ? "stop first" : "solve first",
      items: [...results, ...drawing],
    },
    { title: "Model", items: modelExports(source, limits.length > 0) },
  ];
}

function SolveButton(): VNode {
  const label = isSolving.value ? "Stop" : settled.value?.result.stopped === "interrupted" ? "Continue" : "Solve";
  return (
    <Button
      look="primary"
      icon={isSolving.value ? "stop" : "play"}
      label={label}
      title={`${label} (Ctrl+Enter)`}
      onClick={solveOrStop}
    />
  );
}

export function Header(): VNode {
  const open = isHome.value ? undefined : work.value;
  useLayoutEffect(() => void (document.title = open ? `${open.name} · Otsev` : "Otsev"), [open?.name]);
  return (
    <header class={open ? "header working" : "header"}>
      <span class="brand">
        <img src="icon.svg" alt="" width={26} height={26} />
        <span>Otsev</span>
      </span>
      {open && <h1 title={open.name}>{open.name}</h1>}
      {open && <span class={`saving ${saving.value}`}>{SAVING[saving.value]}</span>}
      <div class="row end">
        {open && (
          <Button
            look="quiet shrinks"
            icon="open"
            label="Open"
            title="Files, examples and earlier work"
            onClick={() => (isHome.value = true)}
          />
        )}
        {open && <Menu label="Export" icon="download" groups={exportsOf(open)} />}
        {!open && work.value && (
          <Button look="quiet" icon="back" label="Back to your work" onClick={() => (isHome.value = false)} />
        )}
        <Button
          look="bare"
          icon={isDark.value ? "sun" : "moon"}
          label={isDark.value ? "Light theme" : "Dark theme"}
          onClick={toggleTheme}
        />
        {open && <SolveButton />}
      </div>
    </header>
  );
}
