import type { SeededTable } from '../content/writing/assigned-ids.js';
import { migrate } from '../db/migrate.js';
import type { Db } from '../db/tables.js';
import type { Site } from '../site/site.js';

/** What `serve` does first: makes and seeds a database that does not exist yet, and brings one of ours up to date. */
export async function prepareDatabase(site: Site): Promise<{ notes: string[]; warnings: string[] }> {
  const { database } = site;
  if ((await database.inspect()).schema.origin === 'adopted') return { notes: [], warnings: [] };
  const migrated = await migrate(database);
  site.content.expire();
  const notes = migrated.length > 0 ? [`Migrated ${database.connection.label}`] : [];
  const warnings = migrated.flatMap((migration) => migration.warnings);
  if (await hasHadContent((await database.inspect()).db)) return { notes, warnings };

  // Loaded late: an ordinary start has no use for the parsers.
  const [{ Seeder }, { formatCounts }] = await Promise.all([import('./seeder.js'), import('./seed-report.js')]);
  const report = await new Seeder(site).seed();
  if (report.added.count > 0) notes.push(`Seeded ${formatCounts(report.added.byTable)}`);
  return { notes, warnings: [...warnings, ...report.warnings] };
}

async function hasHadContent(db: Db): Promise<boolean> {
  for (const table of ['seeded', 'lang', 'structure', 'pages'] as const) {
    const any = db
      .withTables<SeededTable>()
      .selectFrom(table)
      .select((row) => row.lit(1).as('one'));
    if (await any.limit(1).executeTakeFirst()) return true;
  }
  return false;
}
