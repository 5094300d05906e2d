import { describe, expect, test } from 'vitest';
import { checkSite } from '../../src/checking/check-site.js';
import { formatReport } from '../../src/checking/format-report.js';
import { storeUpload } from '../../src/content/uploads.js';
import { cli } from '../support/cli.js';
import { describeDialects } from '../support/databases.js';
import { openSite, put, SMALL_SITE, tree } from '../support/site.js';

const MENU = `<TMPL_LOOP NAME="menu.structure('title')"><a href="<TMPL_VAR this.url>"><TMPL_VAR title></a>
<TMPL_LOOP NAME="this.structure('title') : child"><a href="<TMPL_VAR child.url>"><TMPL_VAR __counter__></a></TMPL_LOOP></TMPL_LOOP>`;

/** The small site, where `text` is line 3 of every page's template. */
function siteWith(text = '', { files = {}, ...options } = {}) {
  return openSite({ ...options, files: { 'templates/page.tmpl': `${MENU}\n${text}\n<TMPL_VAR body>`, ...files } });
}

async function check(text, options) {
  return checkSite((await siteWith(text, options)).site);
}

const messages = (findings) => findings.map(({ message }) => message);
const withBody = (body, pageId = 'en/contact') => ({
  ...SMALL_SITE,
  pages: SMALL_SITE.pages.map((page) => (page.pageId === pageId ? { ...page, body, bodyFormat: 'markdown' } : page)),
});

describeDialects('check', (dialect) => {
  test('finds nothing wrong with a sound site', async () => {
    expect(await check('<TMPL_VAR lang> <TMPL_VAR textDirection> <TMPL_VAR collation>', { dialect })).toEqual({
      pages: 10,
      errors: [],
      warnings: [],
      coverage: ['de', 'en'].map((lang) => ({ lang, published: 4, missing: 0, percent: 100 })),
    });
  });

  test('reads every page of a site that takes several batches', async () => {
    const pages = Object.fromEntries(Array.from({ length: 1001 }, (_, id) => [id + 500, { en: `en/${id}` }]));
    const files = { 'templates/page.tmpl': '<a href="/gone">' };
    const report = await checkSite((await openSite({ dialect, rows: tree(pages), files })).site);
    expect(report.errors).toMatchObject([{ code: 'broken-link', pageCount: 1001 }]);
    expect(formatReport(report)).toContain('and 996 more');
    expect(formatReport(report)).toContain('more of the kind orphan');
  });

  test('finds what belongs to nothing in an adopted database with few columns', async () => {
    const adopt = `
      create table cgiapp_lang (lang varchar(2));
      create table cgiapp_structure (internalId integer, template varchar(20));
      create table cgiapp_pages (pageId varchar(20), lang varchar(2), internalId integer);
      create table cgiapp_values (lang varchar(2), internalId integer, param varchar(20), value text);
      insert into cgiapp_lang values ('en');
      insert into cgiapp_structure values (0, 'page.tmpl'), (5, 'page.tmpl');
      insert into cgiapp_pages values ('en', 'en', 0), ('en/lost', 'en', 1), ('fr', 'fr', 0);
      insert into cgiapp_values values ('en', 9, 'a', 'b'), ('en', null, 'a', 'b')`;
    const report = await checkSite((await openSite({ dialect, adopt, files: { 'templates/page.tmpl': '.' } })).site);
    expect(messages(report.errors)).toEqual([
      '"en/lost" is never served: structure has no row with its internalId 1.',
      'The pages in "fr" are never served: the table lang has no such language.',
    ]);
    expect(messages(report.warnings)).toEqual([
      'The table structure has rows for internalId 5, which no page has.',
      'The table values has rows for internalId 9, which no page has.',
      'The language en has no 404 page. Add a page with internalId 404.',
    ]);
  });
});

