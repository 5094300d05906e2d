import type { Command } from 'commander';
import { checkSite } from '../../checking/check-site.js';
import { formatReport } from '../../checking/format-report.js';
import { type SiteFlags, siteFlags } from '../site-flags.js';
import { pageProgress, withContent } from '../with-content.js';

export function define(command: Command): void {
  siteFlags(command)
    .option('--json', 'print the report as JSON')
    .action(async (flags: SiteFlags & { json?: boolean }) => {
      const report = await withContent(flags, (site) => checkSite(site, pageProgress()));
      console.log(flags.json ? JSON.stringify(report, undefined, 2) : formatReport(report));
      if (report.errors.length > 0) process.exitCode = 1;
    });
}
