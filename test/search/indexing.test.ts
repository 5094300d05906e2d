import Sqlite from 'better-sqlite3';
import Fastify from 'fastify';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { PageLookup, pageLookupPlugin } from '../../src/index.js';
import { indexBatch } from '../../src/search/indexing/index-batch.js';
import { updateSearchIndex } from '../../src/search/indexing/update-search-index.js';
import { describeDialects, plainSql } from '../support/databases.js';
import { openSite, put } from '../support/site.js';
import { numbered, searching, siteWith } from './support.js';

const PAGES = { 'en/a': { body: 'apple', summary: '<i class="x">fruit</i>' }, 'en/b': 'apple banana' };
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });
const count = async (database, table) => Number((await database.sql(`select count(*) as n from cgiapp_${table}`))[0].n);

async function library({ dir, database }, config = {}) {
  const site = await PageLookup.open({ site: dir, database: database.url, ...config });
  onTestFinished(() => site.close());
  return { site, total: async (keywords) => (await site.search(keywords)).total };
}

async function served({ dir, database }, config = {}) {
  const logged = [];
  const app = Fastify({ logger: { stream: { write: (line) => logged.push(JSON.parse(line).msg) } } });
  onTestFinished(() => app.close());
  await app.register(pageLookupPlugin, { site: dir, config: { database: database.url, ...config } });
  return { app, logged, total: async (q) => (await app.inject(`/api/search?q=${q}`)).json().total };
}

