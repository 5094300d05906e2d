import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { PageLookup } from '../../src/index.js';
import { Site } from '../../src/site/site.js';
import { describeDialects, plainSql } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { ownPostgres } from '../support/own-postgres.js';
import { ownMariadb } from '../support/own-server.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, SMALL_SITE, TEMPLATES } from '../support/site.js';

const SOON = { timeout: 30_000 };

async function migrated(database, prefix = 'cgiapp_') {
  const site = await Site.open({ site: folder(), database, prefix });
  onTestFinished(() => site.close());
  expect((await migrate(site.database)).flatMap(({ warnings }) => warnings)).toEqual([]);
  return site;
}

describeDialects('values and loops', (dialect) => {
  test('show plain SQL the columns that they always had', async () => {
    const { database } = await openSite({ dialect });
    await database.sql(`insert into cgiapp_values values ('en', null, 'a', 'b');
      insert into cgiapp_loops values ('en', null, 'a', '', 0, 'b', 'c');
      create table copied as select * from cgiapp_values; update copied set lang = 'de';
      insert into cgiapp_values select * from copied`);
    expect((await database.sql('select * from cgiapp_values order by lang')).map(Object.values)).toEqual([
      ['de', null, 'a', 'b'],
      ['en', null, 'a', 'b'],
    ]);
    expect((await database.sql('select * from cgiapp_loops')).map(Object.values)).toEqual([
      ['en', null, 'a', '', 0, 'b', 'c'],
    ]);
  });
});

describeDialects(
  'under a publication',
  (dialect) => {
    test('an adopted database without keys migrates, and every table can be updated', async () => {
      const { site, database } = await openSite({ dialect, adopt: perlSite(dialect, { keys: false }) });
      await database.sql('create publication everything for all tables');
      await migrate(site.database);
      await put(site, { values: [{ lang: 'en', internalId: null, param: 'motto', value: 'new' }] });
      expect(await database.sql("select 1 from cgiapp_values where value = 'new'")).toHaveLength(1);
      for (const table of ['lang', 'structure', 'pages', 'values', 'loops'])
        await database.sql(`delete from cgiapp_${table}`);
    });

    test.each([
      ['the content', 'cgiapp_lang, cgiapp_structure, cgiapp_pages, cgiapp_values'],
      [
        'our logs too',
        'cgiapp_lang, cgiapp_structure, cgiapp_pages, cgiapp_values, cgiapp_change_log, cgiapp_search_queue',
      ],
    ])('a node on a subscriber notices changes when it is sent %s', async (_, tables) => {
      const { url } = await ownPostgres({ wal_level: 'logical', wal_retrieve_retry_interval: '100ms' });
      const copy = url.replace(/postgres$/, 'copy');
      await plainSql(url, 'create database copy');
      const [source] = [await migrated(url), await migrated(copy)];
      await plainSql(url, `create publication site for table ${tables}`);
      await plainSql(url, `select pg_create_logical_replication_slot('site', 'pgoutput')`);
      const options = 'create_slot = false, copy_data = false';
      await plainSql(copy, `create subscription site connection '${url}' publication site with (${options})`);

      const dir = folder(TEMPLATES);
      fs.appendFileSync(`${dir}/templates/page.tmpl`, '<TMPL_VAR value.motto>');
      const node = await PageLookup.open({ site: dir, database: copy });
      onTestFinished(() => node.close());
      const home = async () => (await node.lookup('en'))?.render();
      await put(source, { ...SMALL_SITE, values: [{ lang: 'en', param: 'motto', value: 'old' }] });
      await expect.poll(home, SOON).toBe('<h1>EN</h1>old');
      await plainSql(url, `update cgiapp_values set value = 'new'`);
      await expect.poll(home, SOON).toBe('<h1>EN</h1>new');
      expect((await node.search('contact')).total).toBe(1);
    });
  },
  ['postgres'],
);

describeDialects(
  'a server that requires primary keys',
  (dialect) => {
    test('takes a new site and an adopted one', async () => {
      const { url } = await ownMariadb({ 'log-bin': 'binlog', 'binlog-format': 'row' });
      await plainSql(url, `${perlSite(dialect, { keys: false })}; set global innodb_force_primary_key = on`);
      await put(await migrated(url, 'new_'), SMALL_SITE);
      await put(await migrated(url), { values: [{ lang: 'de', param: 'motto', value: 'neu' }] });
      const keyless = `select table_name from information_schema.tables where table_schema = 'site' and table_name not in
        (select table_name from information_schema.statistics where table_schema = 'site' and index_name = 'PRIMARY')`;
      expect(await plainSql(url, keyless)).toEqual([]);
      const written = `do last_insert_id(7); insert into cgiapp_values values ('de', 1, 'a', 'b'); select last_insert_id() as id`;
      expect((await plainSql(url, written)).at(-1)).toEqual([{ id: 7 }]);
    });
  },
  ['mysql'],
);
