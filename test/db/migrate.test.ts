import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { missingIndexes } from '../../src/db/missing-indexes.js';
import { Site } from '../../src/site/site.js';
import { cli } from '../support/cli.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, serveSite, tree } from '../support/site.js';

const run = ({ dir, database }, ...flags) => cli('migrate', '--site', dir, '--database', database.url, ...flags);
const fingerprint = async (site) => (await site.database.inspect()).schema.fingerprint;

describeDialects('migrate', (dialect) => {
  test('makes tables that lookups need no more indexes on, and whose keys hold with NULL too', async () => {
    const { site, database } = await openSite({ dialect, config: { prefix: 'web_' } });
    expect(await missingIndexes(site.database, await site.database.inspect())).toEqual([]);
    for (const insert of [
      `insert into web_values (lang, param, value) values ('en', 'a', 'b')`,
      `insert into web_loops (lang, loopName, param) values ('en', 'a', 'b')`,
      `insert into web_pages (pageId, lang, internalId) values ('x', 'en', 9)`,
    ]) {
      await database.sql(insert);
      await expect(database.sql(insert)).rejects.toThrow(/unique|duplicate/i);
    }
  });

  test('upgrades an adopted database in place, which then serves the same and can be edited', async () => {
    const served = await serveSite({ dialect, adopt: perlSite(dialect) });
    const { site, get, database } = served;
    const state = async () => [(await get('/en/Home')).body, (await get('/sitemap.xml')).body];
    const [before, rows] = [await state(), await database.sql('select * from cgiapp_pages order by 1')];
    expect(await run(served)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Applied 001-site-tables'),
      stderr: expect.stringMatching(/^Warning: No page has the field "body".*\n$/),
    });
    site.content.expire();
    expect(await state()).toEqual(before);
    expect(await database.sql('select * from cgiapp_pages order by 1')).toMatchObject(rows);

    await put(site, { pages: [{ lang: 'en', internalId: 1, pageId: 'en/10', body: '語' }] });
    expect((await get('/en/ten')).headers.location).toBe('/en/10');
    expect((await get('/en/10')).body).toBe('<h1>Ten</h1>語');
    if (dialect !== 'sqlite')
      await expect(put(site, { structure: [{ internalId: 1, priority: 1 }] })).rejects.toThrow('cannot hold 1');
    expect((await run(served)).stdout).toMatch(/^\S+ is up to date/);
  });

  test('keeps the pages of a table without priorities in the sitemap', async () => {
    const adopt = `create table cgiapp_structure (internalId int, template text); insert into cgiapp_structure values (3, 'page.tmpl');
      create table cgiapp_pages (pageId varchar(99), lang varchar(2), internalId int); insert into cgiapp_pages values ('a', 'en', 3)`;
    const served = await serveSite({ dialect, adopt });
    expect((await served.get('/sitemap.xml')).body).toContain('/a</loc>');
    await migrate(served.site.database);
    served.site.content.expire();
    expect((await served.get('/sitemap.xml')).body).toContain('/a</loc>');
    expect((await served.get('/api/menu/en')).json().items).toHaveLength(1);
  });

  test('only says what it would do under --dry-run', async () => {
    const opened = await openSite({ dialect, adopt: perlSite(dialect) });
    const before = await fingerprint(opened.site);
    expect((await run(opened, '--dry-run')).stdout).toMatch(/alter table .cgiapp_pages. add column .draft/);
    expect(await fingerprint(opened.site)).toBe(before);
  });

  test('refuses data that breaks a key, shows the rows, and changes nothing', async () => {
    const broken = `; insert into cgiapp_values values ('en', null, 'motto', 'again'); update cgiapp_pages set pageId = 'x' where internalId = 0`;
    const opened = await openSite({ dialect, adopt: perlSite(dialect, { keys: false }) + broken });
    const [before, bytes] = [
      await fingerprint(opened.site),
      opened.database.file && fs.readFileSync(opened.database.file),
    ];
    const { code, stderr } = await run(opened);
    expect(code).toBe(1);
    expect(stderr).toContain('cgiapp_pages: 2 rows have pageId = "x"');
    expect(stderr).toContain('cgiapp_values: 2 rows have lang = "en", internalId = null, param = "motto"');
    expect(await fingerprint(opened.site)).toBe(before);
    if (bytes) expect(fs.readFileSync(opened.database.file).equals(bytes)).toBe(true);
  });

  test('runs each migration once when nodes start together', async () => {
    const { url } = await emptyDatabase(dialect);
    const sites = await Promise.all(
      [1, 2, 3].map(() => Site.open({ site: folder(), database: url }, { create: true })),
    );
    onTestFinished(() => Promise.all(sites.map((site) => site.close())));
    const applied = (await Promise.all(sites.map(({ database }) => migrate(database)))).flat().map(({ name }) => name);
    expect(applied).toEqual(fs.readdirSync('migrations').map((file) => file.replace('.ts', '')));
    await put(sites[2], tree({ 1: { en: 'en' } }));
  });

  test('refuses a database from a newer release', async () => {
    const opened = await openSite({ dialect });
    await opened.database.sql(`insert into cgiapp_pagelookup_migrations values ('999-future')`);
    expect(await run(opened)).toMatchObject({ code: 1, stderr: expect.stringContaining('made by a newer pagelookup') });
    await expect(Site.open({ site: opened.dir, database: opened.database.url })).rejects.toMatchObject({
      code: 'DATABASE_TOO_NEW',
    });
  });
});

test('--dry-run makes no SQLite file', async () => {
  const dir = folder();
  expect(await cli('migrate', '--site', dir, '--dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Would make'),
  });
  expect(fs.readdirSync(dir)).toEqual([]);
});
