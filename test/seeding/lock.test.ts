import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dump } from '../../src/seeding/dumping/dump.js';
import { hasChanges } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { editorOf, undated } from './edits.js';
import { LANGUAGES, page, seeded, siteWith } from './seeded-site.js';

const LOCK = 'pagelookup.lock';
const POTTERY = {
  ...LANGUAGES,
  'pages/index.md': page('Home'),
  'pages/kiln.md': page('Kiln'),
  'pages/wheel.md': page('Wheel'),
};
const facts = (site) => site.read(LOCK).trim().split('\n').slice(1);
const locationOf = async (site, url) => (await site.get(url)).headers.location;

describeDialects('the lock file', (dialect) => {
  test('gives a clone the same ids and redirects', async () => {
    const site = await seeded(
      { ...POTTERY, 'values.csv': 'lang,page,param,value\nen,en/kiln,heat,1200\n' },
      { dialect },
    );
    expect(facts(site)).toEqual(['page index 1000', 'page kiln 1001', 'page wheel 1002']);
    site.write({ 'pages/clay.md': page('Clay') });
    await site.seed();
    site.rename('pages/kiln.md', 'pages/große öfen.md');
    await site.seed();
    expect(facts(site)).toEqual([
      'former kiln 1001',
      `page clay ${await site.idOf('en/clay')}`,
      'page große%20öfen 1001',
      'page index 1000',
      'page wheel 1002',
      'redirect en/kiln 1001 en',
    ]);
    const clone = await site.clone();
    expect(await clone.contents()).toEqual(await site.contents());
    expect(clone.files()).toEqual(site.files());
  });

  test.each([
    ['stays', () => undefined],
    ['is replaced too, as on another branch', (site) => site.write({ [LOCK]: 'page index 1000\npage wheel 1002\n' })],
  ])('brings back the id and the redirects of a file that was away, if it %s', async (_, switchLock) => {
    const site = await seeded(POTTERY, { dialect });
    site.rename('pages/kiln.md', 'pages/oven.md');
    await site.seed();
    const { 'pages/oven.md': oven, [LOCK]: lock } = site.files();
    await put(site.site, { redirects: [{ path: 'by/hand', lang: 'en', internalId: 1001 }] });
    site.remove('pages/oven.md');
    switchLock(site);
    await site.seed();
    expect((await site.get('/en/kiln')).statusCode).toBe(404);
    site.write({ 'pages/oven.md': oven, [LOCK]: lock });
    await site.seed();
    expect(await site.idOf('en/oven')).toBe(1001);
    expect([await locationOf(site, '/en/kiln'), await locationOf(site, '/by/hand')]).toEqual(['/en/oven', '/en/oven']);
  });

  test('does not bring back a redirect that the database has deleted', async () => {
    const site = await seeded(POTTERY, { dialect });
    site.rename('pages/kiln.md', 'pages/oven.md');
    await site.seed();
    const lock = site.read(LOCK);
    await site.database.sql('delete from cgiapp_redirects');
    for (let deploy = 0; deploy < 2; deploy++) {
      site.write({ [LOCK]: lock });
      expect(hasChanges(await site.seed())).toBe(false);
      expect(site.read(LOCK)).not.toContain('redirect');
    }
  });

  test('is left alone when a checkout takes a rename back', async () => {
    const site = await seeded(POTTERY, { dialect });
    const main = site.files();
    site.rename('pages/kiln.md', 'pages/oven.md');
    await site.seed();
    for (const branch of [main, site.files(), main, main]) {
      site.remove('pages');
      site.write(branch);
      await site.seed();
      expect(site.files()).toEqual(branch);
    }
    expect(await locationOf(site, '/en/oven')).toBe('/en/kiln');
  });

  test.each([
    ['stays deleted', 'Kiln', 404],
    ['is a new page if it has been rewritten', 'Another kiln', 200],
  ])('a page that the editor deleted, and whose file was away, %s', async (_, title, status) => {
    const kiln = (name) => ({ 'pages/kiln.md': page(name, ['tags: [hot]', 'aliases: [/fire]']) });
    const site = await seeded({ ...POTTERY, ...kiln('Kiln') }, { dialect });
    await editorOf(site).remove('en/kiln');
    const deleted = await site.contents();
    site.remove('pages/kiln.md');
    await site.seed();
    site.write(kiln(title));
    await site.seed();
    expect((await site.get('/en/kiln')).statusCode).toBe(status);
    expect((await site.rows('structure')).length - deleted.structure.length).toBe(status === 200 ? 1 : 0);
  });

  test('renumbers a database that gave other ids, with its edits', async () => {
    const live = await seeded({ ...POTTERY, 'pages/clay.md': page('Clay') }, { dialect });
    await editorOf(live).set('en/kiln', 'en', { title: 'Edited' });
    live.write({ [LOCK]: 'page clay 1003\npage index 1000\npage kiln 1001\npage wheel 1002\n' });
    await live.seed();
    expect(await live.pageAt('en/kiln')).toMatchObject({ internalId: 1001, title: 'Edited' });
    expect(await live.pageAt('en/clay')).toMatchObject({ internalId: 1003, title: 'Clay' });
  });

  test("refuses a file that has the id of the editor's page, and names both", async () => {
    const site = await seeded(POTTERY, { dialect });
    const id = await editorOf(site).add(undefined, { pageId: 'en/glaze', title: 'Glaze' });
    const before = await site.contents();
    site.write({ 'pages/preise.de.md': page('Preise', [`id: ${id}`]) });
    expect((await site.refusal()).message).toContain(
      `seeds/pages/preise.de.md:3: The page "de/preise" has the id ${id}, and so has "en/glaze"`,
    );
    expect(await site.contents()).toEqual(before);
  });

  test.each([
    ['is edited back', (editor) => editor.set('en/kiln', 'en', { title: 'Kiln' }), { title: 'Kiln' }],
    ['is edited on', (editor) => editor.set('en/kiln', 'en', { title: 'Hotter' }), { title: 'Hotter' }],
    ['is withdrawn', (editor) => editor.set('en/kiln', 'en', { draft: 1 }), { draft: 1 }],
  ])('after a dump into seeds/, a page that %s stays so', async (_, edit, expected) => {
    const site = await seeded(POTTERY, { dialect });
    const editor = editorOf(site);
    await editor.set('en/kiln', 'en', { title: 'Hot' });
    await editor.add(undefined, { pageId: 'en/glaze', title: 'Glaze' });
    await dump(site.site, { out: `${site.dir}/seeds`, force: true });
    await edit(editor);
    await editor.remove('en/glaze');
    expect(hasChanges(await site.seed())).toBe(false);
    expect(await site.pageAt('en/kiln')).toMatchObject(expected);
    expect(await site.pageAt('en/glaze')).toBeUndefined();
  });
});

