import fs from 'node:fs';
import os from 'node:os';
import { firstPagesCheckpointed, readAt, usesLog } from './file-format.js';
import { type FileState, readFileState } from './file-state.js';

/** The files of a folder that is copied, or given to another owner, are all touched within this time. */
const TOGETHER_MS = 2000;

/**
 * Tells whether a write-ahead log has changes for another file than the one beside it. A log does not name its database,
 * so SQLite would apply it and damage the file. The sign is a file that changed after its log, and not by a checkpoint.
 */
export class LogExaminer {
  private opened: { readonly inode: number; readonly descriptor: number } | undefined;

  /** `logStayed` says that the caller saw the file change while the log stayed where it was. */
  isForeign(state: FileState, logStayed: boolean): boolean {
    const { filename, logName, file, log } = state;
    if (!file?.size || !log?.size || file.ctimeMs <= log.ctimeMs) return false;
    const descriptor = this.descriptorOf(filename, file.ino);
    if (!usesLog(descriptor)) return true;
    if (!logStayed && cameTogether(file, log)) return false;
    if (!wasWrittenInPlace(file, log)) return true;
    if (isFromBeforeBoot(file)) return false;
    const isCheckpointed = firstPagesCheckpointed(logName).some(({ offset, bytes }) =>
      bytes.equals(readAt(descriptor, offset, bytes.length)),
    );
    // If the log has changed meanwhile, a checkpoint has just emptied it.
    return !isCheckpointed && readFileState(filename, logName).log?.mtimeMs === log.mtimeMs;
  }

  /** Closing any descriptor of a file drops all of a process's locks on it, SQLite's too. So it stays open until the file is gone. */
  private descriptorOf(filename: string, inode: number): number {
    if (this.opened?.inode === inode) return this.opened.descriptor;
    const former = this.opened;
    this.opened = { inode, descriptor: fs.openSync(filename, 'r') };
    if (former) fs.closeSync(former.descriptor);
    return this.opened.descriptor;
  }
}

function cameTogether(file: fs.Stats, log: fs.Stats): boolean {
  if (file.birthtimeMs >= log.ctimeMs) return file.birthtimeMs - log.ctimeMs < TOGETHER_MS;
  const onlyTouched = log.ctimeMs > log.mtimeMs && file.mtimeMs <= log.mtimeMs;
  return onlyTouched && file.ctimeMs - log.ctimeMs < TOGETHER_MS;
}

/** A checkpoint writes into the file that is there. A file that was moved in has no newer contents than the log. */
function wasWrittenInPlace(file: fs.Stats, log: fs.Stats): boolean {
  return file.mtimeMs >= log.mtimeMs;
}

/** A power cut during a checkpoint may leave the file with a new time and none of the new pages. */
function isFromBeforeBoot(file: fs.Stats): boolean {
  return file.ctimeMs < Date.now() - os.uptime() * 1000;
}
