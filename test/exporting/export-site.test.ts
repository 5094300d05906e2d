import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { exportSite } from '../../src/exporting/export-site.js';
import { cli } from '../support/cli.js';
import { describeDialects } from '../support/databases.js';
import { folder, writeFiles } from '../support/folder.js';
import { openSite, put, serveSite, tree } from '../support/site.js';

const filesIn = (dir) =>
  fs
    .readdirSync(dir, { recursive: true })
    .filter((name) => fs.lstatSync(path.join(dir, name)).isFile())
    .sort();
const read = (dir, name) => fs.readFileSync(path.join(dir, name), 'utf8');

async function exported(options) {
  const opened = await openSite(options);
  const out = path.join(folder(), 'out');
  return { ...opened, out, result: await exportSite(opened.site, out) };
}

describeDialects('export', (dialect) => {
  test('writes what the server gives: pages, 404s, documents, redirects and assets', async () => {
    const files = { 'public/css/ü.css': 'a{}', 'public/.env': 'secret', 'public/.well-known/x': 'x' };
    const { site, get } = await serveSite({ dialect, files });
    await put(site, tree({ 2: { rank: 1, en: 'en/write', de: { pageId: 'de/kontakt', draft: 1 } } }));
    const out = folder();

    expect(await exportSite(site, out)).toMatchObject({ pages: 7, redirects: 2, assets: 2, errors: [] });
    const pages = ['de', 'de/über-uns', 'de/über-uns/team', 'en', 'en/about', 'en/about/team', 'en/write'];
    const others = ['.well-known/x', 'css/ü.css', 'robots.txt', 'sitemap.xml'];
    const rest = [
      '.pagelookup-export',
      '404.html',
      'de/404.html',
      'en/404.html',
      'index.html',
      'en/contact/index.html',
    ];
    expect(filesIn(out)).toEqual([...pages.map((page) => `${page}/index.html`), ...others, ...rest].sort());
    for (const page of pages) expect(read(out, `${page}/index.html`)).toBe((await get(`/${page}`)).body);
    for (const name of others) expect(read(out, name)).toBe((await get(`/${name}`)).body);
    expect(read(out, 'de/404.html')).toBe('DE/404: ');
    expect(read(out, 'index.html')).toContain('content="0; url=/en"');
    expect(read(out, 'en/contact/index.html')).toContain('<link rel="canonical" href="https://example.org/en/write">');
  });

  test('no pageId of an adopted database writes outside the folder', async () => {
    const pageIds = [
      '../up',
      'a/../../up',
      '..',
      'a//b',
      '.pagelookup-export',
      'x'.repeat(300),
      'en/a.html',
      'en/a.html/b',
    ];
    const adopt = `
      create table cgiapp_structure (internalId integer, template varchar(20));
      create table cgiapp_pages (pageId varchar(400), lang varchar(2), internalId integer);
      insert into cgiapp_structure values ${pageIds.map((_, id) => `(${id}, 'page.tmpl')`)};
      insert into cgiapp_pages values ${pageIds.map((pageId, id) => `('${pageId}', 'en', ${id})`)}`;
    const { out, result } = await exported({ dialect, adopt });
    expect(fs.readdirSync(path.dirname(out))).toEqual(['out']);
    expect(result.pages).toBe(1);
    expect(result.errors).toHaveLength(7);
    expect(result.errors.join()).toContain('too long for a file');
    expect(filesIn(out)).toContain('en/a.html');
  });
});

describe('the folder', () => {
  test("is refused if it holds someone else's files, is a file, or is a source of the site", async () => {
    const { site, dir } = await openSite();
    const theirs = folder({ 'index.html': 'mine' });
    for (const out of [theirs, path.join(theirs, 'index.html'), dir, path.join(dir, 'public/out')]) {
      await expect(exportSite(site, out)).rejects.toMatchObject({ code: 'FILE_EXISTS' });
    }
    await expect(exportSite(site, path.join(theirs, 'index.html/out'))).rejects.toThrow('The export failed');
    expect(filesIn(theirs)).toEqual(['index.html']);
  });

  test('loses what is gone from the site, and keeps what its owner added', async () => {
    const { site, out } = await exported();
    writeFiles(out, { '.git/HEAD': 'ref', 'en/notes.txt': 'mine' });
    const elsewhere = folder({ 'index.html': 'theirs' });
    fs.symlinkSync(elsewhere, path.join(out, 'en/new'));
    await put(site, tree({ 2: { rank: 1, en: { pageId: 'en/contact', draft: 1 } }, 9: { en: 'en/new' } }));

    expect((await exportSite(site, out)).errors).toEqual([expect.stringContaining('"en/new" is left out')]);
    expect(fs.existsSync(path.join(out, 'en/contact'))).toBe(false);
    expect([read(out, '.git/HEAD'), read(out, 'en/notes.txt'), read(elsewhere, 'index.html')]).toEqual([
      'ref',
      'mine',
      'theirs',
    ]);
  });

  test('stays as it was when a template is broken', async () => {
    const { site, dir, out } = await exported();
    const before = filesIn(out);
    writeFiles(dir, { 'templates/404.tmpl': '<TMPL_IF a>' });
    site.templates.clear();
    await expect(exportSite(site, out)).rejects.toMatchObject({ code: 'TEMPLATE_SYNTAX' });
    expect(filesIn(out)).toEqual(before);
  });
});