describe('templates', () => {
  test('a broken one is one error with its place, however many pages use it', async () => {
    const { errors, warnings } = await check('<TMPL_IF title>');
    expect(errors).toMatchObject([{ code: 'template', file: 'templates/page.tmpl', line: 3, pageCount: 8 }]);
    expect(errors[0].message).toMatch(/^templates\/page\.tmpl:3:1: (?!templates)/);
    expect(warnings).toEqual([]);
  });

  test('a broken include is one error, however many templates include it', async () => {
    const files = { 'templates/part.tmpl': '</TMPL_IF>', 'templates/404.tmpl': '<TMPL_INCLUDE part.tmpl>' };
    const { errors } = await check('<TMPL_INCLUDE part.tmpl>', { files });
    expect(errors).toMatchObject([{ file: 'templates/part.tmpl', pageCount: 10 }]);
  });

  test('one that no page uses is compiled too, but a part need not stand alone', async () => {
    const files = {
      'templates/search.tmpl': '\n</TMPL_LOOP>',
      'templates/open.tmpl': '<TMPL_IF title>',
      'templates/close.tmpl': '</TMPL_IF>',
      'templates/notes.txt': '<TMPL_IF>',
    };
    const { errors } = await check('<TMPL_INCLUDE open.tmpl><TMPL_INCLUDE close.tmpl>', { files });
    expect(errors).toMatchObject([{ file: 'templates/search.tmpl', line: 2 }]);
  });

  test.each([
    ['<TMPL_VAR titel>', '"titel", so it is always empty. Did you mean "title"?'],
    ['<TMPL_VAR vlaue.phone>', '"vlaue.phone"'],
    ['<TMPL_VAR href.hom>', '"href.hom"'],
    ['<TMPL_VAR pageId>', 'The config key "remove"'],
    ['<TMPL_LOOP news></TMPL_LOOP>', '"news"'],
    ['<TMPL_LOOP href.alternates><TMPL_VAR this.link></TMPL_LOOP>', '"this.link"'],
    ['<TMPL_LOOP menu.children><TMPL_VAR this.title></TMPL_LOOP>', "menu.structure('title')"],
    ['<TMPL_IF body><TMPL_VAR autor></TMPL_IF>', '"autor"'],
    [`<TMPL_LOOP NAME="menu.slice('2', 'title,bodi')"></TMPL_LOOP>`, '"bodi", which is no column of pages'],
  ])('%s is an error', async (text, message) => {
    expect((await check(text)).errors).toMatchObject([{ line: 3, message: expect.stringContaining(message) }]);
  });

  test('a name that the template is ready to miss is only a warning', async () => {
    const { errors, warnings } = await check('<TMPL_IF a><TMPL_VAR a></TMPL_IF><TMPL_VAR b DEFAULT=x>');
    expect(errors).toEqual([]);
    expect(new Set(warnings.map(({ code }) => code))).toEqual(new Set(['unknown-name']));
  });

  test("what hooks, handlers and the site's own objects provide is known, and they run once a page", async () => {
    let calls = 0;
    const config = {
      objects: { shop: () => ({ price: () => ++calls, items: [] }) },
      hooks: { beforeOutput: (template) => template.offer({ year: 2025 }) },
      handlers: { 'en/contact': () => '<a href="/en/form"></a><a href="/nowhere">', 'en/form': () => 'form' },
    };
    const text = '<TMPL_VAR year><TMPL_VAR shop.price><TMPL_LOOP shop.items><TMPL_VAR any></TMPL_LOOP>';
    expect(messages((await check(text, { config })).errors)).toEqual(['The link /nowhere leads to no page or file.']);
    expect(calls).toBe(7);
  });

  test('without globalVars, a loop does not see the names outside it', async () => {
    const config = { templateParams: { globalVars: false } };
    const { errors } = await check('<TMPL_VAR lang><TMPL_LOOP menu.structure><TMPL_VAR lang></TMPL_LOOP>', { config });
    expect(errors).toMatchObject([{ code: 'unknown-name', line: 3, column: 42 }]);
  });
});

