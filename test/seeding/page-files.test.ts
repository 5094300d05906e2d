import fs from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { today } from '../../src/content/dates/calendar-day.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, SEEDS, seeded } from './seeded-site.js';

describeDialects('page files', (dialect) => {
  test('become pages, with the folders as their tree', async () => {
    const site = await seeded({ ...SEEDS, 'pages/404.en.md': page('Lost') }, { dialect });
    expect(await site.places()).toEqual({
      en: '0',
      'en/about': '1',
      'en/about/team': '1,0',
      'en/contact': '2',
      'en/404': '3',
    });
    expect(await site.pageAt('de/über-uns/team')).toMatchObject({
      internalId: await site.idOf('en/about/team'),
      title: 'Leute',
      body: 'About Leute.',
      bodyFormat: 'markdown',
      draft: 0,
      template: 'page.tmpl',
      changefreq: null,
      priority: 0.5,
      lastmod: today(),
    });
    expect(await site.pageAt('en/404')).toMatchObject({ internalId: 404, template: '404.tmpl', priority: null });
    expect((await site.get('/de/über-uns')).body).toBe('<h1>Über uns</h1><p>About Über uns.</p>\n');
  });

  test('keep every scalar as it was typed, in a column made for it', async () => {
    const keys = [
      'phone: 007',
      'answer: no',
      'Hero Image: a.png',
      'nothing:',
      'word: null',
      'big: 1e3',
      'since: 2020-02-19',
    ];
    const site = await seeded(
      { ...LANGUAGES, 'pages/a.en.md': page('1.10', keys), 'pages/b.en.md': page('yes', ['PHONE: 1']) },
      { dialect },
    );
    expect(await site.pageAt('en/a')).toMatchObject({
      title: '1.10',
      phone: '007',
      answer: 'no',
      Hero_Image: 'a.png',
      nothing: null,
      word: 'null',
      big: '1e3',
      since: '2020-02-19',
    });
    expect(await site.pageAt('en/b')).toMatchObject({ title: 'yes', phone: '1' });
  });
});

test('the keys of a page may be said in any of its files', async () => {
  const site = await seeded({
    ...LANGUAGES,
    'pages/a.en.html': page('A', ['id: 0', 'draft: true', 'Changefreq: Daily', 'url: /start/'], '<b>x</b>'),
    'pages/a.de.md': page('A', [
      'id: 0',
      'priority: 0,8',
      'lastmod: 19.02.2020',
      'template: 404.tmpl',
      'structure.tone: red',
    ]),
    'pages/a/b.en.md': page('B', ['hidden: yes', 'priority: 1', 'pages.rank: major']),
  });
  const shared = {
    internalId: 0,
    changefreq: 'daily',
    priority: 0.8,
    lastmod: '2020-02-19',
    template: '404.tmpl',
    tone: 'red',
  };
  expect(await site.pageAt('start')).toMatchObject({ ...shared, draft: 1, bodyFormat: 'html', body: '<b>x</b>\n' });
  expect(await site.pageAt('de/a')).toMatchObject({ ...shared, draft: 0 });
  expect(await site.pageAt('start/b')).toMatchObject({ priority: null, rank: 'major' });
});

test('the home page is first, then ranked pages, then the others by name', async () => {
  const files = {
    index: [],
    zoo: ['rank: 0'],
    yak: ['rank: 5'],
    emu: ['rank: 5'],
    'part-10': [],
    'part-9': [],
    ant: [],
  };
  const seeds = Object.entries(files).map(([name, keys]) => [`pages/${name}.en.md`, page(name, keys)]);
  const site = await seeded({ ...LANGUAGES, ...Object.fromEntries(seeds) });
  expect(await site.places()).toEqual({
    en: '0',
    'en/zoo': '1',
    'en/emu': '5',
    'en/yak': '6',
    'en/ant': '7',
    'en/part-9': '8',
    'en/part-10': '9',
  });
});

test('a language matches in any case, and names are composed', async () => {
  const site = await seeded({
    'lang.yaml': '- lang: pt-BR\n- lang: no\n  fallback: PT-br',
    [`pages/${'café'.normalize('NFD')}.pt-br.MD`]: 'No front matter.',
    'pages/x.NO.markdown': page('X', [`slug: ${'blåbær'.normalize('NFD')}`]),
  });
  expect(await site.pageAt('pt-BR/café')).toMatchObject({ lang: 'pt-BR', title: null, body: 'No front matter.' });
  expect(await site.pageAt('no/blåbær')).toMatchObject({ lang: 'no' });
  expect(await site.rows('lang')).toContainEqual({ lang: 'no', collation: null, fallback: 'pt-BR' });
});

