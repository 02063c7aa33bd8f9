// The most that a model may hold, as docs/limits.md states it. Each figure keeps clear of a point where a JavaScript
// engine fails or crawls: 2^23 keys in an object, 2^24 in a Map, and 2^14 characters in a key, past which it is not hashed.

/** Each of: variables, quantities, and the options and listed values of all variables together. */
export const MAX_NAMED = 5_000_000;
export const MAX_AMOUNTS = 50_000_000;
/** Amounts that no double stands for take some twenty times the memory. */
export const MAX_LONG_AMOUNTS = 10_000_000;
export const MAX_NAME_LENGTH = 10_000;
/** The values of an interval with `gives`, each of which becomes a line of a table. */
export const MAX_TABULATED = 1_000_000;
/** Where two short lists stand for every pair of their entries, the most pairs. */
export const MAX_PAIRS = 10_000_000;

/** The reason for refusing whatever is past a limit. */
export function atMost(owner: string, limit: number, things: string): string {
  return `${owner} may have at most ${limit.toLocaleString("en-US")} ${things}`;
}
