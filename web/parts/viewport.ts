import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

export interface Viewport {
  readonly top: number;
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

/** The part of a scrolling element's content that is in view. */
export function useViewport(ref: RefObject<HTMLElement | null>): Viewport {
  const [viewport, setViewport] = useState({ top: 0, left: 0, width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = (): void =>
      setViewport({
        top: element.scrollTop,
        left: element.scrollLeft,
        width: element.clientWidth,
        height: element.clientHeight,
      });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    measure();
    return () => observer.disconnect();
  }, []);
  return viewport;
}

const SPARE_ROWS = 6;

/** The rows in view, and a few more on each side. */
export function rowsInView({ top, height }: Viewport, rowHeight: number, rows: number): number[] {
  const end = Math.min(rows, Math.ceil((top + height) / rowHeight) + SPARE_ROWS);
  const first = Math.max(0, Math.min(Math.floor(top / rowHeight), end - Math.ceil(height / rowHeight)) - SPARE_ROWS);
  return Array.from({ length: end - first }, (_, at) => first + at);
}
