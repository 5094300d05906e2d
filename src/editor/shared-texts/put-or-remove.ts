import type { Edit, RowChange } from '../../content/writing/edit.js';
import type { Row } from '../../db/tables.js';

/** Writes rows, but removes those with an empty value, so that a shared text or a fallback language applies instead. */
export async function putOrRemove(edit: Edit, table: 'values' | 'loops', rows: readonly Row[]): Promise<RowChange[]> {
  const [emptied, filled] = [rows.filter(({ value }) => value === ''), rows.filter(({ value }) => value !== '')];
  return [...(await edit.remove(table, emptied)), ...(await edit.put(table, filled))];
}
