import path from 'node:path';
import type { Command } from 'commander';
import { restoreBackup } from '../../site/restore-backup.js';
import { databaseFile } from '../database-file.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags } from '../site-flags.js';

export function define(command: Command): void {
  siteFlags(command)
    .argument('<file>', 'a file that `backup` wrote, or any other whole copy of the database')
    .action(async (file: string, flags: SiteFlags) => {
      const target = await databaseFile(flags);
      printWarnings(await restoreBackup(flags.site, path.resolve(file), target));
      console.log(`Restored ${target} from ${file}`);
    });
}
