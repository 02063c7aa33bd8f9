/** The options that settle what a file leaves open. Without one, the reader refuses what it would have to guess. */
export interface ReadSettings {
  /** The decimal mark of numbers that could be read in two ways, such as `1,234`. */
  readonly decimal?: "point" | "comma";
  /** The encoding of bytes that are not UTF-8 or UTF-16, such as "windows-1251". */
  readonly encoding?: string;
  /** What a table's empty cell is, where a number belongs. */
  readonly empty?: "zero";
  /** Which line counts, where a table repeats an option or an item. */
  readonly duplicates?: "first" | "last";
  /** A workbook's sheet, by its name or by its number from 1. */
  readonly sheet?: string | number;
}

/** Where a text came from, and where a reader sends its warnings. */
export interface Source extends ReadSettings {
  /** The name that errors and warnings show. */
  readonly file: string;
  readonly warn: (message: string) => void;
}
