import { signal } from "@preact/signals";

export interface Action {
  readonly label: string;
  readonly run: () => void;
}

export interface Notice {
  /** A notice replaces the one before it on the same topic. */
  readonly topic: "open" | "store" | "export" | "edit" | "remove";
  readonly tone: "error" | "warning" | "note";
  readonly text: string;
  readonly actions?: readonly Action[];
}

export const notices = signal<readonly Notice[]>([]);

export function dismiss(topic: Notice["topic"]): void {
  notices.value = notices.peek().filter((notice) => notice.topic !== topic);
}

export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ topic }) => topic !== notice.topic), notice];
}
