import type { Command } from 'commander';
import { type PullReport, pull } from '../../seeding/pulling/pull.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

const WORDS = {
  added: ['Added', 'Would add'],
  changed: ['Changed', 'Would change'],
  moved: ['Moved', 'Would move'],
  removed: ['Removed', 'Would remove'],
} as const;

export function define(command: Command): void {
  siteFlags(command)
    .option('--dry-run', 'print which files would change, and change nothing')
    .action(async (flags: SiteFlags & { dryRun?: boolean }) => {
      const report = await withSite(flags, (site) => pull(site, flags));
      printWarnings(report.warnings);
      console.log(formatPull(report));
    });
}

function formatPull({ files, dryRun, hasUnseededChanges }: PullReport): string {
  const lines = files.map(({ file, outcome, from }) =>
    `${WORDS[outcome][dryRun ? 1 : 0]} ${from ? `${from} → ` : ''}${file}`.replace(/\p{Cc}/gu, ' '),
  );
  if (lines.length === 0) lines.push('Nothing to pull.');
  if (hasUnseededChanges) lines.push('The files also have changes that are not on the site yet. Run: pagelookup seed');
  return lines.join('\n');
}
