import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PageLookup } from '../../src/site/page-lookup.js';
import { describeDialects } from '../support/databases.js';
import { openSite, put, serveSite, tree } from '../support/site.js';

const BODY_ONLY = { 'templates/page.tmpl': '<TMPL_VAR body>' };

/** A site whose page `about` has this body in English, German and Swiss German. Only English has the logbook. */
function siteWith(body, { files = {}, config = {}, page = {}, dialect = 'sqlite' } = {}) {
  const about = (pageId) => ({ pageId, body, bodyFormat: 'markdown', ...page });
  const rows = tree(
    {
      1: { en: about('en/about'), de: about('de/über-uns'), 'de-CH': about('de-CH/über-uns') },
      2: { at: '1', en: 'en/about/team', de: 'de/über-uns/leute' },
      3: { at: '1', en: 'en/about/logbook', de: { pageId: 'de/entwurf', draft: 1 } },
    },
    [{ lang: 'de' }, { lang: 'de-CH', fallback: 'de' }],
  );
  return { dialect, rows, config, files: { ...BODY_ONLY, ...files } };
}

async function serve(body, options = {}) {
  const served = await serveSite(siteWith(body, options));
  const names = ['about/index', 'about/team', 'about/logbook'].map((name, at) => ({
    name,
    internalId: at + 1,
    former: 0,
  }));
  await served.site.content.write(({ queries }) => queries.db.insertInto('page_files').values(names).execute());
  return { ...served, html: async (url = '/en/about') => (await served.get(url)).body.trim() };
}

const hrefs = (html) => [...html.matchAll(/href=\\?"([^"\\]*)/g)].map(([, url]) => decodeURI(url));

describeDialects('links to pages', (dialect) => {
  test('lead to the page in the nearest language, wherever it is now', async () => {
    const body = '[a](team.md#board) [b](../about/team.de.md?x=1) [c](page:3) [d](/about/_index.md)';
    const { html, site } = await serve(body, { dialect });
    expect(hrefs(await html())).toEqual([
      '/en/about/team#board',
      '/en/about/team?x=1',
      '/en/about/logbook',
      '/en/about',
    ]);
    expect(hrefs(await html('/de-CH/über-uns'))).toEqual([
      '/de/über-uns/leute#board',
      '/de/über-uns/leute?x=1',
      '/en/about/logbook',
      '/de-CH/über-uns',
    ]);
    await put(site, { pages: [{ lang: 'en', internalId: 2, pageId: 'en/people' }] });
    expect(hrefs(await html())[0]).toBe('/en/people#board');
  });

  test("may be Hugo's ref, which finds a file by its bare name from anywhere", async () => {
    const { html, site } = await serve('', { dialect });
    const body = '[a]({{< ref "logbook" >}}) [b]({{< ref "about/_index.md" >}}) [c]({{< ref "log%" >}})';
    await put(site, tree({ 4: { en: { pageId: 'en/news', body, bodyFormat: 'markdown' } } }));
    expect(await html('/en/news')).toBe(
      '<p><a href="/en/about/logbook">a</a> <a href="/en/about">b</a> <a href="log%">c</a></p>',
    );
  });

  test('stay as typed if they find no page', async () => {
    const typed = ['nosuch.md', 'page:99', 'page:9999999999', 'https://a.example/team.md', '//a.example/team.md'];
    const { html } = await serve(typed.map((url) => `[x](${url})`).join(' '), { dialect });
    expect(hrefs(await html())).toEqual(typed);
  });
});

test('under a sub-path, links from the root move there, and nothing else does', async () => {
  const body = `<a title="> href=/a" href='/b'>href="/c"</a><!-- <a href="/d"> --><img srcset="/e 1x,/f 2x" src=//g>`;
  const config = { baseUrl: 'https://example.org/docs' };
  const { html } = await serve(`${body}<a href=page:2><a href="/no.md">`, { config, page: { bodyFormat: 'html' } });
  expect(await html('/docs/en/about')).toBe(
    `${body.replace(/\/[bef]/g, '/docs$&')}<a href="/docs/en/about/team"><a href="/docs/no.md">`,
  );
});

