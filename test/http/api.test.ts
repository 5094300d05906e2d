import { expect, test } from 'vitest';
import { hiddenPages } from '../../src/site/hidden-pages.js';
import { describeDialects } from '../support/databases.js';
import { put, serveSite, tree } from '../support/site.js';

describeDialects('the API', (dialect) => {
  test('shows of a page what its template names, and what api.fields adds', async () => {
    const { get, site } = await serveSite({ dialect, config: { api: { fields: ['teaser'] } } });
    await put(site, {
      pages: [{ lang: 'de', internalId: 3, body: '*a*', bodyFormat: 'markdown', teaser: 't', notes: 'secret' }],
    });
    const expected = {
      pageId: 'de/über-uns',
      lang: 'de',
      internalId: 3,
      url: '/de/%C3%BCber-uns',
      fields: { title: 'DE/ÜBER-UNS', body: '<p><em>a</em></p>\n', teaser: 't' },
      alternates: [
        {
          lang: 'de',
          pageId: 'de/über-uns',
          url: '/de/%C3%BCber-uns',
          absolute: 'https://example.org/de/%C3%BCber-uns',
        },
        { lang: 'en', pageId: 'en/about', url: '/en/about', absolute: 'https://example.org/en/about' },
      ],
    };
    expect((await get('/api/lookup/de/über-uns')).json()).toEqual(expected);
    expect((await get('/api/lookup?lang=DE&internalId=3')).json()).toEqual(expected);
  });

  test('answers misses and bad requests in JSON', async () => {
    const { get } = await serveSite({ dialect });
    const statuses = {
      '/api/lookup/de/nirgends': 404,
      '/api/lookup/en/404': 404,
      '/api/lookup?lang=xx&internalId=1': 404,
      '/api/lookup?lang=en&internalId=99999999999': 404,
      '/api/menu/xx': 404,
      '/api/lookup?lang=en': 400,
      '/api/lookup?lang=en&internalId=1%20or%201=1': 400,
      '/api/sitemap?page=0': 400,
    };
    for (const [url, statusCode] of Object.entries(statuses))
      expect((await get(url)).json(), url).toMatchObject({ statusCode });
  });

  test('gives the menu as a tree, or a part of it', async () => {
    const { get } = await serveSite({ dialect });
    const team = {
      pageId: 'en/about/team',
      internalId: 4,
      url: '/en/about/team',
      title: 'EN/ABOUT/TEAM',
      lineage: '2,0',
    };
    const { items } = (await get('/api/menu/en')).json();
    expect(items.map(({ pageId }) => pageId)).toEqual(['en', 'en/contact', 'en/about']);
    expect(items[2].children).toEqual([{ ...team, children: [] }]);
    expect((await get('/api/menu/en?lineage=2&depth=1')).json()).toEqual({ lang: 'en', items: [team] });
  });

  test('pages through the sitemap', async () => {
    const { get } = await serveSite({ dialect });
    const pages = await Promise.all(
      [1, 2, 3, 4].map(async (page) => (await get(`/api/sitemap?perPage=3&page=${page}`)).json()),
    );
    expect(pages.map(({ total, urls }) => [total, urls.length])).toEqual([
      [8, 3],
      [8, 3],
      [8, 2],
      [8, 0],
    ]);
    const listed = [...(await get('/sitemap.xml')).body.matchAll(/<loc>(.*?)</g)].map(([, loc]) => loc);
    expect(pages.flatMap(({ urls }) => urls.map(({ loc }) => loc))).toEqual(listed);
  });
});

test('a template that could come to name any column shows only those that it does name', async () => {
  const { get, site } = await serveSite({ config: { templateParams: { recursiveTemplates: 1 } } });
  await put(site, { pages: [{ lang: 'en', internalId: 1, notes: 'secret' }] });
  expect((await get('/api/lookup/en')).json().fields).toEqual({ title: 'EN', body: null });
});

test('the OpenAPI document has every route, and each reference in it resolves', async () => {
  const { get } = await serveSite();
  const reply = await get('/api/openapi.json');
  const document = reply.json();
  expect(Object.keys(document.paths)).toEqual(
    expect.arrayContaining(['/api/lookup/{pageId}', '/api/lookup', '/api/menu/{lang}', '/api/sitemap']),
  );
  expect(document.paths['/api/menu/{lang}'].get.parameters[0]).toMatchObject({
    name: 'lang',
    in: 'path',
    required: true,
  });
  const references = [...reply.body.matchAll(/"\$ref":"#\/(.*?)"/g)].map(([, pointer]) => pointer.split('/'));
  expect(references.length).toBeGreaterThan(8);
  for (const pointer of references) expect(document).toHaveProperty(pointer);
});

test('the API can be moved or turned off, and a page that a route hides is reported', async () => {
  const rows = tree({
    1: { en: 'api/lookup/x' },
    2: { en: 'healthz' },
    3: { en: 'api/guide' },
    4: { en: 'sitemap.xml' },
  });
  const usual = await serveSite({ rows });
  expect((await hiddenPages(usual.site)).map((line) => /"(.*?)"/.exec(line)[1]).sort()).toEqual([
    'api/lookup/x',
    'healthz',
    'sitemap.xml',
  ]);
  expect((await usual.get('/api/guide')).statusCode).toBe(200);
  const moved = await serveSite({ rows, config: { api: { path: '/data/v1' } } });
  expect((await moved.get('/data/v1/lookup/api/guide')).json().pageId).toBe('api/guide');
  for (const { get } of [moved, await serveSite({ rows, config: { api: false } })]) {
    expect((await get('/api/lookup/x')).body).toBe('<h1>API/LOOKUP/X</h1>');
  }
});

test('a page at the URL of search or of the editor is reported, unless that is off', async () => {
  const rows = tree({ 1: { en: 'search' }, 2: { en: 'admin/x' }, 3: { en: 'administration' } });
  expect(await hiddenPages((await serveSite({ rows })).site)).toHaveLength(2);
  expect(await hiddenPages((await serveSite({ rows, config: { search: false, editor: false } })).site)).toEqual([]);
});

test('CORS is off until config names origins', async () => {
  const allowed = async (cors, origin) => {
    const { get } = await serveSite({ config: { api: { cors } } });
    return (await get('/api/lookup/en', { origin })).headers['access-control-allow-origin'];
  };
  expect(await allowed(undefined, 'https://a.example')).toBeUndefined();
  expect(await allowed(true, 'https://a.example')).toBe('*');
  expect(await allowed(['https://a.example'], 'https://a.example')).toBe('https://a.example');
  expect(await allowed('https://a.example', 'https://b.example')).toBeUndefined();

  const { app, get } = await serveSite({ config: { api: { cors: ['https://a.example'] } } });
  expect((await get('/api/lookup/en')).headers.vary).toBe('Origin, Accept-Encoding');
  expect((await app.inject({ method: 'OPTIONS', url: '/api/lookup/en' })).statusCode).toBe(204);
});
