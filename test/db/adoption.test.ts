import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { missingIndexes } from '../../src/db/missing-indexes.js';
import { PageLookup } from '../../src/index.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, serveSite, TEMPLATES } from '../support/site.js';

const printing = (...names) => ({ 'templates/page.tmpl': names.map((name) => `<TMPL_VAR NAME="${name}">`).join('|') });

describeDialects('an adopted database', (dialect) => {
  test('links to no row that lacks a pageId', async () => {
    const adopt = `${perlSite(dialect).replace('varchar(255) not null', 'varchar(255)')};
      update cgiapp_pages set pageId = null where lang = 'de'`;
    const { get } = await serveSite({ dialect, adopt, files: printing("href.translate('de')") });
    expect(await get('/en/Home')).toMatchObject({ statusCode: 200, body: '' });
    expect((await get('/de')).statusCode).toBe(404);
    expect((await get('/api/menu/de')).json().items).toEqual([]);
    expect((await get('/sitemap.xml')).body).not.toContain('null');
  });

  test('is served from columns of a fixed width', async () => {
    const { get } = await serveSite({
      dialect,
      adopt: perlSite(dialect).replace(/varchar\((2|20|255)\)/g, 'char(30)'),
    });
    expect(await get('/en/ten')).toMatchObject({ statusCode: 200, body: '<h1>Ten</h1>' });
    expect((await get('/en/nowhere')).body).toBe('Lost: en/nowhere');
  });

  test.each(['America/Los_Angeles', 'Pacific/Kiritimati'])('prints values as it holds them, in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => vi.unstubAllEnvs());
    const files = printing(
      'price',
      'serial',
      'opens',
      'open_now',
      'lastmod',
      'collation',
      'rank',
      'pageId',
      'changefreq',
    );
    const config = { remove: [], templateParams: { caseSensitive: true } };
    const { get } = await serveSite({ dialect, adopt: perlSite(dialect), files, config });
    expect((await get('/en/Home')).body).toBe('12.25|9007199254740993|2020-02-19|1|2020-02-19|GB|0|en/Home|daily');
    expect((await get('/sitemap.xml')).body).toContain(
      '<lastmod>2020-02-19</lastmod><changefreq>daily</changefreq><priority>0.8<',
    );
  });

  test('has working smart objects, with a table missing', async () => {
    const menu = "<TMPL_LOOP menu.children('title')><TMPL_VAR this.title> </TMPL_LOOP>";
    const { 'templates/page.tmpl': rest } = printing(
      'value.motto',
      'loop.none',
      "href.translate('de')",
      'href.refer(0)',
    );
    const { get } = await serveSite({
      dialect,
      adopt: perlSite(dialect),
      files: { 'templates/page.tmpl': menu + rest },
    });
    expect((await get('/en/Home')).body).toBe('Nine Ten shared||de/über|en/Home');
    expect((await get('/en/ten')).body).toBe('own|||en/Home');
    expect((await get('/api/lookup?lang=de&internalId=0')).json()).toMatchObject({ pageId: 'de/über', internalId: 0 });
  });

  test('resolves paths as ours does, whatever its collation and character set', async () => {
    const { get } = await serveSite({ dialect, adopt: perlSite(dialect) });
    const outcomes = {
      '/en/home': '/en/Home',
      '/DE/ÜBER/': '/de/%C3%BCber',
      '/de/Home': '/de/%C3%BCber',
      '/': '/en/Home',
      '/de/uber': 404,
      '/en/Home%20': 404,
      '/de/日本😀': 404,
      '/en/404': 404,
    };
    for (const [path, outcome] of Object.entries(outcomes)) {
      const reply = await get(path);
      expect(reply.headers.location ?? reply.statusCode, path).toBe(outcome);
    }
  });

  test('shows a change made by plain SQL, and a new column', async () => {
    const { get, database } = await serveSite({ dialect, adopt: perlSite(dialect), files: printing('title', 'extra') });
    expect((await get('/en/ten')).body).toBe('Ten|');
    await database.sql(`alter table cgiapp_pages add extra text; update cgiapp_pages set title = '10', extra = 'x'`);
    await expect.poll(async () => (await get('/en/ten')).body, { timeout: 20_000 }).toBe('10|x');
  });

  test('is warned of each missing index, with a statement that adds it', async () => {
    const { site, database } = await openSite({ dialect, adopt: perlSite(dialect, { keys: false }) });
    const warnings = async () => missingIndexes(site.database, await site.database.inspect());
    expect(await warnings()).toHaveLength(5);
    for (const warning of await warnings()) await database.sql(warning.split('Add it with: ')[1]);
    expect(await warnings()).toEqual([]);
  });

  test('cannot be edited before it is migrated', async () => {
    const { site } = await openSite({ dialect, adopt: perlSite(dialect) });
    await expect(put(site, { lang: [{ lang: 'fr' }] })).rejects.toThrow('Run: pagelookup migrate');
  });

  test('with another prefix is named in the error', async () => {
    const database = await emptyDatabase(dialect);
    await database.sql(perlSite(dialect));
    const opening = PageLookup.open({ site: folder(), database: database.url, prefix: 'my_' });
    await expect(opening).rejects.toMatchObject({
      code: 'DATABASE_SCHEMA',
      message: expect.stringContaining('no table my_pages'),
    });
  });
});

