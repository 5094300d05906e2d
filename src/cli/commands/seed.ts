import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Command } from 'commander';
import { migrate } from '../../db/migrate.js';
import { codeOf } from '../../errors.js';
import { HeadStart } from '../../search/indexing/head-start.js';
import { updateSearchIndex } from '../../search/indexing/update-search-index.js';
import { formatReport } from '../../seeding/seed-report.js';
import { Seeder } from '../../seeding/seeder.js';
import type { Site } from '../../site/site.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

const PROGRESS_EVERY_MS = 1000;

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
  const tell = progressPrinter();
  const warn = (warning: string): void => console.warn(`Warning: ${warning}`);
  await HeadStart.use(site, warn, async (headStart) => {
    const report = await new Seeder(site).seed({
      dryRun,
      force,
      onProgress: ({ stage, done, total }) => tell(stage === 'checking' ? 'Checked' : 'Merged', done, total),
      onWritten: dryRun ? undefined : headStart.follow,
    });
    for (const warning of report.warnings) warn(warning);
    console.log(formatReport(report));
    if (!dryRun) await updateSearchIndex(site, ({ done, total }) => tell('Indexed', done, total), headStart);
  });
}

async function lacksTables(flags: Flags): Promise<boolean> {
  try {
    return await withSite(flags, async ({ database }) => (await database.inspect()).schema.origin === 'empty');
  } catch (error) {
    if (codeOf(error) === 'DATABASE_SCHEMA') return true;
    throw error;
  }
}

/** A dry run must not make the database, so it runs on a scratch one. */
async function rehearse(flags: Flags): Promise<void> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'pagelookup-'));
  const work = async (site: Site): Promise<void> => {
    await migrate(site.database);
    await seed(site, flags);
  };
  try {
    await withSite({ ...flags, database: `sqlite:${path.join(scratch, 'site.db')}` }, work, { create: true });
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

/** A short run prints none. */
function progressPrinter(): (did: string, done: number, total: number | undefined) => void {
  let printedAt = performance.now();
  return (did, done, total) => {
    if (performance.now() - printedAt < PROGRESS_EVERY_MS) return;
    printedAt = performance.now();
    console.warn(`${did} ${[done, total].flatMap((count) => count?.toLocaleString('en') ?? []).join(' of ')} rows…`);
  };
}
