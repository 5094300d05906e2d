import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.js';
import { describeDialects, emptyDatabase, plainSql } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { perlSite } from '../support/perl-site.js';
import { serveSite, TEMPLATES } from '../support/site.js';
import { ourConnection } from '../support/sql-session.js';

async function postgresIn(encoding) {
  const { name, url, sql } = await emptyDatabase('postgres');
  await sql(`create database ${name}_2 encoding '${encoding}' locale 'C' template template0`);
  onTestFinished(() => sql(`drop database ${name}_2 with (force)`));
  await plainSql(`${url}_2`, perlSite('postgres'));
  return `${url}_2`;
}

describeDialects(
  'a key that no row could have',
  (dialect) => {
    test('matches nothing, and the keys beside it still match', async () => {
      const url = dialect === 'postgres' ? await postgresIn('LATIN1') : (await emptyDatabase(dialect)).url;
      if (dialect === 'mysql') await plainSql(url, perlSite(dialect));
      const { read } = await ourConnection(url);
      const query = `select title from cgiapp_pages where pageId in (${dialect === 'postgres' ? '$1, $2' : '?, ?'})`;
      expect((await read(query, ['de/日本', 'de/😀'])).rows).toEqual([]);
      expect((await read(query, ['de/日本', 'de/über'])).rows).toEqual([{ title: 'Über' }]);
    });

    test('is a miss when it is too large for its column', async () => {
      const { get } = await serveSite({ dialect });
      expect((await get('/api/lookup?lang=en&internalId=99999999999')).statusCode).toBe(404);
    });
  },
  ['postgres', 'mysql'],
);

describeDialects('a read that fails', () => {
  test('on a Latin-1 byte in SQL_ASCII fails the dump, with the cause', async () => {
    const url = await postgresIn('SQL_ASCII');
    await plainSql(url, `update cgiapp_pages set title = convert_from('caf\\351', 'SQL_ASCII') where internalId = 1`);
    const dir = folder(TEMPLATES);
    const { code, stderr } = await cli('dump', '--site', dir, '--database', url, '--out', `${dir}/out`);
    expect(code).toBe(1);
    expect(stderr).toMatch(/invalid byte sequence.*not UTF-8/);
  });

  test('on a stored value is an error, although the query has a key', async () => {
    const { read } = await ourConnection(await postgresIn('UTF8'));
    const reading = read('select title::integer from cgiapp_pages where pageId = $1', ['en/ten']);
    await expect(reading).rejects.toMatchObject({ code: 'DATABASE_FAILED' });
  });
}, ['postgres']);

describeDialects(
  'a read that fails',
  (dialect) => {
    test('on mixed collations is an error with the cause, not a page without translations', async () => {
      const adopt = `${perlSite(dialect)};
        alter table cgiapp_lang convert to character set utf8mb4 collate utf8mb4_unicode_ci;
        alter table cgiapp_pages convert to character set utf8mb4 collate utf8mb4_general_ci`;
      const files = { 'templates/page.tmpl': `<TMPL_VAR NAME="href.translate('de')">` };
      const { get, logged, site } = await serveSite({ dialect, adopt, files });
      expect((await get('/en/Home')).statusCode).toBe(500);
      expect(JSON.stringify(logged)).toMatch(/Illegal mix of collations.*CONVERT TO/);
      const keyed = 'select 1 from cgiapp_pages p join cgiapp_lang l on l.lang = p.lang where p.pageId = ?';
      await expect(site.database.connection.read(keyed, ['de/über'])).rejects.toThrow('Illegal mix');
    });
  },
  ['mysql'],
);
