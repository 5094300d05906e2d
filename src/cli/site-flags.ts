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

/** Parses a flag's value. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
