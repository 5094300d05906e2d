import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { PageLookupError } from '../../src/errors.js';
import { dump } from '../../src/seeding/dumping/dump.js';
import { PageLookup } from '../../src/site/page-lookup.js';
import { openEditor } from '../editor/client.js';
import { LANGUAGES, page, seeded, siteWith } from '../seeding/seeded-site.js';
import { describeDialects } from '../support/databases.js';
import { openSite, put, serveSite, tree } from '../support/site.js';

const SOON = { timeout: 10_000 };
const at = (time) => vi.setSystemTime(new Date(time));

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-04-20T12:00Z') });
  onTestFinished(() => vi.useRealTimers());
});

/** In Berlin, the offer's span is from 07:00 UTC on 30 April until 22:00 UTC on 9 May. */
const OFFER = { pageId: 'en/offer', body: 'telescope', publishAt: '2030-04-30 09:00', unpublishAt: '2030-05-10' };
const SITE = {
  rows: tree({ 1: { en: 'en', changefreq: 'daily' }, 2: { en: OFFER, de: 'de/angebot' } }),
  config: { timeZone: 'Europe/Berlin' },
  files: {
    'templates/page.tmpl':
      '<TMPL_LOOP menu.structure>menu:<TMPL_VAR this.pageId> </TMPL_LOOP> link:<TMPL_VAR NAME="href.to(2)">',
  },
};

/** The places where a visitor finds the offer. */
async function sightings(get) {
  const has = async (url, text = 'en/offer') => (await get(url)).body.includes(text);
  const found = {
    page: (await get('/en/offer')).statusCode === 200,
    spelling: (await get('/EN/Offer')).statusCode === 301,
    menu: await has('/en', 'menu:en/offer'),
    link: await has('/en', 'link:/en/offer'),
    sitemap: await has('/sitemap.xml'),
    search: await has('/search?keywords=telescope'),
    total: await has('/api/search?q=telescope', '"total":1'),
    lookup: (await get('/api/lookup/en/offer')).statusCode === 200,
    alternates: await has('/api/lookup/de/angebot'),
    apiMenu: await has('/api/menu/en'),
  };
  return Object.keys(found).filter((place) => found[place]);
}
const EVERYWHERE = 'page spelling menu link sitemap search total lookup alternates apiMenu'.split(' ');

describeDialects('a scheduled page', (dialect) => {
  test('appears and disappears everywhere at its moments, with no write', async () => {
    const { site, get } = await serveSite({ dialect, ...SITE });
    const { revision } = await site.snapshot();
    for (const [time, expected] of Object.entries({
      '2030-04-30T06:59:59.999Z': [],
      '2030-04-30T07:00Z': EVERYWHERE,
      '2030-05-09T21:59:59.999Z': EVERYWHERE,
      '2030-05-09T22:00Z': [],
    })) {
      at(time);
      expect(await sightings(get), time).toEqual(expected);
    }
    expect((await site.snapshot()).revision).toBe(revision);

    // A node that starts later has not seen the moments pass.
    for (const [time, expected] of Object.entries({ '2030-05-05': EVERYWHERE, '2031-01-01': [] })) {
      at(time);
      site.content.expire();
      expect(await sightings(get), time).toEqual(expected);
    }
  });

  test('can be made in the editor of a site that never had one', async () => {
    const { ana, get } = await openEditor({ dialect, config: { timeZone: 'Asia/Tokyo' } });
    const form = await ana.open('/admin/pages/2/edit/en');
    expect(form.text).toContain('in the time zone Asia/Tokyo');
    const refused = await form.submit({ 'column:publishAt': 'tomorrow' });
    expect(refused.errorAt('column:publishAt')).toMatch(/^Write a date such as 2030-04-30/);

    const saved = await refused.submit({ 'column:publishAt': '2030-04-20 21:30' });
    expect(saved.fields['column:publishAt']).toBe('2030-04-20 21:30');
    expect(saved.text).toContain('English Outside its dates');
    expect((await get('/en/contact')).statusCode).toBe(404);
    at('2030-04-20T12:30Z');
    expect((await get('/en/contact')).statusCode).toBe(200);
    expect((await ana.open('/admin/pages/2/edit/en')).text).toContain('English Published');
  });

  test('joins and leaves its collection and its feed', async () => {
    const rows = tree({ 1: { en: 'en/news' }, 2: { at: '1', en: OFFER }, 3: { at: '1', en: 'en/news/old' } });
    const config = { ...SITE.config, collections: { news: { under: 'en/news', sort: 'title' } } };
    const items = '<TMPL_LOOP collection.news.items><TMPL_VAR this.url></TMPL_LOOP>';
    const { get } = await serveSite({ dialect, rows, config, files: { 'templates/page.tmpl': items } });
    for (const [time, isShown] of Object.entries({ '2030-04-30': false, '2030-05-01': true, '2030-05-10': false })) {
      at(time);
      for (const url of ['/en/news', '/en/news/feed.xml', '/api/collections/news?lang=en']) {
        const { body } = await get(url);
        expect([body.includes('/en/news/old'), body.includes('/en/offer')], `${url} ${time}`).toEqual([true, isShown]);
      }
    }
  });

  test('can be made by plain SQL, in columns of any type, and other text in them is ignored', async () => {
    const rows = tree({ 1: { en: 'one' }, 2: { en: 'two' }, 3: { en: 'three' }, 4: { en: 'four' } });
    const { database, get } = await serveSite({ dialect, rows });
    const statuses = () => Promise.all(rows.pages.map(async ({ pageId }) => (await get(`/${pageId}`)).statusCode));
    await database.sql(`
      alter table cgiapp_pages add publishat ${dialect === 'postgres' ? 'timestamptz' : 'datetime'};
      alter table cgiapp_pages add unpublishat text;
      update cgiapp_pages set publishat = '2030-04-22 12:00:00' where title = 'ONE';
      update cgiapp_pages set unpublishat = '2030-04-21T01:00:00+14:00' where title = 'TWO';
      update cgiapp_pages set unpublishat = '1 day later' where title = 'THREE';
      update cgiapp_pages set unpublishat = '2030-04-23 at noon' where title = 'FOUR'`);
    await expect.poll(statuses, SOON).toEqual([404, 404, 200, 200]);
    at('2030-04-23T12:00Z');
    expect(await statuses()).toEqual([200, 404, 200, 404]);
  });
});

