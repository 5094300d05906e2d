import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { PageLookupError } from '../../errors.js';
import { resolveTarget } from './change-target.js';
import { ignoring, syncFolder, writeSynced } from './synced-files.js';

/** `before` is the checksum of the file that the change replaces or removes, if there was one. */
const Entries = z.array(z.object({ name: z.string(), remove: z.boolean(), before: z.string().optional() }));

export type JournalEntry = z.infer<typeof Entries>[number];

/**
 * The list of changes in a staging folder. Each change is one rename: a new file moves out of the staging folder, and
 * a removed file moves into it. So the folder itself shows which changes are still to be made.
 */
export class FileJournal {
  private readonly file: string;

  constructor(
    private readonly root: string,
    readonly staging: string,
  ) {
    this.file = path.join(staging, 'journal.json');
  }

  get isCommitted(): boolean {
    return fs.existsSync(this.file);
  }

  stagedFile(index: number): string {
    return path.join(this.staging, String(index));
  }

  /** From the rename on, the changes count as made. */
  commit(entries: readonly JournalEntry[]): void {
    writeSynced(`${this.file}.new`, JSON.stringify(entries, null, 2));
    syncFolder(this.staging);
    syncFolder(this.root);
    fs.renameSync(`${this.file}.new`, this.file);
    syncFolder(this.staging);
  }

  /** Makes the changes that are still to be made, or none if one of their files has been edited. */
  replay(): void {
    const entries = Entries.parse(JSON.parse(fs.readFileSync(this.file, 'utf8')));
    const moves = entries.map((entry, index) => ({
      ...entry,
      staged: this.stagedFile(index),
      target: resolveTarget(this.root, entry.name, entry.remove),
    }));
    const pending = moves.filter(({ remove, staged }) => remove !== exists(staged));
    for (const move of pending) this.refuseIfEdited(move, move.target, move.staged);

    // Removals come first because, on a disk that ignores case, a renamed file's old and new names are the same.
    for (const { target, staged } of pending.filter(({ remove }) => remove)) {
      ignoring(['ENOENT'], () => fs.renameSync(target, staged));
    }
    for (const { target, staged } of pending.filter(({ remove }) => !remove)) {
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.renameSync(staged, target);
    }
    for (const { name } of entries.filter(({ remove }) => remove)) this.removeEmptyFolders(name);
    for (const folder of new Set(moves.flatMap(({ target }) => this.foldersAbove(target)))) syncFolder(folder);
    syncFolder(this.root);

    // The journal goes before the removed files do, since without them their removals would look pending again.
    fs.rmSync(this.file);
    syncFolder(this.staging);
    this.discard();
  }

  discard(): void {
    fs.rmSync(this.staging, { recursive: true, force: true });
  }

  private refuseIfEdited({ remove, before }: JournalEntry, target: string, staged: string): void {
    const present = checksum(target);
    if (present === undefined || present === before || (!remove && present === checksum(staged))) return;
    const message =
      `An interrupted command still has to ${remove ? 'remove this file' : `replace this file with ${staged}`}, ` +
      'but the file has been edited since. Move it out of the folder, run the command again, and then bring your edit back.';
    throw new PageLookupError('FILE_EXISTS', message, { file: target });
  }

  /** It follows the name as it was given, and so stops at a link to a folder. */
  private removeEmptyFolders(name: string): void {
    for (const folder of this.foldersAbove(path.resolve(this.root, name))) {
      ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EACCES', 'EPERM', 'EBUSY'], () => fs.rmdirSync(folder));
    }
  }

  /** The folders between a file and the root, the innermost first. */
  private foldersAbove(file: string): string[] {
    const folder = path.dirname(file);
    return folder === this.root ? [] : [folder, ...this.foldersAbove(folder)];
  }
}

/** Of a file's bytes, or of the path in a link. `undefined` if there is no such file. */
export function checksum(file: string): string | undefined {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (stats.isSymbolicLink()) return `link to ${fs.readlinkSync(file)}`;
  return stats.isFile() ? createHash('sha256').update(fs.readFileSync(file)).digest('hex') : 'not a file';
}

function exists(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}
