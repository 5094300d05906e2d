import type { Edit, RowChange } from '../../content/writing/edit.js';
import type { Row } from '../../db/tables.js';

/** A row whose value was emptied is removed, so that a shared text or a fallback language shows through. */
export async function putOrRemove(edit: Edit, table: 'values' | 'loops', rows: readonly Row[]): Promise<RowChange[]> {
  const [emptied, filled] = [rows.filter(({ value }) => value === ''), rows.filter(({ value }) => value !== '')];
  return [...(await edit.remove(table, emptied)), ...(await edit.put(table, filled))];
}
