import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { count } from '../checking/count.js';
import { codeOf } from '../errors.js';
import { prepareDatabase } from '../seeding/prepare-database.js';
import type { Site } from '../site/site.js';
import { type SiteFlags, withSite } from './site-flags.js';

const PROGRESS_EVERY_MS = 2000;

/** `withSite` for a command that only reads. A site with no database yet, such as a fresh clone, gets a scratch one. */
export async function withContent<T>(flags: SiteFlags, work: (site: Site) => Promise<T>): Promise<T> {
  if (!(await hasOnlySeeds(flags))) return withSite(flags, work);
  console.warn('There is no database yet, so this reads seeds/.');
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'pagelookup-'));
  const seedAndWork = async (site: Site): Promise<T> => {
    for (const warning of (await prepareDatabase(site)).warnings) console.warn(`Warning: ${warning}`);
    return work(site);
  };
  try {
    const database = `sqlite:${path.join(scratch, 'site.db')}`;
    return await withSite({ ...flags, database }, seedAndWork, { create: true });
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

/** Says now and then how many pages are done. A short run prints nothing. */
export function pageProgress(): (done: number) => void {
  let printedAt = performance.now();
  return (done) => {
    if (performance.now() - printedAt < PROGRESS_EVERY_MS) return;
    printedAt = performance.now();
    console.warn(`${count(done, 'page')}…`);
  };
}

/** A database that was asked for by name must be there. */
async function hasOnlySeeds(flags: SiteFlags): Promise<boolean> {
  if (flags.database || process.env.DATABASE_URL || !fs.existsSync(path.join(flags.site, 'seeds'))) return false;
  return withSite(flags, async () => false).catch((error) => codeOf(error) === 'DATABASE_SCHEMA');
}
