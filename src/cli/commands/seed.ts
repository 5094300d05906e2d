import type { Command } from 'commander';
import { migrate } from '../../db/migrate.js';
import { codeOf } from '../../errors.js';
import { formatIndexProgress } from '../../search/indexing/index-progress.js';
import { updateSearchIndex } from '../../search/indexing/update-search-index.js';
import { formatReport } from '../../seeding/seed-report.js';
import { Seeder } from '../../seeding/seeder.js';
import type { Site } from '../../site/site.js';
import { printWarnings, progressPrinter } from '../print.js';
import { type SiteFlags, siteFlags, withScratchDatabase, withSite } from '../site-flags.js';

interface Flags extends SiteFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

export function define(command: Command): void {
  siteFlags(command)
    .option('--dry-run', 'print what would change, and change nothing')
    .option('--force', 'where the files and the database have both changed something, let the files win')
    .action(async (flags: Flags) => {
      if (flags.dryRun && (await lacksTables(flags))) await rehearse(flags);
      else await withSite(flags, (site) => seed(site, flags), { create: true });
    });
}

async function seed(site: Site, { dryRun, force }: Flags): Promise<void> {
  const printProgress = progressPrinter();
  const report = await new Seeder(site).seed({
    dryRun,
    force,
    onProgress: ({ stage, done, total }) => {
      const rows = [done, total].flatMap((count) => count?.toLocaleString('en') ?? []).join(' of ');
      printProgress(`${stage === 'checking' ? 'Checked' : 'Merged'} ${rows} rows`);
    },
  });
  printWarnings(report.warnings);
  console.log(formatReport(report));
  // The pages are committed by now, so a running server serves them while they are indexed.
  if (!dryRun) await updateSearchIndex(site, (progress) => printProgress(formatIndexProgress(progress)));
}

async function lacksTables(flags: Flags): Promise<boolean> {
  try {
    return await withSite(flags, async ({ database }) => (await database.inspect()).schema.origin === 'empty');
  } catch (error) {
    if (codeOf(error) === 'DATABASE_SCHEMA') return true;
    throw error;
  }
}

/** A dry run must not create the database, so it runs on a temporary one. */
function rehearse(flags: Flags): Promise<void> {
  return withScratchDatabase(flags, async (site) => {
    await migrate(site.database);
    await seed(site, flags);
  });
}
