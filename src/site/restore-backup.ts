import fs from 'node:fs';
import { isReadOnly, realPath } from '../db/dialects/sqlite/file-state.js';
import { replaceDatabase } from '../db/dialects/sqlite/replace-database.js';
import { isDamaged } from '../db/dialects/sqlite/sqlite-errors.js';
import { SIDE_FILES, writeBackup } from '../db/dialects/sqlite/write-backup.js';
import { migrate } from '../db/migrate.js';
import { messageOf, PageLookupError } from '../errors.js';
import { settleRecipe } from '../search/indexing/recipe.js';
import { Site } from './site.js';

/**
 * Gives `target`, the SQLite file of the site in `folder`, the contents of a backup, and returns any warnings.
 * The backup is checked, copied and upgraded before the target is touched.
 */
export async function restoreBackup(folder: string, backup: string, target: string): Promise<string[]> {
  if (!fs.existsSync(backup) || !fs.statSync(backup).isFile()) throw refusal(backup, 'There is no such file.');
  if (realPath(backup) === realPath(target)) throw refusal(backup, "This is the site's own database, not a backup.");
  if (isReadOnly(target))
    throw new PageLookupError('DATABASE_FAILED', 'The file or its folder is read-only.', { file: target });

  const staged = `${realPath(target)}-restoring-${process.pid}`;
  try {
    await withDatabase(folder, backup, async (site) => {
      await refuseIfUnfit(site, backup);
      await writeBackup(site.database.connection, staged, { force: true });
    }).catch((error) => {
      if (!isDamaged(error.cause)) throw error;
      throw refusal(backup, `It is damaged, incomplete or no SQLite file (${messageOf(error.cause)}).`);
    });
    const warnings = await withDatabase(folder, staged, upgrade);
    await replaceDatabase(target, staged);
    return warnings;
  } finally {
    for (const ending of ['', ...SIDE_FILES]) fs.rmSync(staged + ending, { force: true });
  }
}

async function withDatabase<T>(folder: string, file: string, work: (site: Site) => Promise<T>): Promise<T> {
  const site = await Site.open({ site: folder, database: `sqlite:${file}` });
  return work(site).finally(() => site.close());
}

async function refuseIfUnfit({ database }: Site, backup: string): Promise<void> {
  const { schema } = await database.inspect();
  const missing = ['pages', 'structure'].find((table) => !schema.has(table, 'internalId'));
  if (missing) throw refusal(backup, `It is no database of a site: it lacks the table ${schema.storedTable(missing)}.`);
  const verdict = (await database.connection.read('pragma integrity_check(1)', [])).rows[0]?.integrity_check;
  if (verdict !== 'ok') throw refusal(backup, `It is damaged (${String(verdict).split('\n').at(-1)}).`);
}

/** Does what `serve` does when it starts, because a server that is running will not do it again. */
async function upgrade({ database, config }: Site): Promise<string[]> {
  if ((await database.inspect()).schema.origin === 'adopted') return [];
  const migrated = await migrate(database);
  if (config.search) await settleRecipe(database, await database.inspect(), config.search);
  return migrated.flatMap(({ warnings }) => warnings);
}

function refusal(file: string, reason: string): PageLookupError {
  return new PageLookupError('BACKUP_INVALID', `${reason} Nothing was restored.`, { file });
}
