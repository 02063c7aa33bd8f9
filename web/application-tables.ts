// The result of an application problem as tables, for the page and for a spreadsheet.
import type { Result } from "../src/model/types.js";

export type Entry = Readonly<Record<string, string | number | null>>;

export function headingOf(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** By their names. The lists of most kinds say all that their values do. */
export function listsOf(result: Result & { kind?: string }): [string, Entry[]][] {
  const lists = Object.entries(result).filter(([, field]) => Array.isArray(field)) as [string, Entry[]][];
  const values = Object.entries(result.values ?? {});
  if (result.kind === "placement")
    lists.unshift(["facilities", values.map(([node, facility]) => ({ node, facility }))]);
  if (result.kind === "redundancy") {
    const held = values.flatMap(([subsystem, holds]) =>
      Object.entries(holds).map(([component, count]) => ({ subsystem, component, count })),
    );
    lists.unshift(["components", held]);
  }
  return lists.filter(([, entries]) => entries.length > 0);
}
