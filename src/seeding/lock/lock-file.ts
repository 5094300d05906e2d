import fs from 'node:fs';
import path from 'node:path';
import { messageOf, PageLookupError } from '../../errors.js';
import { SeedFile } from '../files/seed-file.js';
import type { Findings } from '../findings.js';
import { Lock } from './lock.js';
import { formatLock, LOCK_FILE, parseLock } from './lock-text.js';

const MAX_MEGABYTES = 128;
/** With this, git keeps the lines of both sides where two branches have added some in one place. */
const GIT_ATTRIBUTES = 'pagelookup.lock merge=union\n';

/** `seeds/pagelookup.lock` as it was read, or its absence. */
export class LockFile {
  private readonly text: string = '';

  constructor(
    private readonly source: SeedFile | undefined,
    private readonly faults: Findings,
  ) {
    try {
      if (source && source.size > MAX_MEGABYTES * 2 ** 20) {
        const message = `The lock file is limited to ${MAX_MEGABYTES} MB. Restore it from git.`;
        throw new PageLookupError('LIMIT_EXCEEDED', message, { file: LOCK_FILE });
      }
      this.text = source?.text() ?? '';
    } catch (error) {
      faults.caught(error);
    }
  }

  /** Each call gives a new lock, which the caller may change. */
  read(): Lock {
    return this.source ? parseLock(this.text, this.faults) : new Lock(false);
  }

  /** The new content of the file, if it has to change. */
  bytesFor(lock: Lock): Buffer | undefined {
    const text = formatLock(lock);
    if (text === this.text) return undefined;
    return this.source ? this.source.rewritten(text) : Buffer.from(text);
  }

  /** A file that cannot be written is only a warning, because a site is often deployed to a read-only folder. */
  write(siteFolder: string, lock: Lock, warnings: Findings): void {
    const file = path.join(siteFolder, LOCK_FILE);
    const draft = path.join(path.dirname(file), `.pagelookup-${process.pid}.tmp`);
    try {
      const bytes = this.bytesFor(lock);
      // A checkout may have replaced the file meanwhile. The next seed starts from that one.
      if (!bytes || !this.isUnchanged(file)) return;
      if (this.source) fs.accessSync(file, fs.constants.W_OK);
      fs.writeFileSync(draft, bytes, { flush: true });
      fs.renameSync(draft, file);
      addGitAttributes(path.dirname(file));
    } catch (error) {
      if (fs.existsSync(draft)) fs.rmSync(draft);
      const advice =
        'The site is seeded, but a copy of it may get other ids and lack redirects. Seed once where the folder can be written, and commit this file.';
      warnings.add({ file: LOCK_FILE }, `It cannot be written (${messageOf(error)}). ${advice}`);
    }
  }

  private isUnchanged(file: string): boolean {
    const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
    return this.source
      ? isFile && new SeedFile(file, LOCK_FILE, fs.statSync(file)).stamp === this.source.stamp
      : !isFile;
  }
}

function addGitAttributes(seedsFolder: string): void {
  const file = path.join(seedsFolder, '.gitattributes');
  if (isInGit(seedsFolder) && !fs.existsSync(file)) fs.writeFileSync(file, GIT_ATTRIBUTES);
}

function isInGit(folder: string): boolean {
  return fs.existsSync(path.join(folder, '.git')) || (path.dirname(folder) !== folder && isInGit(path.dirname(folder)));
}
