import http from 'node:http';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put, SMALL_SITE, serveSite, tree } from '../support/site.js';

const ODD_SLUGS = [
  'hi/हमारे-बारे-में',
  'ja/会社概要',
  `en/${'x'.repeat(300)}`,
  `ja/${'語'.repeat(300)}`,
  'en/a&b?c#d%e f',
  "en/l'île",
];
const redirect = (location, statusCode = 301) => ({ statusCode, headers: { location } });

describeDialects('a path', (dialect) => {
  test('that is unknown gets the 404 page of its language, with the path as text', async () => {
    const { get } = await serveSite({ dialect });
    const expected = {
      '/de/nirgends': 'DE/404: de/nirgends',
      '/DE/nirgends': 'DE/404: DE/nirgends',
      '/jp/x': 'EN/404: jp/x',
      "/en/l'hotel": 'EN/404: en/l&#39;hotel',
      '/de/<b>x': 'DE/404: de/&lt;b&gt;x',
      '/de/404': 'DE/404: de/404',
      '/DE/404/': 'DE/404: DE/404/',
      '/de/uber-uns': 'DE/404: de/uber-uns',
      '/en/contact%20': 'EN/404: en/contact ',
    };
    for (const [path, body] of Object.entries(expected)) {
      const reply = await get(path);
      expect(reply, path).toMatchObject({ statusCode: 404, body, headers: { 'cache-control': 'no-cache' } });
      expect(reply.headers.etag).toBeUndefined();
    }
  });

  test('finds its page however it is encoded or composed', async () => {
    const { get } = await serveSite({
      dialect,
      rows: tree({ 1: { ko: 'ko/로', fr: 'fr/été', es: 'es/año'.normalize('NFD') } }),
    });
    for (const path of ['/ko/%eb%a1%9c', '/ko/%EB%A1%9C', '/fr/été', '/fr/été'.normalize('NFD'), '/es/año']) {
      expect((await get(path)).statusCode, path).toBe(200);
    }
  });

  test('with any slug is linked, redirected to and listed in a form that works', async () => {
    const pages = Object.fromEntries(ODD_SLUGS.map((pageId, index) => [index, { [pageId.slice(0, 2)]: pageId }]));
    const files = { 'templates/page.tmpl': '<TMPL_VAR href.self ESCAPE=NONE>' };
    const { get } = await serveSite({ dialect, rows: tree(pages), files });
    const listed = [...(await get('/sitemap.xml')).body.matchAll(/<loc>https:\/\/example.org(.*?)</g)].map(
      ([, url]) => url,
    );
    expect(listed.map(decodeURIComponent)).toEqual(ODD_SLUGS.map((slug) => `/${slug}`));
    for (const url of listed) {
      const sent = new URL(url, 'https://example.org').pathname;
      expect(sent).toMatch(/^[\w%/-]+$/);
      expect(await get(sent)).toMatchObject({ statusCode: 200, body: sent });
      expect(await get(`${sent}/`)).toMatchObject(redirect(sent));
    }
  });

  test('in another case or with stray slashes gets one 301, and an exact page wins', async () => {
    const { get, site } = await serveSite({ dialect });
    await put(site, tree({ 7: { en: 'en/FAQ/Ärger', 'pt-BR': 'pt-BR/Olá' }, 8: { en: 'en/Contact' } }));
    expect(await get('/de/kontakt/?a=1')).toMatchObject(redirect('/de/kontakt?a=1'));
    expect(await get('/DE/Kontakt')).toMatchObject(redirect('/de/kontakt'));
    expect(await get('/de//ÜBER-uns')).toMatchObject(redirect('/de/%C3%BCber-uns'));
    expect(await get('/en/faq/ärger/')).toMatchObject(redirect('/en/FAQ/%C3%84rger'));
    expect(await get('/pt-br/olá')).toMatchObject(redirect('/pt-BR/Ol%C3%A1'));
    expect((await get('/en/Contact')).statusCode).toBe(200);
    expect(await get('/en/Contact/')).toMatchObject(redirect('/en/Contact'));
  });

  test('with the slug of another language leads to the translation, unless a page owns it', async () => {
    const { get, site } = await serveSite({ dialect });
    expect(await get('/de/contact')).toMatchObject(redirect('/de/kontakt'));
    expect(await get('/DE/About/Team/')).toMatchObject(redirect('/de/%C3%BCber-uns/team'));
    await put(site, tree({ 7: { de: 'de/contact' }, 8: { en: 'en/only' } }));
    expect((await get('/de/contact')).statusCode).toBe(200);
    expect((await get('/de/only')).statusCode).toBe(404);
  });

  test('that is only a language leads to its home page', async () => {
    const rows = tree({
      404: { rank: 0, de: 'de/404' },
      5: { rank: 2, de: 'de/später' },
      6: { rank: 1, de: 'de/start' },
    });
    const { get } = await serveSite({ dialect, rows });
    expect(await get('/de')).toMatchObject(redirect('/de/start', 302));
    expect(await get('/DE/')).toMatchObject(redirect('/de/start', 302));
  });

  test('of a draft is a miss, by any spelling or former name', async () => {
    const { get, site } = await serveSite({ dialect });
    await put(site, { pages: [{ lang: 'de', internalId: 2, pageId: 'de/entwurf', draft: 1 }] });
    for (const path of ['/de/entwurf', '/de/Entwurf', '/de/kontakt', '/de/contact', '/api/lookup/de/entwurf']) {
      expect((await get(path)).statusCode, path).toBe(404);
    }
  });

  test('whatever it is, gets no 5xx, and a redirect stays on the site and ends at once', async () => {
    const { app, site, database } = await serveSite({ dialect });
    // Over a socket, because `inject` tidies the path first.
    const origin = await app.listen({ port: 0, host: '127.0.0.1' });
    const get = (path) =>
      new Promise((resolve, reject) => {
        const ascii = path.replace(/[^!-~]+/g, encodeURIComponent);
        http.get(origin, { path: ascii }, (reply) => resolve(reply.resume())).on('error', reject);
      });
    await put(site, { pages: [{ lang: 'en', internalId: 4, pageId: 'en/about/people' }] });
    await database.sql(`update cgiapp_pages set pageId = '/example.com' where pageId = 'de/kontakt'`);
    const words = [
      ...SMALL_SITE.pages.flatMap(({ pageId }) => pageId.split('/')),
      'EN',
      'Team',
      'example.com',
      'api',
      'lookup',
    ];
    const noise = [
      '',
      '.',
      '..',
      '%',
      '%00',
      '%C0',
      '%2F',
      '%5C',
      '\\',
      '%0d%0a',
      '?a=%',
      'sitemap-2.xml',
      '%F0%9F%98%80',
    ];
    const segment = fc.oneof(
      fc.constantFrom(...words),
      fc.constantFrom(...noise),
      fc.string({ unit: 'binary' }).map(encodeURIComponent),
    );
    let redirects = 0;
    const holds = fc.asyncProperty(fc.array(segment, { maxLength: 3 }), async (segments) => {
      const reply = await get(`/${segments.join('/')}`);
      expect(reply.statusCode).toBeLessThan(500);
      if (!reply.headers.location) return;
      redirects++;
      expect(new URL(reply.headers.location, 'https://example.org').origin).toBe('https://example.org');
      expect((await get(reply.headers.location)).statusCode).toBe(200);
    });
    await fc.assert(holds, {
      seed: 5,
      numRuns: 300,
      examples: [[['example.com']], [['', '', 'example.com', '']], [['\\example.com', '']], [['en', 'about', 'team']]],
    });
    expect(redirects).toBeGreaterThan(10);
  });
});

