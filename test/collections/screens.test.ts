import { describe, expect, it } from 'vitest';
import { Site } from '../../src/site/site.js';
import { LANGUAGES } from '../engines/languages.js';
import { describeDialects } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { perlSite } from '../support/perl-site.js';
import { put, serveSite, tree } from '../support/site.js';
import { LIST, newsSite, postRows } from './news-site.js';

const loop = (call, inner) => `<TMPL_LOOP NAME="collection.news.${call}">${inner};</TMPL_LOOP>`;
const TERM = '<TMPL_VAR this.name> <TMPL_VAR this.url> <TMPL_VAR this.count>';

describeDialects('a collection', (dialect) => {
  it("pages through the section's published descendants in the reader's language", async () => {
    const { text, site } = await newsSite({ dialect });
    expect(await text('/en/news')).toBe('E;D;');
    expect(await text('/en/news/page/2')).toBe('C;B;');
    expect(await text('/en/news/page/3')).toBe('A;');
    expect(await text('/de/neues')).toBe('Deutsch;');
    await put(site, { pages: [{ lang: 'en', internalId: 1005, draft: 0 }] });
    expect(await text('/en/news')).toBe('Draft;E;');
  });

  it('groups by a list or by a text field, and takes terms that differ in case for one', async () => {
    const posts = [
      { title: 'A', date: '2024-01-01', tags: ['moon', 'MOON'], place: 'Bad Tölz' },
      { title: 'B', date: '2024-01-02', tags: ['Moon', 'C++'], place: 'BAD TÖLZ' },
      { title: 'C', date: '2024-01-03', tags: ['Moon', 'C#'], place: 'Bad Tölz' },
    ];
    const list = `<TMPL_VAR collection.news.term>:${LIST}`;
    const post = `${loop("terms('tags')", TERM)}|${loop("termsOf('place')", TERM)}`;
    const { text } = await newsSite({ dialect, posts, list, post, news: { groupBy: ['tags', 'place'] } });
    expect(await text('/en/news/tags/moon')).toBe('Moon:C;B;');
    expect(await text('/en/news/tags/moon/page/2')).toBe('Moon:A;');
    expect(await text('/en/news/tags/c%23')).toBe('C#:C;');
    expect(await text('/en/news/place/bad-tölz')).toBe('Bad Tölz:C;B;');
    expect(await text('/en/news/post-1')).toBe(
      'C# /en/news/tags/c%23 1;C++ /en/news/tags/c%2B%2B 1;Moon /en/news/tags/moon 3;|Bad Tölz /en/news/place/bad-t%C3%B6lz 3;',
    );
  });

  it('keeps its items out of menus, but not out of breadcrumbs or the sitemap', async () => {
    const post = `<TMPL_LOOP NAME="menu.breadcrumbs('title')"><TMPL_VAR this.title>;</TMPL_LOOP>`;
    const list = `<TMPL_LOOP NAME="menu.children('title')"><TMPL_VAR this.title>;</TMPL_LOOP>`;
    const { text, get } = await newsSite({ dialect, list, post });
    expect(await text('/en/news')).toBe('');
    expect(await text('/en/news/post-3')).toBe('EN/NEWS;C;B;');
    const { items } = (await get('/api/menu/en')).json();
    expect(items.map(({ children }) => children.length)).toEqual([0, 0, 1]);
    expect(await text('/sitemap.xml')).toContain('/en/news/post-3<');
  });

  it('works on an adopted database, which has no loops', async () => {
    const adopt = `${perlSite(dialect)}; update cgiapp_pages set opens = '2021-03-04' where internalId = 2`;
    const collections = { news: { under: 'en/Home', sort: '-opens', perPage: 1, groupBy: ['tags', 'title'] } };
    const { get } = await serveSite({
      dialect,
      adopt,
      files: { 'templates/page.tmpl': LIST },
      config: { collections },
    });
    expect((await get('/en/Home')).body).toBe('Nine;');
    expect((await get('/en/Home/page/2')).body).toBe('Ten;');
    expect((await get('/en/Home/title/ten')).body).toBe('Ten;');
    expect((await get('/en/Home/feed.xml')).body).toContain('<published>2021-03-04T12:00:00Z</published>');
  });

  it('is in the API', async () => {
    const posts = [
      { title: 'A', date: '2024-01-01', tags: ['Moon'], notes: 'private', body: '*a*', bodyFormat: 'markdown' },
      { title: 'B', date: '2024-01-02' },
    ];
    const { get, outcome } = await newsSite({ dialect, posts, config: { api: { fields: ['body'] } } });
    const moon = { field: 'tags', name: 'Moon', url: '/en/news/tags/moon', count: 1 };
    expect((await get('/api/collections/news?lang=en&page=1&term=MOON')).json()).toEqual({
      name: 'news',
      lang: 'en',
      total: 1,
      page: 1,
      pages: 1,
      feed: '/en/news/feed.xml',
      term: moon,
      terms: [moon],
      items: [
        {
          pageId: 'en/news/post-0',
          internalId: 1000,
          url: '/en/news/post-0',
          title: 'A',
          fields: { title: 'A', date: '2024-01-01', body: '<p><em>a</em></p>\n' },
          terms: { tags: ['Moon'] },
        },
      ],
    });
    expect((await get('/api/collections/news?lang=&page=&term=')).json()).toMatchObject({ total: 2, term: null });
    for (const rest of ['news?page=2', 'news?term=sun', 'news?lang=fr', 'constructor']) {
      expect(await outcome(`/api/collections/${rest}`), rest).toBe('404');
    }
    expect(await outcome('/api/collections/news?page=0')).toBe('400');
  });
});

