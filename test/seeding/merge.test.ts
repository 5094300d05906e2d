import { expect, test } from 'vitest';
import { today } from '../../src/content/dates/calendar-day.js';
import { migrate } from '../../src/db/migrate.js';
import { formatReport, hasChanges } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { LANGUAGES, page, SEEDS, seeded, siteWith } from './seeded-site.js';

const edit = async (site, pageId, fields) => {
  const { lang, internalId } = await site.pageAt(pageId);
  await put(site.site, { pages: [{ lang, internalId, ...fields }] });
};
const drop = async (site, pageId) => {
  const { lang, internalId } = await site.pageAt(pageId);
  await site.site.content.write(async (change) => {
    await change.remove('pages', [{ lang, internalId }]);
    await change.remove('structure', [{ internalId }]);
  });
};

describeDialects('seeding again', (dialect) => {
  test('changes nothing, and moves lastmod only for a page whose content changed', async () => {
    const site = await seeded({ ...SEEDS, 'pages/dated.en.md': page('Dated', ['lastmod: 2019-05-05']) }, { dialect });
    await site.database.sql(`update cgiapp_structure set lastmod = '2020-01-01' where lastmod > '2020-01-01'`);
    const before = await site.contents();
    expect(formatReport(await site.seed())).toBe('Nothing to change.');
    expect(await site.contents()).toEqual(before);

    site.write({
      'pages/contact.en.md': page('Contact', [], 'New'),
      'pages/dated.en.md': page('Dated', ['lastmod: 2019-05-05'], 'New'),
      'pages/aardvark.en.md': page('First'),
    });
    expect(formatReport(await site.seed())).toBe(
      'Added 1 tree entry, 1 page\n  en/aardvark\nChanged 2 pages\n  en/contact (body)\n  en/dated (body)',
    );
    const days = await Promise.all(['en/contact', 'en/dated', 'en/about', 'en/about/team'].map(site.pageAt));
    expect(days.map(({ lastmod }) => lastmod)).toEqual([today(), '2019-05-05', '2020-01-01', '2020-01-01']);
  });

  test("keeps the database's edit of one field, and takes the file's of another", async () => {
    const site = await seeded(
      { ...SEEDS, 'pages/contact.en.md': page('Contact', ['phone: 1', 'draft: true']) },
      { dialect },
    );
    await edit(site, 'en/contact', { title: 'Edited' });
    site.write({ 'pages/contact.en.md': page('Contact', [], 'New') });
    for (const force of [false, true]) {
      expect((await site.seed({ force })).kept.names).toEqual(['en/contact (title)']);
      expect(await site.pageAt('en/contact')).toMatchObject({ title: 'Edited', body: 'New', phone: null, draft: 0 });
    }
  });

  test('stops where both changed one field, until they agree or the files are forced', async () => {
    const site = await seeded(SEEDS, { dialect });
    await edit(site, 'en/contact', { title: 'Theirs' });
    await edit(site, 'en/about', { title: 'Agreed' });
    const before = await site.contents();
    site.write({
      'pages/contact.en.md': page('Ours'),
      'pages/about/index.en.md': page('Agreed'),
      'pages/new.en.md': page('New'),
    });
    const error = await site.refusal();
    expect(error.code).toBe('SEED_CONFLICT');
    expect(error.message).toMatch(
      /^seeds\/pages\/contact.en.md:2: The title of en\/contact .*\n {2}file: +"Ours"\n {2}database: "Theirs"\n1 conflict\./,
    );
    expect(await site.contents()).toEqual(before);
    await site.seed({ force: true });
    expect((await site.pageAt('en/contact')).title).toBe('Ours');
    expect(hasChanges(await site.seed())).toBe(false);
  });

  test('removes only what a deleted file had seeded', async () => {
    const site = await seeded({ ...SEEDS, 'values.csv': 'lang,param,value\nen,a,1\nen,b,2' }, { dialect });
    const internalId = await site.idOf('en/contact');
    await put(site.site, {
      values: [
        { lang: 'en', internalId: null, param: 'b', value: 'edited' },
        { lang: 'en', internalId: null, param: 'c', value: 'made' },
      ],
      pages: [{ lang: 'de', internalId, pageId: 'de/kontakt' }],
    });
    site.remove('values.csv', 'pages/contact.en.md', 'pages/about');
    site.write({ 'lang.yaml': '- lang: en' });
    const { removed, kept } = await site.seed();
    expect(removed.byTable).toEqual({ pages: 5, values: 1, structure: 2 });
    expect(kept.names).toEqual([
      'value b [en] (gone from the files, but it was edited; --force removes it)',
      'pages/contact (gone from the files, but the database has texts for it)',
      'language de (gone from the files, but the database has texts in it)',
    ]);
    expect((await site.rows('pages')).map(({ pageId }) => pageId)).toEqual(['de/kontakt', 'en']);
    await site.seed({ force: true });
    expect((await site.rows('values')).map(({ value }) => value)).toEqual(['made']);
  });

  test('leaves a page deleted in the database, and stops if its file has changed', async () => {
    const site = await seeded(SEEDS, { dialect });
    await drop(site, 'en/contact');
    expect((await site.seed()).kept.names).toContain('en/contact (deleted)');
    expect(await site.pageAt('en/contact')).toBeUndefined();
    site.write({ 'pages/contact.en.md': page('Changed') });
    expect((await site.refusal()).message).toContain('en/contact was changed here, but deleted in the database');
    await site.seed({ force: true });
    expect(await site.pageAt('en/contact')).toMatchObject({ title: 'Changed', rank: 2 });
  });

  test('with dryRun says the same and writes nothing', async () => {
    const site = await seeded(SEEDS, { dialect });
    const before = await site.contents();
    site.write({ 'pages/about/index.de.md': page('Über uns', ['slug: wir', 'fresh: column']) });
    site.remove('pages/contact.en.md');
    const dry = await site.seed({ dryRun: true });
    expect(await site.contents()).toEqual(before);
    expect(formatReport(dry)).toContain(
      'Would move 2 pages\n  de/über-uns → de/wir\n  de/über-uns/team → de/wir/team\nWould remove',
    );
    expect(await site.seed()).toEqual({ ...dry, dryRun: false });
  });

  test('refuses an adopted database, and respects its rows once it is migrated', async () => {
    const adopt = `create table cgiapp_lang (lang varchar(2)); insert into cgiapp_lang values ('en');
      create table cgiapp_structure (internalId int, template varchar(20)); insert into cgiapp_structure values (0, '404.tmpl'), (1, 'page.tmpl');
      create table cgiapp_pages (pageId varchar(99), lang varchar(2), internalId int, title text, note text);
      insert into cgiapp_pages values ('en/old', 'en', 0, 'Old', 'Mine'), ('other', 'en', 1, 'Other', null)`;
    const site = await siteWith(
      { 'pages/new.en.md': page('New'), 'pages/old.en.md': page('Clash') },
      { dialect, adopt },
    );
    expect((await site.refusal()).message).toContain('first run: pagelookup migrate');
    await migrate(site.site.database);
    expect((await site.refusal()).message).toContain('database: "Old"');
    site.write({ 'pages/old.en.md': page('Old') });
    await site.seed();
    expect(await site.pageAt('en/old')).toMatchObject({
      internalId: 0,
      note: 'Mine',
      template: '404.tmpl',
      body: 'About Old.',
    });
    expect(await site.places()).toEqual({ 'en/old': '0', other: '1', 'en/new': '2' });
  });
});

