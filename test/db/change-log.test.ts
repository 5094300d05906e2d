import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src/db/database.js';
import { migrate } from '../../src/db/migrate.js';
import { describeDialects, emptyDatabase, plainSql } from '../support/databases.js';
import { openSite, put, serveSite } from '../support/site.js';
import { ourConnection, sqlSession } from '../support/sql-session.js';

const SOON = { timeout: 30_000 };
const entries = (database) => database.sql('select id, tags from cgiapp_change_log order by id');
const insertValue = (name) => `insert into cgiapp_values values ('en', null, '${name}', 'x')`;
const manyValues = (name, count) =>
  `insert into cgiapp_values values ${Array.from({ length: count }, (_, at) => `('en', null, '${name}${at}', 'x')`)}`;
/** Each is a transaction of its own, so that none is too large to list. */
const manyWrites = (name, count) =>
  Array.from({ length: count / 100 }, (_, at) => `begin; ${manyValues(`${name}${at}_`, 100)}; commit`).join(';');

describeDialects('the log of changes', (dialect) => {
  test('tells what a statement has changed', async () => {
    const { database } = await openSite({ dialect });
    const page = (change) => `update cgiapp_pages set ${change} where pageId = 'en/contact'`;
    const place = (change) => `update cgiapp_structure set ${change} where internalId = 2`;
    const steps = [
      [page("body = 'New'"), 'page:2'],
      [page("title = 'en/contact'"), 'page:2 title:2'],
      [page('draft = 1'), 'page:2 address:2'],
      [page("pageId = 'en/Contact'"), 'page:2 address:2'],
      [place("lastmod = '2025-01-01'"), 'page:2'],
      [place('priority = null'), 'page:2 place:2'],
      [place('internalId = 9'), 'page:2 place:2 address:2 page:9 place:9 address:9'],
      ["delete from cgiapp_pages where pageId = 'de'", 'page:1 title:1 address:1'],
      [insertValue('motto'), 'text:shared'],
      ["insert into cgiapp_loops values ('en', 3, 'days', '', 0, 'name', 'x')", 'text:3'],
      ["update cgiapp_lang set fallback = 'en' where lang = 'de'", 'lang'],
      ["insert into cgiapp_redirects values ('old', 'en', 1)", 'redirect'],
      ["insert into cgiapp_page_files values ('about', 3, 0)", 'file'],
      ...(dialect === 'postgres' ? [['truncate cgiapp_values', 'all']] : []),
      ...(dialect === 'sqlite'
        ? [
            [
              "replace into cgiapp_pages (pageId, lang, internalId) values ('en', 'en', 7)",
              'all,page:7 title:7 address:7',
            ],
          ]
        : []),
    ];
    for (const [statement, expected] of steps) {
      await database.sql(`delete from cgiapp_change_log; ${statement}`);
      expect(String((await entries(database)).map(({ tags }) => tags)), statement).toBe(expected);
    }
  });

  test('stays small when only plain SQL writes, and says "all" in place of what it dropped', async () => {
    const { database } = await openSite({ dialect });
    await database.sql(`delete from cgiapp_change_log; ${manyWrites('a', 2500)}`);
    const kept = await entries(database);
    expect(kept.length).toBeLessThan(1100);
    expect(kept.map(({ tags }) => tags)).toContain('all');
  });

  test('says "all" for a huge edit, and lists the next small one again', async () => {
    const { site, database } = await openSite({ dialect });
    await database.sql('delete from cgiapp_change_log');
    await put(site, { values: Array.from({ length: 1500 }, (_, at) => ({ lang: 'en', param: `p${at}`, value: 'x' })) });
    await put(site, { lang: [{ lang: 'fr' }] });
    const tags = (await entries(database)).map((entry) => entry.tags);
    expect(tags).toContain('all');
    expect(tags.at(-1)).toBe('lang');
    expect(tags.length).toBeLessThan(dialect === 'sqlite' ? 1100 : 210);
  });

  test('makes a node notice the name of a page file', async () => {
    const { site, database } = await openSite({ dialect });
    const { revision } = await site.snapshot();
    await database.sql("insert into cgiapp_page_files values ('about', 3, 0)");
    await expect.poll(async () => (await site.snapshot()).revision, SOON).toBe(revision + 1);
  });

  test("leaves none of the counter's triggers, so the previous release stops relying on the counter", async () => {
    const { site, database } = await openSite({ dialect });
    expect([...(await site.database.triggers())].filter((name) => name.includes('counted'))).toEqual([]);
    expect(await database.sql('select counter from cgiapp_changes')).toHaveLength(1);
  });
});

