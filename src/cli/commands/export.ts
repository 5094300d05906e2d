import type { Command } from 'commander';
import { count } from '../../checking/count.js';
import { exportSite } from '../../exporting/export-site.js';
import type { Site } from '../../site/site.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags } from '../site-flags.js';
import { pageProgress, withContent } from '../with-content.js';

export function define(command: Command): void {
  siteFlags(command)
    .requiredOption('--out <dir>', 'a new or empty folder, or a former export')
    .action((flags: SiteFlags & { out: string }) => withContent(flags, (site) => run(site, flags.out)));
}

async function run(site: Site, out: string): Promise<void> {
  const { urls, config } = site;
  const { pages, redirects, assets, errors, warnings } = await exportSite(site, out, pageProgress());
  if (!config.baseUrl) {
    warnings.add(`The config has no baseUrl, so the sitemap and canonical links say ${urls.absolute('')}`);
  }
  printWarnings(warnings);
  for (const error of errors) console.error(`Error: ${error}`);
  console.log(`Wrote ${count(pages, 'page')}, ${count(redirects, 'redirect')} and ${count(assets, 'asset')} to ${out}`);
  if (urls.base) console.log(`Serve that folder at ${urls.base}/`);
  if (errors.length > 0) process.exitCode = 1;
}
