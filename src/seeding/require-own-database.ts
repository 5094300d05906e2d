import type { Database } from '../db/database.js';
import { nonAtomicTables } from '../db/non-atomic-tables.js';
import { PageLookupError } from '../errors.js';
import type { Findings } from './findings.js';

/** Refuses an adopted database. For a command that `rollsBack`, it also refuses a database that cannot undo writes. */
export async function requireOwnDatabase(
  database: Database,
  { command, rollsBack }: { command: string; rollsBack: boolean },
  warnings: Findings,
): Promise<void> {
  const { schema } = await database.inspect();
  if (schema.origin === 'adopted') {
    const cause = `${database.connection.label} was not made by pagelookup, so it is left as it is`;
    throw new PageLookupError('DATABASE_SCHEMA', `${cause}. To ${command} it, first run: pagelookup migrate`);
  }
  const nonAtomic = await nonAtomicTables(database, schema);
  for (const warning of nonAtomic) warnings.add({}, warning);
  if (rollsBack && nonAtomic.length > 0) {
    const cause = 'This command tries its changes out and then takes them back, which these tables cannot do.';
    throw new PageLookupError('DATABASE_SCHEMA', [cause, ...nonAtomic].join('\n'));
  }
}