describeDialects('the search index', (dialect) => {
  test('follows an edit at once', async () => {
    const { site, found } = await siteWith(PAGES, { dialect });
    expect(await found('banana')).toEqual(['en/b']);
    await put(site, { pages: [{ lang: 'en', internalId: 2, pageId: 'en/c', body: 'cherry' }] });
    expect([await found('banana'), await found('cherry')]).toEqual([[], ['en/c']]);
  });

  test('follows plain SQL, with no server running', async () => {
    const opened = await siteWith(PAGES, { dialect });
    const { total } = await library(opened);
    const steps = [
      ['select 1', 2],
      ['update cgiapp_pages set draft = 1 where internalId = 1', 1],
      ['update cgiapp_pages set draft = 0', 2],
      ['delete from cgiapp_structure where internalId = 1', 1],
      ['insert into cgiapp_structure (internalId) values (7)', 1],
      ['update cgiapp_pages set internalId = 7 where internalId = 1', 2],
      ['update cgiapp_structure set internalId = 8 where internalId = 7', 1],
      ["insert into cgiapp_pages (pageId, lang, internalId, title) values ('en/n', 'en', 8, 'Äpple')", 2],
      ["update cgiapp_pages set body = 'pear' where internalId = 2", 1],
      [`${dialect === 'sqlite' ? 'delete from' : 'truncate'} cgiapp_pages`, 0],
    ] as const;
    for (const [statement, expected] of steps) {
      await opened.database.sql(statement);
      expect(await total('apple'), statement).toBe(expected);
    }
  });

  test('is made anew for other fields, once, even if an older node runs on', async () => {
    const opened = await siteWith(PAGES, { dialect });
    const older = await library(opened);
    expect([await older.total('apple'), await older.total('fruit')]).toEqual([2, 0]);
    const newer = await library(opened, { search: { fields: ['Summary', 'absent'], htmlFields: ['summary'] } });
    expect([await newer.total('apple'), await newer.total('class'), await newer.total('fruit')]).toEqual([0, 0, 1]);
    await opened.database.sql("update cgiapp_pages set summary = 'fruit'");
    expect([await older.total('fruit'), await newer.total('fruit')]).toEqual([2, 2]);
  });

  test('holds each page once when nodes fill it together while pages are written', async () => {
    const opened = await siteWith(
      numbered(300, () => 'before'),
      { dialect },
    );
    const nodes = await Promise.all([1, 2, 3].map(() => library(opened)));
    const rewrite = async () => {
      for (let rest = 0; rest < 5; rest++) {
        await put(opened.site, {
          pages: Array.from({ length: 60 }, (_, at) => ({ lang: 'en', internalId: 5 * at + rest + 1, body: 'after' })),
        });
      }
    };
    await Promise.all([rewrite(), ...nodes.map(({ total }) => total('before'))]);
    await updateSearchIndex(opened.site);
    expect([await nodes[0].total('before'), await nodes[1].total('after')]).toEqual([0, 300]);
    expect(await count(opened.database, 'search_entries')).toBe(300);
  });

  test('takes in a page too large to index whole', async () => {
    const body = `first ${Array.from({ length: 300_000 }, (_, at) => `é${at.toString(36)}`).join(' ')}`;
    const { site, found } = await siteWith({ 'en/a': body }, { dialect });
    await updateSearchIndex(site);
    expect(await found('first')).toEqual(['en/a']);
  });

  test('takes in the pages of an adopted database once it is migrated', async () => {
    const adopt = `create table cgiapp_lang (lang varchar(2));
      create table cgiapp_structure (internalId numeric(10, 0), template varchar(20));
      create table cgiapp_pages (pageId varchar(99), lang varchar(2), internalId numeric(10, 0), content text);
      insert into cgiapp_lang values ('en');
      insert into cgiapp_structure values (0, 'page.tmpl');
      insert into cgiapp_pages values ('en/old', 'en', 0, 'Some heritage')`;
    const opened = searching(await openSite({ dialect, adopt, config: { search: { fields: ['content'] } } }));
    await expect(opened.result('heritage')).rejects.toMatchObject({ code: 'SEARCH_UNAVAILABLE' });
    expect(await updateSearchIndex(opened.site)).toBe(0);
    await migrate(opened.site.database);
    opened.site.content.expire();
    expect((await opened.result('heritage')).hits).toMatchObject([{ title: 'en/old', url: '/en/old' }]);
  });

  test('takes in a page once, however often it was queued', async () => {
    const { site, database } = await siteWith(
      numbered(20, () => 'word'),
      { dialect },
    );
    await database.sql("update cgiapp_pages set body = 'other'; update cgiapp_pages set title = 'Third'");
    const size = { pages: 20, milliseconds: Number.POSITIVE_INFINITY, step: 7 };
    await indexBatch(site.database, (await site.database.inspect()).schema, site.config.search, size);
    expect([await count(database, 'search_queue'), await count(database, 'search_entries')]).toEqual([0, 20]);
  });

  test('is mended by running its migration again', async () => {
    const { site, database, result } = await siteWith(PAGES, { dialect });
    await result('apple');
    await database.sql(`drop trigger cgiapp_pages_search_update ${dialect === 'postgres' ? 'on cgiapp_pages' : ''};
      update cgiapp_pages set body = 'plum'; delete from cgiapp_pagelookup_migrations where name = '004-search'`);
    await migrate(site.database);
    expect((await result('plum')).total).toBe(2);
    await database.sql("update cgiapp_pages set body = 'fig'");
    expect((await result('fig')).total).toBe(2);
  });

  test('is filled by a server that nobody searches', async () => {
    const opened = await siteWith(
      numbered(300, () => 'word'),
      { dialect },
    );
    await served(opened);
    await eventually(async () => expect(await count(opened.database, 'search_entries')).toBe(300));
  });
});

describeDialects(
  'an account',
  (dialect) => {
    async function account(database, grant) {
      const name = database.name.slice(0, 20);
      const server = process.env[`PAGELOOKUP_TEST_${dialect.toUpperCase()}`];
      const user = dialect === 'mysql' ? `${name}@'127.0.0.1'` : name;
      await database.sql(`create user ${user}; grant ${grant} to ${user}`);
      onTestFinished(() =>
        plainSql(
          dialect === 'mysql' ? server : database.url,
          `${dialect === 'mysql' ? '' : `drop owned by ${user};`} drop user ${user}`,
        ),
      );
      return Object.assign(new URL(database.url), { username: name, password: '' }).href;
    }

    test('that may only write pages is followed', async () => {
      const { database, found } = await siteWith(PAGES, { dialect });
      await found('apple');
      await plainSql(
        await account(database, 'select, update on cgiapp_pages'),
        "update cgiapp_pages set body = 'plum'",
      );
      expect(await found('plum')).toHaveLength(2);
    });

    test('that may only read searches what is indexed, less what is no longer live', async () => {
      const { dir, database, found } = await siteWith(PAGES, { dialect });
      await found('apple');
      await database.sql('update cgiapp_pages set draft = 1 where internalId = 1');
      const url = await account(database, `select on ${dialect === 'mysql' ? '*' : 'all tables in schema public'}`);
      const { app, logged, total } = await served({ dir, database: { url } });
      expect(await total('apple')).toBe(1);
      expect((await app.inject('/en/b')).statusCode).toBe(200);
      await eventually(() =>
        expect(logged).toContainEqual(expect.stringMatching(/index cannot be kept up to date.*denied/)),
      );
    });
  },
  ['postgres', 'mysql'],
);

