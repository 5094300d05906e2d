import { migrate } from '../db/migrate.js';
import type { Site } from '../lookup/site.js';

/** What `serve` does first: makes a database that does not exist yet, and brings one of ours up to date. */
export async function prepareDatabase(site: Site): Promise<{ notes: string[]; warnings: string[] }> {
  const { database } = site;
  if ((await database.inspect()).schema.origin === 'adopted') return { notes: [], warnings: [] };
  const migrated = await migrate(database);
  site.content.expire();
  return {
    notes: migrated.length > 0 ? [`Migrated ${database.connection.label}`] : [],
    warnings: migrated.flatMap(({ warnings }) => warnings),
  };
}
