import { expect, onTestFinished, test, vi } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { anyName, PageLookup, Template } from '../../src/index.js';
import { Site } from '../../src/site/site.js';
import { describeDialects } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { openSite, put, tree } from '../support/site.js';

async function library({
  dialect = 'sqlite',
  source = '<TMPL_VAR title><TMPL_VAR extra>',
  files = {},
  options = {},
} = {}) {
  const opened = await openSite({ dialect, files: { 'templates/page.tmpl': source, ...files } });
  const pages = await PageLookup.open({ site: opened.dir, database: opened.database.url, ...options });
  onTestFinished(() => pages.close());
  return { ...opened, pages, render: async (...args) => (await pages.lookup(...args)).render() };
}

describeDialects('PageLookup', (dialect) => {
  test('gives a filled template that takes more parameters', async () => {
    const { pages } = await library({ dialect });
    for (const key of ['de', '/de', { lang: 'de', internalId: 1 }, { lang: 'DE', internalId: '1' }]) {
      const page = await pages.lookup(key);
      expect(page).toMatchObject({
        pageId: 'de',
        lang: 'de',
        internalId: 1,
        status: 200,
        fields: { title: 'DE', priority: 1 },
      });
      expect(page.headers).toMatchObject({
        'content-type': 'text/html; charset=utf-8',
        'cache-control': 'max-age=86400',
      });
      expect(page.fields).not.toHaveProperty('template');
      expect(page.template).toBeInstanceOf(Template);
      page.template.param({ extra: '<1>' });
      expect(await page.render()).toBe('DE&lt;1&gt;');
    }
  });

  test('gives the not-found page, or nothing when handleNotFound is off', async () => {
    const { pages, render } = await library({ dialect });
    expect(await pages.lookup({ lang: 'de', internalId: 9 })).toMatchObject({ status: 404, pageId: 'de/404' });
    expect(await render("de/'\0")).toBe('DE/404: de/&#39;\0');
    expect(await pages.lookup('de/x', { handleNotFound: false })).toBeUndefined();
  });

  test('takes another prefix for one call', async () => {
    const { render, dir, database } = await library({ dialect });
    const other = await Site.open({ site: dir, database: database.url, prefix: 'other_' });
    await migrate(other.database);
    await put(other, tree({ 1: { en: { pageId: 'en', title: 'Other' } } }));
    await other.close();
    expect([await render('en', { prefix: 'other_' }), await render('en')]).toEqual(['Other', 'EN']);
  });
});

test('overrides hold for one call, and options are merged over the defaults', async () => {
  const { pages, render } = await library({ source: '<TMPL_VAR title>|<TMPL_VAR pageId>|<TMPL_VAR href.self>' });
  expect(await render('en', { remove: ['TITLE'], objects: { href: false } })).toBe('|en|');
  expect(await render('en/about', { templateParams: { default_escape: 'url' } })).toBe('EN%2FABOUT||%2Fen%2Fabout');
  expect(await render('en', { baseUrl: 'https://example.org/a' })).toBe('EN||/a/en');
  expect(await render('x', { defaultLang: 'de', templateParams: { defaultEscape: 'none' } })).toBe('DE/404: x');
  expect((await pages.lookup('en', { expiry: false, charset: 'latin1' })).headers).toEqual({
    'content-type': 'text/html; charset=latin1',
    'content-language': 'en',
    'cache-control': 'no-cache',
  });
  expect(await render('en')).toBe('EN||/en');
  await expect(pages.lookup('en', { expirey: false })).rejects.toMatchObject({ code: 'CONFIG_INVALID' });
});

test("a site's own objects may be factories, classes or modules, and are made only when named", async () => {
  const unused = vi.fn();
  class Greeter {
    constructor({ lang, name }) {
      this.where = `${name} in ${lang}`;
    }
    async greet(whom) {
      return `${this.where} greets ${whom}`;
    }
  }
  const { render } = await library({
    source: `<TMPL_VAR NAME="a.greet('Ü')">|<TMPL_VAR b.Any>|<TMPL_VAR c.title>|<TMPL_VAR d.self>`,
    files: { 'lib/c.mjs': 'export default async ({ fields }) => fields' },
    options: {
      objects: {
        a: Greeter,
        b: () => ({ [anyName]: (name) => name }),
        c: './lib/c.mjs',
        d: 'CGI::Application::Plugin::PageLookup::Href',
        unused,
      },
    },
  });
  expect(await render('de')).toBe('a in de greets Ü|Any|DE|/de');
  expect(unused).not.toHaveBeenCalled();
});

test.each([
  ['export const x = 1', 'needs a factory or a class'],
  ['throw new Error("oops")', 'failed to load: oops'],
])('a module that is no smart object is named: %s', async (code, message) => {
  const { render } = await library({
    source: '<TMPL_VAR c.x>',
    files: { 'c.mjs': code },
    options: { objects: { c: 'c.mjs' } },
  });
  await expect(render('en')).rejects.toMatchObject({
    file: expect.stringMatching(/c\.mjs$/),
    message: expect.stringContaining(message),
  });
});

test('a page column named like one of structure does not disturb the tree', async () => {
  const { site, render } = await library({
    source: '<TMPL_VAR rank> <TMPL_LOOP menu.children><TMPL_VAR this.pageId></TMPL_LOOP>',
  });
  await put(site, { pages: [{ lang: 'en', internalId: 3, rank: 'captain' }] });
  await expect.poll(() => render('en/about')).toBe('captain en/about/team');
});

test('a site with no database says how to make one', async () => {
  await expect(PageLookup.open({ site: folder() })).rejects.toThrow('Make it with: pagelookup seed');
});
