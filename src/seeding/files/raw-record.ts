/** A row or a front matter as it was typed: all text, under the names that the file uses. */
export interface RawRecord {
  readonly names: readonly string[];
  readonly cells: readonly (string | null)[];
  readonly line: number;
  /** The line of the header, where there is one. */
  readonly namesLine?: number;
  /** The line of each cell, where they can differ. */
  readonly lines?: readonly number[];
}
