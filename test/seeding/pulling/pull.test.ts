import fs from 'node:fs';
import { diffLines } from 'diff';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { today } from '../../../src/content/dates/calendar-day.js';
import { checkUpload, removeUpload, storeUpload } from '../../../src/content/uploads.js';
import { dump } from '../../../src/seeding/dumping/dump.js';
import { hasChanges } from '../../../src/seeding/seed-report.js';
import { cli } from '../../support/cli.js';
import { describeDialects } from '../../support/databases.js';
import { put } from '../../support/site.js';
import { editorOf, undated } from '../edits.js';
import { LANGUAGES, page, seeded } from '../seeded-site.js';

const SITE = {
  ...LANGUAGES,
  'pages/_index.md': page('Home'),
  'pages/about/_index.md':
    '---\n# Keep this short.\nTitle: "About"  # shown in the menu\ntags: [a, b, c]\n---\n\nOne.\n\nTwo.\n',
  'pages/about/_index.de.md': page('Über uns', ['slug: über-uns']),
  'pages/about/team.md': page('Team', ['aliases: [/staff, /people]']),
  'pages/about/team.de.md': page('Leute'),
  'pages/about/logo.svg': '<svg/>',
  'pages/contact.md': "+++\ntitle = 'Contact'\n+++\nWrite.\n",
  'pages/news.md': page('News'),
  'values.csv': 'lang;page;param;value\nen;;motto;Look up\nen;en/contact;phone;007\n',
  'redirects.yaml': '# Old site\n- from: /old\n  to: en/contact\n',
};

/** Pulls, checks what must hold after every pull, and gives the lines that changed in each file but the lock. */
async function pulled(site) {
  const before = site.files();
  await site.pull();
  const after = site.files();
  expect((await site.pull()).files).toEqual([]);
  const report = await site.seed();
  expect([hasChanges(report), report.kept.names]).toEqual([false, []]);
  expect(site.files()).toEqual(after);
  expect(await undated(await site.clone())).toEqual(await undated(site));

  const names = Object.keys({ ...before, ...after }).filter(
    (name) => before[name] !== after[name] && !name.endsWith('.lock'),
  );
  const lines = (name) =>
    diffLines(before[name], after[name])
      .filter(({ added, removed }) => added || removed)
      .map(({ added, value }) => (added ? '+' : '-') + value)
      .join('');
  return Object.fromEntries(
    names.map((name) => [name, name in before ? (name in after ? lines(name) : 'removed') : after[name]]),
  );
}

describeDialects('pull', (dialect) => {
  test('writes each change as one line of the file that it came from', async () => {
    const site = await seeded(SITE, { dialect });
    expect(await pulled(site)).toEqual({});
    const editor = editorOf(site);
    await editor.set('en/about', 'en', { title: 'Who we are', body: 'One.\n\nThree.' });
    await editor.set('en/contact', 'en', { title: 'Write to us', draft: 1 });
    await site.database.sql(`update cgiapp_values set value = 'Look; up' where param = 'motto'`);
    expect(await pulled(site)).toEqual({
      'pages/about/_index.md':
        '-Title: "About"  # shown in the menu\n+Title: "Who we are"  # shown in the menu\n-Two.\n+Three.\n',
      'pages/contact.md': "-title = 'Contact'\n+title = 'Write to us'\ndraft = true\n",
      'values.csv': '-en;;motto;Look up\n+en;;motto;"Look; up"\n',
    });
  });

  test('moves files with their pages, and removes those of deleted pages', async () => {
    const site = await seeded(SITE, { dialect });
    const editor = editorOf(site);
    await editor.move('en/about', { parent: 'en/contact' });
    await editor.remove('en/news');
    await pulled(site);
    const moved = ['_index.md', '_index.de.md', 'team.md', 'team.de.md', 'logo.svg'];
    expect(
      Object.keys(site.files())
        .filter((name) => name.startsWith('pages/'))
        .sort(),
    ).toEqual(['pages/_index.md', 'pages/contact.md', ...moved.map((name) => `pages/contact/about/${name}`)].sort());
    expect(site.read('pages/contact/about/_index.md')).toBe(SITE['pages/about/_index.md']);
    expect(fs.existsSync(`${site.dir}/seeds/pages/about`)).toBe(false);
  });

  test('shows both sides of a conflict, and writes nothing', async () => {
    const site = await seeded(SITE, { dialect });
    await editorOf(site).set('en/news', 'en', { title: 'From the editor' });
    await editorOf(site).set('en/contact', 'en', { title: 'No conflict' });
    site.write({ 'pages/news.md': page('From the file', [], 'About News.') });
    const before = [site.files(), await site.contents()];
    await expect(site.pull()).rejects.toMatchObject({
      code: 'SEED_CONFLICT',
      message: expect.stringMatching(
        /news.md:2: The title .*\n +file: +"From the file"\n +database: "From the editor"/,
      ),
    });
    expect([site.files(), await site.contents()]).toEqual(before);
  });

  test('keeps changes of the files that are not seeded yet, and does not publish them', async () => {
    const site = await seeded(SITE, { dialect });
    await editorOf(site).set('en/news', 'en', { title: 'Latest' });
    site.write({ 'pages/news.md': page('News', ['mood: calm'], 'Unfinished.'), 'pages/b.md': page('B') });
    site.remove('pages/about/team.de.md');
    const before = await site.contents();
    expect(await site.pull()).toMatchObject({ hasUnseededChanges: true });
    expect(await site.contents()).toEqual(before);
    expect(site.read('pages/news.md')).toBe(page('Latest', ['mood: calm'], 'Unfinished.'));
    await site.seed();
    expect(await site.pageAt('en/news')).toMatchObject({ title: 'Latest', mood: 'calm', body: 'Unfinished.' });
    expect(await site.pageAt('de/über-uns/team')).toBeUndefined();
    expect(await pulled(site)).toEqual({});
  });

  test('closes the gap that a removed item leaves in a list', async () => {
    const site = await seeded(SITE, { dialect });
    await site.database.sql(`delete from cgiapp_loops where value = 'a'`);
    expect(await pulled(site)).toEqual({ 'pages/about/_index.md': '-tags: [a, b, c]\n+tags: [b, c]\n' });
  });
});

