import type { Row } from '../../db/tables.js';

/** The tables that make up a site's content, and the columns that tell their rows apart. */
export const KEYS = {
  lang: ['lang'],
  structure: ['internalId'],
  pages: ['lang', 'internalId'],
  values: ['lang', 'internalId', 'param'],
  loops: ['lang', 'internalId', 'loopName', 'lineage', 'rank', 'param'],
  redirects: ['path'],
} as const satisfies Record<string, readonly string[]>;

export type TableName = keyof typeof KEYS;

/** Returns a row's key as a string, for use in maps and sets. */
export function keyOf(table: TableName, row: Readonly<Row>): string {
  return JSON.stringify(KEYS[table].map((column) => row[column] ?? null));
}

/** The key columns of a row. */
export function keyColumns(table: TableName, row: Readonly<Row>): Row {
  return Object.fromEntries(KEYS[table].map((column) => [column, row[column] ?? null]));
}

/** Whether two stored values mean the same: a database may hand back 0.5 as "0.500". */
export function sameValue(column: string, a: Row[string] | undefined, b: Row[string] | undefined): boolean {
  if (a === null || a === undefined || b === null || b === undefined) return (a ?? null) === (b ?? null);
  return String(a) === String(b) || (column === 'priority' && typeof b === 'number' && Number(a) === b);
}

export function* batches<T>(items: Iterable<T>, size = 500): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
