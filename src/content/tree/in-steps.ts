import { setImmediate } from 'node:timers/promises';
import type { Row } from '../../db/tables.js';
import type { Edit, RowChange } from '../writing/edit.js';
import { batches, type TableName } from '../writing/keys.js';

/**
 * Processes items in batches, and yields to the event loop between them. SQLite answers synchronously, so without these
 * pauses a large branch would keep the server from serving pages.
 */
export async function inSteps<T, R>(items: Iterable<T>, work: (batch: T[]) => Promise<R[]>): Promise<R[]> {
  const results: R[][] = [];
  for (const batch of batches(items)) {
    if (results.length > 0) await setImmediate();
    results.push(await work(batch));
  }
  return results.flat();
}

export function putInSteps(edit: Edit, table: TableName, rows: Iterable<Readonly<Row>>): Promise<RowChange[]> {
  return inSteps(rows, (batch) => edit.put(table, batch));
}
