import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ParallelIndex } from '../../src/search/indexing/parallel/parallel-index.js';
import { updateSearchIndex } from '../../src/search/indexing/update-search-index.js';
import { BIN, cli } from '../support/cli.js';
import { folder } from '../support/folder.js';
import { put, TEMPLATES } from '../support/site.js';
import { numbered, siteWith } from './support.js';

/** All that FTS5 knows, by page and not by rowid, once FTS5 itself has found it sound. */
function contents(file, ranked = 'common') {
  const db = new Sqlite(file);
  db.exec(`insert into cgiapp_search_words (cgiapp_search_words) values ('integrity-check');
    create virtual table temp.places using fts5vocab(main, cgiapp_search_words, instance)`);
  const all = (sql) => db.prepare(sql).raw().all();
  const found = {
    queued: all('select distinct lang, internalId from cgiapp_search_queue order by 1, 2'),
    entries: all('select lang, internalId from cgiapp_search_entries order by 1, 2'),
    places: all(`select lang, internalId, col, offset, term from places
      left join cgiapp_search_entries on id = doc order by 1, 2, 3, 4`),
    ranks: all(`select lang, internalId, rank from cgiapp_search_words('${ranked}') as w
      join cgiapp_search_entries on id = w.rowid order by 1, 2`),
  };
  db.close();
  return found;
}

/** A parallel index of all that is queued, in parts of one query's pages. */
async function following({ site }, size = {}) {
  const index = new ParallelIndex(site.config.search, { pages: 1, characters: 1, memory: 2 ** 20, ...size });
  onTestFinished(() => index.close());
  const follow = () => site.database.exclusively((locked) => index.follow(locked));
  const install = () => site.database.exclusively((locked) => index.install(locked, () => undefined));
  await follow();
  return { follow, install };
}

describe('an index made in parts', () => {
  test('is the one that FTS5 makes a page at a time, relevance included', async () => {
    const word = fc.oneof(
      fc.constantFrom('common', 'Straße', '東京', '<b>', '&amp;', '*a*'),
      fc.string({ unit: 'grapheme' }),
    );
    const text = fc.array(word, { maxLength: 30 }).map((words) => words.join(' ').replaceAll('\0', ''));
    const page = fc.record({ title: text, body: text, bodyFormat: fc.constantFrom(null, 'html', 'markdown') });
    const pages = fc.array(fc.tuple(fc.constantFrom('en', 'de', 'ja'), page), { minLength: 1, maxLength: 20 });
    const property = fc.asyncProperty(pages, fc.constantFrom(1, 500, 2 ** 20), async (list, memory) => {
      const named = Object.fromEntries(list.map(([lang, columns], at) => [`${lang}/p${at}`, columns]));
      const [plain, parted] = [await siteWith(named), await siteWith(named)];
      await updateSearchIndex(plain.site);
      await (await following(parted, { memory })).install();
      expect(contents(parted.database.file)).toEqual(contents(plain.database.file));
    });
    await fc.assert(property, { seed: 8, numRuns: 15 });
  });

  test('goes on like any other, with more parts than fit a level', async () => {
    const languages = 'af ar bg ca cs da de el en es et fi fr he hu id it ja'.split(' ');
    const pages = {
      ...Object.fromEntries(languages.map((lang) => [`${lang}/a`, `common ${lang}`])),
      ...numbered(600, (n) => `${'common '.repeat(n % 97)} word${n}`),
      'nl/wordless': { title: '', body: '…' },
    };
    const [plain, parted] = [await siteWith(pages), await siteWith(pages)];
    await updateSearchIndex(plain.site);
    await (await following(parted, { memory: 8000 })).install();
    expect(contents(parted.database.file)).toEqual(contents(plain.database.file));

    // Enough edits for FTS5 to merge the new segments, and to purge the old ones of their deleted rows.
    for (let edit = 1; edit <= 20; edit++) {
      for (const { site } of [plain, parted]) {
        // On the connection that loaded the parts, which FTS5 has no reason to doubt.
        const change = `update cgiapp_pages set body = 'common edit${edit}' where internalId % 31 = ${edit}`;
        await site.database.exclusively(async (_, run) => run(change, []));
        await updateSearchIndex(site);
      }
    }
    expect(contents(parted.database.file)).toEqual(contents(plain.database.file));
    expect(await parted.result('edit7')).toMatchObject({ total: 20 });
  });

  test('queues again what was changed after it was taken, and what is not live', async () => {
    const opened = await siteWith({ 'en/a': 'old', 'en/b': 'old', 'en/c': { body: 'old', draft: 1 }, 'en/d': 'old' });
    const { follow, install } = await following(opened);
    await opened.database.sql(`update cgiapp_pages set body = 'new' where internalId = 1;
      delete from cgiapp_pages where internalId = 2`);
    await follow();
    await install();
    expect(await opened.database.sql('select internalId from cgiapp_search_entries')).toEqual([{ internalId: 4 }]);
    expect(contents(opened.database.file).queued.map(([, id]) => id)).toEqual([1, 2, 3]);
    await updateSearchIndex(opened.site);
    expect([await opened.found('old'), await opened.found('new')]).toEqual([['en/d'], ['en/a']]);
  });

  test('takes a page once, however often it was queued', async () => {
    const opened = await siteWith({ 'en/a': 'old' });
    await opened.database.sql(`update cgiapp_pages set body = 'newer'; update cgiapp_pages set body = 'newest'`);
    await (await following(opened)).install();
    const { queued, places } = contents(opened.database.file);
    expect([queued, places.map((place) => place.at(-1))]).toEqual([[], ['untitled', '§untitled', 'newest']]);
  });

  test('is dropped if someone has edited since', async () => {
    const opened = await siteWith({ 'en/a': 'old' });
    const { install } = await following(opened);
    await put(opened.site, { pages: [{ lang: 'en', internalId: 1, body: 'new' }] });
    expect(await opened.found('new')).toEqual(['en/a']);
    await install();
    expect([await opened.found('old'), await opened.found('new')]).toEqual([[], ['en/a']]);
  });

  test('replaces what a server has indexed meanwhile', async () => {
    const opened = await siteWith({ 'en/a': 'common', 'de/b': 'common' });
    const { install } = await following(opened, { pages: 100, characters: 1000 });
    await updateSearchIndex(opened.site);
    const indexed = contents(opened.database.file);
    await install();
    expect(contents(opened.database.file)).toEqual(indexed);
  });
});

