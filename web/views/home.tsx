import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { BLANK_TABLE, EXAMPLES, FIRST_LP, loadExample } from "../examples.js";
import { Button, Section } from "../parts/controls.js";
import { Icon } from "../parts/icon.js";
import { chooseFiles, openFiles, openPasted, openSource, openUploads } from "../state/files.js";
import { dismiss, notify } from "../state/notices.js";
import { listWork, remove, reopen, type Entry } from "../state/store.js";
import { isHome, work } from "../state/work.js";

const FEW_ENTRIES = 4;
const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function PasteBox(): VNode {
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => area.current!.focus(), []);
  return (
    <textarea
      ref={area}
      class="paste-box"
      aria-label="Paste here"
      placeholder="Copy the cells in your spreadsheet, header included, and paste them here."
      value=""
      onInput={({ currentTarget }) => {
        if (currentTarget.value.trim().includes("\n")) void openPasted(currentTarget.value);
      }}
    />
  );
}

function EarlierWork(): VNode | null {
  const entries = useSignal<readonly Entry[]>([]);
  const showsAll = useSignal(false);
  const refresh = async (): Promise<void> => void (entries.value = await listWork());
  useEffect(() => void refresh(), []);

  const discard = async (entry: Entry, name: string): Promise<void> => {
    const putBack = await remove(entry);
    const run = (): void =>
      void putBack()
        .then(refresh)
        .then(() => dismiss("remove"));
    notify({ topic: "remove", tone: "note", text: `${name} is deleted.`, actions: [{ label: "Undo", run }] });
    await refresh();
  };
  const lineOf = (entry: Entry): VNode => {
    const { id, stored } = entry;
    const name = typeof stored === "string" ? "Unreadable work" : stored.name;
    return (
      <li key={id}>
        {typeof stored === "string" ? (
          <span class="entry unreadable">
            <Icon name="alert" />
            This work {stored}, and cannot be opened.
          </span>
        ) : (
          <button
            type="button"
            class="entry"
            onClick={() => (id === work.value?.id ? (isHome.value = false) : reopen(id, stored))}
          >
            <Icon name={stored.source.kind === "table" ? "table" : "code"} />
            <b>{name}</b>
            <time>{WHEN.format(stored.savedAt)}</time>
          </button>
        )}
        <Button look="bare" icon="trash" label={`Delete ${name}`} onClick={() => discard(entry, name)} />
      </li>
    );
  };

  const { length } = entries.value;
  if (length === 0) return null;
  const more = length > FEW_ENTRIES && (
    <Button
      look="small"
      label={showsAll.value ? "Show fewer" : `Show all ${length}`}
      onClick={() => (showsAll.value = !showsAll.value)}
    />
  );
  return (
    <Section title="Your work" aside={more}>
      <ul class="entries">{entries.value.slice(0, showsAll.value ? length : FEW_ENTRIES).map(lineOf)}</ul>
    </Section>
  );
}

export function Home(): VNode {
  const isPasting = useSignal(false);
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => void (work.value && heading.current!.focus()), []);
  const blankTable = (): Promise<void> =>
    openSource("New table", { kind: "table", grid: { rows: BLANK_TABLE }, settings: {} });
  const blankLp = (): Promise<void> =>
    openSource("model.lp", { kind: "text", files: [{ name: "model.lp", text: FIRST_LP }], settings: {} });
  return (
    <main class="home">
      <div class="home-column">
        <h1 ref={heading} tabIndex={-1}>
          Find the best choice, and prove it.
        </h1>
        <p class="lead">
          Give Otsev a table of options and some limits, or an integer program. It all runs in this browser, and your
          data stays here.
        </p>
        <div class="drop-zone">
          <p>
            <b>Drop a file anywhere on this page</b>
            <span>Excel workbook, CSV, LP, MPS, OPB or JSON</span>
          </p>
          <div class="row">
            <Button look="primary" icon="open" label="Open a file" onClick={() => chooseFiles(openFiles)} />
            <Button
              icon="paste"
              label="Paste cells"
              pressed={isPasting.value}
              onClick={() => (isPasting.value = !isPasting.value)}
            />
            <Button icon="table" label="Blank table" onClick={blankTable} />
            <Button icon="code" label="Type an LP model" onClick={blankLp} />
          </div>
          {isPasting.value && <PasteBox />}
        </div>
        <EarlierWork />
        {Object.entries(EXAMPLES).map(([group, examples]) => (
          <Section title={group}>
            <ul class="cards">
              {examples.map((example) => (
                <li>
                  <button
                    type="button"
                    class="card"
                    onClick={() => openUploads(example.title, () => loadExample(example))}
                  >
                    <b>{example.title}</b>
                    <span>{example.about}</span>
                  </button>
                </li>
              ))}
            </ul>
          </Section>
        ))}
        <p class="colophon">
          Otsev works by Mikhalevich's sequential analysis of variants. <a href="LICENSES.txt">Licences</a>
        </p>
      </div>
    </main>
  );
}