test.each([
  ['names', { 'pages/a.md': page('A'), 'pages/a.de.md': page('A') }, 'pages/new.md', 'pages/new.de.md'],
  [
    'folders',
    { 'pages/en/a.markdown': page('A'), 'pages/de/a.markdown': page('A') },
    'pages/en/new.markdown',
    'pages/de/new.markdown',
  ],
  ['bundles', { 'pages/a/index.en.md': page('A') }, 'pages/new/index.en.md', 'pages/new/index.de.md'],
])(
  'a new page gets files in the style of a folder with %s, and no other file changes',
  async (_, seeds, english, german) => {
    const site = await seeded({ ...LANGUAGES, ...seeds });
    const id = await editorOf(site).add(undefined, { pageId: 'en/new', title: 'New', body: 'Hello.' });
    await editorOf(site).set(id, 'de', { pageId: 'de/neu', title: 'Neu', bodyFormat: 'markdown' });
    expect(await pulled(site)).toEqual({
      [english]: '---\ntitle: New\n---\nHello.\n',
      [german]: '---\ntitle: Neu\nslug: neu\n---\n',
    });
  },
);

test("a new file has its siblings' syntax and line ends, and states its rank and id if they do", async () => {
  const site = await seeded({ ...LANGUAGES, 'pages/a.md': '+++\r\nid = 1\r\nrank = 10\r\n+++\r\n' });
  const id = await editorOf(site).add(undefined, { pageId: 'en/b', title: 'B' });
  expect(await pulled(site)).toEqual({ 'pages/b.md': `+++\r\ntitle = "B"\r\nid = ${id}\r\nrank = 11\r\n+++\r\n` });
});

test('an order that names cannot give goes into the lock, and files that are added later still go by name', async () => {
  const seeds = Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [`pages/${name}.md`, page(name)]));
  const site = await seeded({ ...LANGUAGES, ...seeds });
  await editorOf(site).remove('en/c');
  await editorOf(site).move('en/a', {});
  expect(await pulled(site)).toEqual({ 'pages/c.md': 'removed' });
  site.write({ 'pages/f.md': page('f') });
  await site.seed();
  expect(await site.places()).toEqual({ 'en/b': '1', 'en/d': '3', 'en/e': '4', 'en/a': '5', 'en/f': '6' });
});

test('a new address is a slug in the same file, and tables that name the old one stay', async () => {
  const site = await seeded(SITE);
  await editorOf(site).set('en/contact', 'en', { pageId: 'en/write' });
  await editorOf(site).set('en/about', 'de', { pageId: 'de/about' });
  expect(await pulled(site)).toEqual({
    'pages/contact.md': '+slug = "write"\n',
    'pages/about/_index.de.md': '-slug: über-uns\n',
  });
});

test('a table follows its page when another takes the address that it names', async () => {
  const site = await seeded(SITE);
  await editorOf(site).set('en/contact', 'en', { pageId: 'en/write' });
  await editorOf(site).set('en/news', 'en', { pageId: 'en/contact' });
  expect(await pulled(site)).toMatchObject({
    'values.csv': '-en;en/contact;phone;007\n+en;en/write;phone;007\n',
    'redirects.yaml': '-  to: en/contact\n+  to: en/write\n',
  });
});

