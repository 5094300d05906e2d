import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { describeBrowser, seriousViolations } from '../support/browser.js';
import { describeDialects } from '../support/databases.js';
import { put, serveSite } from '../support/site.js';
import { numbered, serverWith } from './support.js';

const PAGES = {
  'en/hotel': { title: 'Hotel <b> & Spa', body: 'A <script>alert(1)</script> hotel' },
  'de/hotel': { title: 'Gasthaus', body: `Das Hotel in Köln. ${'Wort '.repeat(300)}` },
  'ja/tokyo': '東京のホテル',
};

const template = (source) => ({ 'templates/search.tmpl': source });
const PATHS = template('<TMPL_VAR lang>:<TMPL_LOOP hits> <TMPL_VAR hit_path></TMPL_LOOP>');

describe('/search', () => {
  test('is a form that no robot indexes and no cache keeps', async () => {
    const { get } = await serverWith(PAGES);
    const { statusCode, headers, body } = await get('/search');
    expect(statusCode).toBe(200);
    expect(headers).toMatchObject({ 'x-robots-tag': 'noindex', 'cache-control': 'private, no-cache' });
    expect(headers.vary).toContain('Accept-Language');
    expect(body).toContain('<meta name="robots" content="noindex">');
    expect(body).toContain('<form role="search" action="/search"');
    expect(body).not.toContain('Nothing was found');
    expect((await get('/search?keywords=unheard')).body).toContain('Nothing was found');
  });

  test.each([{}, { defaultEscape: 'none', caseSensitive: true, dieOnBadParams: true, globalVars: false }])(
    'keeps what was typed and what was found as text, with the options %j',
    async (templateParams) => {
      const { get } = await serverWith(PAGES, { config: { templateParams, search: { htmlFields: ['summary'] } } });
      const { body } = await get(`/search?keywords=${encodeURIComponent('"><script>&hotel')}`);
      expect(body).toContain('value="&quot;&gt;&lt;script&gt;&amp;hotel"');
      expect(body).not.toContain('<script>');
      const found = (await get('/search?keywords=hotel&lang=en')).body;
      expect(found).toContain('<a href="/en/hotel"><strong>Hotel</strong> &lt;b&gt; &amp; Spa</a>');
      expect(found).toContain('A &lt;script&gt;alert(1)&lt;/script&gt; <strong>hotel</strong>');
    },
  );

  test('takes its words from the values of the language', async () => {
    const { site, get } = await serverWith(PAGES);
    await put(site, { values: [{ lang: 'de', internalId: null, param: 'search_title', value: 'Suche' }] });
    const { body, headers } = await get('/search?lang=de');
    expect(body).toContain('<html lang="de" dir="ltr">');
    expect(body).toContain('<title>Suche</title>');
    expect(headers['content-language']).toBe('de');
  });

  test("searches the stated language, else the visitor's, else all", async () => {
    const { get } = await serverWith(PAGES, { files: PATHS });
    const german = { 'accept-language': 'de-CH' };
    expect((await get('/search?keywords=hotel&lang=en', german)).body).toBe('en: /en/hotel');
    expect((await get('/search?keywords=hotel&lang=xx', german)).body).toBe('de: /de/hotel');
    expect((await get('/search?keywords=hotel&keywords=other')).body).toBe('en: /en/hotel');
    expect((await get('/search?keywords=東京', german)).body).toBe('de: /ja/tokyo');
    expect((await get('/search?keywords=東京&lang=de')).body).toBe('de:');
  });

  test('gives sizes and dates in the locale of the page', async () => {
    const files = template('<TMPL_LOOP hits><TMPL_VAR hit_size>, <TMPL_VAR hit_last_modified></TMPL_LOOP>');
    const { site, get } = await serverWith(PAGES, { files });
    expect((await get('/search?keywords=hotel&lang=de')).body).toMatch(/^1,5\skB, 1\. Januar 2024$/);
    expect((await get('/search?keywords=hotel&lang=en')).body).toBe('48 bytes, January 1, 2024');
    await put(site, { lang: [{ lang: 'en', collation: 'GB' }] });
    expect((await get('/search?keywords=hotel&lang=en')).body).toBe('48 bytes, 1 January 2024');
  });

  test('pages through the results, keeping the query and the base path in each link', async () => {
    const names = 'searched total_entries start_num stop_num first_page last_page elapsed_time tag'.split(' ');
    const files =
      template(`${names.map((name) => `<TMPL_IF ${name}><TMPL_VAR ${name}><TMPL_ELSE>-</TMPL_IF>`).join(' ')}
<TMPL_LOOP hits><TMPL_VAR hit_reccount>=<TMPL_VAR hit_rank> </TMPL_LOOP>
<TMPL_LOOP pages><TMPL_VAR page_num><TMPL_IF current>!</TMPL_IF> </TMPL_LOOP>
<TMPL_VAR prev_url>|<TMPL_VAR next_url>`);
    const config = { baseUrl: 'https://example.org/docs', search: { perPage: 2, extraProperties: ['tag'] } };
    const pages = numbered(30, (n) => ({ body: 'a word', tag: n <= 25 ? 'x' : 'y' }));
    const { get } = await serverWith(pages, { files, config });
    const lines = async (page) =>
      (await get(`/docs/search?keywords=a+word&lang=en&tag=x&page=${page}`)).body.split('\n');
    const link = (page) => `/docs/search?keywords=a+word&amp;lang=en&amp;tag=x&amp;page=${page}`;

    expect(await lines('junk')).toEqual([
      expect.stringMatching(/^\w+ 25 1 2 \w+ - \d+\.\d{3} x$/),
      '1=1000 2=960 ',
      '1! 2 3 4 5 6 7 8 9 10 ',
      `|${link(2)}`,
    ]);
    expect(await lines(99)).toEqual([
      expect.stringMatching(/^\w+ 25 25 25 - \w+ /),
      '25=40 ',
      '4 5 6 7 8 9 10 11 12 13! ',
      `${link(12)}|`,
    ]);
    expect((await get('/docs/search?keywords=word&tag=')).body).toMatch(/^\w+ 30 /);
  });

  test('reads and writes the charset of the site', async () => {
    const files = template('<TMPL_VAR keywords> <TMPL_VAR total_entries>');
    const { get } = await serverWith(PAGES, { files, config: { charset: 'iso-8859-1' } });
    const shown = async (keywords) => (await get(`/search?keywords=${keywords}`)).rawPayload.toString('latin1');
    expect(await shown('K%F6ln')).toBe('Köln 1');
    expect(await shown('K%C3%B6ln')).toBe('Köln 1');
    expect(await shown('%26%2326481%3B')).toBe('&#26481; 1');
  });

  test('refuses a long query, and shows it again', async () => {
    const { get } = await serverWith(PAGES);
    const { statusCode, body } = await get(`/search?keywords=${'x'.repeat(257)}`);
    expect(statusCode).toBe(400);
    expect(body).toContain('at most 256 characters');
    expect(body).toContain(`value="${'x'.repeat(257)}"`);
  });

  test('shows each visitor what the site lets them see', async () => {
    const narrow = ({ request }) => (request.headers.cookie === 'member' ? undefined : { notUnder: ['en/hotel'] });
    const { get } = await serverWith(PAGES, { files: PATHS, config: { search: { narrow } } });
    expect((await get('/search?keywords=spa', { cookie: 'member' })).body).toBe('en: /en/hotel');
    expect((await get('/search?keywords=spa')).body).toBe('en:');
    expect((await get('/api/search?q=spa')).json().total).toBe(0);
  });
});

