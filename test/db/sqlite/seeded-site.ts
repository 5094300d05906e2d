import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect } from 'vitest';
import { cli } from '../../support/cli.js';
import { folder } from '../../support/folder.js';

export const retitling = (title) => `update cgiapp_pages set title = '${title}'`;

/** Runs SQL over a connection of its own, as another program would. */
export function exec(file, sql) {
  const db = new Sqlite(file);
  db.exec(sql).close();
}

/** The title in a copy of the file alone, without any log that is beside it. */
export function titleIn(file) {
  const copy = `${folder()}/copy.db`;
  fs.copyFileSync(file, copy);
  const db = new Sqlite(copy);
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  const title = db.prepare('select title from cgiapp_pages').pluck().get();
  db.close();
  return title;
}

/** A seeded site that no program has open. Its one page, `/en`, prints its title: "Seeded". */
export async function seededSite() {
  const dir = folder({
    'pagelookup.config.json': '{ "baseUrl": "https://example.org" }',
    'templates/page.tmpl': '<TMPL_VAR title>',
    'seeds/lang.csv': 'lang\nen',
    'seeds/pages/index.en.md': '---\ntitle: Seeded\n---\napple',
  });
  const run = (...args) => cli(...args, '--site', dir);
  expect(await run('seed')).toMatchObject({ code: 0 });
  const file = `${dir}/site.db`;
  return {
    dir,
    file,
    run,
    databaseFiles: () => fs.readdirSync(dir).filter((name) => name.startsWith('site.db')),
    /** A copy of the database in another folder, after this SQL. */
    copyAfter(sql) {
      const copy = `${folder()}/copy.db`;
      fs.copyFileSync(file, copy);
      exec(copy, sql);
      return copy;
    },
  };
}

/** Waits until a server gives this title several times in a row, each on a new connection, which any worker may take. */
export function expectServed({ get }, title) {
  const titles = () =>
    Promise.all([1, 2, 3, 4].map(async () => (await get('/en', { headers: { connection: 'close' } })).text()));
  return expect.poll(titles, { timeout: 20_000 }).toEqual(Array(4).fill(title));
}
