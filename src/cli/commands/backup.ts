import path from 'node:path';
import type { Command } from 'commander';
import { writeBackup } from '../../db/dialects/sqlite/write-backup.js';
import { databaseFile } from '../database-file.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

interface Flags extends SiteFlags {
  readonly out: string;
  readonly force?: boolean;
}

export function define(command: Command): void {
  siteFlags(command)
    .requiredOption('--out <file>', 'the file to write')
    .option('--force', 'replace that file if it exists')
    .action(async (flags: Flags) => {
      const file = await databaseFile(flags);
      await withSite(flags, async (site) => {
        await site.requireTables();
        await writeBackup(site.database.connection, path.resolve(flags.out), flags);
      });
      console.log(`Backed up ${file} to ${flags.out}`);
    });
}
