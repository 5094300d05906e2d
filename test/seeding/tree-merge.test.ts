import { expect, test } from 'vitest';
import { hasChanges } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { LANGUAGES, page, SEEDS, seeded } from './seeded-site.js';

const make = (site, internalId, pageId, lineage, rank) =>
  put(site.site, { structure: [{ internalId, lineage, rank }], pages: [{ lang: 'en', internalId, pageId }] });
const move = async (site, places) => {
  const structure = [];
  for (const [pageId, [lineage, rank]] of Object.entries(places))
    structure.push({ internalId: await site.idOf(pageId), lineage, rank });
  await put(site.site, { structure });
};
/** Seeds, and makes sure that doing so again changes nothing. */
const settle = async (site, options = {}) => {
  const report = await site.seed(options);
  const after = await site.contents();
  expect(hasChanges(await site.seed())).toBe(false);
  expect(await site.contents()).toEqual(after);
  return report;
};
const flat = (...names) => ({
  ...LANGUAGES,
  ...Object.fromEntries(names.map((name) => [`pages/${name}.en.md`, page(name)])),
});

describeDialects('the tree', (dialect) => {
  test('shifts around pages made in the database, and carries along those under it', async () => {
    const site = await seeded(SEEDS, { dialect });
    await make(site, 1, 'made/top', '', 3);
    await make(site, 2, 'made/child', '1', 1);
    await make(site, 3, 'made/grandchild', '1,1', 0);
    site.write({ 'pages/aardvark.en.md': page('First') });
    const { changed, moved } = await settle(site);
    expect([changed.count, moved.count]).toEqual([0, 0]);
    expect(await site.places()).toEqual({
      en: '0',
      'en/aardvark': '1',
      'en/about': '2',
      'en/about/team': '2,0',
      'made/child': '2,1',
      'made/grandchild': '2,1,0',
      'made/top': '3',
      'en/contact': '4',
    });
  });

  test('follows a renamed folder, with redirects for all that is in it', async () => {
    const site = await seeded(SEEDS, { dialect });
    const id = await site.idOf('en/about/team');
    site.rename('pages/about', 'pages/company');
    site.write({ 'pages/company/team.en.md': page('Rewritten'), 'pages/company/team.de.md': page('Neu') });
    const { added, removed } = await settle(site);
    expect([added.count, removed.count, await site.idOf('en/company/team')]).toEqual([0, 0, id]);
    expect((await site.get('/en/about/team')).headers.location).toBe('/en/company/team');
  });

  test("gives pages made or moved in the database their parent's new address, if theirs continued it", async () => {
    const site = await seeded(SEEDS, { dialect });
    await make(site, 1, 'en/about/jobs', '1', 1);
    await make(site, 2, 'en/about/jobs/cook', '1,1', 0);
    await make(site, 3, 'imprint', '1', 2);
    await make(site, 4, 'en/about/elsewhere', '', 9);
    await make(site, 5, 'en/about/press', '1', 3);
    await make(site, await site.idOf('en/contact'), 'en/about/contact', '1', 4);
    site.rename('pages/about', 'pages/company');
    site.write({ 'pages/company/press.en.md': page('Press') });
    await settle(site);
    expect((await site.rows('pages')).flatMap(({ lang, pageId }) => (lang === 'en' ? pageId : [])).sort()).toEqual([
      'en',
      'en/about/elsewhere',
      'en/about/press',
      'en/company',
      'en/company/contact',
      'en/company/jobs',
      'en/company/jobs/cook',
      'en/company/press',
      'en/company/team',
      'imprint',
    ]);
    expect((await site.get('/en/about/jobs/cook')).headers.location).toBe('/en/company/jobs/cook');
  });

  test('takes rows along when a page is given an id, or loses its own to another', async () => {
    const site = await seeded({ ...SEEDS, 'redirects.csv': 'from,to\nold,en/about' }, { dialect });
    const [about, contact] = [await site.idOf('en/about'), await site.idOf('en/contact')];
    await put(site.site, {
      pages: [
        { lang: 'en', internalId: about, title: 'Edited' },
        { lang: 'en', internalId: contact, title: 'Also edited' },
      ],
    });
    site.write({ 'pages/about/index.en.md': page('About', [`id: ${contact}`]) });
    const { warnings, added, removed } = await settle(site);
    expect([warnings, added.count, removed.count]).toEqual([
      [expect.stringContaining(`Its id ${contact} is now stated elsewhere`)],
      0,
      0,
    ]);
    expect(await site.pageAt('en/about')).toMatchObject({ internalId: contact, title: 'Edited' });
    expect(await site.pageAt('en/contact')).toMatchObject({ title: 'Also edited' });
    expect((await site.get('/old')).headers.location).toBe('/en/about');
  });
});

test('an assigned id is stable, and is never one that is or was in use', async () => {
  const site = await seeded(flat('b', 'c'));
  const ids = [await site.idOf('en/b'), await site.idOf('en/c')];
  site.remove('pages/c.en.md');
  await site.seed();
  site.write({ 'pages/a.en.md': page('a') });
  await site.seed();
  ids.push(await site.idOf('en/a'), ids[1] + 2);
  await make(site, ids[3], 'made', '', 9);
  site.write({ 'pages/d.en.md': page('d') });
  await site.seed();
  expect(new Set([...ids, await site.idOf('en/d')]).size).toBe(5);
  expect(await site.idOf('en/b')).toBe(ids[0]);
});

