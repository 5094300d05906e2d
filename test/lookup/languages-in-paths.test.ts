import { expect, test } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put, serveSite, tree } from '../support/site.js';

/** Where each path leads: the target of its 301, or its status. */
async function outcomes(get, paths) {
  const found = {};
  for (const path of paths) {
    const { statusCode, headers } = await get(path);
    found[path] = statusCode === 301 ? decodeURI(headers.location) : statusCode;
  }
  return found;
}

describeDialects('the language of a path', (dialect) => {
  test('decides what its capitals mean', async () => {
    const pageIds = ['tr/ılık', 'tr/ilik', 'tr/Işık', 'tr/İzmir', 'tr/linux', 'tr/KIRMIZI', 'az/qız', 'en/ılık'];
    const rows = tree(
      Object.fromEntries(pageIds.map((pageId, index) => [index + 1, { [pageId.slice(0, 2)]: pageId }])),
    );
    const redirects = ['tr/sıcak', 'tr/Irmak'].map((path) => ({ path, lang: 'tr', internalId: 1 }));
    const { get } = await serveSite({ dialect, rows: { ...rows, redirects } });
    const expected = {
      '/tr/ILIK': '/tr/ılık',
      '/TR/Ilık/': '/tr/ılık',
      '/tr/İLİK': '/tr/ilik',
      '/tr/ışık': '/tr/Işık',
      '/tr/IŞIK': '/tr/Işık',
      '/tr/izmir': '/tr/İzmir',
      '/tr/İZMİR': '/tr/İzmir',
      '/tr/kırmızı': '/tr/KIRMIZI',
      '/tr/LINUX': '/tr/linux',
      '/az/QIZ': '/az/qız',
      '/tr/SICAK': '/tr/ılık',
      '/tr/Irmak': '/tr/ılık',
      '/tr/lınux': 404,
      '/en/ILIK': 404,
    };
    expect(await outcomes(get, Object.keys(expected))).toEqual(expected);
  });

  test('may be swapped in an old address too', async () => {
    const { get, site } = await serveSite({ dialect });
    const targets = { 'en/staff': 4, 'en/news': 7, 'en/soon': 8, 'en/lost': 404 };
    await put(site, {
      ...tree({ 7: { en: 'en/blog' }, 8: { en: 'en/later', de: { pageId: 'de/bald', draft: 1 } } }),
      redirects: Object.entries(targets).map(([path, internalId]) => ({ path, lang: 'en', internalId })),
    });
    const expected = { '/de/staff': '/de/über-uns/team', '/de/news': 404, '/de/soon': 404, '/de/lost': 404 };
    expect(await outcomes(get, Object.keys(expected))).toEqual(expected);
  });

  test('is printed as pt-BR where its key is pt_BR', async () => {
    const page = `<TMPL_VAR lang>:<TMPL_LOOP href.languages><TMPL_VAR this.lang> <TMPL_VAR this.url>,</TMPL_LOOP>
      <TMPL_LOOP href.hreflang><TMPL_VAR this.hreflang>,</TMPL_LOOP>`;
    const rows = tree({ 1: { en: 'en', pt_BR: 'pt_BR' }, 2: { pt_BR: 'pt_BR/chá' } });
    const { get } = await serveSite({ dialect, rows, files: { 'templates/page.tmpl': page } });
    const reply = await get('/pt_BR');
    expect(reply.body).toMatch(/^pt-BR:en \/en,pt-BR \/pt_BR,\s+en,pt-BR,x-default,$/);
    expect(reply.headers['content-language']).toBe('pt-BR');
    expect((await get('/sitemap.xml')).body).toContain('hreflang="pt-BR" href="https://example.org/pt_BR"');
    expect((await get('/pt-BR')).headers.location).toBe('/pt_BR');
    expect(await outcomes(get, ['/pt-BR/chá'])).toEqual({ '/pt-BR/chá': '/pt_BR/chá' });
  });
});
