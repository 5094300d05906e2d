/** A row or a front matter as it was typed. Every cell is text, and has the name that the file gives it. */
export interface RawRecord {
  readonly names: readonly string[];
  readonly cells: readonly (string | null)[];
  readonly line: number;
  /** The line of the header, in a format that has one. */
  readonly namesLine?: number | undefined;
  /** The line of each cell, in a format that can spread a row over several lines. */
  readonly lines?: readonly number[] | undefined;
}

/** Whether two rows have the same column names. Most do, so callers redo their work on names only when these differ. */
export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, index) => name === b[index]));
}

/** Where a row of JSON or YAML is in the file's text. */
export interface RowSpan {
  readonly start: number;
  readonly end: number;
  readonly cells: readonly CellSpan[];
}

/** Where a key and its value are. `start` and `end` enclose the value with its quotes. */
export interface CellSpan {
  readonly keyStart: number;
  readonly keyEnd: number;
  readonly start: number;
  readonly end: number;
}
