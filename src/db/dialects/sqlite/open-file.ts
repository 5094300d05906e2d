import { pathToFileURL } from 'node:url';
import type { Database } from 'better-sqlite3';
import { codeOf } from '../../../errors.js';
import Sqlite from './driver.js';
import { isReadOnly, readFileState } from './file-state.js';

/** The driver's default for a write-ahead log is `normal`, under which a power cut can undo a confirmed commit. */
const DURABLE = ['synchronous = full', 'fullfsync = on'];

const WRITER_SETTINGS = [
  ...DURABLE,
  // This applies only to a file that is still empty. With SQLite's 4 KB, typical pages leave a quarter of each block unused.
  'page_size = 16384',
  // With a write-ahead log, no write holds up a reader.
  'journal_mode = wal',
  // Triggers make each statement keep a journal of its own, which would otherwise go to a file.
  'temp_store = memory',
];

export function openForWriting(filename: string): Database {
  return open(filename, false, WRITER_SETTINGS);
}

export function openForReading(filename: string): Database {
  // SQLite does not look at the file until a statement needs it.
  const firstRead = ['schema_version'];
  try {
    return open(filename, true, firstRead);
  } catch (error) {
    const lacksLog = /^SQLITE_(CANTOPEN|READONLY_(DIRECTORY|CANTINIT))/.test(codeOf(error) ?? '');
    if (!lacksLog || !isReadOnly(filename) || readFileState(filename).log?.size) throw error;
    // Even a reader has to make the log's files, unless it is told that the database never changes.
    return open(`${pathToFileURL(filename)}?immutable=1`, true, firstRead);
  }
}

/**
 * Moves what the log holds into the file and empties the log, as far as others' transactions allow. If nobody else has
 * the file open, closing it also removes the log.
 */
export function checkpoint(filename: string): void {
  const db = open(filename, false, DURABLE);
  try {
    emptyLog(db);
  } finally {
    db.close();
  }
}

export function emptyLog(db: Database): void {
  // The first does the slow part without the lock that the second takes from other writers.
  db.exec('pragma wal_checkpoint(passive); pragma wal_checkpoint(truncate)');
}

function open(name: string, readonly: boolean, pragmas: readonly string[]): Database {
  const db = new Sqlite(name, { readonly, fileMustExist: true, timeout: 0 });
  try {
    for (const pragma of pragmas) db.pragma(pragma);
    // This is room for the indexes of 300,000 pages, and for the rows that pass through. A small site takes less.
    db.pragma('cache_size = -44000');
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
