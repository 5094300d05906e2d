import { batches, keyColumns, keyOf, type TableName } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import type { SeedRow } from '../planning/seed-row.js';
import type { Merge } from './merge.js';

/** Merges some rows of a table, and returns those that it added. */
export async function mergeRows(
  merge: Merge,
  table: TableName,
  rows: readonly SeedRow[],
  needed: (row: Readonly<Row>) => boolean = () => false,
): Promise<Readonly<Row>[]> {
  const { edit, memory } = merge;
  const storedRows = await edit.get(
    table,
    rows.map(({ row }) => row),
  );
  const added: Readonly<Row>[] = [];
  const changed: Row[] = [];
  for (const given of rows) {
    const key = keyOf(table, given.row);
    const stored = storedRows.get(key);
    const { prints, write } = merge.decide(table, given, {
      base: memory.get(table, key)?.fields,
      stored,
      needed: needed(given.row),
    });
    memory.set(table, key, { fields: prints });
    if (write && stored) changed.push({ ...keyColumns(table, stored), ...write });
    else if (write) added.push(write);
  }
  await merge.put(table, [...changed, ...added]);
  return added;
}

interface Removal {
  /** Returns the reason why the database still needs the row, if it does. */
  holderOf?(row: Readonly<Row>): Promise<string | undefined>;
  onRemoved?(row: Readonly<Row>): void;
}

/** Removes the rows that were once seeded and are no longer in the files, unless the database still needs them. */
export async function removeGone(
  merge: Merge,
  table: TableName,
  present: ReadonlyMap<string, unknown>,
  { holderOf, onRemoved }: Removal,
): Promise<void> {
  const { edit, memory } = merge;
  for (const keys of batches([...memory.without(table, present)])) {
    const storedRows = await edit.get(table, keys);
    const going: Row[] = [];
    for (const row of keys) {
      const key = keyOf(table, row);
      const stored = storedRows.get(key);
      if (stored && !merge.mayRemove(table, { base: memory.get(table, key)?.fields, stored }, await holderOf?.(stored)))
        continue;
      memory.forget(table, key);
      going.push(row);
      if (stored) onRemoved?.(stored);
    }
    await edit.remove(table, going);
  }
}

/** Returns those of the given languages or ids that a page, a value or a loop still uses. */
export async function inUse(
  { edit }: Merge,
  column: 'lang' | 'internalId',
  values: Iterable<string | number>,
): Promise<Set<Value>> {
  const used = new Set<Value>();
  for (const batch of batches(values)) {
    for (const table of ['pages', 'values', 'loops'] as const) {
      const rows = await edit.queries.db
        .selectFrom(table)
        .select(column)
        .distinct()
        .where(column, 'in', batch)
        .execute();
      for (const row of rows) used.add(row[column]);
    }
  }
  return used;
}
