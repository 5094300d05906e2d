import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import { checkWritable, resolveTarget } from './change-target.js';
import { checksum, FileJournal, type JournalEntry } from './file-journal.js';
import { ignoring, writeSynced } from './synced-files.js';

/** The path is relative to the folder. */
export type FileChange =
  { readonly path: string; readonly bytes: Buffer } | { readonly path: string; readonly remove: true };

/** A staging folder's name goes on with the id of its process. Seeding ignores names that start with a dot. */
const STAGING = '.pagelookup-changes-';
const WAIT_FOR_OWNER_MS = 5000;

const NOTHING_CHANGED = 'No file was changed.';
const FINISH_LATER =
  'Some files may still have to be changed. Mend the cause and run the command again to finish them.';

/**
 * Makes all of the changes or none. If the process dies after the commit, `finishFileChanges` makes the rest.
 * Modes and symbolic links stay. Folders are made as needed, and removed when they become empty.
 */
export function applyFileChanges(folder: string, changes: readonly FileChange[]): void {
  finishFileChanges(folder);
  if (changes.length === 0) return;
  const { root, journal } = attempt(folder, NOTHING_CHANGED, () => {
    fs.mkdirSync(folder, { recursive: true });
    const root = fs.realpathSync(folder);
    return { root, journal: new FileJournal(root, fs.mkdtempSync(path.join(root, `${STAGING}${process.pid}-`))) };
  });
  try {
    const entries = stage(root, changes, journal);
    attempt(folder, NOTHING_CHANGED, () => journal.commit(entries));
  } catch (error) {
    journal.discard();
    throw error;
  }
  attempt(folder, FINISH_LATER, () => journal.replay());
}

/**
 * Completes the changes that a process committed before it died, and says whether there were any. What a dead process
 * had only staged is discarded. Throws FILE_EXISTS, and changes nothing, if a file to be changed has been edited since.
 */
export function finishFileChanges(folder: string): boolean {
  // A folder that cannot be listed is reported by whoever reads it next.
  const names = ignoring(['ENOENT', 'ENOTDIR', 'EACCES'], () => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  let finished = false;
  for (const { name } of names.filter((entry) => entry.isDirectory() && entry.name.startsWith(STAGING))) {
    const root = fs.realpathSync(folder);
    const journal = new FileJournal(root, path.join(root, name));
    const owner = Number.parseInt(name.slice(STAGING.length), 10);
    waitForOwner(journal, owner);
    if (journal.isCommitted) {
      attempt(journal.staging, FINISH_LATER, () => journal.replay());
      finished = true;
    } else if (!isOtherLiveProcess(owner)) {
      ignoring(['EACCES', 'EPERM', 'EROFS'], () => journal.discard());
    }
  }
  return finished;
}

function stage(root: string, changes: readonly FileChange[], journal: FileJournal): JournalEntry[] {
  const entries: JournalEntry[] = [];
  const planned = new Map<string, Buffer | undefined>();
  for (const change of changes) {
    attempt(path.join(root, change.path), NOTHING_CHANGED, () => {
      const bytes = 'bytes' in change ? change.bytes : undefined;
      const target = resolveTarget(root, change.path, !bytes);
      if (planned.has(target)) {
        const other = planned.get(target);
        if (bytes && other ? bytes.equals(other) : bytes === other) return;
        throw new Error(`another change gives ${target} other contents`);
      }
      planned.set(target, bytes);
      checkWritable(target, journal.staging);
      if (bytes) writeSynced(journal.stagedFile(entries.length), bytes, fs.statSync(target, { throwIfNoEntry: false }));
      entries.push({ name: change.path, remove: !bytes, before: checksum(target) });
    });
  }
  for (const target of planned.keys()) {
    for (let above = path.dirname(target); above !== root; above = path.dirname(above)) {
      if (planned.has(above))
        throw unwritable(above, new Error('it would be both a file and a folder'), NOTHING_CHANGED);
    }
  }
  return entries;
}

/** A live process finishes its own changes. The wait is limited because, after a restart, its id may be another's. */
function waitForOwner(journal: FileJournal, owner: number): void {
  const deadline = Date.now() + WAIT_FOR_OWNER_MS;
  while (journal.isCommitted && isOtherLiveProcess(owner) && Date.now() < deadline) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
}

function isOtherLiveProcess(pid: number): boolean {
  try {
    // Signal 0 sends nothing. It only asks whether the process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function attempt<T>(file: string, outcome: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof PageLookupError ? error : unwritable(file, error, outcome);
  }
}

function unwritable(file: string, cause: unknown, outcome: string): PageLookupError {
  return new PageLookupError('FILE_UNREADABLE', `It cannot be written: ${messageOf(cause)}. ${outcome}`, {
    file,
    cause,
  });
}
