import { type Command, Option } from 'commander';
import { DUMP_FORMATS, type DumpOptions, dump } from '../../seeding/dumping/dump.js';
import { formatCounts } from '../../seeding/seed-report.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

export function define(command: Command): void {
  siteFlags(command)
    .requiredOption('--out <dir>', "the folder to write, to be used as a site's seeds/")
    .addOption(
      new Option('--format <format>', 'page files, or one file for each table').choices(DUMP_FORMATS).default('pages'),
    )
    .option('--force', 'replace the seed files that are there, and keep them in a hidden folder')
    .action(async (flags: SiteFlags & DumpOptions) => {
      const { counts, replaced, warnings } = await withSite(flags, (site) => dump(site, flags));
      printWarnings(warnings);
      console.log(`Wrote ${formatCounts(counts) || 'nothing'} to ${flags.out}`);
      if (replaced) console.log(`The files that were there are now in ${replaced}`);
    });
}