describeBrowser('the built-in search page', (newPage) => {
  test('works without JavaScript, and is accessible', async () => {
    const { app } = await serverWith(numbered(12, (n) => ({ title: `Café ${n}`, body: 'Coffee and cake' })));
    const origin = await app.listen({ port: 0, host: '127.0.0.1' });
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(`${origin}/search`);
    await page.getByRole('searchbox').fill('cafe');
    await page.getByRole('button').click();
    await page.getByRole('link', { name: 'Next' }).click();
    await page.waitForURL(/page=2/);
    expect(await page.getByRole('listitem').count()).toBe(2);
    expect(await page.getByRole('searchbox').inputValue()).toBe('cafe');

    const scripted = await newPage();
    await scripted.goto(page.url());
    expect(await seriousViolations(scripted)).toEqual([]);
    await Promise.all([page.context().close(), scripted.context().close()]);
  });
});

describe('/api/search', () => {
  test('answers with a plain title and a snippet in HTML', async () => {
    const { get } = await serverWith(PAGES);
    const snippet = 'A &lt;script&gt;alert(1)&lt;/script&gt; <strong>hotel</strong>';
    expect((await get('/api/search?q=hotel&lang=en')).json()).toEqual({
      total: 1,
      hits: [{ pageId: 'en/hotel', url: '/en/hotel', title: 'Hotel <b> & Spa', snippet }],
    });
    expect((await get('/api/search?q=hotel&lang=&page=2')).json()).toEqual({ total: 2, hits: [] });
    expect((await get('/api/search')).json()).toEqual({ total: 0, hits: [] });
    expect((await get('/api/openapi.json')).json().paths).toHaveProperty('/api/search');
  });

  test('refuses a long query', async () => {
    const { get } = await serverWith(PAGES);
    const { statusCode, message } = (await get(`/api/search?q=${'a+'.repeat(33)}`)).json();
    expect([statusCode, message]).toEqual([400, 'The search is too long. Shorten it to at most 32 words.']);
  });
});