it('loses none of more items than one query reads', async () => {
  const { site, database, get } = await newsSite({ posts: [], news: { sort: '-title', perPage: 500 } });
  const ids = 'with recursive n(id) as (select 1001 union all select id + 1 from n where id < 6100)';
  await database.sql(`${ids} insert into cgiapp_structure (internalId, lineage, rank) select id, '1', id from n;
    ${ids} insert into cgiapp_pages (lang, internalId, pageId, title) select 'en', id, 'en/news/' || id, id from n`);
  site.content.expire();
  const { total, items } = (await get('/api/collections/news?page=11')).json();
  expect([total, items.length, items[0].title, items.at(-1).title]).toEqual([5100, 100, '1100', '1001']);
});

describe('the URLs of a collection', () => {
  it.each([
    ['/en/news/page/1', '301 /en/news'],
    ['/en/news/page/02', '301 /en/news/page/2'],
    ['/EN/News/Page/2/', '301 /en/news/page/2'],
    ['/en/news/tags/MOON/page/1', '301 /en/news/tags/moon'],
    ['/de/news/feed.xml', '301 /de/neues/feed.xml'],
    ['/en/news/page/4', '404'],
    ['/en/news/page/0', '404'],
    ['/en/news/tags', '404'],
    ['/en/news/tags/moon/page/3', '404'],
    ['/en/news/tags/secret', '404'],
    ['/en/news/tags/mond', '404'],
    ['/en/about/page/1', '404'],
  ])('answer %s with %s', async (url, expected) => {
    expect(await (await newsSite()).outcome(url)).toBe(expected);
  });

  it('are canonical, and only the first screen has translations', async () => {
    const list = '<TMPL_VAR href.canonical> <TMPL_VAR href.self> <TMPL_VAR href.hreflang>';
    const { text } = await newsSite({ list, config: { baseUrl: 'https://example.org/docs' } });
    expect(await text('/docs/en/news')).toBe('https://example.org/docs/en/news /docs/en/news 3');
    expect(await text('/docs/en/news/tags/moon/page/2')).toBe(
      'https://example.org/docs/en/news/tags/moon/page/2 /docs/en/news/tags/moon/page/2 0',
    );
  });

  it.each([
    ['ru', ['Луна', 'ЛУНА'], 'луна'],
    ['el', ['Κόσμος', 'ΚΌΣΜΟΣ'], 'κόσμος'],
    ['tr', ['Işık', 'IŞIK'], 'ışık'],
    ['ja', ['月食', ' 月食 '], '月食'],
    ['fr', ['Été', 'e\u0301te\u0301'], 'été'],
    ['it', ['<b>?&/..', '<B>?&/..'], '<b>?&-..'],
    ['es', ['..', '..'], '-'],
  ])('have one term in %s for %j', async (lang, tags, slug) => {
    const posts = tags.map((tag) => ({ lang, title: 'x', tags: [tag] }));
    const list = `${LIST}${loop("terms('tags')", '<TMPL_VAR this.url>')}`;
    const { text } = await newsSite({ lang, posts, list });
    const url = `/${lang}/news/tags/${encodeURIComponent(slug)}`;
    expect(await text(url)).toBe(`x;x;${url};`);
  });

  it('follow a section that is renamed, and go when it is a draft', async () => {
    const { site, outcome, text } = await newsSite();
    await put(site, { pages: [{ lang: 'en', internalId: 2, pageId: 'en/blog' }] });
    expect(await text('/en/blog/page/2')).toBe('C;B;');
    expect(await outcome('/en/news/feed.xml')).toBe('301 /en/blog/feed.xml');
    await put(site, { pages: [{ lang: 'en', internalId: 2, draft: 1 }] });
    expect(await outcome('/en/blog/page/2')).toBe('404');
    expect(await outcome('/en/blog/feed.xml')).toBe('404');
  });

  it("give way to a site's own page, redirect, file and handler", async () => {
    const files = { 'public/de/neues/feed.xml': 'file', 'templates/en/news/tags/sun.tmpl': '' };
    const handlers = { 'en/news/tags/sun': () => 'handler' };
    const { site, text, outcome } = await newsSite({ files, config: { handlers } });
    const { structure, pages } = tree({ 9: { en: 'en/news/feed.xml' } });
    await put(site, { structure, pages, redirects: [{ path: 'en/news/page/2', lang: 'en', internalId: 3 }] });
    expect(await text('/en/news/feed.xml')).toBe('<h1>EN/NEWS/FEED.XML</h1>');
    expect(await outcome('/en/news/page/2')).toBe('301 /en/about');
    expect(await text('/de/neues/feed.xml')).toBe('file');
    expect(await text('/en/news/tags/sun')).toBe('handler');
  });
});

