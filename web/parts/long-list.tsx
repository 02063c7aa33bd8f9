import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { rowsInView, useViewport } from "./viewport.js";

interface Props<T> {
  readonly label: string;
  readonly items: readonly T[];
  readonly rowHeight: number;
  /** Past this many rows the list scrolls. */
  readonly mostRows: number;
  readonly keyOf: (item: T) => string;
  readonly children: (item: T) => ComponentChildren;
}

/** A list of any length, of which only the rows in view are in the page. */
export function LongList<T>({ label, items, rowHeight, mostRows, keyOf, children }: Props<T>): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const viewport = { ...useViewport(frame), height: mostRows * rowHeight };
  return (
    <div class="long-list" ref={frame} style={{ maxHeight: `${(mostRows + 0.5) * rowHeight}px` }}>
      <ul aria-label={label} style={{ height: `${items.length * rowHeight}px` }}>
        {rowsInView(viewport, rowHeight, items.length).map((at) => (
          <li
            key={keyOf(items[at])}
            aria-posinset={at + 1}
            aria-setsize={items.length}
            style={{ top: `${at * rowHeight}px`, height: `${rowHeight}px` }}
          >
            {children(items[at])}
          </li>
        ))}
      </ul>
    </div>
  );
}
