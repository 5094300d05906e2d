import { hash } from 'node:crypto';
import { KEYS, type TableName } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import { FORMS } from '../table-forms.js';

const HASH_LENGTH = 12;

/** Returns a short text that is equal for equal values. A value that is shorter than a hash is its own fingerprint. */
export function fingerprint(value: Value): string | null {
  if (value === null) return null;
  const text = String(value);
  return text.length < HASH_LENGTH ? text : hash('sha1', text, 'base64').slice(0, HASH_LENGTH);
}

/** The fingerprints of a row's fields, by column. A field that has its default is left out. */
export type Fingerprints = Readonly<Record<string, string | null>>;

/**
 * Whether a column is merged on its own. Keys are not, nor are the columns that follow from a page's place or changes.
 */
export function isField(table: TableName, column: string): boolean {
  if (table === 'structure' && (column === 'lineage' || column === 'rank' || column === 'lastmod')) return false;
  return !KEYS[table].some((key) => key === column);
}

export function defaultOf(table: TableName, column: string): Value {
  return FORMS[table].defaults[column] ?? null;
}

export function fingerprintsOf(table: TableName, row: Readonly<Row>): Fingerprints {
  const prints: Record<string, string | null> = {};
  for (const column in row) {
    const value = plain(table, column, row[column] ?? null);
    if (value !== defaultOf(table, column) && isField(table, column)) prints[column] = fingerprint(value);
  }
  return prints;
}

export function printOf(table: TableName, prints: Fingerprints, column: string): string | null {
  const print = prints[column];
  return print === undefined ? fingerprint(defaultOf(table, column)) : print;
}

/** Normalises a stored value, because an adopted table may hold 0.5 as "0.500", and false as "f" or NULL. */
export function plain(table: TableName, column: string, value: Value): Value {
  if (table === 'pages' && column === 'draft') return Number(!/^(|0|f|false|n|no)$/i.test(String(value ?? '')));
  return table === 'structure' && column === 'priority' && value !== null ? Number(value) : value;
}
