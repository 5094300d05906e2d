import path from 'node:path';
import { codeOf, messageOf, PageLookupError } from '../../../errors.js';
import { type FileState, isReadOnly, readFileState } from './file-state.js';

const RESTORE = 'pagelookup restore FILE';

/** Whether the same statement may succeed in a moment. */
export function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith('SQLITE_BUSY') ?? false;
}

export function isDamaged(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? '');
}

/** It has the code of a locked file, so that a statement waits for it in the same way. */
export function beingReplaced(): Error {
  return Object.assign(new Error('The file is being replaced.'), { code: 'SQLITE_BUSY' });
}

export function replacedWhileWriting(file: string): PageLookupError {
  return unavailable(file, 'The file was replaced or removed while a change was being made. The change was not saved.');
}

export function removed({ filename, file }: FileState): PageLookupError {
  const advice = `Bring back a backup with "${RESTORE}", or make a new database with "pagelookup seed".`;
  return unavailable(filename, `The database was ${file ? 'emptied' : 'removed'} while it was in use. ${advice}`);
}

export function foreignLog({ filename, logName }: FileState): PageLookupError {
  const log = path.basename(logName);
  return unavailable(
    filename,
    `The file was touched after its log was written. If it is still the same database, as after chmod or chown, ` +
      `run "touch ${log}", which keeps the log's changes. If it was replaced, ${log} still holds changes to the ` +
      `former one, which would damage it: remove ${log} to go on without them. ` +
      `The safe way to bring back a backup is "${RESTORE}".`,
  );
}

/** Turns an error of the driver into ours. */
export function sqliteFailure(file: string, cause: unknown): PageLookupError {
  if (cause instanceof PageLookupError) return cause;
  const code = codeOf(cause) ?? '';
  const away = isBusy(cause) || isDamaged(cause) || /^SQLITE_(CANTOPEN|IOERR)/.test(code);
  const message = [messageOf(cause), adviceFor(file, code)].filter(Boolean).join('. ');
  return new PageLookupError(away ? 'DATABASE_UNAVAILABLE' : 'DATABASE_FAILED', message, { file, cause });
}

function adviceFor(file: string, code: string): string | undefined {
  if (code.startsWith('SQLITE_CORRUPT'))
    return `The file is damaged or incomplete. Bring back a backup with: ${RESTORE}`;
  if (!/^SQLITE_(CANTOPEN|READONLY)/.test(code) || !isReadOnly(file)) return undefined;
  const { log, logName } = readFileState(file);
  return log?.size && code.startsWith('SQLITE_CANTOPEN')
    ? `Its last changes are in ${path.basename(logName)}, which cannot be used in a read-only folder. Put a file made by "pagelookup backup" there instead.`
    : 'The file or its folder is read-only.';
}

function unavailable(file: string, message: string): PageLookupError {
  return new PageLookupError('DATABASE_UNAVAILABLE', message, { file });
}
