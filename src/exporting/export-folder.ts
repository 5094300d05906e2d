import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, PageLookupError } from '../errors.js';
import { windowsFault } from './windows-fault.js';

/** Marks a folder as an export. It holds hashes of the files' names, so that it gives away no hidden page. */
const MANIFEST = '.pagelookup-export';
const STAGING = '.pagelookup-export.new';

const NO_SUCH_NAME: Readonly<Record<string, string>> = {
  ENAMETOOLONG: 'its name is too long for a file',
  EEXIST: 'another file has its place',
  EISDIR: 'a folder has its place',
  ENOTDIR: 'a file is where its folder would be',
  EINVAL: 'its name is no file name',
};

/**
 * The folder that an export goes to. Files are staged inside it and moved into place at the end, so a failed export
 * leaves the last one whole. Only what an export wrote is ever replaced or removed.
 */
export class ExportFolder {
  /** The files that were written under names which Windows cannot have. */
  readonly unportable: string[] = [];
  private readonly staging: string;
  private readonly former: ReadonlySet<string>;
  private readonly written = new Set<string>();

  constructor(readonly dir: string) {
    const stats = fs.statSync(dir, { throwIfNoEntry: false });
    const names = stats?.isDirectory() ? fs.readdirSync(dir) : [];
    const isExport = names.includes(MANIFEST);
    if (stats && (!stats.isDirectory() || (!isExport && names.some((name) => name !== STAGING)))) {
      const message = 'This is neither an empty folder nor a former export, so it is left alone. Choose another --out.';
      throw new PageLookupError('FILE_EXISTS', message, { file: dir });
    }
    this.former = new Set(isExport ? fs.readFileSync(path.join(dir, MANIFEST), 'utf8').split(/\s+/) : []);
    this.staging = path.join(dir, STAGING);
    this.discard();
    fs.mkdirSync(this.staging, { recursive: true });
  }

  /** Stages a file, named by its path in a URL. `write` must not overwrite. If it cannot be staged, the result is the reason. */
  add(name: string, write: (file: string) => void): string | undefined {
    if (/(^|\/)\.{0,2}(\/|$)|[\\\0]/.test(name) || name.startsWith(MANIFEST)) return NO_SUCH_NAME.EINVAL;
    const fault = windowsFault(name);
    // Windows would not always fail: it may write to a device, or under another name.
    if (fault && process.platform === 'win32') return fault;
    const file = path.join(this.staging, name);
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      write(file);
    } catch (error) {
      const reason = NO_SUCH_NAME[codeOf(error) ?? ''];
      if (!reason) throw error;
      return reason;
    }
    this.written.add(digest(name));
    if (fault) this.unportable.push(name);
    return undefined;
  }

  has(name: string): boolean {
    return this.written.has(digest(name));
  }

  /** Puts the staged files in place of the former export's. Gives the names under which someone else's file stays. */
  commit(): string[] {
    const blocked: string[] = [];
    // Should this be interrupted, the next export still knows every file as ours.
    this.record(new Set([...this.former, ...this.written]));
    this.removeFormer('');
    this.moveIn('', blocked);
    for (const name of blocked) this.written.delete(digest(name));
    this.record(this.written);
    return blocked;
  }

  /** Removes what is still staged. */
  discard(): void {
    fs.rmSync(this.staging, { recursive: true, force: true });
  }

  /** Removes the former export's files without following links, and says whether there were any. */
  private removeFormer(folder: string): boolean {
    let removed = false;
    for (const entry of fs.readdirSync(path.join(this.dir, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      const file = path.join(this.dir, name);
      if (entry.isFile() && this.former.has(digest(name))) fs.rmSync(file);
      else if (!entry.isDirectory() || name === STAGING || !this.removeFormer(`${name}/`)) continue;
      else if (fs.readdirSync(file).length === 0) fs.rmdirSync(file);
      removed = true;
    }
    return removed;
  }

  private moveIn(folder: string, blocked: string[]): void {
    for (const entry of fs.readdirSync(path.join(this.staging, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      const present = fs.lstatSync(path.join(this.dir, name), { throwIfNoEntry: false });
      if (!present) fs.renameSync(path.join(this.staging, name), path.join(this.dir, name));
      else if (present.isDirectory() && entry.isDirectory()) this.moveIn(`${name}/`, blocked);
      else blocked.push(name);
    }
  }

  private record(digests: ReadonlySet<string>): void {
    fs.writeFileSync(path.join(this.dir, MANIFEST), `${[...digests].sort().join('\n')}\n`);
  }
}

function digest(name: string): string {
  return hash('sha1', name.normalize(), 'base64url');
}
