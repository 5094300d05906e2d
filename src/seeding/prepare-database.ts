import type { SeededTable } from '../content/writing/assigned-ids.js';
import type { Database } from '../db/database.js';
import { migrate, pendingMigrations } from '../db/migrate.js';
import type { Db } from '../db/tables.js';
import type { Site } from '../site/site.js';
import type { SeedOptions } from './seeder.js';

interface Preparation {
  readonly notes: string[];
  readonly warnings: string[];
}

/** Makes and seeds a database that does not exist yet, and upgrades one of ours. `serve` does this first. */
export async function prepareDatabase(site: Site, options?: SeedOptions): Promise<Preparation> {
  const { database } = site;
  const { origin } = (await database.inspect()).schema;
  if (origin === 'adopted') return { notes: [], warnings: [] };
  if (origin === 'ours' && database.connection.readOnly) return describeReadOnly(database);
  const migrated = await migrate(database);
  site.content.expire();
  const notes = migrated.length > 0 ? [`Migrated ${database.connection.label}`] : [];
  const warnings = migrated.flatMap((migration) => migration.warnings);
  if (await hasHadContent((await database.inspect()).db)) return { notes, warnings };

  // These are loaded only now, because an ordinary start has no use for the parsers.
  const [{ Seeder }, { formatCounts }] = await Promise.all([import('./seeder.js'), import('./seed-report.js')]);
  const report = await new Seeder(site).seed(options);
  if (report.added.count > 0) notes.push(`Seeded ${formatCounts(report.added.byTable)}`);
  return { notes, warnings: [...warnings, ...report.warnings] };
}

async function describeReadOnly(database: Database): Promise<Preparation> {
  const { label } = database.connection;
  const isOld = (await pendingMigrations(database, await database.inspect())).length > 0;
  return {
    notes: [`${label} is read-only, so nothing can be edited.`],
    warnings: isOld ? [`${label} is of an older release. Where it can be written, run: pagelookup migrate`] : [],
  };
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
