import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { updateSearchIndex } from '../../src/search/indexing/update-search-index.js';
import { siteWith } from '../search/support.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { ownMariadb } from '../support/own-server.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, serveSite } from '../support/site.js';
import { ourConnection, sqlSession } from '../support/sql-session.js';

const IGNORING_ACCENTS = 'default charset utf8mb4 collate utf8mb4_general_ci';

describeDialects(
  "the server's own rules",
  (dialect) => {
    test('migrate warns of MyISAM tables, with a statement that converts each', async () => {
      const { site, database } = await openSite({
        dialect,
        adopt: `${perlSite(dialect)}; alter table cgiapp_pages engine = MyISAM`,
      });
      const warnings = (await migrate(site.database)).flatMap((migration) => migration.warnings);
      expect(warnings).toEqual([expect.stringMatching(/^cgiapp_pages is a MyISAM table, so writes are not atomic/)]);
      await database.sql(warnings[0].split('with: ')[1]);
    });

    test('rows that were dumped without LOCK TABLES load into a served site, and are noticed', async () => {
      const { get, database } = await serveSite({ dialect });
      const { hostname, port, username, password } = new URL(database.url);
      const login = [`--host=${hostname}`, `--port=${port || 3306}`, `--user=${username}`];
      const rowsAlone = ['--no-create-info', '--skip-triggers', '--replace', '--skip-add-locks'];
      const options = { encoding: 'utf8', env: { ...process.env, MYSQL_PWD: decodeURIComponent(password) } };
      const dump = execFileSync('mariadb-dump', [...login, ...rowsAlone, database.name, 'cgiapp_pages'], options);
      expect((await get('/en')).body).toBe('<h1>EN</h1>');
      await database.sql(dump.replace("'EN'", "'Loaded'"));
      await expect.poll(async () => (await get('/en')).body, { timeout: 20_000 }).toBe('<h1>Loaded</h1>');
    });

    test('an edit explains why résumé collides with resume', async () => {
      const adopt = perlSite(dialect).replaceAll('default charset latin1', IGNORING_ACCENTS);
      const { site } = await openSite({ dialect, adopt });
      await migrate(site.database);
      const pages = ['en/resume', 'en/résumé'].map((pageId, at) => ({ lang: 'en', internalId: at + 1, pageId }));
      await expect(put(site, { pages })).rejects.toThrow(/Duplicate entry 'en\/résumé'.*ignore case and accents/);
    });

    test('migrate explains it too', async () => {
      const adopt = `${perlSite(dialect, { keys: false }).replaceAll('default charset latin1', IGNORING_ACCENTS)};
        update cgiapp_pages set pageId = if(internalId = 1, 'resume', 'résumé') where internalId in (1, 2)`;
      const { site } = await openSite({ dialect, adopt });
      await expect(migrate(site.database)).rejects.toThrow(/2 rows have pageId.*ignore case and accents/s);
    });

    test('a statement over max_allowed_packet is explained, and one just under it is sent', async () => {
      const { url } = await ownMariadb({ 'max-allowed-packet': '1M' });
      const connection = await ourConnection(url);
      await connection.transaction((run) => run('create table `pages` (body longtext)', []));
      const write = (length) =>
        connection.transaction((run) => run('insert into `pages` values (?)', ['Once'.padEnd(length)]));
      const error = await write(2 ** 20).catch((thrown) => thrown);
      expect(error.code).toBe('DATABASE_FAILED');
      expect(error.message).toMatch(/for pages .* max_allowed_packet is 1048576.*"Once.*max_allowed_packet = 2097152/);
      const excess = Number(/has (\d+) bytes/.exec(error.message)[1]) - 2 ** 20;
      expect((await write(2 ** 20 - excess)).changed).toBe(1);
    });

    test('search finds a page while the full-text cache is being written out', async () => {
      const { site, found } = await siteWith({ 'en/a': 'nothing yet' }, { dialect });
      const filler = Array.from({ length: 40_000 }, (_, at) => `é${at.toString(36)}`).join(' ');
      for (const word of ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight']) {
        await put(site, { pages: [{ lang: 'en', internalId: 1, body: `${word} ${filler}` }] });
        await updateSearchIndex(site);
        expect(await found(word), word).toEqual(['en/a']);
      }
    });

    test('a writer whose wait for the lock is ended writes nothing', async () => {
      const { url, name } = await emptyDatabase(dialect);
      const holder = await sqlSession(url);
      await holder(`do get_lock(md5('${name}site'), 0)`);
      const outcome = (await ourConnection(url)).transaction(async () => 'written', 'site').catch(({ code }) => code);
      const waiting = () =>
        holder(`select id from information_schema.processlist where db = '${name}' and state = 'User lock'`);
      await expect.poll(waiting, { timeout: 20_000 }).toHaveLength(1);
      await holder(`kill query ${(await waiting())[0].id}`);
      expect(await outcome).toBe('DATABASE_UNAVAILABLE');
    });
  },
  ['mysql'],
);