describe('values', () => {
  const rows = { ...SMALL_SITE, values: [{ lang: 'en', internalId: null, param: 'phone', value: '1' }] };

  test('one that a language lacks is an error that names both', async () => {
    expect((await check('<TMPL_VAR value.phone>', { rows })).errors).toMatchObject([
      {
        code: 'missing-value',
        message: expect.stringContaining('value.phone is missing in de'),
        line: 3,
        pageCount: 4,
      },
    ]);
  });

  test('a fallback language provides it', async () => {
    const lang = [{ lang: 'en' }, { lang: 'de', fallback: 'en' }];
    expect((await check('<TMPL_VAR value.phone>', { rows: { ...rows, lang } })).errors).toEqual([]);
  });

  test('one in a branch that a page does not take is not missed there', async () => {
    const report = await check('<TMPL_IF body><TMPL_VAR value.phone></TMPL_IF>', {
      rows: { ...rows, ...withBody('x') },
    });
    expect(report).toMatchObject({ errors: [], warnings: [] });
  });

  test('a list or an optional value is a warning where a whole language lacks it', async () => {
    const loops = [{ lang: 'en', internalId: 2, loopName: 'faq', lineage: '', rank: 0, param: 'q', value: '?' }];
    const text = '<TMPL_IF value.phone></TMPL_IF><TMPL_LOOP loop.faq><TMPL_VAR q></TMPL_LOOP>';
    const { errors, warnings } = await check(text, { rows: { ...rows, loops } });
    expect(errors).toEqual([]);
    expect(messages(warnings).join('\n')).toMatch(/^.*value.phone is missing in de.*\n.*loop.faq is missing in de.*$/);
  });

  test('a link by an id that no page has is an error', async () => {
    const { errors } = await check('<TMPL_VAR NAME="href.to(2)"><TMPL_VAR NAME="HREF.REFER(99)">');
    expect(errors.map(({ code, column }) => [code, column])).toEqual(Array(2).fill(['missing-target', 29]));
    expect(errors[0].message).toContain('href.refer(99) is empty in de');
  });
});

describe('links', () => {
  const files = { 'public/a b.png': '.' };

  test('those that work are not reported', async () => {
    const body = `[1](/de/über-uns?x#y) [2](about) [3](#top) [4](/) [5](https://elsewhere.example/x) [6](mailto:a@b.example)
      ![7](</a b.png>) [8](/sitemap.xml) [9](/search?keywords=x) [10](/api/menu/en)`;
    expect(await check('<p id="y">', { rows: withBody(body), files })).toMatchObject({ errors: [], warnings: [] });
  });

  test('broken ones are errors that name the page, and a redirect is a warning', async () => {
    const body = '[1](/de/größe) ![2](/b.png) [3](team) [4](/en/404) [5](https://example.org/x) [6](/de/contact)';
    const { errors, warnings } = await check('', { rows: withBody(body), config: { baseUrl: 'https://example.org' } });
    expect(messages(errors)).toEqual([
      'The link /de/größe leads to no page or file.',
      'The image /b.png is neither in public/ nor uploaded.',
      'The link team leads to no page or file.',
      'The link /en/404 leads to no page or file.',
      'The link https://example.org/x leads to no page or file.',
    ]);
    expect(errors[0].pages).toEqual(['en/contact']);
    expect(warnings).toMatchObject([{ code: 'moved-link', message: expect.stringContaining('/de/kontakt') }]);
  });

  test('an image from the editor counts as there while it is stored', async () => {
    const [name, gone] = ['a', 'b'].map((digit) => `${digit.repeat(32)}.png`);
    const { site } = await siteWith(`<img src="/uploads/${name}"><img src="/uploads/${gone}">`);
    await site.content.write(({ queries }) => storeUpload(queries, { name, bytes: Buffer.from('.') }));
    expect(messages((await checkSite(site)).errors)).toEqual([expect.stringContaining(gone)]);
  });

  test('under a sub-path, one that forgets href.base is reported', async () => {
    const config = { baseUrl: 'https://example.org/docs' };
    const text = '<img src="/a%20b.png"><img src="<TMPL_VAR href.base>/a%20b.png"><a href="https://example.org/shop">';
    const report = await check(text, { rows: withBody('[1](/de/kontakt)'), files, config });
    expect(report).toMatchObject({ errors: [], warnings: [{ code: 'outside-link' }] });
  });
});