test('a translated child of an untranslated parent is served, with a warning', async () => {
  const site = await seeded({
    ...LANGUAGES,
    'pages/about/index.en.md': page('A', ['slug: us']),
    'pages/about/team.de.md': page('T'),
  });
  expect((await site.get('/de/about/team')).statusCode).toBe(200);
  expect(site.report.warnings).toEqual([
    expect.stringMatching(/^seeds\/pages\/about\/team.de.md: Its parent "about" is not translated/),
  ]);
});

test('the not-found page follows status404, and does without 404.tmpl', async () => {
  const site = await seeded(
    { ...LANGUAGES, 'pages/404.en.md': page('Lost'), 'pages/a.en.md': page('A', ['id: 1001']) },
    { config: { status404: 1000 } },
  );
  fs.rmSync(`${site.dir}/templates/404.tmpl`);
  site.remove('pagelookup.lock');
  site.write({ 'pages/b.en.md': page('B') });
  await site.seed();
  expect(await site.pageAt('en/404')).toMatchObject({ internalId: 1000, template: 'page.tmpl' });
  expect(await site.idOf('en/b')).toBe(1002);
});

const CLEAN = '---\ntitle: Grüße – „hallo“\n---\nEins\n\nZwei €\n';
test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['UTF-16', iconv.encode(CLEAN, 'utf-16')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['blank lines and spaces', `\n${CLEAN.replaceAll('---\n', '--- \n\n')}\n\n`],
])('a file with %s reads like a clean one', async (_, saved) => {
  const site = await seeded({ ...LANGUAGES, 'pages/a.de.md': saved });
  expect(await site.pageAt('de/a')).toMatchObject({ title: 'Grüße – „hallo“', body: 'Eins\n\nZwei €' });
});

test('litter is ignored in silence, and other strange files with a warning', async () => {
  const litter = [
    '.DS_Store',
    'pages/a.en.md~',
    'pages/.a.en.md.swp',
    'pages/#a.en.md#',
    'pages/a.en.md.bak',
    '~$values.csv',
    'README.md',
    'uploads/Thumbs.db',
  ];
  const strange = ['pages/a.en copy.md', 'pages/photo.jpg', 'value.csv'];
  const site = await seeded({
    ...LANGUAGES,
    'pages/a.en.md': page('A'),
    ...Object.fromEntries([...litter, ...strange].map((name) => [name, '\0'])),
  });
  expect(await site.rows('pages')).toHaveLength(1);
  expect(site.report.warnings.map((warning) => warning.split(':')[0])).toEqual(strange.map((name) => `seeds/${name}`));
  expect(site.report.warnings[2]).toContain('Did you mean "values"?');
});

test.each([
  [['prority: 1'], ':3: "prority" is taken as a column of your own. Did you mean "priority"?'],
  [['url: healthz'], ':3: The page "healthz" is hidden by a built-in route.'],
  [['url: api/menu/x'], 'is hidden by the API'],
  [['url: img/a.png'], 'is hidden by the file public/img/a.png'],
  [['url: x', 'slug: y'], ':4: The slug is ignored'],
  [['lang: de'], ':3: The lang is ignored'],
  [['published: false'], ':3: "published" is only a field of your own here. To keep a page off the site, write "draft'],
  [['weight: 2'], 'use "rank"'],
  [['permalink: /x/'], 'use "url"'],
  [['aliases: [/]'], ':3: The alias "/" is ignored'],
])('%j gets a warning', async (keys, warning) => {
  const { report } = await seeded(
    { ...LANGUAGES, 'pages/a.en.md': page('A', keys) },
    { files: { 'public/img/a.png': '' } },
  );
  expect(report.warnings).toEqual([expect.stringContaining(warning)]);
});

test('a template may be in a folder that the config adds, and a hook may replace a missing one', async () => {
  const seeds = { ...LANGUAGES, 'pages/a.en.md': page('A', ['template: shop.tmpl']) };
  const locations = [{ path: '/en/a', templateParams: { path: ['themes'] } }];
  const themed = await seeded(seeds, { config: { locations }, files: { 'themes/shop.tmpl': '' } });
  expect(themed.report.warnings).toEqual([]);
  const hooked = await seeded(seeds, { config: { hooks: { beforeLoad: () => undefined } } });
  expect(hooked.report.warnings).toEqual([expect.stringContaining('no template "shop.tmpl"')]);
});
