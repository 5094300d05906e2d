import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../errors.js';
import type { Findings } from '../findings.js';
import { SeedFile, unreadable } from './seed-file.js';

/**
 * Matches the temporary and hidden files that editors, spreadsheets, version control and file managers leave behind.
 */
const LITTER =
  /^(\.|~\$|#.*#$)|(~|\.(bak|backup|old|orig|rej|save|swp|swo|tmp|temp)|___jb_\w+___)$|^(thumbs\.db|desktop\.ini|__macosx|icon\r)$/i;

function isLitter(name: string): boolean {
  return LITTER.test(name);
}

export const UPLOADS = 'seeds/uploads';

/**
 * Lists the files under `top` in a fixed order, following links. It leaves out `LITTER`, and uploads, which are listed
 * apart.
 */
export function listFiles(siteFolder: string, faults: Findings, top = 'seeds'): SeedFile[] {
  const files: SeedFile[] = [];
  const visit = (file: string, name: string, above: readonly string[]): void => {
    try {
      const stats = fs.statSync(file);
      if (stats.isFile()) files.push(new SeedFile(file, name, stats));
      if (!stats.isDirectory() || (name === UPLOADS && name !== top)) return;
      const real = fs.realpathSync.native(file);
      if (above.includes(real)) throw new Error('it is a link to a folder that holds it');
      for (const entry of fs.readdirSync(file).sort()) {
        if (!isLitter(entry)) visit(file + path.sep + entry, `${name}/${entry.normalize()}`, [...above, real]);
      }
    } catch (error) {
      // A file that is there but cannot be read must not pass for one that was deleted.
      if (name !== top || codeOf(error) !== 'ENOENT') faults.caught(unreadable(name, error));
    }
  };
  visit(path.join(siteFolder, top), top, []);
  return files;
}
