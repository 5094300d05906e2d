import { keyOf } from '../../content/writing/keys.js';
import type { Review } from '../findings.js';
import type { Plan } from '../planning/planner.js';
import { placeOf } from '../planning/seed-row.js';
import { nameOf } from '../seed-report.js';
import { TABLES } from '../table-forms.js';
import { differences } from './differences.js';
import type { StoredContent } from './stored-content.js';

/**
 * Checks that a clone of the new files would be the database. Whatever would differ is a fault. The exceptions are
 * warnings: redirects, which a later pull takes up again, and the settings of a folder that has no file to hold them.
 */
export async function verifyFiles(clone: Plan, stored: StoredContent, { faults, warnings }: Review): Promise<void> {
  for (const table of TABLES) {
    const findings = table === 'redirects' ? warnings : faults;
    for await (const { given, row, columns } of differences(clone, stored, table)) {
      const name = nameOf(table, given.row);
      const isFolder = table === 'structure' && clone.pages.get(Number(given.row.internalId))?.versions.size === 0;
      const place = columns.filter((column) => !isFolder || column === 'lineage' || column === 'rank');
      const settings = columns.filter((column) => !place.includes(column) && column !== 'lastmod');
      if (!row) findings.add(placeOf(given), `The files would give ${name}, which the database lacks.`);
      if (place.length > 0)
        findings.add(
          placeOf(given, place[0]),
          `The ${place.join(', ')} of ${name} cannot be written as the database has it.`,
        );
      if (settings.length > 0)
        warnings.add({ file: given.file }, `This folder has no page file to hold its ${settings.join(', ')}.`);
    }
    for (const key of table === 'redirects' ? [] : await stored.keys(table)) {
      if (!clone.origins[table].has(keyOf(table, key)))
        faults.add({}, `No file would give this row of ${table}: ${keyOf(table, key)}`);
    }
  }
}
