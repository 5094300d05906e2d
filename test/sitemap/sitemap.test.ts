import { expect, test, vi } from 'vitest';
import { calendarDay } from '../../src/content/dates/calendar-day.js';
import { SqliteHandle } from '../../src/db/dialects/sqlite/sqlite-handle.js';
import { Sitemap } from '../../src/sitemap/sitemap.js';
import { describeDialects } from '../support/databases.js';
import { openSite, put, serveSite, tree } from '../support/site.js';

const locs = (xml) => [...xml.matchAll(/<loc>https:\/\/example.org\/(.*?)<\/loc>/g)].map(([, loc]) => loc);

describeDialects('the sitemap', (dialect) => {
  test('lists visible pages by falling priority, each with the same links as its translations', async () => {
    const rows = tree({
      1: { priority: 0.2, en: 'en/terms&policies', de: 'de/agb', fr: 'fr/cgv', changefreq: 'yearly' },
      2: { priority: 1, de: 'de/nur', en: { pageId: 'en/draft', draft: 1 }, lastmod: null },
      3: { priority: null, en: 'en/hidden' },
      404: { en: 'en/404' },
    });
    const { get } = await serveSite({ dialect, rows });
    const { body, headers } = await get('/sitemap.xml');
    expect(headers['content-type']).toBe('application/xml; charset=utf-8');
    expect(locs(body)).toEqual(['de/nur', 'de/agb', 'en/terms%26policies', 'fr/cgv']);
    const link = (lang, path) => `<xhtml:link rel="alternate" hreflang="${lang}" href="https://example.org/${path}"/>`;
    const links =
      link('de', 'de/agb') +
      link('en', 'en/terms%26policies') +
      link('fr', 'fr/cgv') +
      link('x-default', 'en/terms%26policies');
    expect(
      body.split(
        `</loc><lastmod>2024-01-01</lastmod><changefreq>yearly</changefreq><priority>0.2</priority>${links}</url>`,
      ),
    ).toHaveLength(4);
    expect(body).toContain(
      `nur</loc><priority>1</priority>${link('de', 'de/nur')}${link('x-default', 'de/nur')}</url>`,
    );
    expect((await get('/sitemap.xml')).body).toBe(body);
    expect((await get('/sitemap-1.xml')).statusCode).toBe(404);
  });

  test('is absent, also from robots.txt, until it has a URL', async () => {
    const rows = tree({
      1: { en: { pageId: 'en', draft: 1 } },
      2: { en: 'en/x', priority: null },
      404: { en: 'en/404' },
    });
    const { get, site } = await serveSite({ dialect, rows });
    const state = async () => [
      (await get('/sitemap.xml')).statusCode,
      (await get('/robots.txt')).body.includes('Sitemap'),
    ];
    expect(await state()).toEqual([404, false]);
    await put(site, tree({ 500: { en: 'en/new' } }));
    expect(await state()).toEqual([200, true]);
  });
});

test('forty requests in every coding read the pages no more than one does, and a change is seen', async () => {
  const { get, site } = await serveSite();
  const reads = vi.spyOn(SqliteHandle.prototype, 'run');
  const readsFor = async (count) => {
    await put(site, tree({ 9: { en: `en/${count}` } }));
    reads.mockClear();
    const codings = Array.from({ length: count }, (_, n) => ['identity', 'gzip', 'br'][n % 3]);
    const replies = await Promise.all(codings.map((coding) => get('/sitemap.xml', { 'accept-encoding': coding })));
    expect(locs(replies[0].body)).toContain(`en/${count}`);
    expect(locs((await get('/sitemap.xml')).body)).toContain(`en/${count}`);
    return reads.mock.calls.filter(([sql]) => sql.includes('priority')).length;
  };
  const forOne = await readsFor(1);
  expect(forOne).toBe(3);
  expect(await readsFor(40)).toBe(forOne);
});

test('50,000 URLs are one file, and 50,001 an index of parts', async () => {
  const { get, database } = await serveSite({ rows: { lang: [{ lang: 'en' }] } });
  const add = (from, to) =>
    database.sql(`with recursive n(i) as (select ${from} union all select i + 1 from n where i < ${to})
      insert into cgiapp_structure (internalId, rank, priority) select i, i, 0.5 from n;
      insert into cgiapp_pages (pageId, lang, internalId) select 'p' || internalId, 'en', internalId from cgiapp_structure where internalId >= ${from}`);
  await add(1000, 50_999);
  await expect.poll(async () => locs((await get('/sitemap.xml')).body).length, { timeout: 50_000 }).toBe(50_000);
  await add(51_000, 51_000);
  await expect
    .poll(async () => (await get('/sitemap.xml')).body.includes('<sitemapindex'), { timeout: 50_000 })
    .toBe(true);
  expect(locs((await get('/sitemap.xml')).body)).toEqual(['sitemap-1.xml', 'sitemap-2.xml']);
  expect(locs((await get('/sitemap-2.xml')).body)).toEqual(['p51000']);
}, 120_000);

test('parts stay within the limit of bytes, and together list every page once', async () => {
  const { site } = await openSite({ config: { baseUrl: 'https://example.org' } });
  const source = { snapshot: await site.snapshot(), urls: site.urls, settings: site.settings };
  const sitemap = await Sitemap.measure(source, { urls: 100, bytes: 1700 });
  const parts = [];
  for (const name of sitemap.names.slice(1)) {
    let xml = '';
    for await (const chunk of sitemap.file(name).text()) xml += chunk;
    expect(Buffer.byteLength(xml)).toBeLessThanOrEqual(1700);
    parts.push(locs(xml));
  }
  expect(parts.length).toBeGreaterThan(1);
  expect(new Set(parts.flat()).size).toBe(8);
  expect(parts.flat()).toHaveLength(8);
});

test.each([
  ['2024-05-01 23:59:00', '2024-05-01'],
  ['2024-05-01T00:30:00+09:00', '2024-05-01'],
  ['2009-8-11', '2009-08-11'],
  ['0000-00-00', undefined],
  ['2023-02-29', undefined],
  ['soon', undefined],
  [null, undefined],
])('lastmod %s is the day %s', (stored, day) => {
  expect(calendarDay(stored)).toBe(day);
});

test('a URL that would be too long for the protocol keeps its letters', async () => {
  const [fits, tooLong] = [`en/${'a'.repeat(8)}${'語'.repeat(224)}`, `de/${'語'.repeat(224)}\uffff`];
  const { get } = await serveSite({ rows: tree({ 1: { en: fits, de: tooLong } }) });
  const { body } = await get('/sitemap.xml');
  expect(locs(body)).toEqual([`de/${'語'.repeat(224)}%EF%BF%BF`, encodeURI(fits)]);
  expect(`https://example.org/${locs(body)[1]}`).toHaveLength(2047);
  expect(body).toContain(`hreflang="de" href="https://example.org/${locs(body)[0]}"`);
});