test('relative links keep their meaning, and bytes their charset', async () => {
  const files = { 'templates/page.tmpl': 'ü<a href="../x"><img src=y><a href="#z"><a href="tel:1"><a href="/w">' };
  const { out, result } = await exported({
    files,
    config: { charset: 'iso-8859-1', baseUrl: 'https://example.org/docs' },
  });
  expect(fs.readFileSync(path.join(out, 'en/contact/index.html'), 'latin1')).toBe(
    'ü<a href="/docs/en/../x"><img src=/docs/en/y><a href="#z"><a href="tel:1"><a href="/w">',
  );
  expect([...result.warnings]).toEqual([expect.stringContaining('<meta charset>')]);
  expect(read(out, 'index.html')).toContain('url=/docs/en"');
});

test("the site's own robots.txt wins, and linked folders are followed once", async () => {
  const { site, dir } = await openSite({ files: { 'public/robots.txt': 'mine' } });
  fs.symlinkSync(folder({ 'a.png': '.' }), path.join(dir, 'public/images'));
  fs.symlinkSync(path.join(dir, 'public'), path.join(dir, 'public/again'));
  const out = folder();
  expect((await exportSite(site, out)).assets).toBe(2);
  expect([read(out, 'robots.txt'), read(out, 'images/a.png')]).toEqual(['mine', '.']);
});

test('a file is there as it was saved, with its accents composed, and as a page links to it', async () => {
  const [gull, bear, lion] = ['möwe.svg', 'bär.svg', 'löwe.svg'];
  const apart = (name) => name.normalize('NFD');
  const { out, result } = await exported({
    files: {
      [`public/${apart(gull)}`]: 'gull',
      [`public/${bear}`]: 'bear',
      [`public/${lion}`]: 'lion',
      'templates/page.tmpl': `<img src="/${encodeURI(apart(bear))}">`,
    },
  });
  expect([gull, apart(gull), bear, apart(bear)].map((name) => read(out, name))).toEqual([
    'gull',
    'gull',
    'bear',
    'bear',
  ]);
  expect(filesIn(out).filter((name) => name.startsWith('l'))).toEqual([lion]);
  expect(result).toMatchObject({ assets: 3, errors: [] });
});

test('a name that Windows cannot have is a warning, and on Windows is left out', async () => {
  const pageIds = ['en/aux', 'en/Nul.html', 'com1/a', 'en/why?', 'en/a:b', 'en/etc.', 'en/auxiliary', 'en/com10'];
  const rows = tree(Object.fromEntries(pageIds.map((en, id) => [id + 1, { en }])));
  const { site, result } = await exported({ rows });
  expect([result.pages, result.warnings.size]).toEqual([8, 6]);
  expect([...result.warnings]).toContainEqual(expect.stringMatching(/^"en\/aux\/index.html".*reserves the name "aux"/));

  const out = folder();
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => platform.mockRestore());
  const onWindows = await exportSite(site, out);
  expect([onWindows.pages, onWindows.errors.length]).toEqual([2, 6]);
  expect(fs.readdirSync(path.join(out, 'en')).sort()).toEqual(['404.html', 'auxiliary', 'com10', 'index.html']);
});

test.each([
  ['<META CharSet=utf-8>', 0],
  ['<meta http-equiv="Content-Type" content="text/html; charset=utf-8">', 0],
  ['<!-- <meta charset="utf-8"> -->', 1],
])('pages that start with %s give %i warning(s)', async (start, count) => {
  const { result } = await exported({ files: { 'templates/page.tmpl': `${start}ü` } });
  expect(result.warnings.size).toBe(count);
});

test('a site with no listed page gets no sitemap', async () => {
  const { out } = await exported({ rows: tree({ 1: { en: 'en', priority: null } }) });
  expect(filesIn(out)).not.toContain('sitemap.xml');
  expect(read(out, 'robots.txt')).not.toContain('Sitemap');
});

test('a handler is exported only if it gives every visitor the same', async () => {
  const feed = Object.assign(() => ({ content: '<feed/>', headers: { 'content-type': 'text/xml' } }), {
    cacheable: true,
  });
  const files = { 'templates/feed.xml.tmpl': '' };
  const { out, result } = await exported({ files, config: { handlers: { 'feed.xml': feed, cart: () => 'cart' } } });
  expect(read(out, 'feed.xml')).toBe('<feed/>');
  expect(result.warnings).toContain('The handler "cart" needs a running server.');
});

test('the command says what it wrote, and that baseUrl is missing', async () => {
  const { dir, database } = await openSite();
  const flags = ['export', '--site', dir, '--database', database.url];
  const { code, stdout, stderr } = await cli(...flags, '--out', folder());
  expect(stdout).toContain('Wrote 8 pages, 1 redirect and 0 assets');
  expect(stderr).toContain('no baseUrl');
  expect([code, (await cli(...flags)).code]).toEqual([0, 2]);
});