test('a missing or empty seeds/ never empties a site', async () => {
  const site = await seeded();
  const before = await site.contents();
  site.remove('pages');
  expect((await site.refusal()).message).toContain('There is no page here any more');
  for (const empty of [
    () => site.write({ 'lang.yaml': '', 'pages.csv': '\n', 'values.json': '' }),
    () => site.remove(''),
  ]) {
    empty();
    expect((await site.seed({ force: true })).warnings).toEqual([expect.stringContaining('missing or empty')]);
  }
  expect(await site.contents()).toEqual(before);
});

test('a URL that a page made in the database has is a fault of the file that wants it', async () => {
  const site = await seeded();
  await put(site.site, {
    structure: [{ internalId: 5, rank: 9 }],
    pages: [{ lang: 'en', internalId: 5, pageId: 'en/made' }],
  });
  site.write({ 'pages/contact.en.md': page('Contact', ['slug: made']) });
  expect((await site.refusal({ force: true })).message).toContain(
    'contact.en.md:3: Another page already has the URL "en/made".',
  );
});

test('a conflict in a long text shows where the two part', async () => {
  const text = (middle) => `${'Same. '.repeat(100)}${middle}${' Same.'.repeat(100)}`;
  const site = await seeded({ ...LANGUAGES, 'pages/a.en.md': page('A', [], text('base')) });
  await edit(site, 'en/a', { body: text('theirs') });
  site.write({ 'pages/a.en.md': page('A', [], text('ours')) });
  expect((await site.refusal()).message).toMatch(/file: +…".{40}ours.*"…\n {2}database: …".{40}theirs/);
});

test('empty text from a form is no edit, and a stated lastmod is no conflict', async () => {
  const site = await seeded({ ...LANGUAGES, 'pages/a.en.md': page('A', ['note:', 'lastmod: 2020-01-01']) });
  await edit(site, 'en/a', { note: '' });
  site.write({ 'pages/a.en.md': page('A', ['note: x', 'lastmod: 2021-01-01']) });
  expect((await site.seed()).changed.names).toEqual(['en/a (note)', 'pages/a (lastmod)']);
  expect(await site.pageAt('en/a')).toMatchObject({ note: 'x', lastmod: '2021-01-01' });
});

test('a new URL is no new content', async () => {
  const site = await seeded();
  await site.database.sql(`update cgiapp_structure set lastmod = '2020-01-01'`);
  site.write({ 'pages/about/index.en.md': page('About', ['slug: us']) });
  await site.seed();
  expect((await site.pageAt('en/us/team')).lastmod).toBe('2020-01-01');
});

test('a new translation brings back the place of a page that the database had deleted', async () => {
  const site = await seeded();
  await drop(site, 'en/contact');
  site.write({ 'pages/contact.de.md': page('Kontakt') });
  await site.seed();
  expect([(await site.get('/de/contact')).statusCode, await site.pageAt('en/contact')]).toEqual([200, undefined]);
});

test('a long run tells its progress, and lists only the first names', async () => {
  const rows = Array.from({ length: 4000 }, (_, n) => `en,p${n},x\n`);
  const site = await siteWith({ ...LANGUAGES, 'values.csv': `lang,param,value\n${rows.join('')}` });
  const told = [];
  const report = await site.seed({
    onProgress: ({ stage, done, total }) => told.push(`${stage} ${done}/${total ?? '?'}`),
  });
  expect(told).toEqual(['checking 2000/?', 'checking 4000/?', 'writing 2000/4000', 'writing 4000/4000']);
  expect(formatReport(report)).toMatch(/… and 3,952 more$/);
  expect(formatReport(report, { names: false })).toBe('Added 2 languages, 4,000 values');
});
