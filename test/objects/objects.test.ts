import { expect, test, vi } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put, SMALL_SITE, serveSite, tree } from '../support/site.js';

const v = (expression) => `<TMPL_VAR NAME="${expression}">`;
const each = (expression, body) => `<TMPL_LOOP NAME="${expression}">${body}</TMPL_LOOP>`;
const flag = (expression, text) => `<TMPL_IF NAME="${expression}">${text}</TMPL_IF>`;

async function printing(dialect, source, rows = {}, config = {}) {
  const served = await serveSite({
    dialect,
    config,
    files: { 'templates/page.tmpl': source, 'templates/404.tmpl': source },
  });
  await put(served.site, rows);
  return Object.assign(async (path) => (await served.get(path)).body, served);
}

const swiss = tree({ 1: { rank: 0, 'de-CH': 'de-CH' } }, [
  { lang: 'de-CH', fallback: 'de' },
  { lang: 'de', fallback: 'en' },
]);
const value = (lang, internalId, param, text) => ({ lang, internalId, param, value: text });
const item = (internalId, loopName, lineage, rank, text) => ({
  ...value('en', internalId, 'name', text),
  loopName,
  lineage,
  rank,
});

describeDialects('smart objects', (dialect) => {
  test("value gives the page's row, else the language's, else a fallback's", async () => {
    const values = [
      value('en', null, 'Motto', 'all'),
      value('en', 2, 'motto', '<own>'),
      value('de', null, 'phone', '007'),
    ];
    const print = await printing(dialect, `${v('value.MOTTO')}|${v('value.phone')}|${flag('value.none', 'x')}`, {
      ...swiss,
      values,
    });
    expect([await print('/en'), await print('/en/contact'), await print('/de-CH')]).toEqual([
      'all||',
      '&lt;own&gt;||',
      'all|007|',
    ]);
  });

  test("loop gives the page's rows if it has any, by rank, with nested loops", async () => {
    const loops = [
      item(null, 'days', '', 10, 'b'),
      item(null, 'days', '', 2, 'a'),
      item(null, 'hours', '10', 0, '9'),
      item(2, 'days', '', 0, 'own'),
    ];
    const print = await printing(
      dialect,
      each('loop.days', `${v('this.name')}(${each('this.hours', v('this.name'))})`),
      { ...swiss, loops },
    );
    expect([await print('/en'), await print('/en/contact'), await print('/de-CH')]).toEqual([
      'a()b(9)',
      'own()',
      'a()b(9)',
    ]);
  });

  test('href links by language and by id, and is empty for what is missing or a draft', async () => {
    const source = [
      "translate('DE')",
      "translate('it')",
      'refer(0)',
      "refer('3')",
      'refer(99)',
      "refer('x')",
      'to(3)',
      'self',
      'home',
    ];
    const print = await printing(dialect, source.map((one) => v(`href.${one}`)).join('|'), swiss);
    await put(print.site, tree({ 0: { rank: 9, en: 'en/zero', de: { pageId: 'de/null', draft: 1 } } }));
    expect(await print('/en/contact')).toBe('de/kontakt||en/zero|en/about|||/en/about|/en/contact|/en');
    expect(await print('/en/zero')).toMatch(/^\|/);
    expect(await print('/de-CH')).toBe('de||||||/de/%C3%BCber-uns|/de-CH|/de-CH');
  });

  test('alternates and hreflang have the published versions only, and a 404 page has none', async () => {
    const alternates = each(
      'href.alternates',
      `${v('this.lang')} ${v('this.label')} ${v('this.absolute')}${flag('this.current', '!')},`,
    );
    const hreflang = each('href.hreflang', `${v('this.hreflang')} ${v('this.absolute')},`);
    const print = await printing(dialect, `${v('href.canonical')}|${alternates}|${hreflang}`, {
      lang: [{ lang: 'it' }, { lang: 'de', label: 'D' }],
    });
    expect((await print('/de')).replaceAll('https://example.org', '')).toBe(
      '/de|de D /de!,en  /en,|de /de,en /en,x-default /en,',
    );
    expect(await print('/de/nirgends')).toBe('||');
  });

  test('languages leads to the home page where a translation is missing, and knows names and directions', async () => {
    const source = each(
      'href.languages',
      `${v('this.languageName')} ${v('this.textDirection')} ${v('this.url')}${flag('this.translated', '!')},`,
    );
    const print = await printing(dialect, `${v('textDirection')}: ${source}`, tree({ 1: { rank: 0, he: 'he' } }));
    expect(await print('/en/contact')).toBe('ltr: Deutsch ltr /de/kontakt!,English ltr /en/contact!,עברית rtl /he,');
    expect(await print('/he')).toMatch(/^rtl/);
  });

  test('menu gives the tree with current and active, and follows a move, a rename and a draft', async () => {
    const link = `${v('this.title')} ${v('this.url')}${flag('this.current', '!')}${flag('this.active', '*')}`;
    const print = await printing(
      dialect,
      each("menu.structure('title')", `${link}[${each("this.structure('Title,nope')", link)}]`),
    );
    expect(await print('/en/about/team')).toBe(
      'EN /en[]EN/CONTACT /en/contact[]EN/ABOUT /en/about*[EN/ABOUT/TEAM /en/about/team!*]',
    );
    await put(print.site, {
      structure: [{ internalId: 4, lineage: '0' }],
      pages: [
        { lang: 'en', internalId: 2, draft: 1 },
        { lang: 'en', internalId: 3, pageId: 'en/us' },
      ],
    });
    expect(await print('/en')).toBe('EN /en!*[EN/ABOUT/TEAM /en/about/team]EN/ABOUT /en/us[]');
  });

  test('slice, children and breadcrumbs, which skip a parent that is not translated', async () => {
    const lists = ["slice('2', 'title')", "children('title')", "breadcrumbs('title')"].map((one) =>
      each(`menu.${one}`, `${v('this.title')},`),
    );
    const print = await printing(dialect, lists.join('|'), tree({ 5: { at: '2,0', it: 'it/x', en: 'en/x' } }));
    expect(await print('/en/about/team')).toBe('EN/ABOUT/TEAM,|EN/X,|EN/ABOUT,EN/ABOUT/TEAM,');
    expect(await print('/it/x')).toBe('||IT/X,');
  });

  test('a column name from a template never becomes SQL', async () => {
    const print = await printing(
      dialect,
      each("menu.structure('title from x; --', '(select 1)')", `${v('this.pageid')},`),
    );
    expect(await print('/de')).toBe('de,de/kontakt,de/über-uns,');
  });

  test('a menu of 50 links takes no more queries than one of 5, and a second page takes one', async () => {
    const queries = async (top) => {
      const pages = {};
      for (let rank = 0; rank < top; rank++) {
        pages[rank * 10] = { rank, en: `en/${rank}` };
        for (let child = 1; child < 5; child++) pages[rank * 10 + child] = { at: `${rank}`, en: `en/${rank}/${child}` };
      }
      const source = each("menu.structure('title')", `<a>${each("this.structure('title')", '<a>')}`);
      const { site, get } = await serveSite({ dialect, rows: tree(pages), files: { 'templates/page.tmpl': source } });
      const snapshot = await site.snapshot();
      vi.spyOn(site, 'snapshot').mockReturnValue(snapshot);
      const execute = vi.spyOn(snapshot.queries, 'rowsOf');
      expect((await get('/en/0')).body).toBe('<a>'.repeat(top * 5));
      const first = execute.mock.calls.length;
      await get('/en/0/1');
      return [first, execute.mock.calls.length - first];
    };
    expect(await queries(1)).toEqual([3, 1]);
    expect(await queries(10)).toEqual([3, 1]);
  });
});

