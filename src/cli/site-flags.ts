import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { Site } from '../site/site.js';

export interface SiteFlags {
  readonly site: string;
  readonly database?: string;
}

export function siteFlags(command: Command): Command {
  return command
    .option('--site <dir>', "the site's folder", '.')
    .option('--database <url>', 'sqlite:FILE, postgres://… or mysql://…, over DATABASE_URL and the config');
}

/** Opens the site that the flags name, for as long as `work` takes. */
export async function withSite<T>(
  flags: SiteFlags,
  work: (site: Site) => Promise<T>,
  { create = false } = {},
): Promise<T> {
  const site = await Site.open({ site: flags.site, database: flags.database }, { create });
  try {
    return await work(site);
  } finally {
    await site.close();
  }
}

/** Like `withSite`, but with a new, empty database in the temporary folder, which is removed afterwards. */
export async function withScratchDatabase<T>(flags: SiteFlags, work: (site: Site) => Promise<T>): Promise<T> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'pagelookup-'));
  try {
    return await withSite({ ...flags, database: `sqlite:${path.join(scratch, 'site.db')}` }, work, { create: true });
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

/** Makes a parser for a flag whose value is a whole number in this range. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
