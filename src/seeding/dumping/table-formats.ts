import { stringify } from 'csv-stringify/sync';
import type { Row } from '../../db/tables.js';
import { toCell } from '../files/tables/spreadsheet-text.js';
import { yamlEntry } from './yaml-entry.js';

/** How rows become the text of a file. */
export interface TableFormat {
  start(columns: readonly string[]): string;
  rows(rows: readonly Readonly<Row>[], columns: readonly string[], first: boolean): string;
  readonly end: string;
}

/** A row that left these columns out would get a default in place of NULL. */
const ALWAYS_WRITTEN = new Set(['priority', 'lastmod']);

/** A spreadsheet may split at a semicolon or a tab, and must not find a formula behind one. */
const csv = (cells: unknown[][]): string => stringify(cells, { quoted_match: /[\r\n;\t]/ });

export const TABLE_FORMATS = {
  csv: {
    // Without the byte-order mark, Excel takes UTF-8 for a local code page.
    start: (columns) => `\ufeff${csv([[...columns]])}`,
    rows: (rows, columns) =>
      csv(
        rows.map((row) =>
          columns
            .map((column) => row[column] ?? null)
            .map((value) => (typeof value === 'number' ? value : toCell(value))),
        ),
      ),
    end: '',
  },
  json: {
    start: () => '[',
    rows: (rows, _, first) => `${first ? '' : ','}\n  ${rows.map((row) => JSON.stringify(row)).join(',\n  ')}`,
    end: '\n]\n',
  },
  yaml: {
    start: () => '',
    rows: (rows, columns, first) => rows.map((row, index) => yamlRow(row, columns, first && index === 0)).join(''),
    end: '',
  },
} as const satisfies Record<string, TableFormat>;

/** The first row names every column, so that one which is empty throughout is not lost. */
function yamlRow(row: Readonly<Row>, columns: readonly string[], whole: boolean): string {
  const written = columns.filter((column) => whole || (row[column] ?? null) !== null || ALWAYS_WRITTEN.has(column));
  return `- ${written.map((column) => yamlEntry(column, row[column] ?? null, '  ')).join('  ')}`;
}