test('a page keeps its edits when a colleague renames it and gives its name to a new page', async () => {
  const mine = await seeded(POTTERY);
  const theirs = await mine.clone();
  await editorOf(mine).set('en/kiln', 'en', { note: 'Mine' });
  theirs.rename('pages/kiln.md', 'pages/oven.md');
  await theirs.seed();
  theirs.write({ 'pages/kiln.md': page('Another') });
  await theirs.seed();
  mine.write(theirs.files());
  await mine.seed();
  expect(await mine.pageAt('en/oven')).toMatchObject({ internalId: 1001, note: 'Mine' });
  expect(await mine.pageAt('en/kiln')).toMatchObject({ title: 'Another', note: null });
});

test('git merges the lock files of two branches, whose new pages have different ids', async () => {
  const site = await siteWith(POTTERY);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], {
      cwd: site.dir,
      stdio: 'pipe',
    });
  const commit = async () => [await site.seed(), git('add', '-A'), git('commit', '-m', 'Change')];
  git('init', '-b', 'main');
  await commit();
  const ids = {};
  for (const name of ['clay', 'clamp']) {
    git('checkout', '-fb', name, 'main');
    site.write({ [`pages/${name}.md`]: page(name) });
    await commit();
    ids[name] = await site.idOf(`en/${name}`);
  }
  git('merge', 'clay');
  const clone = await site.clone();
  expect({ clay: await clone.idOf('en/clay'), clamp: await clone.idOf('en/clamp') }).toEqual(ids);
  await site.seed();
  expect(await undated(site)).toEqual(await undated(clone));
});

test('a lock file with conflict marks, CRLF and lines of a later release is read whole', async () => {
  const lines = [
    '\ufeff<<<<<<< HEAD',
    'page kiln 7',
    '=======',
    'page wheel 8',
    '>>>>>>> other',
    'translation 7 de abc',
    '',
  ];
  const site = await seeded({ ...POTTERY, [LOCK]: lines.join('\r\n') });
  expect([await site.idOf('en/kiln'), await site.idOf('en/wheel')]).toEqual([7, 8]);
  expect(site.read(LOCK)).toMatch(/\r\npage kiln 7\r\npage wheel 8\r\ntranslation 7 de abc\r\n$/);
});

test('where the lock file cannot be written, seed warns and goes on', async () => {
  const site = await siteWith(POTTERY);
  fs.mkdirSync(`${site.dir}/seeds/${LOCK}`);
  expect((await site.seed()).warnings).toEqual([expect.stringContaining('pagelookup.lock: It cannot be written')]);
  expect(await site.idOf('en/kiln')).toBe(1001);
  expect(fs.readdirSync(`${site.dir}/seeds`)).toEqual(['lang.yaml', LOCK, 'pages']);
});

test('a dry run writes no lock file', async () => {
  const site = await seeded(POTTERY);
  site.remove(LOCK);
  await site.seed({ dryRun: true });
  expect(site.files()[LOCK]).toBeUndefined();
});