test.each([
  ['<p>No link, only the word href.</p>', '<p>No link, only the word href.</p>'],
  ['<A HREF\n= "/b">b</A>', '<A HREF\n= "/docs/b">b</A>'],
  ['<img srcset="/b.png 2x">', '<img srcset="/docs/b.png 2x">'],
])('the HTML body %j is searched for links however they are written', async (body, expected) => {
  const config = { baseUrl: 'https://example.org/docs' };
  const { html } = await serve(body, { config, page: { bodyFormat: 'html' } });
  expect(await html('/docs/en/about')).toBe(expected);
});

test('every way to a body gives resolved links and shortcodes', async () => {
  const body = '[a](page:2) {{< title >}}';
  const expected = '<p><a href="/en/about/team">a</a> EN/ABOUT</p>\n';
  const files = { 'templates/shortcodes/title.tmpl': '<TMPL_VAR title>\n' };
  const menu = { 'templates/page.tmpl': `<TMPL_LOOP NAME="menu.structure('body')"><TMPL_VAR this.body></TMPL_LOOP>` };
  expect((await (await serve(body, { files: { ...files, ...menu } })).get('/en/about/team')).body).toBe(expected);

  const { get, dir, database } = await serve(body, { files });
  expect((await get('/api/lookup/en/about')).json().fields.body).toBe(expected);

  const seen = [];
  const hooks = { afterOutput: (_text, page) => void seen.push(page.fields.body) };
  const library = await PageLookup.open({ site: dir, database: database.url, hooks });
  onTestFinished(() => library.close());
  const page = await library.lookup('en/about');
  expect([page.fields.body, page.template.output(), await page.render()]).toEqual([expected, expected, expected]);
  expect(seen.at(-1)).toBe(expected);
});

test('a body is compiled once, however often the database changes', async () => {
  const { html, site } = await serve('[a](page:2)');
  const compile = vi.spyOn(site.bodies.markdown, 'compile');
  await html();
  await put(site, { pages: [{ lang: 'en', internalId: 2, pageId: 'en/people' }] });
  expect(hrefs(await html())).toEqual(['/en/people']);
  expect(compile).toHaveBeenCalledTimes(1);
});

describe('shortcodes', () => {
  const files = {
    'templates/shortcodes/note.tmpl': '<aside class="<TMPL_VAR kind>"><TMPL_VAR inner></aside>\n',
    'templates/shortcodes/echo.tmpl': '<TMPL_VAR arg1>\n',
    'templates/shortcodes/button.tmpl': '<a href="<TMPL_VAR href>"><TMPL_VAR innerSource></a>',
    'templates/shortcodes/link.tmpl': '<TMPL_VAR NAME="href.to(arg1)">',
    'templates/shortcodes/again.tmpl': '(<TMPL_VAR body>)',
    'templates/shortcodes/liquid.liquid': '{{ arg1 }}{{ inner }}',
  };

  test.each([
    ['{{< note kind="tip" >}}*a* {{< echo b >}}{{< /note >}}', '<aside class="tip"><em>a</em> b</aside>'],
    ['{{< note kind=`"><b>` inner="<b>" />}}', '<aside class="&quot;&gt;&lt;b&gt;"></aside>'],
    [
      '{{< echo "JavaScript: {{< echo <TMPL_VAR title> >}}" >}}',
      'JavaScript: {{&lt; echo &lt;TMPL_VAR title&gt; &gt;}}',
    ],
    ['{{< button href=" javascript:x()" >}}*<b>*{{< /button >}}', '<a >*&lt;b&gt;*</a>'],
    ['[a](java{{< echo "script:x()" >}})', '<p><a >a</a></p>'],
    ['[a]({{< echo `/b?c&"d` >}})', '<p><a href="/b?c&amp;&quot;d">a</a></p>'],
    [
      '[a]({{< link 2 >}}) [b]({{< echo team.md >}})',
      '<p><a href="/en/about/team">a</a> <a href="/en/about/team">b</a></p>',
    ],
    ['{{< ref "team#a" >}} {{< relref path="about" lang="de" >}}', '/en/about/team#a /de/%C3%BCber-uns'],
    ['{{< ref "/team" >}} {{< ref "#a" >}}', '/team #a'],
    ['{{< liquid "<b>" >}}*c*{{< /liquid >}}', '&lt;b&gt;<em>c</em>'],
    ['a {{< again >}}', '<p>a (<p>a </p>\n)</p>'],
    ['{{< constructor >}} {{< ../page >}}', '<p>{{&lt; constructor &gt;}} {{&lt; ../page &gt;}}</p>'],
  ])('%j gives %j, even where templates escape nothing', async (body, expected) => {
    const { html } = await serve(body, { files, config: { templateParams: { defaultEscape: 'none' } } });
    expect(await html()).toBe(expected);
  });

  test('templates leave a page cacheable, and a component decides as it does when embedded', async () => {
    const sum = ({ args, params }) => `${Number(args[0]) + Number(params.plus)} ${params.inner}`;
    const config = { components: { sum } };
    const caching = async (body) =>
      (await (await serve(body, { files, config })).get('/en/about')).headers['cache-control'];
    expect(await caching('{{< echo a >}}')).toBe(await caching('a'));
    expect(await caching('{{< sum 1 plus=2 />}}')).toContain('private');
    expect(await (await serve('{{< sum 1 plus=2 >}}*a*{{< /sum >}}', { config })).html()).toBe('3 <em>a</em>');
  });

  test('a template that is added later is found', async () => {
    const { html, dir } = await serve('{{< late >}}');
    expect(await html()).toBe('<p>{{&lt; late &gt;}}</p>');
    fs.mkdirSync(path.join(dir, 'templates/shortcodes'));
    fs.writeFileSync(path.join(dir, 'templates/shortcodes/late.tmpl'), 'here');
    await expect.poll(html, { timeout: 10_000 }).toBe('here');
  });
});

