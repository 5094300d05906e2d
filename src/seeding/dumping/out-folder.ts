import fs from 'node:fs';
import path from 'node:path';
import { messageOf, PageLookupError } from '../../errors.js';
import { TABLES } from '../table-forms.js';

const SEEDS = new RegExp(`^(pages|uploads|pagelookup\\.lock|(${TABLES.join('|')})\\.(csv|tsv|json|ya?ml|xlsx))$`, 'i');

/** Where a dump goes. Files are written aside and moved in at the end, so a dump that fails leaves nothing. */
export class OutFolder {
  /** A scratch site folder. The new files wait in its `seeds/`. */
  readonly staging: string;

  /** Refuses a folder that has seed files, unless they are to be replaced. */
  constructor(
    private readonly folder: string,
    replace: boolean,
  ) {
    const present = this.attempt(() => {
      fs.mkdirSync(folder, { recursive: true });
      return this.seeds().filter((name) => !name.endsWith('.lock'));
    });
    if (present.length > 0 && !replace) {
      const message = `It already has ${present.join(', ')}. Choose another folder, or replace them with --force.`;
      throw new PageLookupError('FILE_EXISTS', message, { file: folder });
    }
    this.staging = this.attempt(() => fs.mkdtempSync(path.join(folder, '.dump-')));
  }

  append(name: string, content: string | Buffer): void {
    const file = path.join(this.staging, 'seeds', name);
    this.attempt(() => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.appendFileSync(file, content);
    });
  }

  /** Gives the folder that the replaced files are now in, if there were any. `seed` ignores it. */
  commit(): string | undefined {
    return this.attempt(() => {
      const present = this.seeds();
      const aside = present.length > 0 ? fs.mkdtempSync(path.join(this.folder, '.replaced-')) : undefined;
      if (aside) {
        fs.writeFileSync(path.join(aside, '.gitignore'), '*\n');
        move(present, this.folder, aside);
      }
      const staged = path.join(this.staging, 'seeds');
      // Hidden files sort first, and the rebase file must not arrive before the files that it describes.
      if (fs.existsSync(staged)) move(fs.readdirSync(staged).sort().reverse(), staged, this.folder);
      return aside;
    });
  }

  close(): void {
    fs.rmSync(this.staging, { recursive: true, force: true });
  }

  private seeds(): string[] {
    return fs.readdirSync(this.folder).filter((name) => SEEDS.test(name));
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      throw new PageLookupError('FILE_UNREADABLE', `It cannot be written: ${messageOf(cause)}`, {
        file: this.folder,
        cause,
      });
    }
  }
}

function move(names: readonly string[], from: string, to: string): void {
  for (const name of names) fs.renameSync(path.join(from, name), path.join(to, name));
}
