import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkSite } from '../../src/checking/check-site.js';
import { exportSite } from '../../src/exporting/export-site.js';
import { LANGUAGES, page, seeded } from '../seeding/seeded-site.js';
import { folder } from '../support/folder.js';
import { put } from '../support/site.js';
import { NEWS, newsSite, POSTS } from './news-site.js';

const links = (call) => `<TMPL_LOOP NAME="collection.news.${call}"><a href="<TMPL_VAR this.url>">x</a></TMPL_LOOP>`;
const list = `${links('items()')}${links('pager.pages')}${links("terms('tags')")}<a href="<TMPL_VAR collection.news.feed>">x</a>`;

it('exports every screen, term and feed as it is served', async () => {
  const { site, text } = await newsSite({ list });
  const out = path.join(folder({}), 'out');
  expect((await exportSite(site, out)).errors).toEqual([]);
  const extra = fs.readdirSync(out, { recursive: true }).filter((name) => /(page|tags)\/.*html$|feed\.xml$/.test(name));
  expect(extra.sort()).toEqual([
    'de/neues/feed.xml',
    'de/neues/tags/mond/index.html',
    'en/news/feed.xml',
    'en/news/page/2/index.html',
    'en/news/page/3/index.html',
    'en/news/tags/moon/index.html',
    'en/news/tags/moon/page/2/index.html',
    'en/news/tags/sun/index.html',
  ]);
  for (const name of extra) {
    expect(fs.readFileSync(path.join(out, name), 'utf8')).toBe(await text(`/${name.replace('/index.html', '')}`));
  }
});

describe('check', () => {
  const findings = async (options) => {
    const { errors, warnings } = await checkSite((await newsSite(options)).site);
    return [...errors, ...warnings.filter(({ code }) => code !== 'missing-translation' && code !== 'missing-404')];
  };

  it('follows the links on every screen', async () => {
    const broken = '<TMPL_IF collection.news.term><a href="/en/news/page/9">x</a></TMPL_IF>';
    const found = await findings({ list: list + broken });
    expect(found.filter(({ message }) => message.includes('post-'))).toEqual([]);
    expect(found.filter(({ severity }) => severity === 'error')).toMatchObject([{ code: 'broken-link', pageCount: 4 }]);
  });

  it.each([
    [{ news: { under: 'en/nwes' } }, '"collections.news.under" names "en/nwes", which is no page'],
    [{ news: { sort: '-dates' } }, 'names "dates", which no item has. Did you mean "date"?'],
    [{ news: { groupBy: ['tag'] } }, '"collections.news.groupBy" names "tag"'],
    [{ posts: [...POSTS, { date: '03/04/2024' }] }, 'can be read in two ways'],
    [{ list: '<TMPL_VAR collection.nwes.feed>' }, 'no collection "nwes". It has: news.'],
    [{ list: '<TMPL_VAR collection.news.pagr>' }, 'no "pagr". Did you mean "pager"?'],
    [{ list: links("terms('topics')") }, 'not grouped by "topics"'],
    [{ list: links("latest(3, 'titel')") }, 'asked for "titel"'],
    [{ list: '<TMPL_LOOP NAME="collection.news.items()"><TMPL_VAR this.date></TMPL_LOOP>' }, "as in items('date')"],
  ])('reports %j', async (options, message) => {
    expect((await findings(options)).map((finding) => finding.message)).toContainEqual(
      expect.stringContaining(message),
    );
  });
});

describe('a new post', () => {
  const seeds = {
    ...LANGUAGES,
    'pages/news/index.en.md': page('News'),
    'pages/news/m.en.md': page('M'),
    'pages/news/2024/z.en.md': page('Z'),
  };
  const config = { collections: { news: NEWS } };

  it('changes the place of no other, and a fresh clone gives the same places', async () => {
    const { write, seed, places, clone } = await seeded(seeds, { config });
    const before = await places();
    write({ 'pages/news/1.en.md': page('1'), 'pages/news/2024/a.en.md': page('A') });
    await seed();
    expect(await places()).toMatchObject(before);
    expect(await (await clone()).places()).toEqual(await places());
  });

  it('that is made in the database keeps its place through a pull, also when more files come', async () => {
    const { site, write, seed, pull, places, clone } = await seeded(seeds, { config });
    const [lineage, rank] = (await places())['en/news/m'].split(',');
    await put(site, {
      structure: [{ internalId: 77777, lineage, rank: Number(rank) + 2, template: 'page.tmpl', priority: 0.5 }],
      pages: [{ lang: 'en', internalId: 77777, pageId: 'en/news/b', title: 'B' }],
    });
    const before = await places();
    await pull();
    expect(await (await clone()).places()).toEqual(before);
    write({ 'pages/news/a.en.md': page('A'), 'pages/news/c.en.md': page('C') });
    await seed();
    expect(await places()).toMatchObject(before);
    expect(await (await clone()).places()).toEqual(await places());
  });
});
