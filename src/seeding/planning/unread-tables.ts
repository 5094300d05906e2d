import type { TableName } from '../../content/writing/keys.js';
import type { TableFile } from '../files/tables/table-files.js';
import type { Findings } from '../findings.js';
import type { Memory } from '../merging/memory.js';

/**
 * An empty file, or one in a format that cannot be read, does not say that its table has no rows. Such a file is a
 * fault if seeded rows of that table would now be removed. Otherwise it is harmless, and may be a placeholder.
 */
export function checkUnreadTables(
  files: readonly TableFile[],
  given: Readonly<Record<TableName, ReadonlyMap<string, unknown>>>,
  memory: Memory,
  faults: Findings,
): void {
  // After another fault, rows may only seem to be missing.
  if (faults.count > 0) return;
  for (const { file, table, whyUnread } of files) {
    const cause = whyUnread();
    if (cause === undefined) continue;
    const fromPageFiles = table === 'pages' || table === 'structure' ? memory.sources() : undefined;
    const lost = [...memory.without(table, given[table])].filter((row) => !fromPageFiles?.has(Number(row.internalId)));
    if (lost.length === 0) continue;
    const rows = `${lost.length} ${lost.length === 1 ? 'row' : 'rows'} of ${table}`;
    faults.add({ file }, `${cause} Seeding now would remove ${rows}. If you want that, take this file out of seeds/.`);
  }
}
