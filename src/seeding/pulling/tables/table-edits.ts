import type { Row, Value } from '../../../db/tables.js';

/** Edits of the rows that a file gives. A number is the `index` that `tableRows` gave the row. */
export interface TableEdits {
  /** Holds only the cells that change. It may name a column that the file lacks. */
  readonly change: ReadonlyMap<number, Readonly<Row>>;
  readonly remove: ReadonlySet<number>;
  readonly add: readonly Readonly<Row>[];
}

/** Cells by the name that the file gives, or is to give, their column. */
export type Cells = Map<string, Value>;

/** The same edits in terms of the file's records, counted from 0. A wide record holds several rows. */
export interface RecordEdits {
  readonly change: Map<number, Cells>;
  readonly remove: Set<number>;
  /** New records, by the record that they follow. That is one which stays, or `AT_START` if none does. */
  readonly add: Map<number, Cells[]>;
}

export const AT_START = -1;
