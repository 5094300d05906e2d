import fs from 'node:fs';
import path from 'node:path';
import { messageOf, PageLookupError } from '../../../errors.js';
import type { Connection } from '../../connection.js';
import { realPath } from './file-state.js';

/** The endings of the files that SQLite keeps beside a database. */
export const SIDE_FILES = ['-wal', '-shm', '-journal'];

/** Writes the database, as it is at one moment, to one file that needs no log. `out` appears whole or not at all. */
export async function writeBackup(connection: Connection, out: string, { force = false } = {}): Promise<void> {
  const partial = `${out}.${process.pid}.partial`;
  try {
    refuseIfTaken(connection.label, out, force);
    fs.mkdirSync(path.dirname(out), { recursive: true });
    // A backup holds password hashes, so whoever may not read the database may not read it either.
    fs.writeFileSync(partial, '', { mode: fs.statSync(connection.label).mode | 0o600 });
    await connection.read('vacuum into ?', [partial]);
    moveDurably(partial, out);
  } catch (cause) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    if (cause instanceof PageLookupError) throw cause;
    throw new PageLookupError('FILE_UNREADABLE', `It cannot be written: ${messageOf(cause)}`, { file: out, cause });
  }
}

/** After a power cut, `to` is either what it was or all of `from`. */
export function moveDurably(from: string, to: string): void {
  flush(from, 'r+');
  fs.renameSync(from, to);
  // Windows cannot flush a folder.
  if (process.platform !== 'win32') flush(path.dirname(to), 'r');
}

function flush(name: string, flags: string): void {
  const descriptor = fs.openSync(name, flags);
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function refuseIfTaken(database: string, out: string, force: boolean): void {
  const taken = (message: string): PageLookupError => new PageLookupError('FILE_EXISTS', message, { file: out });
  if (['', ...SIDE_FILES].some((ending) => realPath(database) + ending === realPath(out)))
    throw taken("This name belongs to the site's own database. Choose another.");
  const existing = fs.statSync(out, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw taken('This is not a file. Give a name such as backups/site.db.');
  if (existing && !force) throw taken('This file exists already. Choose another name, or replace it with --force.');
  const log = [`${out}-wal`, `${out}-journal`].find((name) => fs.statSync(name, { throwIfNoEntry: false })?.size);
  if (log) throw taken(`SQLite would apply ${path.basename(log)} to a backup of this name. Choose another name.`);
}
