import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dump } from '../../src/seeding/dumping/dump.js';
import { listRows } from '../../src/seeding/lists/list-rows.js';
import { frontMatterLists } from '../../src/seeding/lists/stored-lists.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, seeded, siteWith } from './seeded-site.js';

const LISTS = `<TMPL_LOOP loop.tags>[<TMPL_VAR this.value>]</TMPL_LOOP>
<TMPL_LOOP loop.seo><TMPL_VAR this.image><TMPL_LOOP this.card>/<TMPL_VAR this.size></TMPL_LOOP></TMPL_LOOP>
<TMPL_LOOP loop.authors><TMPL_VAR this.name>(<TMPL_LOOP this.links><TMPL_VAR this.value>;</TMPL_LOOP>)</TMPL_LOOP>
<TMPL_LOOP loop.reviewers><TMPL_VAR this.name>(<TMPL_LOOP this.links><TMPL_VAR this.value>;</TMPL_LOOP>)</TMPL_LOOP>
<TMPL_LOOP loop.helpers><TMPL_VAR this.name>(<TMPL_LOOP this.links><TMPL_VAR this.value>;</TMPL_LOOP>)</TMPL_LOOP>`;
const files = { 'templates/page.tmpl': LISTS };

const YAML = `---
title: 1.10
tags: [moon, "<sun>", 007]
seo: { image: a.png, card: { size: large } }
authors:
  - name: Ada
    links: [one, two]
  - name: Bo
reviewers:
  - { name: Cy, links: [three] }
helpers: [{ name: Di }]
none: []
---
Text`;
const TOML = `+++
title = 1.10
tags = ["moon", '<sun>', "007"]
helpers = [{ name = "Di" }]
seo.image = "a.png"
seo.card = { size = "large" }
[[authors]]
name = "Ada"
links = ["one", "two"]
[[authors]]
name = "Bo"
[[reviewers]]
name = "Cy"
links = ["three"]
+++
Text`;
const SHOWN = '[moon][&lt;sun&gt;][007]\na.png/large\nAda(one;two;)Bo()\nCy(three;)\nDi()';

describeDialects('lists and maps in front matter', (dialect) => {
  test.each([
    ['YAML', YAML],
    ['TOML', TOML],
  ])('of %s become loops, and come back as front matter in a dump', async (_, text) => {
    const site = await seeded({ ...LANGUAGES, 'pages/a.md': text }, { dialect, files });
    expect((await site.get('/en/a')).body).toBe(SHOWN);
    expect(await site.pageAt('en/a')).toMatchObject({ title: '1.10', body: 'Text' });

    const copy = await siteWith({}, { dialect, files });
    await dump(site.site, { out: `${copy.dir}/seeds` });
    expect(Object.keys(copy.files())).toEqual(['lang.yaml', 'pages/a.en.md']);
    await copy.seed();
    expect(await copy.contents()).toEqual(await site.contents());
  });

  test('merge like any field', async () => {
    const tagged = (tags) => ({ 'pages/a.md': page('A', [`tags: [${tags}]`]) });
    const site = await seeded({ ...LANGUAGES, ...tagged('a, b, c') }, { dialect, files });
    await site.database.sql(`update cgiapp_loops set value = 'B' where value = 'b'`);
    site.write(tagged('x, b'));
    await site.seed();
    expect((await site.get('/en/a')).body).toMatch(/^\[x\]\[B\]\n/);
    site.write(tagged('x, y'));
    expect((await site.refusal()).message).toMatch(
      /a.md:3: .*tags.*changed both.*\n.*'x','y'.*\n.*'x','B'.*\n1 conflict/,
    );
  });

  test('never let an edit land on another item', async () => {
    const team = (...names) => ({
      'pages/a.md': page('A', ['authors:', ...names.map((name) => `  - { name: ${name}, role: member }`)]),
    });
    const site = await seeded({ ...LANGUAGES, ...team('Ada', 'Bob') }, { dialect, files });
    await site.database.sql(`update cgiapp_loops set value = 'chair' where param = 'role' and "rank" = 1`);
    site.write(team('Zoe', 'Ada', 'Bob'));
    expect(await site.refusal()).toMatchObject({ code: 'SEED_CONFLICT', message: expect.stringContaining('chair') });
    await expect(site.pull()).rejects.toMatchObject({ code: 'SEED_CONFLICT' });
    await site.seed({ force: true });
    expect((await site.rows('loops')).map(({ value }) => value).join()).toBe('Zoe,member,Ada,member,Bob,member');
  });

  test('agree when both sides have removed the same item', async () => {
    const site = await seeded({ ...LANGUAGES, 'pages/a.md': page('A', ['tags: [a, b, c]']) }, { dialect, files });
    await site.database.sql(`delete from cgiapp_loops where value = 'a'`);
    site.write({ 'pages/a.md': page('A', ['tags: [b, c]']) });
    await site.seed();
    expect((await site.get('/en/a')).body).toMatch(/^\[b\]\[c\]\n/);
  });
});