describeDialects(
  'without triggers',
  (dialect) => {
    test('a search compares the pages with the index', async () => {
      const { database, found } = await siteWith(PAGES, { dialect });
      await found('apple');
      for (const table of ['pages', 'structure']) {
        for (const event of ['insert', 'update', 'delete'])
          await database.sql(`drop trigger cgiapp_${table}_search_${event}`);
      }
      await database.sql("update cgiapp_pages set body = 'plum' where internalId = 1");
      expect([await found('plum'), await found('apple')]).toEqual([['en/a'], ['en/b']]);
    });
  },
  ['mysql'],
);

describe('on SQLite', () => {
  test.each([
    "replace into cgiapp_pages (pageId, lang, internalId) values ('en/a', 'en', 2)",
    "update or replace cgiapp_pages set pageId = 'en/a', body = '' where internalId = 2",
    'replace into cgiapp_structure (internalId, rank) values (8, 1), (9, 2)',
  ])('the index loses the pages ousted by: %s', async (statement) => {
    const { database, result } = await siteWith(PAGES);
    await result('apple');
    await database.sql(statement);
    expect((await result('apple')).total).toBe(0);
  });

  test('a search answers from the index while another program holds the database', async () => {
    const { database, found } = await siteWith(PAGES);
    await found('apple');
    const other = new Sqlite(database.file);
    other.exec('update cgiapp_pages set draft = 1 where internalId = 1; begin immediate');
    expect(await found('apple').finally(() => other.close())).toEqual(['en/b']);
  });

  test('neither starting a server nor searching writes to an index that is up to date', async () => {
    const opened = await siteWith(PAGES);
    await updateSearchIndex(opened.site);
    const watcher = new Sqlite(opened.database.file);
    onTestFinished(() => void watcher.close());
    const before = watcher.pragma('data_version');
    expect(await (await served(opened)).total('apple')).toBe(2);
    expect(watcher.pragma('data_version')).toEqual(before);
  });

  test('a server knows of other fields from its first request', async () => {
    const opened = await siteWith(PAGES);
    await updateSearchIndex(opened.site);
    expect(await (await served(opened, { search: { fields: ['summary'] } })).total('fruit')).toBe(1);
  });

  test('a server on an adopted database logs the hint', async () => {
    const adopt = `create table cgiapp_structure (internalId, template);
      create table cgiapp_pages (pageId, lang, internalId)`;
    const { logged } = await served(await openSite({ adopt }));
    expect(logged).toContainEqual(expect.stringMatching(/^Search is off.*pagelookup migrate$/));
  });

  test('a command is told of its progress', async () => {
    const { site } = await siteWith(PAGES);
    const progress = vi.fn();
    expect([await updateSearchIndex(site, progress), await updateSearchIndex(site, progress)]).toEqual([2, 0]);
    expect(progress.mock.calls).toEqual([[{ done: 2, total: 2 }]]);
  });

  test('the library gives what the API does', async () => {
    const { site } = await library(await siteWith(PAGES));
    expect(await site.search('banana', { lang: 'en' })).toEqual({
      total: 1,
      hits: [{ pageId: 'en/b', url: '/en/b', title: 'Untitled', snippet: 'apple <strong>banana</strong>' }],
    });
  });
});
