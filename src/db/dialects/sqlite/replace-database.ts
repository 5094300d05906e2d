import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { PageLookupError } from '../../../errors.js';
import { SqliteConnection } from '../sqlite.js';
import Sqlite from './driver.js';
import { readFileState, realPath } from './file-state.js';
import { LogExaminer } from './log-examiner.js';
import { isDamaged, sqliteFailure } from './sqlite-errors.js';
import { moveDurably, SIDE_FILES } from './write-backup.js';

const LOCK_WAIT_MS = 120_000;
const ALL_PAGES = 2 ** 31 - 1;

/**
 * Gives the database `target` all the contents of `source`, which must be a scratch file in the same folder. To others
 * who have the target open, this is one transaction. Only a target that SQLite cannot open is replaced as a file.
 */
export async function replaceDatabase(target: string, source: string): Promise<void> {
  try {
    const state = readFileState(target);
    if (state.file?.size && !new LogExaminer().isForeign(state, false) && (await overwrite(target, source))) return;
    const file = realPath(target);
    for (const ending of SIDE_FILES) fs.rmSync(file + ending, { force: true });
    moveDurably(source, file);
  } catch (error) {
    throw sqliteFailure(target, error);
  }
}

/** Returns false if the target is too damaged to be opened. */
async function overwrite(target: string, source: string): Promise<boolean> {
  const connection = new SqliteConnection(target, false);
  try {
    // Writing gives the target a log if it has none, so that no reader can hold up the copy.
    const { rows } = await connection.transaction(async (run) => run('pragma page_size', []));
    await copyPages(source, target, Number(rows[0]?.page_size));
    return true;
  } catch (error) {
    if (error instanceof PageLookupError && isDamaged(error.cause)) return false;
    throw error;
  } finally {
    await connection.close();
  }
}

async function copyPages(source: string, target: string, pageSize: number): Promise<void> {
  const db = new Sqlite(source);
  try {
    // A database with a log cannot change its page size, so the source is given the target's.
    if (db.pragma('page_size', { simple: true }) !== pageSize)
      db.exec(`pragma journal_mode = delete; pragma page_size = ${pageSize}; vacuum`);
    const deadline = performance.now() + LOCK_WAIT_MS;
    // While someone else is writing the target, the driver reports a finished copy of no pages.
    while ((await db.backup(target, { progress: () => ALL_PAGES })).totalPages === 0) {
      if (performance.now() > deadline) throw new Sqlite.SqliteError('database is locked', 'SQLITE_BUSY');
      await sleep(10);
    }
  } finally {
    db.close();
  }
}