describe('toc', () => {
  const body = '### A\n## B <i>\n#### C\n### D\n## E';
  const item = '<TMPL_VAR this.level>#<TMPL_VAR this.id> <TMPL_VAR this.text>';
  const list = `<TMPL_LOOP toc.headings>[${item}<TMPL_LOOP this.headings>(${item})</TMPL_LOOP>]</TMPL_LOOP>`;
  const listed = '[3#a A][2#b-i B &lt;i&gt;(4#c C)(3#d D)][2#e E]';
  const page = async (template, options = {}) =>
    (await serve(body, { files: { 'templates/page.tmpl': template }, ...options })).html();

  test('nests the headings of the body', async () => expect(await page(list)).toBe(listed));

  test("gives way to a site's own column, parameter and object", async () => {
    const both = `<TMPL_VAR toc>/<TMPL_VAR toc.own>`;
    expect(await page(both, { page: { toc: 'column' } })).toBe('column/');
    expect(await page(both, { config: { objects: { TOC: () => ({ own: 'object' }) } } })).toBe('/object');
    const hooks = { afterLoad: (template) => template.offer({ toc: { own: 'parameter' } }) };
    expect(await page(both, { config: { hooks } })).toBe('/parameter');
  });

  test('is absent for a template that asks it for something else', async () => {
    expect(await page('<TMPL_IF toc>own: <TMPL_VAR toc.own></TMPL_IF>')).toBe('');
  });

  test('is there for other template languages, and under another name', async () => {
    const liquid = { config: { engines: { '.tmpl': 'liquid' } } };
    expect(await page('{% for heading in toc.headings %}{{ heading.id }} {% endfor %}', liquid)).toBe('a b-i e');
    expect(await page(list.replace('toc', 'contents'), { config: { objects: { contents: 'toc' } } })).toBe(listed);
  });

  test('can be switched by a column called toc, as in Hugo', async () => {
    const switched = `<TMPL_IF toc>${list}</TMPL_IF>`;
    expect(await page(switched, { page: { toc: '1' } })).toBe(listed);
    expect(await page(switched, { page: { toc: '0' } })).toBe('');
  });
});

test.each([
  [{}, []],
  [{ templateParams: { default_escape: 0 } }, ['title', 'body']],
  [{ templateParams: { defaultEscape: 'None' }, search: { htmlFields: [] } }, []],
])('with config %j, search reads %j as HTML', async (config, htmlFields) => {
  expect((await openSite({ config })).site.config.search).toMatchObject({ htmlFields });
});

test('the shortcode of docs/markdown.md works as printed', async () => {
  const manual = fs.readFileSync(new URL('../../docs/markdown.md', import.meta.url), 'utf8');
  const [body, template] = [...manual.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
  const { html } = await serve(body, { files: { 'templates/shortcodes/note.tmpl': template } });
  expect(await html()).toBe('<aside class="note tip"><p>Bring a <strong>warm</strong> coat.</p>\n</aside>');
});