const LONG = 'A body that is long enough to tell one page from any other, even after its title has changed.';

test.each([
  ['the same text', page('T', [], 'x'), 'pages/b.en.md', page('T', [], 'x'), true],
  ['the same long body', page('T', [], LONG), 'pages/b.en.md', page('U', [], LONG), true],
  ['the same name and title', page('T', [], 'x'), 'pages/top/a.en.md', page('T', [], 'y'), true],
  ['the same URL', page('T', [], 'x'), 'pages/b.en.md', page('U', ['slug: a'], 'y'), true],
  ['only the same short body', page('T', [], 'x'), 'pages/b.en.md', page('U', [], 'x'), false],
  ['no text, like the old one', '', 'pages/b.en.md', '', false],
])('whether a new file with %s is the page that has gone', async (_, before, name, after, same) => {
  const site = await seeded({ ...flat('top'), 'pages/a.en.md': before });
  const id = await site.idOf('en/a');
  site.remove('pages/a.en.md');
  site.write({ [name]: after });
  await settle(site);
  expect((await site.rows('structure')).some(({ internalId }) => internalId === id)).toBe(same);
});

test('of two equal new files, neither is taken for the one that has gone', async () => {
  const site = await seeded(flat('a'));
  site.remove('pages/a.en.md');
  site.write({ 'pages/b.en.md': page('a'), 'pages/c.en.md': page('a') });
  expect((await site.seed()).removed.names).toEqual(['en/a']);
  expect(await site.rows('redirects')).toEqual([]);
});

test("renaming a page's files one at a time leaves a redirect in each language", async () => {
  const site = await seeded();
  for (const lang of ['en', 'de']) {
    site.rename(`pages/about/team.${lang}.md`, `pages/about/people.${lang}.md`);
    await settle(site);
  }
  expect((await site.get('/en/about/team')).headers.location).toBe('/en/about/people');
  expect((await site.get('/de/über-uns/team')).headers.location).toBe(encodeURI('/de/über-uns/people'));
});

test('pages that state their ids can swap their file names', async () => {
  const site = await seeded({
    ...LANGUAGES,
    'pages/a.en.md': page('One', ['id: 1']),
    'pages/b.en.md': page('Two', ['id: 2']),
  });
  site.write({ 'pages/a.en.md': page('Two', ['id: 2']), 'pages/b.en.md': page('One', ['id: 1']) });
  const { moved, changed } = await settle(site);
  expect([moved.names, changed.count]).toEqual([['en/b → en/a', 'en/a → en/b'], 0]);
});

test('an order made in the database outlasts new siblings', async () => {
  const site = await seeded(flat('a', 'b', 'c'));
  await move(site, { 'en/a': ['', 1], 'en/b': ['', 0] });
  expect((await settle(site)).kept.names).toEqual(['pages/a (place)', 'pages/b (place)']);
  for (const name of ['aa', 'ab']) {
    site.write({ [`pages/${name}.en.md`]: page(name) });
    await settle(site);
  }
  expect(await site.places()).toEqual({ 'en/b': '0', 'en/a': '1', 'en/aa': '2', 'en/ab': '3', 'en/c': '4' });
});

test('a page moved in the database stays with its new parent when that shifts', async () => {
  const site = await seeded(flat('b', 'c'));
  await move(site, { 'en/c': ['0', 0] });
  site.write({ 'pages/a.en.md': page('a'), 'pages/c/kid.en.md': page('kid') });
  await settle(site);
  expect(await site.places()).toEqual({ 'en/a': '0', 'en/b': '1', 'en/c': '1,0', 'en/c/kid': '1,0,0' });
});

const fileUnderA = (site) => {
  site.remove('pages/c.en.md');
  site.write({ 'pages/a/c.en.md': page('c') });
};

test.each([
  [
    'rank',
    { 'en/c': ['', 7] },
    (site) => site.write({ 'pages/c.en.md': page('c', ['rank: 5']) }),
    'file:     5\n  database: 7',
    { 'en/c': '5' },
  ],
  ['parent', { 'en/c': ['1', 0] }, fileUnderA, 'file:     "pages/a"\n  database: "pages/b"', { 'en/a/c': '0,0' }],
  [
    'ancestry',
    { 'en/a': ['2', 0] },
    fileUnderA,
    'pages/a was moved under pages/a/c in the database',
    { 'en/a': '0', 'en/a/c': '0,0' },
  ],
])('a change of %s on both sides is a conflict', async (_, places, change, message, forced) => {
  const site = await seeded(flat('a', 'b', 'c'));
  await move(site, places);
  change(site);
  expect(await site.refusal()).toMatchObject({ code: 'SEED_CONFLICT', message: expect.stringContaining(message) });
  await settle(site, { force: true });
  expect(await site.places()).toMatchObject(forced);
});

test('a deleted folder leaves a page made in the database its place', async () => {
  const site = await seeded();
  await make(site, 1, 'made', '1,0', 0);
  site.remove('pages/about');
  await settle(site);
  expect(await site.places()).toEqual({ en: '0', made: '1,0,0', 'en/contact': '2' });
});
