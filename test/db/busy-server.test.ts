import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { createServer } from '../../src/server/create-server.js';
import { Site } from '../../src/site/site.js';
import { describeDialects, emptyDatabase, plainSql } from '../support/databases.js';
import { faultyLink } from '../support/faulty-link.js';
import { folder } from '../support/folder.js';
import { ownPostgres } from '../support/own-postgres.js';
import { pgBouncer } from '../support/own-server.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, SMALL_SITE, serveSite, TEMPLATES } from '../support/site.js';
import { ourConnection, sqlSession } from '../support/sql-session.js';

const SOON = { timeout: 20_000 };

async function serve(database) {
  const site = await Site.open({ site: folder(TEMPLATES), database, cache: false });
  await migrate(site.database);
  await put(site, SMALL_SITE);
  const app = await createServer(site);
  onTestFinished(() => app.close().then(() => site.close()));
  return { site, status: async (url) => (await app.inject(url)).statusCode };
}

/** Has a read time out, and expects the server to stop running it. */
async function expectTimeOutToEndQuery({ dialect, url, name }, through = url) {
  const slow = dialect === 'mysql' ? 'select benchmark(1e9, md5(rand())) as slow' : 'select pg_sleep(600) as slow';
  await expect((await ourConnection(through)).read(slow, [])).rejects.toThrow('no answer in 3 s');
  const running =
    dialect === 'mysql'
      ? `select 1 from information_schema.processlist where db = '${name}' and info like '%slow'`
      : `select 1 from pg_stat_activity where datname = '${name}' and state = 'active' and query like '%slow'`;
  await expect.poll(() => plainSql(url, running), SOON).toEqual([]);
}

describeDialects(
  'a busy server',
  (dialect) => {
    test('serves readers while more writers wait than there are connections', async () => {
      const { site, get, database } = await serveSite({ dialect, config: { cache: false } });
      const holder = await sqlSession(database.url);
      await holder(`begin; update cgiapp_pages set title = 'Held' where pageId = 'de'`);
      const { connection } = site.database;
      const update = (run) => run(`update cgiapp_pages set title = 'Mine' where pageId = 'de'`, []);
      const writers = Array.from({ length: 15 }, () => [
        connection.transaction(update, 'a'),
        connection.transaction(update),
      ]);
      const written = Promise.all(writers.flat());
      expect((await get('/en/about')).statusCode).toBe(200);
      await holder('commit');
      expect(await written).toHaveLength(30);
    });

    test('lets a write that is under way finish when we close', async () => {
      const database = await emptyDatabase(dialect);
      await database.sql('create table notes (a int)');
      const connection = await ourConnection(database.url);
      const writing = connection.transaction((run) => run('insert into notes values (1)', []));
      await sleep(0);
      await connection.close();
      expect(await database.sql('select a from notes')).toEqual([{ a: 1 }]);
      await writing;
    });

    test('stops a query that timed out', async () => {
      await expectTimeOutToEndQuery(await emptyDatabase(dialect));
    });

    test('gets at most ten connections while queries time out and more are waiting', async () => {
      const { url, name, sql } = await emptyDatabase(dialect);
      await sql('create table notes (a int)');
      const [holder, observer] = [await sqlSession(url), await sqlSession(url)];
      await holder(dialect === 'mysql' ? 'lock tables notes write' : 'begin; lock table notes');
      const sessions =
        dialect === 'mysql'
          ? `select 1 from information_schema.processlist where db = '${name}'`
          : `select 1 from pg_stat_activity where datname = '${name}' and backend_type = 'client backend'`;
      const others = (await observer(sessions)).length;
      const connection = await ourConnection(url);
      const read = () => connection.read('select a from notes', []);
      const first = Promise.allSettled(Array.from({ length: 10 }, read));
      await sleep(2500);
      const second = Promise.allSettled(Array.from({ length: 10 }, read));
      const counts = [];
      for (let sample = 0; sample < 200; sample++) counts.push((await sleep(5).then(() => observer(sessions))).length);
      await holder(dialect === 'mysql' ? 'unlock tables' : 'commit');
      await Promise.all([first, second]);
      expect(Math.max(...counts) - others).toBeOneOf([9, 10]);
      expect((await read()).rows).toEqual([]);
    });

    test('answers the first request after an outage, and after a break that nobody noticed', async () => {
      const link = await faultyLink((await emptyDatabase(dialect)).url);
      const { site, status } = await serve(link.url);
      link.cut();
      site.content.expire();
      expect([await status('/en'), await status('/healthz')]).toEqual([503, 503]);
      link.mend();
      await sleep(300);
      expect(await status('/en')).toBe(200);
      link.mend();
      expect(await status('/de')).toBe(200);
    });
  },
  ['postgres', 'mysql'],
);

describeDialects(
  'a server',
  (dialect) => {
    test('that was restarted answers the first request', async () => {
      const server = await ownPostgres();
      const { status } = await serve(server.url);
      await server.stop();
      expect(await status('/en')).toBe(503);
      await server.start();
      expect([await status('/healthz'), await status('/en')]).toEqual([200, 200]);
    });

    test('is migrated without a deadlock while a reader takes the tables in another order', async () => {
      const { site, database } = await openSite({ dialect, adopt: perlSite(dialect) });
      const reader = await sqlSession(database.url);
      await reader('begin; select * from cgiapp_pages');
      const migrating = migrate(site.database);
      const waiting = `select 1 from pg_stat_activity where datname = '${database.name}' and wait_event_type = 'Lock'`;
      await expect.poll(() => database.sql(waiting), SOON).toHaveLength(1);
      await reader('select * from cgiapp_lang; commit');
      expect((await migrating).map(({ name }) => name)).toContain('007-change-log');
    });

    test('behind PgBouncer is migrated, written and read, and other clients keep their settings', async () => {
      const database = await emptyDatabase(dialect);
      await database.sql(`alter database ${database.name} set datestyle = german`);
      const pooled = await pgBouncer(database.url, 1);
      const { site, status } = await serve(pooled);
      expect([await status('/en/about'), await status('/api/search?q=about')]).toEqual([200, 200]);
      const settings = `select current_setting('statement_timeout') as timeout, date '2024-01-02'::text as day`;
      expect(await plainSql(pooled, settings)).toEqual([{ timeout: '0', day: '02.01.2024' }]);
      expect((await site.database.connection.read(settings, [])).rows).toEqual([{ timeout: '0', day: '2024-01-02' }]);
      await expectTimeOutToEndQuery(database, pooled);
    });
  },
  ['postgres'],
);