test.each([
  ['/%C0', 400],
  ['/%', 400],
  ['/a%00b', 400],
  [`/${'a'.repeat(2047)}`, 404],
  [`/${'a'.repeat(2048)}`, 414],
])('a path that is no text, or too long, gets an HTML refusal: %#', async (path, statusCode) => {
  const { get } = await serveSite();
  expect(await get(path)).toMatchObject({ statusCode, headers: { 'content-type': 'text/html; charset=utf-8' } });
});

test.each([
  ['fr-CA,en;q=0.5', ['en', 'fr'], 'fr'],
  ['de', ['en', 'de-AT', 'de'], 'de'],
  ['de-CH', ['en', 'de-AT', 'de'], 'de'],
  ['de', ['en', 'de-AT', 'de-DE'], 'de-DE'],
  ['zh-CN', ['en', 'zh-Hant', 'zh-Hans'], 'zh-Hans'],
  ['zh-TW', ['en', 'zh-Hans', 'zh-Hant'], 'zh-Hant'],
  ['zh-TW,fr;q=0.1', ['en', 'fr', 'zh-Hans'], 'fr'],
  ['PT-br', ['en', 'pt', 'pt-BR'], 'pt-BR'],
  ['nb-NO', ['en', 'no'], 'no'],
  ['en;q=0.2,de;q=0.9', ['en', 'de'], 'de'],
  ['', ['de', 'en'], 'en'],
  ['*', ['de', 'en'], 'en'],
  [';;=,%%', ['de', 'en'], 'en'],
  ['de;q=0', ['de', 'en'], 'en'],
  ['it', ['fr', 'de'], 'de'],
])('/ with Accept-Language "%s" on a site in %j leads to %s', async (header, langs, chosen) => {
  const { get } = await serveSite({ rows: tree({ 1: Object.fromEntries(langs.map((lang) => [lang, lang])) }) });
  const reply = await get('/', header ? { 'accept-language': header } : {});
  expect(reply).toMatchObject({ statusCode: 302, headers: { location: `/${chosen}`, vary: 'Accept-Language' } });
});

test('the 404 page follows fallbacks, then defaultLang, and is built in where the site has none', async () => {
  const { get, site } = await serveSite();
  await put(site, { lang: [{ lang: 'de-CH', fallback: 'de' }, { lang: 'it' }] });
  expect((await get('/de-CH/x')).body).toBe('DE/404: de-CH/x');
  expect((await get('/it/x')).body).toBe('EN/404: it/x');
  const bare = await serveSite({
    rows: tree({ 1: { en: 'en' } }),
    config: { templateParams: { defaultEscape: 'none' } },
  });
  expect(await bare.get('/<i>')).toMatchObject({
    statusCode: 404,
    body: expect.stringContaining('<code>/&lt;i&gt;</code>'),
  });
});