describe('a first seed of 12,000 pages', () => {
  const ids = Array.from({ length: 12_000 }, (_, at) => at + 1);
  const site = (config = {}) =>
    folder({
      ...TEMPLATES,
      'pagelookup.config.json': JSON.stringify(config),
      'seeds/lang.csv': 'lang\nen',
      'seeds/structure.csv': `internalId,rank\n${ids.map((id) => `${id},${id}`).join('\n')}`,
      'seeds/pages.csv': `pageId,lang,internalId,body\n${ids.map((id) => `en/${id},en,${id},word${id}`).join('\n')}`,
    });
  const segments = (dir) => {
    const db = new Sqlite(`${dir}/site.db`);
    onTestFinished(() => void db.close());
    return db.prepare('select count(*) from cgiapp_search_words_docsize group by origin').pluck().all();
  };
  const expectIndexed = (dir) => {
    const { queued, places } = contents(`${dir}/site.db`);
    expect([queued, places]).toEqual([[], ids.map((id) => ['en', id, 'words', 0, `word${id}`])]);
  };

  test('is indexed in parts by the built command, which leaves no file behind', () => {
    const [dir, TMPDIR] = [site(), folder({})];
    const { status, stderr } = spawnSync(process.execPath, [BIN, 'seed', '--site', dir], { env: { TMPDIR } });
    expect([status, String(stderr).replace(/.* rows…\n/g, '')]).toEqual([0, '']);
    expectIndexed(dir);
    expect([segments(dir), fs.readdirSync(TMPDIR)]).toEqual([[10_000, 2000], []]);
  });

  test('is indexed in parts by migrate, if search was off', async () => {
    const dir = site({ search: false });
    await cli('seed', '--site', dir);
    expect(segments(dir)).toEqual([]);
    fs.rmSync(`${dir}/pagelookup.config.json`);
    expect(await cli('migrate', '--site', dir)).toMatchObject({ code: 0, stderr: '' });
    expectIndexed(dir);
    expect(segments(dir)).toEqual([10_000, 2000]);
  });

  test('is indexed all the same without a temporary folder', async () => {
    const dir = site();
    vi.stubEnv('TMPDIR', `${dir}/missing`);
    const { code, stderr } = await cli('seed', '--site', dir).finally(() => vi.unstubAllEnvs());
    expect([code, stderr.match(/^Warning: .*/gm)]).toEqual([
      0,
      [expect.stringMatching(/on one core.*ENOENT.*missing/)],
    ]);
    expectIndexed(dir);
  });
});