test('any list reads back from its rows as it was typed', () => {
  const { list } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom('a', '', null), tie('list')),
    list: fc.oneof(
      fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
      fc.dictionary(fc.constantFrom('value', 'name', 'links'), tie('value'), { minKeys: 1, noNullPrototype: true }),
    ),
  }));
  const property = fc.property(list, list, (one, other) => {
    const typed = new Map(Object.entries({ one, other }));
    const lists = frontMatterLists([...listRows(typed).values()].flat(), () => false, typed);
    expect(new Map([...lists].map(([name, stored]) => [name, stored.list]))).toEqual(typed);
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});

test('a TOML page with draft = true is not published, and its scalars stay as typed', async () => {
  const keys = [
    'draft = true',
    'date = 2020-02-19T23:30:00-08:00',
    'lastmod = 2020-02-19T23:30:00-08:00',
    'price = 1_000.50',
  ];
  const site = await seeded({ ...LANGUAGES, 'pages/a.md': `\ufeff+++\r\n${keys.join('\r\n')}\r\n+++\r\n` });
  expect((await site.get('/en/a')).statusCode).toBe(404);
  expect(await site.pageAt('en/a')).toMatchObject({
    date: '2020-02-19T23:30:00-08:00',
    lastmod: '2020-02-19',
    price: '1_000.50',
  });
});

describeDialects('lastmod', (dialect) => {
  test('may differ by language, on the page, in the sitemap and in a dump', async () => {
    const seeds = {
      'lang.yaml': '- lang: en\n- lang: de\n- lang: fr\n',
      'pages/a.md': page('A', ['lastmod: 2020-02-19']),
      'pages/a.de.md': page('A', ['lastmod: 2021-03-20']),
      'pages/a.fr.md': page('A'),
      'pages/b.md': page('B', ['lastmod: 2019-01-01']),
      'pages/b.de.md': page('B'),
    };
    const site = await seeded(seeds, { dialect, files: { 'templates/page.tmpl': '<TMPL_VAR lastmod>' } });
    const days = { 'de/a': '2021-03-20', 'en/a': '2020-02-19', 'fr/a': '2021-03-20', 'de/b': '2019-01-01' };
    const { body } = await site.get('/sitemap.xml');
    for (const [pageId, day] of Object.entries(days)) {
      expect(body).toContain(`/${pageId}</loc><lastmod>${day}</lastmod>`);
      expect((await site.get(`/${pageId}`)).body).toBe(day);
    }
    const copy = await siteWith({}, { dialect });
    await dump(site.site, { out: `${copy.dir}/seeds` });
    expect(copy.read('pages/a.de.md')).toBe(seeds['pages/a.de.md']);
    await copy.seed();
    expect(await copy.contents()).toEqual(await site.contents());
  });
});

test('aliases in a list redirect to their page for as long as they are listed', async () => {
  const site = await seeded({
    ...LANGUAGES,
    'pages/a.de.md': page('A', ['aliases: [/old, /Älter.html, "/mit%20Raum/", ./bei, /both]']),
    'pages/0.md': page('Draft', ['draft: true', 'aliases: [/both]']),
    'pages/b.md': page('B', ['aliases: just text']),
  });
  for (const old of ['/old', '/Älter.html', '/mit Raum', '/de/bei', '/both']) {
    expect(await site.get(old)).toMatchObject({ statusCode: 301, headers: { location: '/de/a' } });
  }
  expect(site.report.warnings).toEqual([expect.stringMatching(/0.md:4: The alias "\/both" is ignored: .*a.de.md:3/)]);
  expect(await site.pageAt('en/b')).toMatchObject({ aliases: 'just text' });
  site.write({ 'pages/a.de.md': page('A') });
  await site.seed();
  expect((await site.get('/old')).statusCode).toBe(404);
});