describeDialects(
  'an account that may only read',
  (dialect) => {
    test('is enough', async () => {
      const database = await emptyDatabase(dialect);
      await database.sql(perlSite(dialect));
      const user = database.name.slice(0, 30);
      const account = dialect === 'mysql' ? `${user}@localhost` : user;
      await database.sql(
        dialect === 'mysql'
          ? `create user ${account}; grant select on ${database.name}.* to ${account}`
          : `create user ${user}; grant select on all tables in schema public to ${user}`,
      );
      onTestFinished(() => database.sql(`${dialect === 'mysql' ? '' : `drop owned by ${user};`} drop user ${account}`));
      const site = await PageLookup.open({
        site: folder(TEMPLATES),
        database: Object.assign(new URL(database.url), { username: user }).href,
      });
      onTestFinished(() => site.close());
      expect(await (await site.lookup('en/ten')).render()).toBe('<h1>Ten</h1>');
    });
  },
  ['postgres', 'mysql'],
);

describeDialects(
  'tables with quoted camel-case names',
  (dialect) => {
    test('are adopted too', async () => {
      const adopt = perlSite(dialect).replace(/internalId|pageId/g, '"$&"');
      const { get } = await serveSite({ dialect, adopt, files: printing("href.translate('de')", 'value.motto') });
      expect((await get('/en/Home')).body).toBe('de/über|shared');
    });
  },
  ['postgres'],
);

test('a SQLite file with untyped columns, filled with text as Perl does, is served', async () => {
  const adopt = `create table cgiapp_lang (lang); create table cgiapp_structure (internalId, template);
    create table cgiapp_pages (PAGEID, lang, internalid, draft); create table cgiapp_values (lang, internalId, param, value);
    insert into cgiapp_lang values ('en'); insert into cgiapp_structure values ('1', 'page.tmpl'), ('2', 'page.tmpl');
    insert into cgiapp_pages values ('a', 'en', '1', 'no'), ('b', 'en', '2', 'yes'); insert into cgiapp_values values ('en', '1', 'x', 'own')`;
  const { get, database } = await serveSite({ adopt, files: printing('href.refer(1)', 'href.refer(2)', 'value.x') });
  fs.chmodSync(database.file, 0o444);
  expect((await get('/a')).body).toBe('a||own');
  expect((await get('/b')).statusCode).toBe(404);
  expect((await get('/sitemap.xml')).body).toContain('/a</loc>');
});

test('a SQLite file that is replaced by another is served from then on', async () => {
  const { get, database } = await serveSite({ adopt: perlSite('sqlite') });
  expect((await get('/en/ten')).body).toBe('<h1>Ten</h1>');
  const next = await emptyDatabase();
  await next.sql(perlSite('sqlite').replace("'Ten'", "'Zehn'"));
  fs.renameSync(next.file, database.file);
  await expect.poll(async () => (await get('/en/ten')).body, { timeout: 20_000 }).toBe('<h1>Zehn</h1>');
});