describeDialects(
  "other people's transactions",
  (dialect) => {
    test('need no rights beyond those on the table that they write', async () => {
      const { url, name, sql } = await emptyDatabase(dialect);
      if (dialect === 'postgres') await sql('alter default privileges revoke execute on functions from public');
      await migrate(new Database(await ourConnection(url), 'cgiapp_'));
      const username = name.slice(0, 30);
      const user = dialect === 'mysql' ? `${username}@localhost` : username;
      const grants = ['structure', 'values'].map((table) => `grant insert on cgiapp_${table} to ${user}`);
      await sql(`create user ${user}; ${grants.join(';')}`);
      onTestFinished(() => sql(`${dialect === 'mysql' ? '' : `drop owned by ${user};`} drop user ${user}`));
      const writes = `${manyWrites('a', 1000)}; insert into cgiapp_structure (internalId) values (5)`;
      await plainSql(Object.assign(new URL(url), { username, password: '' }).href, writes);
      const log = await entries({ sql });
      expect([log.length < 200, log.at(-1).tags]).toEqual([true, 'page:5 place:5 address:5']);
    });

    test('are noticed when they commit out of order', async () => {
      const { get, database } = await serveSite({ dialect });
      const title = async (url) => (await get(url)).body;
      const slow = await sqlSession(database.url);
      await slow(`begin; update cgiapp_pages set title = 'Slow' where pageId = 'en'`);
      await database.sql(`update cgiapp_pages set title = 'Quick' where pageId = 'de'`);
      await expect.poll(() => title('/de'), SOON).toBe('<h1>Quick</h1>');
      expect(await title('/en')).toBe('<h1>EN</h1>');
      await slow('commit');
      await expect.poll(() => title('/en'), SOON).toBe('<h1>Slow</h1>');
    });

    test('do not wait for each other, even while both trim the log', async () => {
      const { database } = await openSite({ dialect });
      await database.sql(manyWrites('a', 900));
      const sessions = [await sqlSession(database.url), await sqlSession(database.url)];
      const steps = [
        () => 'begin',
        (id) => `insert into cgiapp_structure (internalId, "rank") values (${id}, ${id})`,
        (id) => `insert into cgiapp_pages (pageId, lang, internalId) values ('en/${id}', 'en', ${id})`,
        (id) => `update cgiapp_pages set title = 'New' where pageId = 'en/${id}'`,
        (id) => manyValues(`b${id}_`, 150),
      ];
      for (const step of steps) for (const [at, session] of sessions.entries()) await session(step(1000 + at));
      const third = await sqlSession(database.url);
      await third(manyWrites('c', 1100));
      for (const session of sessions) await session('commit');
      expect(await database.sql("select 1 from cgiapp_pages where title = 'New'")).toHaveLength(2);
    });

    test('may add a page and its place side by side, and search finds it', async () => {
      const { get, database } = await serveSite({ dialect });
      const total = async () => (await get('/api/search?q=comet')).json().total;
      const slow = await sqlSession(database.url);
      await slow('begin; insert into cgiapp_structure (internalId, "rank") values (50, 50)');
      const quick = await sqlSession(database.url);
      await quick(`insert into cgiapp_pages (pageId, lang, internalId, title) values ('en/c', 'en', 50, 'Comet')`);
      expect(await total()).toBe(0);
      await slow('commit');
      await expect.poll(total, SOON).toBe(1);
    });

    test(`are noticed in ${dialect === 'mysql' ? 'safe-update mode' : 'the replica role'}`, async () => {
      const { get, database } = await serveSite({ dialect });
      expect((await get('/api/search?q=comet')).json().total).toBe(0);
      expect((await get('/en')).body).toBe('<h1>EN</h1>');
      const session = await sqlSession(database.url);
      await session(dialect === 'mysql' ? 'set sql_safe_updates = 1' : 'set session_replication_role = replica');
      await session(`${manyWrites('a', 1000)}; update cgiapp_pages set title = 'Comet' where pageId = 'en';
        update cgiapp_structure set internalId = 9 where internalId = 2; delete from cgiapp_structure where internalId = 9`);
      await expect.poll(async () => (await get('/en')).body, SOON).toBe('<h1>Comet</h1>');
      await expect.poll(async () => (await get('/api/search?q=comet')).json().total, SOON).toBe(1);
    });
  },
  ['postgres', 'mysql'],
);
