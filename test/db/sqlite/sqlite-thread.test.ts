import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SqliteConnection } from '../../../src/db/dialects/sqlite.js';
import { siteWith } from '../../search/support.js';
import { ROOT } from '../../support/cli.js';
import { folder } from '../../support/folder.js';

function fileWith(word) {
  const file = `${folder({})}/site.db`;
  new Sqlite(file).exec(`create table t as select '${word}' as word`).close();
  return file;
}

function open(file) {
  const connection = new SqliteConnection(file, false);
  onTestFinished(() => connection.close());
  return { connection, apart: async (sql, ...parameters) => (await connection.readApart(sql, parameters)).rows };
}

test('each statement gets its own answer, also after one has failed', async () => {
  const { apart } = open(fileWith('old'));
  const answers = await Promise.allSettled([
    apart('select ? as n', 1),
    apart('select * from u'),
    apart('select * from t'),
  ]);
  expect(answers).toMatchObject([
    { value: [{ n: 1 }] },
    { reason: { code: 'DATABASE_FAILED', message: expect.stringContaining('no such table: u') } },
    { value: [{ word: 'old' }] },
  ]);
});

test('it waits for a lock, follows a replaced file, and starts again after closing', async () => {
  const file = fileWith('old');
  const { connection, apart } = open(file);
  await apart('select 1');
  const other = new Sqlite(file).exec('begin exclusive');
  const waiting = apart('select * from t');
  setTimeout(() => other.close(), 50);
  expect(await waiting).toEqual([{ word: 'old' }]);
  fs.renameSync(fileWith('new'), file);
  expect(await apart('select * from t')).toEqual([{ word: 'new' }]);
  await connection.close();
  expect(await apart('select * from t')).toEqual([{ word: 'new' }]);
});

test('a search reads the index there, and never on the event loop', async () => {
  const { site, found } = await siteWith({ 'en/a': 'apple' });
  const spies = ['read', 'readApart'].map((name) => vi.spyOn(site.database.connection, name));
  expect(await found('apple')).toEqual(['en/a']);
  expect(spies.map(({ mock }) => mock.calls.some(([sql]) => sql.includes('search_words')))).toEqual([false, true]);
});

test('a program that has searched ends without closing its site', async () => {
  const { dir, database } = await siteWith({ 'en/a': 'apple' });
  const program = `import { PageLookup } from 'pagelookup';
    const site = await PageLookup.open(${JSON.stringify({ site: dir, database: database.url })});
    console.log((await site.search('apple')).hits[0].pageId);`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: ROOT,
    timeout: 50_000,
  });
  expect(String(printed)).toBe('en/a\n');
});
