import { onTestFinished } from 'vitest';
import { KEYS } from '../../src/content/writing/keys.js';
import { migrate } from '../../src/db/migrate.js';
import { createServer } from '../../src/server/create-server.js';
import { Site } from '../../src/site/site.js';
import { emptyDatabase } from './databases.js';
import { folder } from './folder.js';

export const TEMPLATES = {
  'templates/page.tmpl': '<h1><TMPL_VAR title></h1><TMPL_VAR body>',
  'templates/404.tmpl': '<TMPL_VAR title>: <TMPL_VAR pagelookup_message>',
};

/**
 * Rows for a tree of pages: `{ 1: { at: '', rank: 0, en: 'en', de: { pageId: 'de', draft: 1 } } }`.
 * A key that is no column of `structure` is a language. A page's title is its pageId in capitals unless given.
 */
export function tree(pages, languages = []) {
  const rows = { lang: [...languages], structure: [], pages: [] };
  for (const id of Object.keys(pages)) {
    const internalId = Number(id);
    const { at = '', rank = internalId, template = 'page.tmpl', priority = 0.5, ...rest } = pages[id];
    const { changefreq = null, lastmod = '2024-01-01', ...versions } = rest;
    rows.structure.push({ internalId, lineage: at, rank, template, priority, changefreq, lastmod });
    for (const lang of Object.keys(versions)) {
      const page = typeof versions[lang] === 'string' ? { pageId: versions[lang] } : versions[lang];
      rows.pages.push({ lang, internalId, title: page.pageId.toUpperCase(), ...page });
      if (!rows.lang.some((row) => row.lang === lang)) rows.lang.push({ lang });
    }
  }
  return rows;
}

/** Home, contact, about with a child, and not-found pages, in English and German. */
export const SMALL_SITE = tree({
  1: { rank: 0, en: 'en', de: 'de', priority: 1, changefreq: 'daily' },
  2: { rank: 1, en: 'en/contact', de: 'de/kontakt' },
  3: { rank: 2, en: 'en/about', de: 'de/über-uns' },
  4: { at: '2', rank: 0, en: 'en/about/team', de: 'de/über-uns/team' },
  404: { template: '404.tmpl', priority: null, en: 'en/404', de: 'de/404' },
});

/** Writes rows, given by table, in one edit. */
export function put(site, rows) {
  return site.content.write(async (edit) => {
    const tables = Object.keys(KEYS).filter((table) => rows[table]);
    for (const table of tables) await edit.addColumns(table, rows[table].flatMap(Object.keys));
    for (const table of tables) await edit.put(table, rows[table]);
  });
}

/** A site of ours with these rows, closed when the test ends. With `adopt`, a database made by that SQL instead. */
export async function openSite({ dialect = 'sqlite', rows = SMALL_SITE, adopt = '', files = {}, config = {} } = {}) {
  const database = await emptyDatabase(dialect);
  if (adopt) await database.sql(adopt);
  const dir = folder({ ...TEMPLATES, ...files });
  const site = await Site.open({ site: dir, database: database.url, ...config }, { create: true });
  onTestFinished(() => site.close());
  if (!adopt) {
    await migrate(site.database);
    await put(site, rows);
  }
  return { site, dir, database };
}

/** `openSite` behind the app that `serve` runs. `get` injects a request. */
export async function serveSite(options = {}) {
  const opened = await openSite({ ...options, config: { baseUrl: 'https://example.org', ...options.config } });
  const logged = [];
  const app = await createServer(opened.site, { stream: { write: (line) => logged.push(JSON.parse(line)) } });
  onTestFinished(() => app.close());
  const get = (url, headers = {}) => app.inject({ url: url.replace(/[^!-~]+/g, encodeURIComponent), headers });
  return { ...opened, app, get, logged };
}