test('settings, languages, loops, aliases and redirects all come back', async () => {
  const site = await seeded({ ...SITE, 'pages/news.md': page('News', ['lastmod: 2020-02-19', 'hidden: yes']) });
  const [news, about] = [await site.idOf('en/news'), await site.idOf('en/about')];
  await put(site.site, {
    lang: [{ lang: 'fr', fallback: 'en' }],
    structure: [
      { internalId: news, priority: 0.8, changefreq: 'daily', tone: 'red' },
      { internalId: about, priority: null },
    ],
    loops: [
      { lang: 'en', internalId: news, loopName: 'tags', lineage: '', rank: 0, param: 'value', value: 'x' },
      { lang: 'en', internalId: null, loopName: 'links', lineage: '', rank: 0, param: 'to', value: 'y' },
    ],
    redirects: [
      { path: 'old', lang: 'de', internalId: about },
      { path: 'typed', lang: 'en', internalId: news },
    ],
  });
  await site.database.sql(`delete from cgiapp_redirects where path = 'staff'`);
  expect(await pulled(site)).toMatchObject({
    'lang.yaml': '+- lang: fr\n  fallback: en\n',
    'pages/about/_index.md': '+hidden: true\n',
    'pages/about/team.md': '-aliases: [/staff, /people]\n+aliases: [/people]\n',
    'pages/news.md': expect.stringMatching(
      `lastmod: ${today()}\\nhidden: false\\ntags:.*x.*changefreq: daily.*tone: red`.replaceAll('.*', '[^]*'),
    ),
  });
});

test('a page whose files have gone, but that the database still needs, gets its old name back', async () => {
  const site = await seeded(SITE);
  await editorOf(site).set('en/news', 'de', { pageId: 'de/neues', title: 'Neues' });
  site.remove('pages/news.md');
  await site.seed();
  expect(Object.keys(await pulled(site))).toEqual(['pages/news.de.md']);
});

test('a field that has the name of a list is written beside it, also in a dump', async () => {
  const site = await seeded(SITE);
  await editorOf(site).set('en/about', 'en', { tags: 'd' });
  expect(await pulled(site)).toEqual({ 'pages/about/_index.md': '+pages.tags: d\n' });
  await dump(site.site, { out: `${site.dir}/seeds`, force: true });
  expect(site.read('pages/about/index.en.md')).toMatch(/pages.tags: d\n.*\ntags:\n {2}- a/s);
});

test('a site that is kept as tables gets rows', async () => {
  const site = await seeded({
    ...LANGUAGES,
    'structure.csv': 'internalId,rank\n1,0\n2,1\n',
    'pages.csv': 'pageId,lang,internalId,title\nen/a,en,1,A\nen/b,en,2,B\n',
  });
  await editorOf(site).move('en/b', { parent: 'en/a' });
  await editorOf(site).add(undefined, { pageId: 'en/c', title: 'C' });
  expect(Object.keys(await pulled(site))).toEqual(['pages.csv', 'structure.csv']);
});

test('the encoding and the line ends of a file stay', async () => {
  const saved = (title) => iconv.encode(page(title, [], 'Grüße').replaceAll('\n', '\r\n'), 'utf-16');
  const site = await seeded({ ...LANGUAGES, [`pages/${'café'.normalize('NFD')}.de.md`]: saved('Alt') });
  await editorOf(site).set('de/café', 'de', { title: 'Größer' });
  await pulled(site);
  expect(fs.readFileSync(`${site.dir}/seeds/pages/${'café'.normalize('NFD')}.de.md`)).toEqual(saved('Größer'));
});

test('uploads are added and removed', async () => {
  const site = await seeded(SITE);
  const upload = checkUpload(Buffer.from('GIF89a\x01\0\x01\0\0\0\0;', 'latin1'));
  await site.site.content.write(({ queries }) => storeUpload(queries, upload));
  expect(Object.keys(await pulled(site))).toEqual([`uploads/${upload.name}`]);
  await site.site.content.write(({ queries }) => removeUpload(queries, upload.name));
  expect(hasChanges(await site.seed())).toBe(false);
  expect(await pulled(site)).toEqual({ [`uploads/${upload.name}`]: 'removed' });
});

test('if the files were written but the database did not hear of it, later edits still stay', async () => {
  const site = await seeded(SITE);
  await editorOf(site).set('en/news', 'en', { title: 'Latest' });
  // This lets every statement through and makes the commit fail, which comes after the files are written.
  await site.database.sql(`create table one (id integer primary key);
    create table two (id references one deferrable initially deferred);
    create trigger fails after insert on cgiapp_seeded begin insert into two values (1); end`);
  await expect(site.pull()).rejects.toThrow('FOREIGN KEY');
  expect(site.read('pages/news.md')).toContain('title: Latest');
  await site.database.sql('drop trigger fails');
  await editorOf(site).set('en/news', 'en', { title: 'News' });
  expect(hasChanges(await site.seed())).toBe(false);
  expect(fs.readdirSync(`${site.dir}/seeds`).filter((name) => name.startsWith('.'))).toEqual([]);
});

test('the command lists the files, and a dry run changes none', async () => {
  const site = await seeded(SITE);
  const run = (...flags) => cli('pull', '--site', site.dir, '--database', site.database.url, ...flags);
  await editorOf(site).set('en/news', 'en', { title: 'Latest' });
  const before = site.files();
  expect(await run('--dry-run')).toEqual({ code: 0, stdout: 'Would change seeds/pages/news.md\n', stderr: '' });
  expect(site.files()).toEqual(before);
  expect((await run()).stdout).toBe('Changed seeds/pages/news.md\n');
  expect((await run()).stdout).toBe('Nothing to pull.\n');
});
