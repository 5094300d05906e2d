import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { hasChanges } from '../../src/seeding/seed-report.js';
import { Seeder } from '../../src/seeding/seeder.js';
import { createServer } from '../../src/server/create-server.js';
import { openForServing } from '../../src/server/open-for-serving.js';
import { Client } from '../editor/client.js';
import { ROOT } from '../support/cli.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { folder } from '../support/folder.js';

// Each folder is named after the last migration of a release. It has a site, and a dump of each database after
// `seed`, `user add editor` and one edit of a title. Nothing in them may change.
const SCHEMAS = `${ROOT}test/fixtures/schemas`;

async function restore(dialect, dump) {
  const database = await emptyDatabase(dialect);
  if (dialect === 'postgres') await database.sql(dump);
  // The dump of a full-text index writes to the schema table.
  else if (dialect === 'sqlite') new Sqlite(database.file).unsafeMode().exec(dump).close();
  else {
    const { hostname, port, username } = new URL(database.url);
    execFileSync('mariadb', ['--no-defaults', '-h', hostname, '-P', port, '-u', username, database.name], {
      input: dump,
    });
  }
  return database;
}

describeDialects('a released database, with its seeds and config,', (dialect) => {
  test.each(fs.readdirSync(SCHEMAS))('opens whole: %s', async (release) => {
    const { url } = await restore(dialect, fs.readFileSync(`${SCHEMAS}/${release}/${dialect}.sql`, 'utf8'));
    // Seeding writes the lock file, so it works on a copy.
    const dir = folder();
    fs.cpSync(`${SCHEMAS}/${release}/site`, dir, { recursive: true });
    const { site } = await openForServing({ site: dir, database: url });
    const app = await createServer(site);
    onTestFinished(() => app.close().then(() => site.close()));
    const german = 'Über uns|Sterne|Look up|Friday|<p>Eine Sternwarte an der Straße.</p>\n';

    expect((await app.inject('/de/%C3%BCber-uns')).body).toBe(german);
    expect((await app.inject('/en/old')).headers.location).toBe('/en/about');
    expect(await app.inject('/en/nowhere')).toMatchObject({ statusCode: 404, body: expect.stringMatching(/^Lost/) });
    expect((await app.inject('/sitemap.xml')).body.match(/<url>/g)).toHaveLength(3);
    expect((await app.inject('/api/search?q=strasse')).json().hits).toMatchObject([{ pageId: 'de/über-uns' }]);
    expect((await app.inject('/uploads/ef1955ae757c8b966c83248350331bd3.gif')).body).toMatch(/^GIF89a/);
    expect((await new Client(app).logIn('editor', 'a long enough password')).text).toContain('Edited in the database');

    expect(hasChanges(await new Seeder(site).seed())).toBe(false);
    expect((await app.inject('/en/about')).body).toMatch(/^Edited in the database\|/);
  });
});

test('the newest schema has a fixture', () => {
  expect(fs.readdirSync(SCHEMAS).at(-1)).toBe(fs.readdirSync(`${ROOT}migrations`).at(-1).split('-')[0]);
});