test('no lifetime outlasts the next moment, even that of a page which was cached long before', async () => {
  const { get, dir, database } = await serveSite(SITE);
  const lifetime = ({ headers }) => [headers['cache-control'], headers.expires];
  const first = await get('/en');
  expect(lifetime(first)).toEqual(['max-age=86400', 'Sun, 21 Apr 2030 12:00:00 GMT']);

  at('2030-04-30T06:50Z');
  const short = ['max-age=600', 'Tue, 30 Apr 2030 07:00:00 GMT'];
  for (const headers of [{}, { 'accept-encoding': 'gzip' }, { 'if-none-match': first.headers.etag }]) {
    expect(lifetime(await get('/en', headers))).toEqual(short);
  }
  const library = await PageLookup.open({ site: dir, database: database.url, ...SITE.config });
  onTestFinished(() => library.close());
  expect(lifetime(await library.lookup('en'))).toEqual(short);

  at('2030-05-10');
  expect((await get('/en')).headers['cache-control']).toBe('max-age=86400');
});

test('a cached page disappears on time while the database cannot be asked', async () => {
  at('2030-05-05');
  const { site, get } = await serveSite(SITE);
  await get('/en/offer');
  const outage = new PageLookupError('DATABASE_UNAVAILABLE', 'The database is away.');
  vi.spyOn(site.database.connection, 'commits').mockRejectedValue(outage);
  await expect.poll(() => site.reachable().catch((error) => error), SOON).toBe(outage);
  expect((await get('/en/offer')).statusCode).toBe(200);
  at('2030-05-10');
  expect((await get('/en/offer')).statusCode).toBe(503);
});

test('in an adopted database the columns are only fields', async () => {
  const adopt = `create table cgiapp_structure (internalId integer, template text);
    create table cgiapp_pages (pageId text, lang text, internalId integer, publishAt text);
    insert into cgiapp_structure values (1, 'page.tmpl');
    insert into cgiapp_pages values ('en', 'en', 1, '2099-01-01')`;
  const { get } = await serveSite({ adopt, files: { 'templates/page.tmpl': '<TMPL_VAR publishAt>' } });
  expect((await get('/en')).body).toBe('2099-01-01');
});

test('seed files schedule pages, and dump and pull give the times back as they were typed', async () => {
  const typed = ['2030-04-30 9:00', '2030-04-30T09:00:00+02:00', '2030-04-30 09:00 Asia/Tokyo'];
  const site = await seeded({
    ...LANGUAGES,
    'pages/yaml.md': page('YAML', [`publishAt: ${typed[0]}`]),
    'pages/toml.md': `+++\ntitle = "TOML"\npublishAt = ${typed[1]}\n+++\nText.\n`,
    'structure.csv': 'internalId,rank\n7,7\n',
    'pages.csv': `pageId,lang,internalId,publishAt\nen/csv,en,7,${typed[2]}\n`,
  });
  const paths = ['/en/yaml', '/en/toml', '/en/csv'];
  for (const path of paths) expect((await site.get(path)).statusCode).toBe(404);
  at('2030-04-30T09:00Z');
  for (const path of paths) expect((await site.get(path)).statusCode).toBe(200);

  await put(site.site, { pages: [{ lang: 'en', internalId: await site.idOf('en/yaml'), unpublishAt: '2031-01-01' }] });
  await site.pull();
  expect(site.read('pages/yaml.md')).toMatch(/publishAt: 2030-04-30 9:00\nunpublishAt: "?2031-01-01"?\n/);

  const copy = await siteWith({});
  await dump(site.site, { out: `${copy.dir}/seeds` });
  await copy.seed();
  expect((await copy.rows('pages')).map(({ publishAt }) => publishAt).sort()).toEqual(typed.toSorted());
});

test('text that is no date is refused with its place, and so is an unknown time zone', async () => {
  const site = await siteWith({ ...LANGUAGES, 'pages/a.md': page('A', ['PublishAt: next week']) });
  const { message, excerpt } = await site.refusal();
  expect(`${message} ${excerpt}`).toMatch(/a\.md:3.*The PublishAt "next week" is no date or time such as 2030-04-30/s);
  await expect(openSite({ config: { timeZone: 'Berlin' } })).rejects.toThrow(/timeZone.*such as Europe\/Berlin/);
});
