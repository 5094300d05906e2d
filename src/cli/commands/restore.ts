import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { isReadOnly, realPath } from '../../db/dialects/sqlite/file-state.js';
import { replaceDatabase } from '../../db/dialects/sqlite/replace-database.js';
import { isDamaged } from '../../db/dialects/sqlite/sqlite-errors.js';
import { SIDE_FILES, writeBackup } from '../../db/dialects/sqlite/write-backup.js';
import { migrate } from '../../db/migrate.js';
import { messageOf, PageLookupError } from '../../errors.js';
import { settleRecipe } from '../../search/indexing/recipe.js';
import type { Site } from '../../site/site.js';
import { databaseFile } from '../database-file.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

export function define(command: Command): void {
  siteFlags(command)
    .argument('<file>', 'a file that `backup` wrote, or any other whole copy of the database')
    .action(async (file: string, flags: SiteFlags) => {
      const target = await databaseFile(flags);
      await restore(flags, path.resolve(file), target);
      console.log(`Restored ${target} from ${file}`);
    });
}

/** The backup is checked, copied and upgraded before the site's database is touched. */
async function restore(flags: SiteFlags, backup: string, target: string): Promise<void> {
  if (!fs.existsSync(backup) || !fs.statSync(backup).isFile()) throw refusal(backup, 'There is no such file.');
  if (realPath(backup) === realPath(target)) throw refusal(backup, "This is the site's own database, not a backup.");
  if (isReadOnly(target))
    throw new PageLookupError('DATABASE_FAILED', 'The file or its folder is read-only.', { file: target });

  const staged = `${realPath(target)}-restoring-${process.pid}`;
  try {
    await withSite({ ...flags, database: `sqlite:${backup}` }, async (site) => {
      await refuseIfUnfit(site, backup);
      await writeBackup(site.database.connection, staged, { force: true });
    }).catch((error) => {
      if (!isDamaged(error.cause)) throw error;
      throw refusal(backup, `It is damaged, incomplete or no SQLite file (${messageOf(error.cause)}).`);
    });
    await withSite({ ...flags, database: `sqlite:${staged}` }, upgrade);
    await replaceDatabase(target, staged);
  } finally {
    for (const ending of ['', ...SIDE_FILES]) fs.rmSync(staged + ending, { force: true });
  }
}

async function refuseIfUnfit({ database }: Site, backup: string): Promise<void> {
  const { schema } = await database.inspect();
  const missing = ['pages', 'structure'].find((table) => !schema.has(table, 'internalId'));
  if (missing) throw refusal(backup, `It is no database of a site: it lacks the table ${schema.storedTable(missing)}.`);
  const verdict = (await database.connection.read('pragma integrity_check(1)', [])).rows[0]?.integrity_check;
  if (verdict !== 'ok') throw refusal(backup, `It is damaged (${String(verdict).split('\n').at(-1)}).`);
}

/** Does what `serve` does when it starts, because a server that is running will not do it again. */
async function upgrade({ database, config }: Site): Promise<void> {
  if ((await database.inspect()).schema.origin === 'adopted') return;
  printWarnings((await migrate(database)).flatMap(({ warnings }) => warnings));
  if (config.search) await settleRecipe(database, await database.inspect(), config.search);
}

function refusal(file: string, reason: string): PageLookupError {
  return new PageLookupError('BACKUP_INVALID', `${reason} Nothing was restored.`, { file });
}
