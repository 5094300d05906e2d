import fs from 'node:fs';
import path from 'node:path';
import { PageLookupError } from '../../errors.js';
import { SeedFile } from '../files/seed-file.js';
import type { FileChange } from './file-transaction.js';

/** What happens to one file. Names start at the site's folder. */
export interface FileOutcome {
  readonly file: string;
  readonly outcome: 'added' | 'changed' | 'moved' | 'removed';
  /** The old name of a file that is moved. */
  readonly from?: string | undefined;
}

/** A `seeds/` folder with changes that are only in memory so far. */
export class DraftFolder {
  private readonly originals: ReadonlyMap<string, SeedFile>;
  private readonly present: Map<string, SeedFile>;
  /** The old name of each moved file, by its new name. */
  private readonly moves = new Map<string, string>();

  constructor(
    private readonly siteFolder: string,
    files: readonly SeedFile[],
  ) {
    this.originals = new Map(files.map((file) => [file.name, file]));
    this.present = new Map(this.originals);
  }

  /** The files as they are now, in the order in which the folder would be listed. */
  files(): SeedFile[] {
    const key = (name: string): string => name.replaceAll('/', '\0');
    return [...this.present.values()].sort((a, b) => (key(a.name) < key(b.name) ? -1 : 1));
  }

  write(name: string, bytes: Buffer): void {
    const original = this.originals.get(name);
    const isSame = original?.size === bytes.length && bytesOf(original).equals(bytes);
    this.present.set(name, isSame ? original : new SeedFile(bytes, name, fs.statSync(this.siteFolder)));
  }

  remove(name: string): void {
    this.present.delete(name);
  }

  /** Moves files from old to new names. They go all at once, so that two can swap. */
  move(names: ReadonlyMap<string, string>): void {
    const moving = [...names].flatMap(([from, to]) => {
      const file = this.present.get(from);
      return file && from !== to ? { from, to, bytes: bytesOf(file) } : [];
    });
    for (const { from } of moving) this.remove(from);
    for (const { from, to, bytes } of moving) {
      if (this.present.has(to)) {
        const message = `It has to move to ${to}, where there is a file already. Rename one of the two.`;
        throw new PageLookupError('FILE_EXISTS', message, { file: from });
      }
      this.write(to, bytes);
      this.moves.set(to, from);
    }
  }

  outcomes(): FileOutcome[] {
    const movedAway = new Set(this.moves.values());
    return this.touched().flatMap((file): FileOutcome | [] => {
      if (this.moves.has(file)) return { file, outcome: 'moved', from: this.moves.get(file) };
      if (!this.present.has(file)) return movedAway.has(file) ? [] : { file, outcome: 'removed' };
      return { file, outcome: this.originals.has(file) && !movedAway.has(file) ? 'changed' : 'added' };
    });
  }

  /** What has to be done on the disk. It throws if one of the files has been saved since it was listed. */
  changes(): FileChange[] {
    return this.touched().map((name) => {
      this.originals.get(name)?.bytes(1);
      const [file, onDisk] = [this.present.get(name), this.spelling(name)];
      return file ? { path: onDisk, bytes: bytesOf(file) } : { path: onDisk, remove: true };
    });
  }

  private touched(): string[] {
    const names = new Set([...this.originals.keys(), ...this.present.keys()]);
    return [...names].filter((name) => this.originals.get(name) !== this.present.get(name)).sort();
  }

  /** Names are compared with their accents composed, but the disk may have them decomposed. */
  private spelling(name: string): string {
    return name.split('/').reduce((above, part) => {
      const folder = path.join(this.siteFolder, above);
      const mayDiffer = part !== part.normalize('NFD') && fs.existsSync(folder);
      const found = mayDiffer ? fs.readdirSync(folder).find((entry) => entry.normalize() === part) : undefined;
      return path.posix.join(above, found ?? part);
    }, '');
  }
}

export function bytesOf(file: SeedFile): Buffer {
  return file.bytes(file.size);
}