describe('without search', () => {
  const adopt = (pageId) => `create table cgiapp_structure (internalId integer, template text);
    create table cgiapp_pages (pageId text, lang text, internalId integer, title text);
    insert into cgiapp_structure values (1, 'page.tmpl');
    insert into cgiapp_pages values ('${pageId}', 'en', 1, 'Mine')`;

  test('a page may have the URL /search', async () => {
    const off = await serverWith({ 'en/x': { pageId: 'search', title: 'Mine' } }, { config: { search: false } });
    for (const { get } of [off, await serveSite({ adopt: adopt('search') })]) {
      expect((await get('/search?keywords=mine')).body).toBe('<h1>Mine</h1>');
      expect((await get('/api/search?q=mine')).statusCode).toBe(404);
    }
  });

  test('an adopted database answers with the hint to migrate', async () => {
    const { get } = await serveSite({ adopt: adopt('en') });
    for (const url of ['/search?keywords=mine', '/api/search?q=mine']) {
      expect(await get(url)).toMatchObject({ statusCode: 404, body: expect.stringContaining('pagelookup migrate') });
    }
  });
});

describeDialects('any query text', (dialect) => {
  test('gets a result or a refusal, never a 5xx', async () => {
    const { get } = await serverWith(PAGES, { dialect, config: { search: { extraProperties: ['title'] } } });
    const syntax = [...'"*-+()<>~@:^&|!\\\'%_{}§?$ \0', 'AND', 'OR', 'NOT', 'NEAR(', 'c++', 'hotel', '東京', 'ที่'];
    const unit = fc.oneof(fc.constantFrom(...syntax), fc.string({ unit: 'binary', maxLength: 2 }));
    const answered = async (text) => {
      const typed = encodeURIComponent(text);
      const expected = [...text].length > 256 || (text.match(/\S+/g)?.length ?? 0) > 32 ? 400 : 200;
      expect((await get(`/search?keywords=${typed}&lang=${typed}&page=${typed}`)).statusCode).toBe(expected);
      expect((await get(`/api/search?q=${typed}`)).statusCode).toBe(expected);
      expect((await get(`/api/search?q=hotel&title=${typed}`)).statusCode).toBe(200);
    };
    const han = Array.from({ length: 256 }, (_, at) => String.fromCodePoint(0x4e00 + 7 * at)).join('');
    const examples = ['"', 'a AND', '*', 'c++', 'NEAR(', '\u0301', 'ﷺ'.repeat(256), han, `"${han.slice(1)}`].map(
      (one) => [one],
    );
    await fc.assert(fc.asyncProperty(fc.string({ unit, maxLength: 40 }), answered), {
      seed: 8,
      numRuns: 150,
      examples,
    });
    expect((await get('/search?keywords=%C0%ED%A0%80%')).statusCode).toBe(200);
  });
});

test('the built-in form keeps the filters, as text', async () => {
  const { get } = await serverWith(
    { 'en/a': { body: 'tea', tag: 'x' } },
    { config: { search: { extraProperties: ['tag'] } } },
  );
  const { body } = await get('/search?keywords=tea&tag=x&tag=%22%3E&other=1');
  expect(body.match(/name="(tag|other)" value="[^"]*"/g)).toEqual([
    'name="tag" value="x"',
    'name="tag" value="&quot;&gt;"',
  ]);
});

test('to the API, a field left empty is one left out', async () => {
  const { get } = await serverWith({ 'en/a': 'tea' });
  expect((await get('/api/search?q=tea&lang=&page=')).json().total).toBe(1);
});

test('Markdown past its limit, put there by SQL, fails its own page and is still found', async () => {
  const { get, database, logged } = await serverWith({ 'en/a': { body: '', bodyFormat: 'markdown' }, 'en/b': 'tea' });
  await database.sql(`update cgiapp_pages set body = 'tea ${'[a](b)'.repeat(250_001)}' where internalId = 1`);
  await vi.waitFor(async () => expect((await get('/en/a')).statusCode).toBe(500));
  expect(logged).toContainEqual(expect.objectContaining({ code: 'LIMIT_EXCEEDED', url: '/en/a' }));
  expect((await get('/api/search?q=tea')).json().total).toBe(2);
});
