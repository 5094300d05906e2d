import fs from 'node:fs';
import path from 'node:path';
import { count } from '../checking/count.js';
import { codeOf } from '../errors.js';
import { prepareDatabase } from '../seeding/prepare-database.js';
import type { Site } from '../site/site.js';
import { printWarnings, progressPrinter } from './print.js';
import { type SiteFlags, withScratchDatabase, withSite } from './site-flags.js';

/**
 * Like `withSite`, for a command that only reads. If there is no database yet, as in a fresh clone, it seeds a
 * temporary one.
 */
export async function withContent<T>(flags: SiteFlags, work: (site: Site) => Promise<T>): Promise<T> {
  if (!(await hasOnlySeeds(flags))) return withSite(flags, work);
  console.warn('There is no database yet, so this reads seeds/.');
  return withScratchDatabase(flags, async (site) => {
    printWarnings((await prepareDatabase(site, { writeLock: false })).warnings);
    return work(site);
  });
}

/** Returns a function that prints how many pages are done, at most once a second. */
export function pageProgress(): (done: number) => void {
  const printProgress = progressPrinter();
  return (done) => printProgress(count(done, 'page'));
}

/** Whether the site has seed files and no database. A database named by a flag or by `DATABASE_URL` must exist. */
async function hasOnlySeeds(flags: SiteFlags): Promise<boolean> {
  if (flags.database || process.env.DATABASE_URL || !fs.existsSync(path.join(flags.site, 'seeds'))) return false;
  return withSite(flags, async () => false).catch((error) => codeOf(error) === 'DATABASE_SCHEMA');
}
