import type { Command } from 'commander';
import { migrate } from '../../db/migrate.js';
import { codeOf } from '../../errors.js';
import { HeadStart } from '../../search/indexing/head-start.js';
import { updateSearchIndex } from '../../search/indexing/update-search-index.js';
import { absentFields } from '../../search/searchable.js';
import type { Site } from '../../site/site.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

export function define(command: Command): void {
  siteFlags(command)
    .option('--dry-run', 'print the statements and run none')
    .action(async (flags: SiteFlags & { dryRun?: boolean }) => {
      const dryRun = flags.dryRun ?? false;
      await withSite(flags, (site) => run(site, dryRun), { create: !dryRun }).catch((error) => {
        if (!dryRun || codeOf(error) !== 'DATABASE_SCHEMA') throw error;
        console.log(`Would make ${error.file} with all tables.`);
      });
    });
}

async function run(site: Site, dryRun: boolean): Promise<void> {
  const { database } = site;
  const warn = (warning: string): void => console.warn(`Warning: ${warning}`);
  // Afterwards it has the columns that are searched by default, with nothing in them.
  const { schema: before } = await database.inspect();
  const migrated = await migrate(database, { dryRun });
  for (const { name, statements, warnings } of migrated) {
    if (dryRun)
      console.log([`-- Would apply ${name}`, ...statements.map((sql) => `${sql.replace(/\s+/g, ' ')};`)].join('\n'));
    else console.log(`Applied ${name}`);
    for (const warning of warnings) warn(warning);
  }
  for (const warning of absentFields(site, before)) warn(warning);
  if (!dryRun) await HeadStart.use(site, warn, (headStart) => updateSearchIndex(site, undefined, headStart));
  if (!dryRun || migrated.length === 0) console.log(`${database.connection.label} is up to date.`);
}
