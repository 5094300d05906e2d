import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { optionalPackage } from '../../src/config/optional-package.js';
import { createServer } from '../../src/server/create-server.js';
import { Site } from '../../src/site/site.js';
import { cli } from '../support/cli.js';
import { describeDialects } from '../support/databases.js';
import { faultyLink } from '../support/faulty-link.js';
import { folder } from '../support/folder.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, serveSite } from '../support/site.js';

const SOON = { timeout: 30_000 };

describeDialects('a change by plain SQL', (dialect) => {
  test('shows on a cached page, and a write to another table drops nothing', async () => {
    const { get, site, database } = await serveSite({ dialect });
    expect((await get('/en')).body).toBe('<h1>EN</h1>');
    const snapshot = await site.snapshot();
    await database.sql('create table other (a int); insert into other values (1)');
    await sleep(100);
    expect(await site.snapshot()).toBe(snapshot);

    await database.sql(`update cgiapp_pages set title = 'New' where pageId = 'en'`);
    await expect.poll(async () => (await get('/en')).body, SOON).toBe('<h1>New</h1>');
    await database.sql(`${dialect === 'sqlite' ? 'delete from' : 'truncate'} cgiapp_pages`);
    await expect.poll(async () => (await get('/en')).statusCode, SOON).toBe(404);
  });
});

describeDialects(
  'while the database is away',
  (dialect) => {
    test.each([
      ['ours', 'cut'],
      ['ours', 'hang'],
      ['adopted', 'cut'],
    ])('cached pages are served, others get a 503, and the node recovers: %s, %s', async (origin, fault) => {
      const { dir, database } = await openSite({
        dialect,
        adopt: origin === 'ours' ? '' : perlSite(dialect),
        files: { 'public/a.css': '' },
      });
      const [cached, other] = origin === 'ours' ? ['/en', '/de'] : ['/en/ten', '/en/nine'];
      const link = await faultyLink(database.url);
      const site = await Site.open({ site: dir, database: link.url });
      const app = await createServer(site);
      onTestFinished(() => app.close().then(() => site.close()));
      const status = async (url) => (await app.inject(url)).statusCode;

      const { body } = await app.inject(cached);
      if (origin === 'adopted') {
        const first = await site.snapshot();
        await expect.poll(async () => (await site.snapshot()) === first, SOON).toBe(false);
      }
      link[fault]();
      expect(await app.inject(other)).toMatchObject({ statusCode: 503, headers: { 'retry-after': '2' } });
      await expect.poll(() => status('/healthz'), SOON).toBe(503);
      expect(await app.inject(cached)).toMatchObject({ statusCode: 200, body });
      const urls = ['/nowhere', '/sitemap.xml', '/api/lookup/en', '/a.css'];
      expect(await Promise.all(urls.map(status))).toEqual([503, 503, 503, 200]);

      link.mend();
      await expect.poll(() => status('/healthz'), SOON).toBe(200);
      await expect.poll(() => status(other), SOON).toBe(200);
    });
  },
  ['postgres', 'mysql'],
);

test("another process's open write on our SQLite file holds up no reader", async () => {
  const { get, database } = await serveSite({ config: { cache: false } });
  const other = new Sqlite(database.file);
  onTestFinished(() => other.close());
  other.exec(`begin exclusive; update cgiapp_pages set title = 'New'`);
  expect((await get('/en')).body).toBe('<h1>EN</h1>');
  other.exec('commit');
  await expect.poll(async () => (await get('/en')).body, SOON).toBe('<h1>New</h1>');
});

test('while an adopted SQLite file is locked, cached pages are served and others wait for it', async () => {
  const { get, database } = await serveSite({ adopt: perlSite('sqlite') });
  await get('/en/ten');
  const other = new Sqlite(database.file);
  onTestFinished(() => other.close());
  other.exec('begin exclusive');
  const waiting = get('/en/nine').then(({ body }) => body);
  expect((await get('/en/ten')).body).toBe('<h1>Ten</h1>');
  other.exec('rollback');
  expect(await waiting).toBe('<h1>Nine</h1>');
});

test.each([
  'postgres://user:hunter2@127.0.0.1:PORT/db',
  'mysql://user:hunter2@127.0.0.1:PORT/db',
  'postgres://user@127.0.0.1:PORT/db?password=hunter2',
  'postgres://127.0.0.1:hunter2/x@127.0.0.1:PORT/db',
  'mysql://127.0.0.1:hunter2#@127.0.0.1:PORT/db',
  'mysql://user:hunter2%@127.0.0.1:PORT/db',
  'oracle://user:hunter2@127.0.0.1:PORT/db',
])('the error for %s has no password and no stack', async (address) => {
  const link = await faultyLink('postgres://127.0.0.1/');
  link.cut();
  const { code, stderr } = await cli(
    'migrate',
    '--site',
    folder(),
    '--database',
    address.replace('PORT', new URL(link.url).port),
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/^[^\n]+\n$/);
  expect(stderr).not.toContain('hunter2');
});

test('a file that is no database is named', async () => {
  const dir = folder({ 'site.db': 'a spreadsheet, perhaps, and long enough to have a header'.repeat(9) });
  expect((await cli('migrate', '--site', dir)).stderr).toBe(`${dir}/site.db: file is not a database\n`);
});

test('a missing optional package is named with its install command', async () => {
  const name = 'pagelookup-no-such-driver';
  await expect(optionalPackage(name, 'This', import(name))).rejects.toThrow(`npm install ${name}`);
});
