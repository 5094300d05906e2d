import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { messageOf, PageLookupError } from '../../errors.js';

const STARTER = fileURLToPath(new URL('../starter', import.meta.url));
/** This is not among the starter's files, because npm leaves a `.gitignore` out of a package. */
const GITIGNORE = 'site.db\nsite.db-*\nnode_modules\n';
/** A folder with one of these is a site already, and a starter's files would mix with its own. */
const SIGNS_OF_A_SITE = ['pagelookup.config.json', 'pagelookup.config.mjs', 'site.db', 'seeds', 'templates'];

export function define(command: Command): void {
  command
    .argument('[dir]', 'where to write the site; made if it is not there')
    .option('--site <dir>', 'the same as dir', '.')
    .action((given: string | undefined, flags: { site: string }) => {
      const dir = given ?? flags.site;
      writeStarter(dir);
      const site = path.resolve(dir) === process.cwd() ? '' : ` --site ${quoted(dir)}`;
      console.log(`Made a site in ${path.resolve(dir)}\n\nNext:\n  npx pagelookup serve --watch${site}`);
    });
}

/** Writes all files of the starter site. If any of them exists already, it writes nothing. */
function writeStarter(dir: string): void {
  const names = fs
    .readdirSync(STARTER, { recursive: true, encoding: 'utf8' })
    .filter((name) => fs.statSync(path.join(STARTER, name)).isFile());
  const isThere = (name: string): boolean => fs.existsSync(path.join(dir, name));
  const taken = [...new Set([...SIGNS_OF_A_SITE, ...names])].filter((name) => isThere(name));
  if (taken.length > 0) {
    const message = `Nothing was written, because there is already: ${taken.slice(0, 5).join(', ')}. Choose another folder.`;
    throw new PageLookupError('FILE_EXISTS', message, { file: dir });
  }
  try {
    for (const name of names) fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    for (const name of names)
      fs.writeFileSync(path.join(dir, name), fs.readFileSync(path.join(STARTER, name)), { flag: 'wx' });
    if (!isThere('.gitignore')) fs.writeFileSync(path.join(dir, '.gitignore'), GITIGNORE, { flag: 'wx' });
  } catch (cause) {
    throw new PageLookupError('FILE_UNREADABLE', `The site cannot be written: ${messageOf(cause)}`, {
      file: dir,
      cause,
    });
  }
}

/** Quotes a word for the shell, if it needs that. */
function quoted(word: string): string {
  if (/^[\p{L}\p{N}_./:@-]+$/u.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}
