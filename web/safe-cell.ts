/** A cell on its way to a spreadsheet. Signed numbers and limits such as `== 4` are no formulas, and stay as they are. */
export function safeCell(cell: string): string {
  const isAmount = /^(?:==?\s*)?[+-]?\p{Sc}?\s*[\d.,][\d.,'\s]*(?:e[+-]?\d+)?(?:\.\.-?[\d.,]+)?\s*[%\p{Sc}]?$/iu.test(
    cell,
  );
  return /^\s*[=+\-@]/.test(cell) && !isAmount ? `'${cell.trim()}` : cell;
}

/** Undoes `safeCell`. */
export function plainCell(cell: string): string {
  return safeCell(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