describe('collection.NAME', () => {
  it('has a pager, which lists only some of many screens', async () => {
    const pages = loop(
      'pager.pages',
      '<TMPL_IF this.gap>…</TMPL_IF><TMPL_VAR this.number><TMPL_IF this.current>!</TMPL_IF>',
    );
    const fields = ['number', 'count', 'previous', 'next'].map((name) => `<TMPL_VAR collection.news.pager.${name}>`);
    const { text, site } = await newsSite({ list: [...fields, pages].join(' ') });
    expect(await text('/en/news/page/2')).toBe('2 3 /en/news /en/news/page/3 1;2!;3;');
    expect(await text('/en/news/tags/moon')).toBe('1 2  /en/news/tags/moon/page/2 1!;2;');
    await put(site, postRows(Array.from({ length: 42 }, () => ({ title: 'x' }))));
    expect(await text('/en/news/page/10')).toBe('10 21 /en/news/page/9 /en/news/page/11 1;…8;9;10!;11;12;…21;');
  });

  it("gives the latest items, an item's neighbours and terms, and the URLs, on any page", async () => {
    const parts = [
      loop("latest(3, 'title')", `<TMPL_VAR this.title><TMPL_VAR NAME="this.termsOf('tags')">`),
      loop("before('title')", '<TMPL_VAR this.title>'),
      loop("after('title')", '<TMPL_VAR this.url> <TMPL_VAR this.internalId>'),
      loop("termsOf('tags')", '<TMPL_VAR this.name>'),
      '<TMPL_VAR collection.news.url> <TMPL_VAR collection.news.feed>',
    ].join('|');
    const { text } = await newsSite({ post: parts, files: { 'templates/page.tmpl': parts } });
    expect(await text('/en/news/post-0')).toBe(
      'E1;D0;C2;|D;|/en/news/post-3 1003;|Moon;Sun;|/en/news /en/news/feed.xml',
    );
    expect(await text('/en/news/post-1')).toBe('E1;D0;C2;|B;||Moon;|/en/news /en/news/feed.xml');
    expect(await text('/de')).toBe('Deutsch1;||||/de/neues /de/neues/feed.xml');
  });

  it.each(LANGUAGES)('works in $name', async ({ extension, file, print, call, each, eachOf }) => {
    const parts = [
      eachOf('collection.news', 'items', ['title'], 'title'),
      eachOf('collection.news', 'latest', [1, 'title'], 'url'),
      eachOf('collection.news', 'terms', ['tags'], 'count'),
      each('collection.news.pager.pages', 'number'),
      ...['term', 'term.name', 'pager.next', 'feed'].map((name) => print(`collection.news.${name}`)),
      call('format', 'date', '2024-03-01', 'long'),
    ];
    const { site, text } = await newsSite({ files: { [`templates/any${extension}`]: file(parts.join('|')) } });
    await put(site, { structure: [{ internalId: 2, template: `any${extension}` }] });
    expect(await text('/en/news/tags/moon')).toBe(
      'E;C;|/en/news/post-2;|3;1;|1;2;|Moon|Moon|/en/news/tags/moon/page/2|/en/news/feed.xml|March 1, 2024',
    );
  });

  it.each(LANGUAGES)("leaves its name and format's to a column or a parameter in $name", async (language) => {
    const { extension, file, print } = language;
    const files = { [`templates/any${extension}`]: file(`${print('format')} ${print('collection.name')}`) };
    const hooks = { afterLoad: (template) => template.offer({ collection: { name: 'Spring' } }) };
    const { site, text } = await newsSite({ files, config: { hooks } });
    await put(site, {
      structure: [{ internalId: 1, template: `any${extension}` }],
      pages: [{ lang: 'en', internalId: 1, format: 'A4' }],
    });
    expect(await text('/en')).toBe('A4 Spring');
  });
});

it.each([
  [{ under: 'en/news', perPage: 0 }, 'collections.news.perPage'],
  [{ under: 'en/news', sort: 'date desc' }, 'expected one field'],
  [{ under: 'en/news', groupBy: ['page'] }, 'numbers the screens'],
  [{ under: 'en/news', groupby: [] }, 'The nearest valid key is "groupBy"'],
  [{}, "the section's pageId"],
])('refuses the config %j', async (news, message) => {
  await expect(Site.open({ site: folder({}), collections: { news } })).rejects.toThrow(message);
});
