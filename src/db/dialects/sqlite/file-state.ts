import fs from 'node:fs';
import path from 'node:path';

/** What the file system says of a database file and its write-ahead log at one moment. Either may be missing. */
export interface FileState {
  readonly filename: string;
  readonly logName: string;
  readonly file: fs.Stats | undefined;
  readonly log: fs.Stats | undefined;
}

export function readFileState(filename: string, logName = `${realPath(filename)}-wal`): FileState {
  // The file comes first, so that a checkpoint between the two calls cannot make it look newer than an empty log.
  const file = fs.statSync(filename, { throwIfNoEntry: false });
  return { filename, logName, file, log: fs.statSync(logName, { throwIfNoEntry: false }) };
}

/** SQLite changes the file only from the log, and empties the log afterwards. So something else has changed this one. */
export function isAheadOfEmptyLog({ file, log }: FileState): boolean {
  return file !== undefined && log?.size === 0 && file.ctimeMs > log.mtimeMs;
}

/**
 * The log's index, `-shm`, remembers the size of the former file for as long as any program has it open. With another
 * size, the new file would seem damaged. So the index is removed, and with it the log, which is empty.
 */
export function removeStaleIndex(state: FileState, former: FileState): void {
  if (!isAheadOfEmptyLog(state) || state.file?.size === former.file?.size || isReadOnly(state.filename)) return;
  for (const name of [state.logName.replace(/wal$/, 'shm'), state.logName]) fs.rmSync(name, { force: true });
}

/** To write, SQLite needs the file and also its folder, where it makes the log. */
export function isReadOnly(filename: string): boolean {
  const file = realPath(filename);
  return [file, path.dirname(file)].some((name) => {
    try {
      fs.accessSync(name, fs.constants.W_OK);
      return false;
    } catch {
      return fs.existsSync(name);
    }
  });
}

/** SQLite follows a symbolic link, and keeps the log beside its target. */
export function realPath(filename: string): string {
  return fs.existsSync(filename) ? fs.realpathSync(filename) : filename;
}