test('a level of a menu that is too wide for one query is still whole', async () => {
  const pages = {};
  for (let rank = 0; rank < 450; rank++)
    Object.assign(pages, { [1000 + rank]: { rank, en: `p${rank}` }, [2000 + rank]: { at: `${rank}`, en: `c${rank}` } });
  const files = { 'templates/page.tmpl': each('menu.structure', each('this.structure', `${v('this.pageId')} `)) };
  const { get } = await serveSite({ rows: tree(pages), files });
  expect((await get('/p0')).body).toBe(Array.from({ length: 450 }, (_, rank) => `c${rank} `).join(''));
});

test('a column or an unset name that a built-in object shares is not the object', async () => {
  const rows = { ...SMALL_SITE, pages: [{ lang: 'en', internalId: 1, menu: 'soup' }] };
  const print = await printing('sqlite', `${v('menu')}|${flag('value', 'set')}|${v('href')}`, rows);
  expect(await print('/en')).toBe('soup||');
});

test("an HTML body's images follow the site's path", async () => {
  const image = (base) => `<img src=${base}/a.png srcset="${base}/a.png 1x, ${base}/b.png 2x, //c.example/c.png 3x">`;
  const pages = [{ lang: 'en', internalId: 1, body: image(''), bodyFormat: 'html' }];
  const print = await printing('sqlite', v('body'), { pages }, { baseUrl: 'https://example.org/docs' });
  expect(await print('/docs/en')).toBe(image('/docs'));
});

test('Markdown is rendered with raw HTML as text, HTML as it is, and a plain body escaped', async () => {
  const body = '*a* <b> [x](javascript:alert(1))';
  const pages = [
    [1, 'markdown'],
    [2, 'html'],
    [3, null],
  ].map(([internalId, bodyFormat]) => ({ lang: 'en', internalId, body, bodyFormat }));
  const print = await printing('sqlite', `${v('body')}|${each("menu.breadcrumbs('body')", v('this.body'))}`, { pages });
  const twice = (text) => `${text}|${text}`;
  expect(await print('/en')).toBe(twice('<p><em>a</em> &lt;b&gt; [x](javascript:alert(1))</p>\n'));
  expect(await print('/en/contact')).toBe(twice(body));
  expect(await print('/en/about')).toBe(twice('*a* &lt;b&gt; [x](javascript:alert(1))'));
});
