import { expect, onTestFinished, test, vi } from 'vitest';
import { BackgroundIndexer } from '../../src/search/indexing/background-indexer.js';
import { queueLength } from '../../src/search/indexing/queue.js';
import { cli } from '../support/cli.js';
import { plainSql } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { TEMPLATES } from '../support/site.js';
import { numbered, serverWith, siteWith } from './support.js';

test("SQLite's defensive mode keeps us from writing FTS5's own tables", async () => {
  const { site } = await siteWith({ 'en/a': 'apple' });
  const writing = site.database.exclusively(async (_, run) => run('delete from cgiapp_search_words_data', []));
  await expect(writing).rejects.toThrow('may not be modified');
});

test('a server answers while it makes a first index, and reports its progress', async () => {
  const { site, get, result } = await serverWith(numbered(1500, (n) => `common word${n}`));
  const indexer = new BackgroundIndexer(site.database, site.config.search);
  onTestFinished(() => indexer.stop());
  const reports = [];
  const begun = new Promise((resolve) => {
    indexer.onProgress = (message) => resolve(reports.push(message));
  });
  await indexer.start();
  await begun;
  expect((await get('/en/p1')).body).toContain('common word1');
  expect(await queueLength(await site.database.inspect())).toBeGreaterThan(0);

  await vi.waitFor(() => expect(reports.at(-1)).toBe('Indexed 1,500 of 1,500 changed pages for search'), 50_000);
  expect(reports[0]).toBe('Indexed 0 of 1,500 changed pages for search');
  // Page 404 is the not-found page, which no search finds.
  expect((await result('common')).total).toBe(1499);
});

test('migrate makes the index of a site that was seeded with search off, and prints its progress', async () => {
  const dir = folder({
    ...TEMPLATES,
    'off/pagelookup.config.json': '{ "search": false, "database": "sqlite:../site.db" }',
    'off/templates/page.tmpl': '',
    'off/seeds/lang.csv': 'lang\nen',
    'off/seeds/pages/index.en.md': 'apple',
  });
  const indexed = () => plainSql(`sqlite:${dir}/site.db`, "select rowid from cgiapp_search_words('apple')");
  await cli('seed', '--site', `${dir}/off`);
  expect(await indexed()).toHaveLength(0);

  // A short run prints no progress, so each look at the clock finds it a second later.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const migrated = await cli('migrate', '--site', dir).finally(() => clock.mockRestore());
  expect(migrated).toMatchObject({ code: 0, stderr: 'Indexed 1 of 1 changed pages for search…\n' });
  expect(await indexed()).toHaveLength(1);
});
