import type { Command } from 'commander';
import { migrate } from '../../db/migrate.js';
import { codeOf } from '../../errors.js';
import { formatIndexProgress } from '../../search/indexing/index-progress.js';
import { updateSearchIndex } from '../../search/indexing/update-search-index.js';
import { absentFields } from '../../search/searchable.js';
import type { Site } from '../../site/site.js';
import { printWarnings, progressPrinter } from '../print.js';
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
  // Migrating adds the default search columns, without content. So the check for missing ones must come first.
  const { schema: before } = await database.inspect();
  const migrated = await migrate(database, { dryRun });
  for (const { name, statements, warnings } of migrated) {
    if (dryRun)
      console.log([`-- Would apply ${name}`, ...statements.map((sql) => `${sql.replace(/\s+/g, ' ')};`)].join('\n'));
    else console.log(`Applied ${name}`);
    printWarnings(warnings);
  }
  printWarnings(absentFields(site, before));
  const printProgress = progressPrinter();
  if (!dryRun) await updateSearchIndex(site, (progress) => printProgress(formatIndexProgress(progress)));
  if (!dryRun || migrated.length === 0) console.log(`${database.connection.label} is up to date.`);
}