test('reports gaps in the tree and in translations', async () => {
  const { site, database } = await siteWith('', { files: { 'public/en/logo.png': '.' } });
  await put(
    site,
    tree({
      5: { en: 'en/news', de: { pageId: 'de/neues', draft: 1 } },
      6: { at: '5', en: 'en/news/old', de: 'de/neues/alt' },
      7: { priority: null, en: 'en/secret', de: 'de/geheim' },
      8: { en: 'en/logo.png', de: 'sitemap.xml' },
    }),
  );
  await database.sql(`update cgiapp_structure set lineage = '77' where internalId = 4`);
  site.content.expire();
  const { errors, warnings, coverage } = await checkSite(site);
  expect(messages(errors)).toEqual([
    '"en/logo.png" is hidden by the file public/en/logo.png.',
    '"sitemap.xml" is hidden by a built-in route.',
  ]);
  expect(messages(warnings)).toEqual([
    'No other page links to "en/secret".',
    '"de/neues/alt" is in no menu, because its parent "en/news" is not published in de.',
    '"en/about/team" has no published parent (lineage 77), so no menu leads to it.',
    'No other page links to "en/logo.png".',
    '"en/news" is not published in de.',
  ]);
  expect(coverage[0]).toEqual({ lang: 'de', published: 7, missing: 1, percent: 87 });
});

describe('the command', () => {
  const run = ({ dir, database }, ...flags) => cli('check', '--site', dir, '--database', database.url, ...flags);

  test('prints coverage, and warnings alone do not fail it', async () => {
    const { code, stdout } = await run(await siteWith('<TMPL_IF banner></TMPL_IF>'));
    expect(stdout).toMatch(/^de +4 +0 +100%$/m);
    expect(stdout).toContain('Checked 10 pages: 0 errors, 1 warning.');
    expect(code).toBe(0);
  });

  test('exits 1 on an error, and --json prints only JSON', async () => {
    const { code, stdout } = await run(await siteWith('<a href="/gone">'), '--json');
    expect(JSON.parse(stdout).errors).toMatchObject([{ severity: 'error', code: 'broken-link', pageCount: 8 }]);
    expect(code).toBe(1);
  });

  test('a database without pages does not pass', async () => {
    expect(await run(await siteWith('', { rows: {} }))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('has no published page'),
    });
  });
});

describe('bodies', () => {
  test('a fragment must name an element of the page that the link leads to', async () => {
    const good =
      '## Цены\n[a](#цены) [b](page:3#nav) [c](/en/about/team#old) [d](#top) [e](#nav:~:text=a) [f](#/route)';
    const bad = '[g](#цена) [h](page:3#цены) [i](https://other.example/#nosuch)';
    const report = await check('<p id="nav"><a name="old">', { rows: withBody(`${good} ${bad}`) });
    expect(report.errors).toEqual([]);
    expect(report.warnings).toMatchObject([
      { message: 'The link #цена leads to no heading or id on its page. Did you mean "цены"?', pages: ['en/contact'] },
      { message: 'The link /en/about#цены leads to no heading or id on that page.', code: 'broken-fragment' },
    ]);
  });

  test('links to pages that are not there are named as typed', async () => {
    const { errors } = await check('', { rows: withBody('[a](nosuch.md) [b](page:99) [c]({{< ref "gone" >}})') });
    expect(messages(errors)).toEqual([
      ...['nosuch.md', 'page:99'].map(
        (link) => `The link ${link} leads to a page that is missing, a draft, or outside its dates.`,
      ),
      'The link gone leads to no page or file.',
    ]);
  });

  test('shortcodes that are shown as text are named', async () => {
    const rows = withBody('{{< note >}} {{< notes >}} {{< video a >}} `{{< code >}}` {{< /ref >}}');
    const { warnings } = await check('', { rows, files: { 'templates/shortcodes/note.tmpl': '<TMPL_VAR kind>' } });
    expect(messages(warnings)).toEqual([
      'The shortcode "notes" is shown as text, because it is unknown. Did you mean "note"?',
      'The shortcode "video" is shown as text, because it is unknown. Write templates/shortcodes/video.tmpl.',
      'The shortcode "ref" is shown as text, because its closing tag has no opening tag.',
    ]);
  });
});

test("a language that is named by its country's code gets a warning", async () => {
  const { warnings } = await check('', { rows: tree({ 1: { jp: 'jp' } }) });
  expect(warnings.filter(({ code }) => code === 'language-tag')).toMatchObject([
    { message: expect.stringContaining('Use "ja" for Japanese.') },
  ]);
});
